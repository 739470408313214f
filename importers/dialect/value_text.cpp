#include "importers/dialect/value_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "model/expressions/printer.h"
#include "model/roles.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// Forms write a constant as a distribution without spread.
std::optional<double> onlyValue(Distribution distribution, const std::vector<double>& parameters) {
  switch (distribution) {
    case Distribution::Uniform:
    case Distribution::Triangular:
      if (std::ranges::count(parameters, parameters.front()) == std::ssize(parameters)) return parameters.front();
      break;
    case Distribution::Normal:
    case Distribution::LogNormal:
      if (parameters[1] == 0) return parameters[0];
      break;
    case Distribution::Exponential:
    case Distribution::Poisson:
    case Distribution::Erlang:
    case Distribution::Binomial:
      if (parameters.back() == 0) return 0;
      break;
    default: break;
  }
  return std::nullopt;
}

std::string boundsText(Range bounds) {
  std::string text;
  if (std::isfinite(bounds.min)) text += ", min=" + formatNumber(bounds.min);
  if (std::isfinite(bounds.max)) text += ", max=" + formatNumber(bounds.max);
  return text;
}

}  // namespace

std::string drawText(Distribution distribution, const std::vector<double>& parameters, Range bounds) {
  if (const auto value = onlyValue(distribution, parameters)) return formatNumber(*value);
  std::vector<std::string> arguments;
  arguments.reserve(parameters.size());
  for (const double parameter : parameters) arguments.push_back(formatNumber(parameter));
  return fmt::format("{}({}{}{})", name(distribution), distribution == Distribution::Exponential ? "mean=" : "",
                     joined(arguments, ", "), boundsText(bounds));
}

std::string drawTextByMoments(Distribution distribution, double mean, double variance, Range bounds) {
  if (variance == 0 || mean == 0) return formatNumber(mean);
  if (distribution == Distribution::LogNormal) return drawText(distribution, {mean, std::sqrt(variance)}, bounds);
  return drawText(distribution, {mean * mean / variance, variance / mean}, bounds);
}

std::string shiftedText(double offset, const std::string& value) {
  if (const auto number = parseNumber(value)) return formatNumber(offset + *number);
  return offset == 0 ? value : fmt::format("({} + {})", formatNumber(offset), value);
}

std::string boundedText(const std::string& value, Range bounds) {
  const std::string limits = boundsText(bounds);
  return limits.empty() ? value : fmt::format("Freq({{{}: 1}}{})", value, limits);
}

std::string mixtureText(const std::vector<WeightedText>& choices) {
  std::vector<std::string> pairs;
  std::string last;
  for (const auto& [value, weight] : choices) {
    if (weight <= 0) continue;
    pairs.push_back(fmt::format("{}: {}", value, formatNumber(weight)));
    last = value;
  }
  return pairs.size() < 2 ? last : fmt::format("Freq({{{}}})", joined(pairs, ", "));
}

std::string sequenceText(const std::vector<std::string>& values) {
  return values.size() == 1 ? values.front() : fmt::format("Seq({})", joined(values, ", "));
}

std::string timeText(const std::string& value, TimeUnit unit) { return fmt::format("{} {}", value, name(unit)); }

std::string timeText(const std::string& amount, double unitSeconds) {
  for (const TimeUnit unit :
       {TimeUnit::Millisecond, TimeUnit::Second, TimeUnit::Minute, TimeUnit::Hour, TimeUnit::Day}) {
    if (secondsPer(unit) == unitSeconds) return timeText(amount, unit);
  }
  return timeText(fmt::format("({} * {})", amount, formatNumber(unitSeconds / secondsPerDay)), TimeUnit::Day);
}

std::string zeroText(Type type) { return type == Type::Boolean ? "false" : type == Type::Symbol ? "\"\"" : "0"; }

std::string roleText(std::vector<std::string> pools, std::uint64_t units) {
  return toString(RoleText{std::move(pools), "", units, units});
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) text += separator;
    text += part;
  }
  return text;
}

std::string bracketed(const std::vector<std::string>& parts, std::string_view separator) {
  return parts.size() > 1 ? "(" + joined(parts, separator) + ")" : joined(parts, separator);
}

}  // namespace dpmn
