#pragma once

namespace dpmn {

/// The chance of a false alarm that intervals and tests allow.
constexpr double significance = 0.05;

/// The value that |T| exceeds with the probability `significance`. Infinite degrees of freedom give the normal
/// distribution.
double criticalT(double degreesOfFreedom);

/// The probability that T exceeds `t`.
double upperTailOfT(double degreesOfFreedom, double t);

}  // namespace dpmn
