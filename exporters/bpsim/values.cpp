#include "exporters/bpsim/values.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "exporters/bpsim/icalendar.h"
#include "exporters/dialect/formula_text.h"
#include "exporters/dialect/plain_draw.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

constexpr std::array<FormulaPattern, 18> xpathPatterns = {{
    {Op::Negate, "-{}"},
    {Op::Not, "not({})"},
    {Op::Add, "{} + {}"},
    {Op::Subtract, "{} - {}"},
    {Op::Multiply, "{} * {}"},
    {Op::Divide, "{} div {}"},
    {Op::Remainder, "{} mod {}"},
    {Op::Equal, "{} = {}"},
    {Op::NotEqual, "{} != {}"},
    {Op::Less, "{} < {}"},
    {Op::LessOrEqual, "{} <= {}"},
    {Op::Greater, "{} > {}"},
    {Op::GreaterOrEqual, "{} >= {}"},
    {Op::And, "{} and {}"},
    {Op::Or, "{} or {}"},
    {Op::Floor, "floor({})"},
    {Op::Ceil, "ceiling({})"},
    {Op::Round, "round({})"},
}};

std::optional<std::string> getProperty(const std::string& name) {
  const auto quoted = quotedForFormula(name);
  return quoted ? std::optional("bpsim:getProperty(" + *quoted + ")") : std::nullopt;
}

std::optional<std::string> xpathOf(const Expression& value) {
  return formulaText(value, {xpathPatterns, "true()", "false()", getProperty});
}

struct DistributionElement {
  Distribution distribution;
  std::string_view name;
  std::array<const char*, 3> attributes;
};

constexpr std::array<DistributionElement, 11> distributionElements = {{
    {Distribution::Uniform, "UniformDistribution", {"min", "max"}},
    {Distribution::Triangular, "TriangularDistribution", {"min", "mode", "max"}},
    {Distribution::Exponential, "NegativeExponentialDistribution", {"mean"}},
    {Distribution::Normal, "NormalDistribution", {"mean", "standardDeviation"}},
    {Distribution::LogNormal, "LogNormalDistribution", {"mean", "standardDeviation"}},
    {Distribution::Gamma, "GammaDistribution", {"shape", "scale"}},
    {Distribution::Weibull, "WeibullDistribution", {"shape", "scale"}},
    {Distribution::Erlang, "ErlangDistribution", {"k", "mean"}},
    {Distribution::Beta, "BetaDistribution", {"shape", "scale"}},
    {Distribution::Poisson, "PoissonDistribution", {"mean"}},
    {Distribution::Binomial, "BinomialDistribution", {"trials", "probability"}},
}};

const DistributionElement* elementOf(const PlainDraw& draw) {
  const auto* const row =
      std::ranges::find(distributionElements, draw.distribution, &DistributionElement::distribution);
  // The value may be no time, so a lower bound matters even at or below 0.
  const bool losesNegatives = draw.distribution == Distribution::Triangular && draw.bounds.min > draw.parameters[0];
  const bool fits = row != distributionElements.end() && draw.shift == 0 && !losesNegatives &&
                    (!draw.isBounded() || draw.distribution == Distribution::Normal);
  return fits ? row : nullptr;
}

DataWriter writeConstant(const DataWriter& parent, const Expression& constant) {
  if (constant.type == Type::Number) return parent.add("FloatingParameter").set("value", constant.number);
  if (constant.type == Type::Boolean)
    return parent.add("BooleanParameter").set("value", constant.number != 0 ? "true" : "false");
  return parent.add("StringParameter").set("value", constant.text);
}

DataWriter writeDraw(const DataWriter& parent, const PlainDraw& draw) {
  const DistributionElement* row = elementOf(draw);
  if (draw.isConstant() || row == nullptr) return writeConstant(parent, constantExpression(draw.shift));
  const bool isTruncated =
      draw.distribution == Distribution::Normal && (std::isfinite(draw.bounds.min) || std::isfinite(draw.bounds.max));
  DataWriter element = parent.add(isTruncated ? "TruncatedNormalDistribution" : row->name);
  for (std::size_t i = 0; i < draw.parameters.size(); ++i) {
    const bool isLong = draw.distribution == Distribution::Binomial && i == 0;
    element.set(row->attributes[i],
                isLong ? std::to_string(std::llround(draw.parameters[i])) : formatNumber(draw.parameters[i]));
  }
  if (!isTruncated) return element;
  // The standard asks for both bounds.
  constexpr double deviationsNeverSeen = 40;
  const double reach = deviationsNeverSeen * draw.parameters[1];
  element.set("min",
              std::isfinite(draw.bounds.min) ? draw.bounds.min : std::min(draw.parameters[0], draw.bounds.max) - reach);
  return element.set(
      "max", std::isfinite(draw.bounds.max) ? draw.bounds.max : std::max(draw.parameters[0], draw.bounds.min) + reach);
}

bool isList(const Expression& value) {
  return value.op == Op::Draw && value.distribution == Distribution::Sequence &&
         std::ranges::all_of(value.operands, [](const Expression& item) { return item.op == Op::Constant; });
}

/// `chance` and `DU` as the `Freq` that they are; anything else as it is.
Expression asMixture(const Expression& value) {
  constexpr double mostPoints = 1000;
  const auto draw = plainDraw(value);
  Expression mixture = value;
  mixture.op = Op::Draw;
  mixture.distribution = Distribution::Frequency;
  mixture.operands.clear();
  if (value.op == Op::Draw && value.distribution == Distribution::Chance && value.operands[0].constant()) {
    mixture.operands = {constantExpression(1, Type::Boolean), value.operands[0], constantExpression(0, Type::Boolean),
                        constantExpression(1 - value.operands[0].number)};
  } else if (draw && !draw->isConstant() && draw->distribution == Distribution::DiscreteUniform && !draw->isBounded() &&
             draw->bounds.min <= draw->parameters[0] && draw->parameters[1] - draw->parameters[0] < mostPoints) {
    for (int step = 0; draw->parameters[0] + step <= draw->parameters[1]; ++step) {
      mixture.operands.push_back(constantExpression(draw->shift + draw->parameters[0] + step));
      mixture.operands.push_back(constantExpression(1));
    }
  }
  return mixture.operands.empty() ? value : mixture;
}

bool changesByCalendar(const Expression& value) { return value.op == Op::Choose && value.operands[0].op == Op::During; }

bool isOneValue(const Expression& value) {
  const Expression mixture = asMixture(value);
  const std::vector<MixturePart> parts = mixtureParts(mixture);
  if (!parts.empty())
    return std::ranges::all_of(parts, [](const MixturePart& part) { return isOneValue(*part.value); });
  const auto draw = plainDraw(value);
  return value.op == Op::Constant || (draw && elementOf(*draw) != nullptr) || isList(value) || xpathOf(value);
}

}  // namespace

bool ValueWriter::isExact(const Expression& value) {
  return changesByCalendar(value) ? isOneValue(value.operands[1]) && isExact(value.operands[2]) : isOneValue(value);
}

void ValueWriter::write(const DataWriter& parameter, const Expression& value, const ResolvedElement& owner,
                        std::string_view what) {
  std::vector<const Expression*> choices;
  const Expression* otherwise = &value;
  for (; changesByCalendar(*otherwise); otherwise = &otherwise->operands[2]) choices.push_back(otherwise);
  writeOne(parameter, *otherwise, owner, what);
  for (const Expression* choice : choices) {
    writeDuring(losses_.model().calendars[CalendarIndex(choice->operands[0].index)], parameter, choice->operands[1],
                owner, what);
  }
}

void ValueWriter::writeDuring(const Calendar& calendar, const DataWriter& parameter, const Expression& value,
                              const ResolvedElement& owner, std::string_view what) {
  writeOne(parameter, value, owner, what).set("validFor", idOf(calendar));
}

void ValueWriter::writeCount(const DataWriter& parameter, std::uint64_t count, const Calendar* calendar) {
  const DataWriter value = parameter.add("NumericParameter").set("value", std::to_string(count));
  if (calendar != nullptr) value.set("validFor", idOf(*calendar));
}

DataWriter ValueWriter::writeOne(const DataWriter& parameter, const Expression& value, const ResolvedElement& owner,
                                 std::string_view what) {
  if (value.op == Op::Constant) return writeConstant(parameter, value);
  if (const auto draw = plainDraw(value); draw && elementOf(*draw) != nullptr) return writeDraw(parameter, *draw);
  if (isList(value)) {
    DataWriter list = parameter.add("EnumParameter");
    for (const Expression& item : value.operands) writeConstant(list, item);
    return list;
  }
  const Expression mixture = asMixture(value);
  if (const std::vector<MixturePart> parts = mixtureParts(mixture); !parts.empty()) {
    DataWriter points = parameter.add("UserDistribution").set("discrete", "true");
    for (const MixturePart& part : parts) {
      writeOne(points.add("UserDistributionDataPoint").set("probability", part.share), *part.value, owner, what);
    }
    return points;
  }
  if (const auto xpath = xpathOf(value)) return parameter.add("ExpressionParameter").set("value", *xpath);
  return writeDraw(parameter, standIn(value, owner, what, losses_));
}

const std::string& ValueWriter::idOf(const Calendar& calendar) {
  const auto [position, isNew] = positionOfHours_.try_emplace(toString(calendar), calendars_.size());
  if (isNew) calendars_.emplace_back(ids_.next("calendar"), calendar);
  return calendars_[position->second].first;
}

void ValueWriter::writeCalendars(const DataWriter& scenario) const {
  for (const auto& [id, calendar] : calendars_) {
    scenario.add("Calendar").set("id", id).setText(iCalendarText(calendar, losses_.model().start, id));
  }
}

}  // namespace dpmn::bpsim
