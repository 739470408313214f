#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/anylogic/reading.h"

namespace dpmn::alp {

/// Reads one object's parameters, and makes sure that none that matters is passed over.
class Parameters {
 public:
  Parameters(Reading& reading, const Object& object) : reading_(reading), object_(object) {}

  bool has(std::string_view name) const { return object_.values.contains(name); }
  /// Calls `read` with the parameter's code, or with `fallback` if it is not set. Records what `read` cannot read.
  void with(std::string_view name, std::string_view fallback, const std::function<void(Java)>& read);
  /// Marks a parameter as dealt with.
  void pass(std::string_view name) { read_.emplace(name); }
  /// `X` for `self.X`.
  std::string choice(std::string_view name, std::string_view fallback);
  double constant(std::string_view name, double fallback);
  bool flag(std::string_view name, bool fallback) { return constant(name, fallback ? 1 : 0) != 0; }
  /// A whole number that is not negative.
  std::uint64_t count(std::string_view name, std::uint64_t fallback);
  Expression number(std::string_view name, std::string_view fallback, Interpreter::Place place);
  /// In the network's unit. The fallback is in seconds.
  Expression time(std::string_view name, std::string_view fallback, Interpreter::Place place);
  /// The same for code that has been taken from the parameter. Throws `Unreadable`.
  Expression timeOf(std::string_view name, const Java& code, Interpreter::Place place);
  /// How many of the network's time units make the parameter's unit.
  double unitOf(std::string_view name) const;
  Action action(std::string_view name, Privilege privilege = Privilege::None,
                const std::vector<pn::Need>* needs = nullptr);

  /// Where the code of a parameter that is evaluated for each agent stands.
  Interpreter::Place perAgent() const { return {.self = &object_, .hasAgent = true}; }
  Interpreter::Place withoutAgent() const { return {.self = &object_}; }
  const Object& object() const { return object_; }

  void refuse(std::string_view reason);
  /// Refuses each parameter that is set, has not been read and could change the results.
  void finish();

 private:
  Reading& reading_;
  const Object& object_;
  NameSet read_;
  bool isRefused_ = false;
};

}  // namespace dpmn::alp
