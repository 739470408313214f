#pragma once

#include <optional>
#include <span>

#include "engine/run/term.h"

namespace dpmn::run {

double standardExponential(Random& random);

/// What a sampler works from, computed from the distribution's own parameters. None if those are impossible.
/// `Frequency` and `Sequence` have no sampler, since their values are expressions.
std::optional<Term::Parameters> prepareSampler(Distribution distribution, std::span<const double> given);

/// Functions that draw with a term's prepared parameters.
struct Sampler {
  Term::Function one = nullptr;
  Term::Function stock = nullptr;  ///< Fills the term's stock, and takes the first value from it.
};

Sampler sampler(Distribution distribution);

}  // namespace dpmn::run
