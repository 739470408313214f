#include "engine/experiments/student.h"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace dpmn {
namespace {

// Long doubles differ between processors, and Boost would fill its tables for them as the program starts.
using StudentT =
    boost::math::students_t_distribution<double,
                                         boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

}  // namespace

double criticalT(double degreesOfFreedom) { return quantile(complement(StudentT(degreesOfFreedom), significance / 2)); }

double upperTailOfT(double degreesOfFreedom, double t) {
  // Boost squares `t`.
  constexpr double farOut = 1e100;
  if (std::abs(t) > farOut) return t > 0 ? 0 : 1;
  return cdf(complement(StudentT(degreesOfFreedom), t));
}

}  // namespace dpmn
