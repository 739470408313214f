#include "importers/bpsim/values.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/bpsim/xpath.h"
#include "importers/dialect/formula.h"
#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

struct DistributionElement {
  std::string_view name;
  Distribution distribution;
  std::array<std::string_view, 3> attributes;
};

constexpr std::array<DistributionElement, 12> distributionElements = {{
    {"NegativeExponentialDistribution", Distribution::Exponential, {"mean"}},
    {"NormalDistribution", Distribution::Normal, {"mean", "standardDeviation"}},
    {"TruncatedNormalDistribution", Distribution::Normal, {"mean", "standardDeviation"}},
    {"LogNormalDistribution", Distribution::LogNormal, {"mean", "standardDeviation"}},
    {"UniformDistribution", Distribution::Uniform, {"min", "max"}},
    {"TriangularDistribution", Distribution::Triangular, {"min", "mode", "max"}},
    {"GammaDistribution", Distribution::Gamma, {"shape", "scale"}},
    {"WeibullDistribution", Distribution::Weibull, {"shape", "scale"}},
    {"BetaDistribution", Distribution::Beta, {"shape", "scale"}},
    {"ErlangDistribution", Distribution::Erlang, {"k", "mean"}},
    {"PoissonDistribution", Distribution::Poisson, {"mean"}},
    {"BinomialDistribution", Distribution::Binomial, {"trials", "probability"}},
}};

std::string distributionText(const DataElement& value) {
  const auto* const row = std::ranges::find(distributionElements, value.name(), &DistributionElement::name);
  if (row == distributionElements.end()) {
    refuseData(value.where(), fmt::format("<{}> cannot be used as the value of this parameter", value.name()));
  }
  std::vector<double> parameters;
  for (const std::string_view attribute : row->attributes) {
    if (!attribute.empty()) parameters.push_back(value.number(attribute));
  }
  Range bounds = noBounds;
  if (value.name().starts_with("Truncated")) {
    bounds = {value.optionalNumber("min").value_or(noBounds.min), value.optionalNumber("max").value_or(noBounds.max)};
  }
  return drawText(row->distribution, parameters, bounds);
}

double ownUnit(const DataElement& value, double inherited) {
  return value["timeUnit"].empty() ? inherited : secondsOfUnit(value["timeUnit"], value.where());
}

}  // namespace

const Calendar& Values::calendarOf(const DataElement& value) {
  const std::string_view id = value["validFor"];
  if (const auto known = calendars_.find(id); known != calendars_.end()) return known->second;
  const auto calendar = scenario_.calendars.find(id);
  if (calendar == scenario_.calendars.end()) {
    refuseData(value.where(), fmt::format("the calendar '{}' is not defined", id));
  }
  return calendars_[id] = readICalendar(calendar->second.text(), horizon_, calendar->second.where(), importer_);
}

std::string Values::time(const Parameter& parameter, std::string_view otherwise) {
  return byCalendar(parameter, otherwise, [&](const DataElement& value) {
    const bool isIso = value.name() == "DurationParameter";
    const double unit = isIso ? 1 : ownUnit(value, parameter.unitSeconds);
    return timeText(text(value, unit), unit);
  });
}

std::string Values::plain(const Parameter& parameter, std::string_view otherwise) {
  const bool holdsStrings = parameter.element["type"] == "string";
  return byCalendar(parameter, otherwise, [&](const DataElement& value) {
    if (holdsStrings && value.name() == "StringParameter") return quoteString(value["value"]);
    return text(value, parameter.unitSeconds);
  });
}

std::string Values::byCalendar(const Parameter& parameter, std::string_view otherwise,
                               const std::function<std::string(const DataElement&)>& textOf) {
  const DataElement* fallback = defaultOf(parameter);
  std::string result = fallback != nullptr ? textOf(*fallback) : std::string(otherwise);
  bool varies = false;
  for (auto last = parameter.values.rbegin(); last != parameter.values.rend(); ++last) {
    const DataElement& value = *last;
    if (value["validFor"].empty()) {
      if (&value != fallback) importer_.unsupported("a second value without a calendar", value.where());
      continue;
    }
    const std::string open = duringText(calendarOf(value));
    varies = !result.empty();
    result = varies ? fmt::format("{} ? {} : {}", open, textOf(value), result) : textOf(value);
  }
  return varies ? "(" + result + ")" : result;
}

std::optional<double> Values::constant(const Parameter& parameter) {
  if (parameter.values.size() != 1 || defaultOf(parameter) == nullptr) return std::nullopt;
  return numberOf(parameter.values.front(), parameter.unitSeconds);
}

const DataElement* Values::defaultOf(const Parameter& parameter) {
  const auto found =
      std::ranges::find_if(parameter.values, [](const DataElement& value) { return value["validFor"].empty(); });
  return found == parameter.values.end() ? nullptr : &*found;
}

const DataElement& Values::defaultOrFirst(const Parameter& parameter) {
  const DataElement* value = defaultOf(parameter);
  return value != nullptr ? *value : parameter.values.front();
}

std::optional<double> Values::numberOf(const DataElement& value, double unitSeconds) {
  const std::string_view kind = value.name();
  const std::string_view written = value["value"];
  if (kind == "BooleanParameter") return value.isTrue("value") ? 1 : 0;
  if (kind == "StringParameter") return parseNumber(written);
  if (kind == "NumericParameter" || kind == "FloatingParameter") {
    // Tools built on EMF leave out an attribute that is 0.
    const double number = written.empty() ? 0 : readNumber(written, "value", value.where());
    return value["timeUnit"].empty() ? number : number * (ownUnit(value, unitSeconds) / unitSeconds);
  }
  if (kind != "DurationParameter") return std::nullopt;
  const auto seconds = parseIsoDuration(written);
  if (!seconds) refuseData(value.where(), fmt::format("'{}' is no ISO 8601 duration; write it as PT1H30M", written));
  return *seconds / unitSeconds;
}

Type Values::typeOf(const Parameter& property) {
  DataElement value = property.values.front();
  if (value.name() == "UserDistribution") value = value.child("UserDistributionDataPoint");
  if (const std::vector<DataElement> inner = value.children(); !inner.empty()) value = inner.front();
  const std::string_view declared = property.element["type"];
  if (declared == "boolean" || value.name() == "BooleanParameter") return Type::Boolean;
  if (declared == "string" || (value.name() == "StringParameter" && !parseNumber(value["value"]))) return Type::Symbol;
  return value.name() == "ExpressionParameter" && declared.empty() ? typeOfFormula(expression(value)) : Type::Number;
}

Expression Values::expression(const DataElement& value) {
  return translateXPath(parseXPath(value.required("value"), value.where(), importer_.options().limits), propertiesRead_,
                        value.where());
}

std::string Values::text(const DataElement& value, double unitSeconds) {
  const std::string_view kind = value.name();
  if (kind == "BooleanParameter") return value.isTrue("value") ? "true" : "false";
  if (const auto number = numberOf(value, unitSeconds)) return formatNumber(*number);
  if (kind == "StringParameter") return quoteString(value["value"]);
  if (kind == "ExpressionParameter") return "(" + toString(expression(value)) + ")";
  if (kind == "EnumParameter") {
    std::vector<std::string> items;
    for (const DataElement& item : value.children()) items.push_back(text(item, unitSeconds));
    if (items.empty()) refuseData(value.where(), "<EnumParameter> has no values");
    return sequenceText(items);
  }
  const double unit = ownUnit(value, unitSeconds);
  const std::string draw = kind == "UserDistribution" ? userDistribution(value, unit) : distributionText(value);
  return unit == unitSeconds ? draw : fmt::format("({} * {})", draw, formatNumber(unit / unitSeconds));
}

std::string Values::userDistribution(const DataElement& distribution, double unitSeconds) {
  std::vector<WeightedText> points;
  for (const DataElement& point : distribution.children("UserDistributionDataPoint")) {
    const std::vector<DataElement> inner = point.children();
    if (inner.empty()) refuseData(point.where(), "a point of the user distribution has no value");
    points.push_back({text(inner.front(), unitSeconds), point.number("probability")});
  }
  const auto numberAt = [](const WeightedText& point) { return parseNumber(point.value); };
  if (!distribution.isTrue("discrete") && points.size() > 1 &&
      std::ranges::all_of(points, [&](const WeightedText& point) { return numberAt(point).has_value(); })) {
    importer_.approximated(
        "BPSim does not say how a continuous user distribution lies between its points; each point's probability is "
        "spread evenly down to the point before. Write discrete=\"true\" to draw the points themselves",
        distribution.where());
    std::ranges::stable_sort(points, {}, numberAt);
    for (std::size_t i = points.size() - 1; i > 0; --i) {
      points[i].value =
          drawText(Distribution::Uniform, {numberAt(points[i - 1]).value_or(0), numberAt(points[i]).value_or(0)});
    }
  }
  std::string mixture = mixtureText(points);
  if (mixture.empty()) refuseData(distribution.where(), "the user distribution has no point with a probability");
  return mixture;
}

}  // namespace dpmn::bpsim
