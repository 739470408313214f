#include "exporters/dialect/plain_draw.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "model/expressions/folding.h"
#include "model/expressions/printer.h"
#include "model/reach.h"
#include "model/typography.h"

namespace dpmn {
namespace {

using Replacement = std::function<OptionalExpression(const Expression&)>;

/// Replaces parts from the top down, and folds what then is constant.
Expression rewritten(const Expression& expression, const Replacement& replace) {
  if (OptionalExpression replaced = replace(expression)) return std::move(*replaced);
  Expression result = expression;
  for (Expression& operand : result.operands) operand = rewritten(operand, replace);
  const bool folds = result.op >= Op::Negate || (result.op >= Op::Min && result.op <= Op::Log);
  try {
    return folds ? operation(result.op, result.type, result.operands) : result;
  } catch (const SyntaxError&) {
    return result;  // It has no value with these constants, which the caller sees by its having no mean.
  }
}

/// Takes the state of a run as it is at the beginning, and drops what keeps moments from being known.
class TypicalValue {
 public:
  explicit TypicalValue(const ResolvedModel& model) : model_(model) {}

  Expression of(const Expression& expression) {
    return rewritten(expression, [this](const Expression& part) { return replace(part); });
  }

 private:
  OptionalExpression replace(const Expression& part) {
    if (mean(part) && variance(part)) return part;
    switch (part.op) {
      case Op::Count:
      case Op::BatchCount: return constantExpression(1);
      case Op::Variable: return firstValue(&model_.variables[VariableIndex(part.index)].initial);
      case Op::Attribute: return firstValue(initialOf(AttributeIndex(part.index)));
      case Op::During: return chanceOf(constantExpression(openShare(model_.calendars[CalendarIndex(part.index)])));
      case Op::Truncate:
      case Op::Floor:
      case Op::Ceil:
      case Op::Round: return of(part.operands.front());
      case Op::Max: return part.operands.size() == 2 && part.operands[0].constant() ? of(part.operands[1]) : part;
      case Op::Choose: {
        Expression choice = part;
        for (Expression& operand : choice.operands) operand = of(operand);
        if (!mean(choice.operands[0])) choice.operands[0] = chanceOf(constantExpression(0.5));
        return choice;
      }
      default: return std::nullopt;
    }
  }

  OptionalExpression firstValue(const Expression* initial) {
    return initial == nullptr || readsState(*initial) ? std::nullopt : OptionalExpression(of(*initial));
  }

  const Expression* initialOf(AttributeIndex attribute) const {
    for (const ResolvedNode& node : model_.nodes) {
      const auto found = std::ranges::find(node.attributes, attribute, &AttributeValue::attribute);
      if (found != node.attributes.end()) return &found->value;
    }
    return nullptr;
  }

  const ResolvedModel& model_;
};

/// A uniform distribution within bounds is a narrower one.
PlainDraw within(PlainDraw draw, Range bounds) {
  if (!draw.isConstant() && draw.distribution == Distribution::Uniform) {
    draw.parameters = {std::max(draw.parameters[0], bounds.min), std::min(draw.parameters[1], bounds.max)};
  } else {
    draw.bounds = bounds;
  }
  return draw;
}

struct Moments {
  double mean = 0;
  double variance = 0;
  bool exact = true;
};

std::optional<Moments> momentsOf(const Expression& expression, const ResolvedElement& element, std::string_view what,
                                 Losses& losses) {
  const bool exact = mean(expression) && variance(expression);
  const Expression typical = exact ? expression : TypicalValue(losses.model()).of(expression);
  const auto average = mean(typical);
  const auto spread = variance(typical);
  if (average && spread) return Moments{*average, *spread, exact};
  losses.impossible(element,
                    fmt::format("its {} {} depends on the state of the run", what, excerpt(toString(expression))));
  return std::nullopt;
}

}  // namespace

bool PlainDraw::isBounded() const { return bounds.min + shift > 0 || std::isfinite(bounds.max); }

std::optional<PlainDraw> plainDraw(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  const auto isConstant = [](const Expression& operand) { return operand.op == Op::Constant; };
  PlainDraw draw;
  if (expression.op == Op::Constant) {
    draw.shift = expression.number;
    return draw;
  }
  if (expression.op == Op::Draw && expression.distribution < Distribution::Chance &&
      std::ranges::all_of(operands, isConstant)) {
    draw.distribution = expression.distribution;
    for (const Expression& operand : operands) draw.parameters.push_back(operand.number);
    return draw;
  }
  if (expression.op == Op::Truncate && isConstant(operands[1]) && isConstant(operands[2])) {
    auto inner = plainDraw(operands[0]);
    return inner ? std::optional(within(std::move(*inner), {operands[1].number, operands[2].number})) : std::nullopt;
  }
  if ((expression.op != Op::Add && expression.op != Op::Multiply) || std::ranges::none_of(operands, isConstant)) {
    return std::nullopt;
  }
  const double constant = operands[isConstant(operands[0]) ? 0 : 1].number;
  const Expression& other = operands[isConstant(operands[0]) ? 1 : 0];
  auto inner = plainDraw(other);
  if (!inner || (expression.op == Op::Multiply && constant <= 0)) return std::nullopt;
  if (expression.op == Op::Add) {
    inner->shift += constant;
    return inner;
  }
  const bool isSpreadInParameters =
      inner->distribution != Distribution::DiscreteUniform && inner->distribution != Distribution::Beta &&
      inner->distribution != Distribution::Poisson && inner->distribution != Distribution::Binomial;
  if (constant != 1 && !isSpreadInParameters) return std::nullopt;
  const bool firstIsShape = inner->distribution == Distribution::Gamma ||
                            inner->distribution == Distribution::Weibull || inner->distribution == Distribution::Erlang;
  for (std::size_t i = firstIsShape ? 1 : 0; i < inner->parameters.size(); ++i) inner->parameters[i] *= constant;
  inner->shift *= constant;
  inner->bounds = {inner->bounds.min * constant, inner->bounds.max * constant};
  return inner;
}

std::optional<PlainDraw> plainDrawWithoutErlang(const Expression& expression) {
  auto draw = plainDraw(expression);
  if (draw && !draw->isConstant() && draw->distribution == Distribution::Erlang) {
    draw->distribution = Distribution::Gamma;
    draw->parameters[1] /= draw->parameters[0];
  }
  return draw;
}

PlainDraw standIn(const Expression& expression, const ResolvedElement& element, std::string_view what, Losses& losses) {
  PlainDraw draw;
  const auto moments = momentsOf(expression, element, what, losses);
  if (!moments) return draw;
  if (moments->variance > 0 && moments->mean <= 0) {
    draw.shift = meanStandIn(expression, element, what, losses);
    return draw;
  }
  if (moments->variance > 0) {
    draw.distribution = Distribution::Gamma;
    draw.parameters = {moments->mean * moments->mean / moments->variance, moments->variance / moments->mean};
  } else {
    draw.shift = moments->mean;
  }
  losses.approximated(
      element, fmt::format("its {} {} becomes a {} with {} mean and variance", what, excerpt(toString(expression)),
                           draw.isConstant() ? "constant" : "gamma distribution",
                           moments->exact ? "the same" : "a rough estimate of its"));
  return draw;
}

double meanStandIn(const Expression& expression, const ResolvedElement& element, std::string_view what,
                   Losses& losses) {
  if (const auto constant = expression.constant()) return *constant;
  const auto moments = momentsOf(expression, element, what, losses);
  if (!moments) return 0;
  losses.approximated(element, fmt::format("its {} {} becomes {} mean, {:.6g}", what, excerpt(toString(expression)),
                                           moments->exact ? "its" : "a rough estimate of its", moments->mean));
  return moments->mean;
}

std::vector<MixturePart> mixtureParts(const Expression& expression) {
  if (expression.op != Op::Draw || expression.distribution != Distribution::Frequency) return {};
  std::vector<MixturePart> parts;
  double total = 0;
  for (std::size_t i = 0; i + 1 < expression.operands.size(); i += 2) {
    const auto weight = expression.operands[i + 1].constant();
    if (!weight) return {};
    parts.push_back({&expression.operands[i], *weight});
    total += *weight;
  }
  for (MixturePart& part : parts) part.share /= total;
  return parts;
}

OptionalExpression delayOf(const ResolvedNode& event, const ResolvedModel& model) {
  constexpr double century = 36'500 * secondsPerDay;
  const Wait& wait = event.wait;
  const bool needsTime =
      event.attachedTo && hasTrigger(event, Trigger::Timer) && !wait.duration && !wait.date && !wait.probability;
  return needsTime ? constantExpression(century / secondsPer(model.timeUnit)) : wait.duration;
}

Expression inSeconds(const Expression& time, const ResolvedModel& model) {
  if (time.op != Op::Choose) return scaled(time, secondsPer(model.timeUnit), 1);
  return operation(Op::Choose, Type::Number,
                   {time.operands[0], inSeconds(time.operands[1], model), inSeconds(time.operands[2], model)});
}

Expression withConstant(const Expression& expression, Op op, double value) {
  return rewritten(expression, [&](const Expression& part) {
    return part.op == op ? OptionalExpression(constantExpression(value)) : std::nullopt;
  });
}

}  // namespace dpmn
