#include "tools/dpmn/arguments.h"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "engine/refusal.h"
#include "model/labels.h"
#include "model/text.h"

namespace dpmn::cli {
namespace {

CLI::Option* addToParser(const Option& option, CLI::App& parser) {
  if (option.isFlag()) return parser.add_flag(option.names)->disable_flag_override();
  CLI::Option* added = parser.add_option(option.names)->required(option.required)->type_name(option.valueName);
  if (option.isOperand()) return option.repeats ? added->expected(1, -1)->allow_extra_args() : added;
  if (option.commaSeparated) added->delimiter(',');
  return added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

std::string chosenValue(const Option& option, const std::string& value) {
  if (option.choices.empty()) return value;
  const auto matches = [&](const std::string& choice) { return equalsIgnoringCase(choice, trimmed(value)); };
  const auto choice = std::find_if(option.choices.begin(), option.choices.end(), matches);
  if (choice == option.choices.end()) {
    refuseUsage(fmt::format("{} takes one of {}, not '{}'", option.longName(), fmt::join(option.choices, ", "), value));
  }
  return *choice;
}

[[noreturn]] void refuseExtra(const std::string& subcommand, const std::string& argument, const Options& options) {
  if (argument.size() > 1 && argument.starts_with('-')) {
    NearMiss meant(argument.substr(0, argument.find('=')));
    for (const Option& option : options.all()) meant.offer(option.longName());
    if (!meant.best().empty()) {
      refuseUsage(fmt::format("{} has no option '{}'; did you mean {}?", subcommand, argument, meant.best()));
    }
    refuseUsage(fmt::format("{0} has no option '{1}'; see 'dpmn {0} --help'", subcommand, argument));
  }
  refuseUsage(fmt::format("'{1}' is one operand too many for {0}; see 'dpmn {0} --help'", subcommand, argument));
}

}  // namespace

void parseArguments(const std::string& subcommand, const std::vector<std::string>& arguments, Options& options) {
  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<CLI::Option*> parsed;
  for (const Option& option : options.all()) parsed.push_back(addToParser(option, parser));
  try {
    parser.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    refuseUsage(fmt::format("{}; see 'dpmn {} --help'", error.what(), subcommand));
  }
  for (const std::string& extra : parser.remaining()) {
    if (extra != "--") refuseExtra(subcommand, extra, options);
  }

  for (std::size_t i = 0; i < parsed.size(); ++i) {
    Option& option = options.all()[i];
    for (const std::string& value : parsed[i]->results()) {
      if (!option.repeats) option.given.clear();
      option.given.push_back(chosenValue(option, value));
    }
    for (const std::string& value : option.given) option.take(value);
  }
}

}  // namespace dpmn::cli
