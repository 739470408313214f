#pragma once

#include <string>

#include "importers/dialect/value_text.h"

namespace dpmn::prosimos {

/// `shift` plus a draw, which Prosimos draws again until it lies within the bounds and is not negative.
struct BoundedDraw {
  Distribution distribution = Distribution::Uniform;
  std::vector<double> parameters;
  double shift = 0;
  Range bounds = noBounds;

  /// The chance that one draw is within the bounds; 1 for a distribution of which that is not known.
  double chanceWithin() const;
  /// Without bounds that make no difference. For a time, 0 is such a bound.
  std::string text(bool isTime) const;
};

}  // namespace dpmn::prosimos
