#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "exporters/simio/states.h"

namespace dpmn::simio {

/// Writes the expressions and statements of one block in Simio's language. That has no loops and no `if`, so some of
/// them also need assignments, which pile up until they are taken and have to run before the expression is used.
class Formulas {
 public:
  /// `element` is blamed for what cannot be exact.
  Formulas(Site& site, const States& states, std::string element);

  std::string value(const Expression& expression);
  /// As `value`, and safe beside any operator.
  std::string operand(const Expression& expression);
  /// A time of the network in another unit. It is drawn again while it is negative.
  std::string time(const Expression& expression, TimeUnit unit);
  void run(const Statements& statements, const std::string& guard = "");
  void assign(std::string state, std::string value);
  /// Assigns what `write` gives, if the guard is empty or holds. The scratch states that it uses are then free again.
  void assignIf(const std::string& guard, const std::string& state, const std::function<std::string()>& write);
  /// Assigns the value to a scratch state, and gives that.
  std::string keep(std::string value);
  /// What `count(role)` stands for, by the position of the need.
  void setCounts(std::vector<std::string> counts) { counts_ = std::move(counts); }

  bool hasAssignments() const { return !assignments_.empty(); }
  std::vector<Assignment> takeAssignments() { return std::exchange(assignments_, {}); }

 private:
  std::string leaf(const Expression& expression);
  std::string call(std::string_view function, const std::vector<Expression>& arguments);
  std::string extreme(std::string_view function, std::span<const Expression> arguments);
  /// The value of an operand that is not always evaluated.
  std::string optional(const Expression& expression);
  /// An operand that may be written several times.
  std::string stable(const Expression& expression);
  void runIf(const Statement& statement, const std::string& guard);

  // draws.cpp
  std::string draw(const Expression& expression);
  std::string unconfirmed(const Expression& expression, std::string_view signature, const std::string& arguments);
  std::string logNormal(const Expression& expression);
  std::string frequency(const Expression& expression);
  std::string mixture(const std::vector<Expression>& parts);
  std::string sequence(const Expression& expression);
  std::string truncated(const Expression& drawn, const Expression& min, const Expression& max);

  Site& site_;
  const States& states_;
  std::string element_;
  std::vector<std::string> counts_;
  std::vector<Assignment> assignments_;
  std::size_t scratchInUse_ = 0;
  bool mayBeSkipped_ = false;  ///< Whether the source may not evaluate what is being written.
};

/// In brackets, unless it is a name, a number or a call.
std::string bracketed(const std::string& formula);

/// The Resources that stand for a pool: one for each member, or one for all of its units.
std::vector<std::string> resourcesOf(const pn::Network& network, const pn::Pool& pool);

/// The sum of `pattern` over these, each in the place of `{}`.
std::string sumOver(const std::vector<std::string>& resources, std::string_view pattern);

}  // namespace dpmn::simio
