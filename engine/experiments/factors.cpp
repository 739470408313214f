#include "engine/experiments/factors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "engine/refusal.h"
#include "model/text.h"
#include "model/time.h"

namespace dpmn {
namespace {

/// The most scenarios of one sweep.
constexpr std::uint64_t mostScenarios = 10'000;

[[noreturn]] void refuseFactor(std::string_view text, std::string_view fault) {
  refuseUsage(fmt::format("--vary {}: {}", text, fault));
}

[[noreturn]] void refuseSize(std::string_view text) {
  refuseFactor(
      text, fmt::format("that makes more than {} scenarios; take larger steps, or run several sweeps", mostScenarios));
}

std::vector<std::string_view> splitValues(std::string_view list) {
  std::vector<std::string_view> values;
  int depth = 0;
  char quote = 0;
  std::size_t begin = 0;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const char c = list[i];
    if (quote != 0) {
      if (c == quote) quote = 0;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      --depth;
    } else if (c == ',' && depth == 0) {
      values.push_back(trimmed(list.substr(begin, i - begin)));
      begin = i + 1;
    }
  }
  values.push_back(trimmed(list.substr(begin)));
  return values;
}

std::string_view withoutSingleQuotes(std::string_view value) {
  const bool quoted = value.size() >= 2 && value.starts_with('\'') && value.find('\'', 1) == value.size() - 1;
  return quoted ? value.substr(1, value.size() - 2) : value;
}

/// Adds the values of `from..to` or `from..to:step`, either with a time unit behind it. False if it is no range.
bool addRange(std::string_view range, std::string_view whole, std::vector<std::string>& values) {
  const std::size_t dots = range.find("..");
  const std::optional<double> from =
      dots == std::string_view::npos ? std::nullopt : parseNumber(trimmed(range.substr(0, dots)));
  if (!from) return false;
  std::string_view rest = range.substr(dots + 2);
  const std::string_view unit = trimmed(rest.substr(rest.find_last_of("0123456789") + 1));
  rest = rest.substr(0, rest.find_last_of("0123456789") + 1);
  const std::size_t colon = rest.find(':');
  const std::optional<double> to = parseNumber(trimmed(rest.substr(0, colon)));
  const std::optional<double> step = colon == std::string_view::npos ? 1 : parseNumber(trimmed(rest.substr(colon + 1)));
  if (!to || !step || *step == 0 || !(unit.empty() || parseTimeUnit(unit))) {
    refuseFactor(whole, fmt::format("'{}' is not a range; write FROM..TO or FROM..TO:STEP, such as 2..10:2", range));
  }
  // So that 0.1..0.3:0.1 reaches its end, though the quotient is just below 2.
  constexpr double rounding = 1e-9;
  const double steps = std::floor(std::abs((*to - *from) / *step) + rounding);
  if (steps == 0 && *to != *from) {
    refuseFactor(whole, fmt::format("the step of '{}' is longer than the range; write FROM..TO:STEP", range));
  }
  if (!(steps + static_cast<double>(values.size()) < mostScenarios)) refuseSize(whole);
  const double stride = std::copysign(*step, *to - *from);
  for (int i = 0; i <= steps; ++i) {
    const double value = *from + i * stride;
    values.push_back(fmt::format("{:.14g}{}{}", std::abs(value) < rounding * std::abs(stride) ? 0 : value,
                                 unit.empty() ? "" : " ", unit));
  }
  return true;
}

}  // namespace

Factor parseFactor(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::string_view property = trimmed(text.substr(0, equals));
  const std::size_t dot = property.rfind('.');
  const bool isScenario = equalsIgnoringCase(property, "scenario");
  const bool hasTarget = dot != std::string_view::npos && dot > 0 && dot + 1 < property.size();
  if (equals == std::string_view::npos || !(isScenario || hasTarget)) {
    refuseFactor(text, "write Target.key=VALUES, such as ovens.size=2,3,4 or ovens.size=2..8");
  }
  Factor factor{.target = {}, .key = "scenario", .values = {}};
  if (!isScenario) {
    factor.target = trimmed(property.substr(0, dot));
    factor.key = trimmed(property.substr(dot + 1));
  }
  for (const std::string_view value : splitValues(text.substr(equals + 1))) {
    if (value.empty()) refuseFactor(text, "a value is missing; write '' for one that unsets the property");
    if (isScenario || !addRange(value, text, factor.values)) factor.values.emplace_back(withoutSingleQuotes(value));
  }
  return factor;
}

std::vector<std::vector<std::string>> combinations(const std::vector<Factor>& factors) {
  std::vector<std::vector<std::string>> all(1);
  std::set<std::string> names;
  for (const Factor& factor : factors) {
    if (!names.insert(factor.target + "." + lowerCase(factor.key)).second) {
      refuseFactor(factor.name(), "it is varied twice; give all its values in one list");
    }
    if (all.size() * factor.values.size() > mostScenarios) refuseSize(factor.name());
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string>& opening : all) {
      for (const std::string& value : factor.values) longer.emplace_back(opening).push_back(value);
    }
    all = std::move(longer);
  }
  return all;
}

}  // namespace dpmn
