#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "exporters/network/traits.h"
#include "exporters/simio/formulas.h"
#include "model/expressions/analysis.h"

namespace dpmn::simio {
namespace {

constexpr std::string_view evenShare = "Random.Uniform(0,1)";
/// A share of draws too small to show in any result.
constexpr double negligible = 1e-6;
constexpr int mostDraws = 20;

/// The chance that a draw is below `bound`, for the distributions where that has a short formula.
std::optional<double> chanceBelow(const Expression& draw, double bound) {
  const auto normal = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  if (draw.op != Op::Draw || !draw.operands.front().constant() || !draw.operands.back().constant()) return {};
  const double a = draw.operands.front().number;
  const double b = draw.operands.back().number;
  switch (draw.distribution) {
    case Distribution::Uniform: return std::clamp((bound - a) / (b - a), 0.0, 1.0);
    case Distribution::Exponential: return -std::expm1(-std::max(bound, 0.0) / a);
    case Distribution::Normal: return normal((bound - a) / b);
    case Distribution::LogNormal: {
      const auto [mu, sigma] = pn::underlyingNormal(a, b);
      return bound <= 0 ? 0 : normal((std::log(bound) - mu) / sigma);
    }
    default: return {};
  }
}

/// How many draws make it all but certain that one lies within the bounds. Nothing if that is unknown or too many.
std::optional<int> drawsNeeded(const Expression& drawn, const Expression& min, const Expression& max) {
  if (!min.constant() || !max.constant()) return {};
  const auto low = chanceBelow(drawn, min.number);
  const auto high = chanceBelow(drawn, max.number);
  if (!low || !high) return {};
  for (int draws = 1; draws <= mostDraws; ++draws) {
    if (std::pow(*low + 1 - *high, draws) < negligible) return draws;
  }
  return {};
}

}  // namespace

std::string Formulas::draw(const Expression& expression) {
  const std::vector<Expression>& parameters = expression.operands;
  const auto inOrder = [&](std::initializer_list<std::size_t> order) {
    std::string text;
    for (const std::size_t position : order) text += (text.empty() ? "" : ",") + value(parameters[position]);
    return text;
  };
  switch (expression.distribution) {
    case Distribution::Uniform: return call("Random.Uniform", parameters);
    case Distribution::Triangular: return call("Random.Triangular", parameters);
    case Distribution::Exponential: return call("Random.Exponential", parameters);
    case Distribution::Poisson: return call("Random.Poisson", parameters);
    case Distribution::Normal: return unconfirmed(expression, "Random.Normal(mean,sd)", inOrder({0, 1}));
    case Distribution::Gamma: return unconfirmed(expression, "Random.Gamma(shape,scale)", inOrder({0, 1}));
    case Distribution::Weibull: return unconfirmed(expression, "Random.Weibull(shape,scale)", inOrder({0, 1}));
    case Distribution::Erlang: return unconfirmed(expression, "Random.Erlang(mean,k)", inOrder({1, 0}));
    case Distribution::Beta: return unconfirmed(expression, "Random.Beta(alpha1,alpha2)", inOrder({0, 1}));
    case Distribution::Pert: return unconfirmed(expression, "Random.Pert(min,mode,max)", inOrder({0, 1, 2}));
    case Distribution::Binomial: return unconfirmed(expression, "Random.Binomial(p,trials)", inOrder({1, 0}));
    case Distribution::LogNormal: return logNormal(expression);
    case Distribution::Chance: return fmt::format("{}<{}", evenShare, operand(parameters[0]));
    case Distribution::Frequency: return frequency(expression);
    case Distribution::Sequence: return sequence(expression);
    case Distribution::DiscreteUniform: break;
  }
  site_.relyOn("Math.Floor exists and means what it does in C.");
  const std::string least = value(parameters[0]);
  const auto most = parameters[1].constant();
  return fmt::format("Math.Floor(Random.Uniform({},{}))", least,
                     most ? numeral(*most + 1) : operand(parameters[1]) + "+1");
}

std::string Formulas::unconfirmed(const Expression& expression, std::string_view signature,
                                  const std::string& arguments) {
  site_.relyOn(fmt::format("The arguments of {} have this order and meaning.", signature));
  std::string text = fmt::format("{}({})", signature.substr(0, signature.find('(')), arguments);
  std::vector<DrawToCheck>& draws = site_.facility().drawsToCheck;
  const auto isAlike = [&](const DrawToCheck& draw) { return draw.meaning == signature; };
  // One example of each is enough to check.
  if (std::none_of(draws.begin(), draws.end(), isAlike))
    draws.push_back({text, std::string(signature), mean(expression)});
  return text;
}

std::string Formulas::logNormal(const Expression& expression) {
  constexpr std::string_view signature = "Random.Lognormal(normalMean,normalSd)";
  const std::vector<Expression>& moments = expression.operands;
  if (moments[0].constant() && moments[1].constant()) {
    const auto [mu, sigma] = pn::underlyingNormal(moments[0].number, moments[1].number);
    return unconfirmed(expression, signature, numeral(mu) + ',' + numeral(sigma));
  }
  site_.relyOn("Math.Log exists and means what it does in C.");
  const std::string average = stable(moments[0]);
  const std::string variance = fmt::format("Math.Log(1+{0}*{0}/({1}*{1}))", stable(moments[1]), average);
  return unconfirmed(expression, signature, fmt::format("Math.Log({0})-{1}/2,Math.Sqrt({1})", average, variance));
}

std::string Formulas::frequency(const Expression& expression) {
  const std::vector<Expression>& parts = expression.operands;
  if (!std::ranges::all_of(parts, [](const Expression& part) { return part.constant().has_value(); }))
    return mixture(parts);
  double total = 0;
  for (std::size_t i = 1; i < parts.size(); i += 2) total += parts[i].number;
  std::vector<std::string> arguments;
  double below = 0;
  for (std::size_t i = 0; i < parts.size(); i += 2) {
    below += parts[i + 1].number;
    if (parts[i + 1].number > 0) arguments.push_back(numeral(parts[i].number) + ',' + numeral(below / total));
  }
  return fmt::format("Random.Discrete({})", fmt::join(arguments, ","));
}

/// Each part in turn is taken by its share of the weight that is left.
std::string Formulas::mixture(const std::vector<Expression>& parts) {
  std::vector<std::string> arguments = {optional(parts[parts.size() - 2])};
  double fixedWeight = 0;
  std::string computedWeight;
  for (std::size_t end = parts.size(); end > 0; end -= 2) {
    const std::string weight = stable(parts[end - 1]);
    if (const auto constant = parts[end - 1].constant()) {
      fixedWeight += *constant;
    } else {
      computedWeight += '+' + weight;
    }
    if (end == parts.size()) continue;
    arguments.push_back(fmt::format("{}*({}{})<{},{}", evenShare, numeral(fixedWeight), computedWeight, weight,
                                    optional(parts[end - 2])));
  }
  return arguments.size() == 1 ? arguments.front()
                               : fmt::format("Math.If({})", fmt::join(arguments.rbegin(), arguments.rend(), ","));
}

std::string Formulas::sequence(const Expression& expression) {
  if (mayBeSkipped_) site_.approximate(element_, "Its Seq moves on even when a condition passes its value over.");
  const std::vector<Expression>& values = expression.operands;
  const std::string turn = site_.addModelState(site_.claim("Turn"));
  assign(turn, fmt::format("Math.If({0}=={1},1,{0}+1)", turn, values.size()));
  std::string cases;
  for (std::size_t i = 1; i < values.size(); ++i) cases += fmt::format("{}=={},{},", turn, i, optional(values[i - 1]));
  const std::string last = optional(values.back());
  return keep(cases.empty() ? last : fmt::format("Math.If({}{})", cases, last));
}

std::string Formulas::truncated(const Expression& drawn, const Expression& min, const Expression& max) {
  const Range possible = range(drawn);
  const bool hasMin = !min.constant() || possible.min < min.number;
  const bool hasMax = !max.constant() || possible.max > max.number;
  if (!hasMin && !hasMax) return value(drawn);

  const std::string low = stable(min);
  const std::string high = stable(max);
  const std::size_t assignmentsBefore = assignments_.size();
  std::string formula = value(drawn);
  const std::optional<int> draws = drawsNeeded(drawn, min, max);
  if (assignments_.size() > assignmentsBefore) {
    site_.approximate(element_, "A value that falls outside its bounds is set to the bound, not drawn again.");
  } else if (draws != 1) {
    if (!draws) {
      site_.approximate(element_, fmt::format("A value that falls outside its bounds {} times in a row is set to the "
                                              "bound, not drawn again.",
                                              mostDraws));
    }
    const std::string state = keep(formula);
    std::string outside = hasMin ? fmt::format("({}<{})", state, low) : "";
    if (hasMax) outside += fmt::format("{}({}>{})", hasMin ? "||" : "", state, high);
    for (int again = 1; again < draws.value_or(mostDraws); ++again) {
      assign(state, fmt::format("Math.If({},{},{})", outside, formula, state));
    }
    formula = state;
  }
  if (hasMin) formula = fmt::format("Math.Max({},{})", low, formula);
  return hasMax ? fmt::format("Math.Min({},{})", high, formula) : formula;
}

}  // namespace dpmn::simio
