#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace dpmn::cli {

/// One option or operand. The parser, the help, the manual page and the completion scripts are all made from these.
struct Option {
  std::string names;      ///< Such as `-o,--output`; or `MODEL` for an operand.
  std::string valueName;  ///< Such as `FILE`. Empty for a flag or an operand.
  std::string help;
  std::string heading;
  std::vector<std::string> choices;              ///< If not empty, the only values that it takes.
  std::function<void(const std::string&)> take;  ///< Called with each value. It may throw `UsageError`.
  bool repeats = false;
  bool commaSeparated = false;     ///< `a,b` is two values.
  bool required = false;           ///< Operands are, unless this is cleared.
  std::vector<std::string> given;  ///< The values that the command line gave it.

  bool isOperand() const { return !names.starts_with('-'); }
  bool isFlag() const { return !isOperand() && valueName.empty(); }
  /// Such as `--output`.
  std::string longName() const { return names.substr(names.find(',') + 1); }
};

/// What a subcommand accepts. The variables have to outlive the parsing, and keep their values if nothing is given.
class Options {
 public:
  /// Later options are listed under this heading.
  void heading(std::string text) { heading_ = std::move(text); }

  Option& operand(std::string name, std::string& value, std::string help);
  /// One or more.
  Option& operands(std::string name, std::vector<std::string>& values, std::string help);

  Option& flag(std::string names, bool& value, std::string help);
  Option& text(std::string names, std::string valueName, std::string& value, std::string help);
  /// May be given several times.
  Option& list(std::string names, std::string valueName, std::vector<std::string>& values, std::string help);
  Option& choice(std::string names, std::string valueName, std::string& value, std::vector<std::string> choices,
                 std::string help);
  /// A whole number of at least `least`.
  Option& count(std::string names, std::optional<std::uint64_t>& value, std::uint64_t least, std::string help);
  /// Any other kind of value.
  Option& parsed(std::string names, std::string valueName, std::function<void(const std::string&)> take,
                 std::string help);

  const std::deque<Option>& all() const { return all_; }
  std::deque<Option>& all() { return all_; }

 private:
  std::deque<Option> all_;
  std::string heading_ = "Options";
};

/// The `name` of each row of a table, as the choices of an option.
template <class Rows>
std::vector<std::string> namesOf(const Rows& rows) {
  std::vector<std::string> names;
  names.reserve(rows.size());
  for (const auto& row : rows) names.emplace_back(row.name);
  return names;
}

/// Reads `1000`, `1_000` or `1e3`. Throws `UsageError` that names `option`.
std::uint64_t parseCount(const std::string& text, const std::string& option, std::uint64_t least);

}  // namespace dpmn::cli
