#include "tools/dpmn/options.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "engine/refusal.h"
#include "model/text.h"

namespace dpmn::cli {
namespace {

std::optional<std::uint64_t> readWholeNumber(std::string text) {
  std::erase(text, '_');
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size()) return value;

  constexpr double largestExact = 0x1p53;
  // `1.000` may mean a thousand, so a decimal point needs an exponent.
  const auto number = text.find_first_of("eE") == std::string::npos ? std::nullopt : parseNumber(text);
  if (!number || *number < 0 || *number > largestExact || *number != std::floor(*number)) return std::nullopt;
  return static_cast<std::uint64_t>(*number);
}

}  // namespace

Option& Options::parsed(std::string names, std::string valueName, std::function<void(const std::string&)> take,
                        std::string help) {
  Option& option = all_.emplace_back();
  option.names = std::move(names);
  option.valueName = std::move(valueName);
  option.help = std::move(help);
  option.heading = option.isOperand() ? "Operands" : heading_;
  option.take = std::move(take);
  option.required = option.isOperand();
  return option;
}

Option& Options::operand(std::string name, std::string& value, std::string help) {
  return text(std::move(name), "", value, std::move(help));
}

Option& Options::operands(std::string name, std::vector<std::string>& values, std::string help) {
  return list(std::move(name), "", values, std::move(help));
}

Option& Options::flag(std::string names, bool& value, std::string help) {
  const auto take = [&value](const std::string&) { value = true; };
  return parsed(std::move(names), "", take, std::move(help));
}

Option& Options::text(std::string names, std::string valueName, std::string& value, std::string help) {
  const auto take = [&value](const std::string& given) { value = given; };
  return parsed(std::move(names), std::move(valueName), take, std::move(help));
}

Option& Options::list(std::string names, std::string valueName, std::vector<std::string>& values, std::string help) {
  const auto take = [&values](const std::string& given) { values.push_back(given); };
  Option& option = parsed(std::move(names), std::move(valueName), take, std::move(help));
  option.repeats = true;
  return option;
}

Option& Options::choice(std::string names, std::string valueName, std::string& value, std::vector<std::string> choices,
                        std::string help) {
  Option& option = text(std::move(names), std::move(valueName), value, std::move(help));
  option.choices = std::move(choices);
  return option;
}

Option& Options::count(std::string names, std::optional<std::uint64_t>& value, std::uint64_t least, std::string help) {
  Option& option = parsed(std::move(names), "N", nullptr, std::move(help));
  option.take = [&value, least, name = option.longName()](const std::string& given) {
    value = parseCount(given, name, least);
  };
  return option;
}

std::uint64_t parseCount(const std::string& text, const std::string& option, std::uint64_t least) {
  const auto value = readWholeNumber(std::string(trimmed(text)));
  if (!value || *value < least) {
    refuseUsage(fmt::format("{} takes a whole number of at least {}, not '{}'", option, least, text));
  }
  return *value;
}

}  // namespace dpmn::cli
