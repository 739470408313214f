#include "engine/run/samplers.h"

#include <algorithm>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

namespace dpmn::run {
namespace {

using Parameters = Term::Parameters;

/// Counts beyond this are no longer exact as numbers.
constexpr double largestCount = 0x1p53;

double standardNormal(Random& random) { return boost::random::normal_distribution<double>()(random); }

// Marsaglia and Tsang's method, which is several times as fast as Boost's.
double standardGamma(Random& random, double shape) {
  if (shape < 1) return standardGamma(random, shape + 1) * std::exp(-standardExponential(random) / shape);
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  while (true) {
    const double x = standardNormal(random);
    const double root = 1 + c * x;
    if (root <= 0) continue;
    const double v = root * root * root;
    const double u = 1 - random.uniform();
    if (u < 1 - 0.0331 * x * x * x * x || std::log(u) < x * x / 2 + d * (1 - v + std::log(v))) return d * v;
  }
}

double standardBeta(Random& random, double a, double b) {
  const double x = standardGamma(random, a);
  const double sum = x + standardGamma(random, b);
  // With tiny shapes both draws can underflow; the distribution is then all at its two ends.
  return sum > 0 ? x / sum : static_cast<double>(random.uniform() < a / (a + b));
}

double triangular(Random& random, const Parameters& p) {
  const auto [min, max, modeShare, width] = p;
  const double u = random.uniform();
  // Which side is taken cannot be predicted, so it is looked up and not branched on.
  const std::array<double, 2> area = {u * modeShare, (1 - u) * (1 - modeShare)};
  const std::array<double, 2> from = {min, max};
  const std::array<double, 2> reach = {width, -width};
  const std::size_t side = u >= modeShare;
  return from[side] + reach[side] * std::sqrt(area[side]);
}

template <Distribution kind>
double drawFrom(Random& random, const Parameters& p) {
  using enum Distribution;
  if constexpr (kind == Uniform) return p[0] + p[1] * random.uniform();
  if constexpr (kind == DiscreteUniform) return p[0] + std::floor(p[1] * random.uniform());
  if constexpr (kind == Triangular) return triangular(random, p);
  if constexpr (kind == Exponential) return p[0] * standardExponential(random);
  if constexpr (kind == Normal) return p[0] + p[1] * standardNormal(random);
  if constexpr (kind == LogNormal) return std::exp(p[0] + p[1] * standardNormal(random));
  if constexpr (kind == Gamma) return p[1] * standardGamma(random, p[0]);
  if constexpr (kind == Weibull) return p[1] * std::pow(standardExponential(random), p[0]);
  if constexpr (kind == Beta) return p[2] + p[3] * standardBeta(random, p[0], p[1]);
  if constexpr (kind == Chance) return random.uniform() < p[0];
  if constexpr (kind == Poisson) {
    return p[0] == 0 ? 0 : static_cast<double>(boost::random::poisson_distribution<std::int64_t>(p[0])(random));
  }
  if constexpr (kind == Binomial) {
    const auto trials = static_cast<std::int64_t>(p[0]);
    return static_cast<double>(boost::random::binomial_distribution<std::int64_t>(trials, p[1])(random));
  }
}

template <Distribution kind>
double sampleOne(Term& term, Run& /*run*/, Token* /*token*/) {
  return drawFrom<kind>(term.random, term.parameters);
}

template <Distribution kind>
[[gnu::flatten]] double sampleStock(Term& term, Run& /*run*/, Token* /*token*/) {
  // Copies, which can stay in registers.
  Random random = term.random;
  const Parameters parameters = term.parameters;
  for (double& value : term.stock) value = drawFrom<kind>(random, parameters);
  term.random = random;
  term.nextInStock = 1;
  return term.stock[0];
}

template <Distribution kind>
constexpr Sampler samplerOf{sampleOne<kind>, sampleStock<kind>};

std::optional<Parameters> onlyIf(bool possible, Parameters parameters) {
  return possible ? std::optional(parameters) : std::nullopt;
}

}  // namespace

double standardExponential(Random& random) { return boost::random::exponential_distribution<double>()(random); }

std::optional<Parameters> prepareSampler(Distribution distribution, std::span<const double> given) {
  if (!std::all_of(given.begin(), given.end(), [](double x) { return std::isfinite(x); })) return std::nullopt;
  const double a = given[0];
  const double b = given.size() > 1 ? given[1] : 0;
  const double c = given.size() > 2 ? given[2] : 0;
  const double modeShare = c > a ? (b - a) / (c - a) : 0;
  using enum Distribution;
  switch (distribution) {
    case Uniform: return onlyIf(a <= b, {a, b - a});
    case DiscreteUniform: return onlyIf(std::ceil(a) <= b, {std::ceil(a), std::floor(b) - std::ceil(a) + 1});
    case Triangular: return onlyIf(a <= b && b <= c, {a, c, modeShare, c - a});
    case Exponential: return onlyIf(a >= 0, {a});
    case Normal: return onlyIf(b >= 0, {a, b});
    case LogNormal: {
      const double variance = std::log1p(b * b / (a * a));
      return onlyIf(a > 0 && b >= 0, {std::log(a) - variance / 2, std::sqrt(variance)});
    }
    case Gamma: return onlyIf(a > 0 && b >= 0, {a, b});
    case Weibull: return onlyIf(a > 0 && b >= 0, {1 / a, b});
    case Erlang: return onlyIf(a > 0 && b >= 0, {a, b / a});
    case Beta: return onlyIf(a > 0 && b > 0, {a, b, 0, 1});
    case Pert: return onlyIf(a <= b && b <= c, {1 + 4 * modeShare, 5 - 4 * modeShare, a, c - a});
    case Poisson: return onlyIf(a >= 0 && a < largestCount, {a});
    case Binomial: return onlyIf(a >= 0 && a < largestCount && b >= 0 && b <= 1, {std::round(a), b});
    case Chance: return onlyIf(a >= 0 && a <= 1, {a});
    case Frequency:
    case Sequence: break;
  }
  return std::nullopt;
}

Sampler sampler(Distribution distribution) {
  using enum Distribution;
  switch (distribution) {
    case Uniform: return samplerOf<Uniform>;
    case DiscreteUniform: return samplerOf<DiscreteUniform>;
    case Triangular: return samplerOf<Triangular>;
    case Exponential: return samplerOf<Exponential>;
    case Normal: return samplerOf<Normal>;
    case LogNormal: return samplerOf<LogNormal>;
    case Gamma:
    case Erlang: return samplerOf<Gamma>;
    case Weibull: return samplerOf<Weibull>;
    case Beta:
    case Pert: return samplerOf<Beta>;
    case Poisson: return samplerOf<Poisson>;
    case Binomial: return samplerOf<Binomial>;
    case Chance: return samplerOf<Chance>;
    case Frequency:
    case Sequence: break;
  }
  return {};
}

}  // namespace dpmn::run
