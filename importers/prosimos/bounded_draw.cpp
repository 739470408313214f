#include "importers/prosimos/bounded_draw.h"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <optional>

#include "model/text.h"

namespace dpmn::prosimos {
namespace {

double normalBelow(double deviations) { return std::erfc(-deviations / std::numbers::sqrt2) / 2; }

double gammaBelow(double shape, double x) {
  using namespace boost::math::policies;
  using Quiet = policy<domain_error<ignore_error>, overflow_error<ignore_error>, evaluation_error<ignore_error>>;
  return boost::math::gamma_p(shape, x, Quiet());
}

/// The chance of a value below `x`, where it is known.
std::optional<double> chanceBelow(Distribution distribution, const std::vector<double>& parameters, double x) {
  if (std::isinf(x)) return x > 0 ? 1 : 0;
  const double first = parameters.front();
  const double last = parameters.back();
  if (distribution == Distribution::Normal) return normalBelow((x - first) / last);
  if (distribution == Distribution::Uniform) return std::clamp((x - first) / (last - first), 0.0, 1.0);
  if (distribution == Distribution::Triangular && (x <= first || x >= last)) return x <= first ? 0 : 1;
  if (x <= 0) return 0;
  switch (distribution) {
    case Distribution::Exponential: return -std::expm1(-x / first);
    case Distribution::Gamma: return gammaBelow(first, x / last);
    case Distribution::LogNormal: {
      const double sigma = std::sqrt(std::log1p(last * last / (first * first)));
      return normalBelow(std::log(x / first) / sigma + sigma / 2);
    }
    default: return std::nullopt;
  }
}

}  // namespace

double BoundedDraw::chanceWithin() const {
  const double min = std::max(bounds.min, 0.0) - shift;
  const double max = bounds.max - shift;
  if (const auto only = parseNumber(drawText(distribution, parameters))) return min <= *only && *only <= max ? 1 : 0;
  if (min >= max) return 0;
  const double chance =
      chanceBelow(distribution, parameters, max).value_or(1) - chanceBelow(distribution, parameters, min).value_or(0);
  return std::isnan(chance) ? 1 : chance;
}

std::string BoundedDraw::text(bool isTime) const {
  constexpr double never = 1e-12;
  Range own = {std::max(bounds.min, 0.0) - shift, bounds.max - shift};
  const bool isImplied = isTime && bounds.min <= 0 && shift == 0;
  if (isImplied || chanceBelow(distribution, parameters, own.min).value_or(1) < never) own.min = noBounds.min;
  if (chanceBelow(distribution, parameters, own.max).value_or(0) > 1 - never) own.max = noBounds.max;
  return shiftedText(shift, drawText(distribution, parameters, own));
}

}  // namespace dpmn::prosimos
