#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/results/comparison.h"

namespace dpmn {

/// What a test needs to know beside the two estimates.
struct TestTerms {
  bool aIsExact = false;
  bool bIsExact = false;
  bool isRandom = true;  ///< False if no figure varies between the runs.
  double rounding = 0;   ///< In the figure's unit.
  double allowance = 0;  ///< A share, like the tolerance, but one that does not widen agreement.
  std::optional<double> tolerance;
};

/// Fills in the difference, the test and the verdict of each figure from its `a` and `b`. The chance that any figure
/// is wrongly said to differ is at most `significance`.
void testFigures(std::span<ComparedFigure> figures, std::span<const TestTerms> terms);

/// Holm's adjusted p-values. NaN is no test, and stays.
std::vector<double> holm(std::span<const double> pValues);

}  // namespace dpmn
