#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/expressions/vocabulary.h"

namespace dpmn {

/// What an expression can see where it stands, beside the model's state.
struct Context {
  bool hasCase = false;
  bool inLoop = false;
  bool inBatch = false;
  const std::vector<Role>* roles = nullptr;  ///< Set while the activity holds its resources.
  Slots* locals = nullptr;                   ///< The `let` names so far; statements add theirs.
};

/// Thrown where an expression uses a name whose own declaration has been refused, which is finding enough.
class FollowOnError : public SyntaxError {
 public:
  using SyntaxError::SyntaxError;
};

/// Turns syntax trees into bound ones. Each function throws `SyntaxError`.
class Binder {
 public:
  Binder(Vocabulary& vocabulary, Context context) : vocabulary_(vocabulary), context_(context) {}

  Expression bind(const Expression& syntax);
  Expression bind(const Expression& syntax, Type wanted);
  /// Anything but a list.
  Expression bindSingle(const Expression& syntax);
  /// A number in which `1/2 h` is one in two hours.
  Expression bindRate(const Expression& syntax);
  /// The unit of a rate that is written like `10 / h`.
  std::optional<TimeUnit> rateUnit(const Expression& syntax) const;
  Statements bind(const Statements& syntax);

 private:
  Expression name(const Expression& syntax);
  std::optional<Expression> declared(const std::string& name) const;
  std::optional<Expression> builtIn(const std::string& name) const;
  [[noreturn]] void refuseName(const std::string& name) const;
  Expression member(const Expression& syntax);
  Expression element(const Expression& syntax);
  Expression list(const Expression& syntax);
  Expression unit(const Expression& syntax);
  Expression quotient(const Expression& syntax);
  Expression equality(const Expression& syntax);
  Expression choice(const Expression& syntax);
  Expression uniform(const Expression& syntax, Op op, Type operandType, Type resultType);

  Expression call(const Expression& syntax);
  Expression draw(const Expression& syntax, Distribution distribution);
  Expression count(const std::string& role) const;
  Expression queueLength(const std::string& activity) const;
  Expression available(const std::string& pool);
  Expression during(const std::string& hours);

  Statement statement(const Statement& syntax);
  Statements block(const Statements& syntax);
  Expression target(const Expression& syntax);

  Vocabulary& vocabulary_;
  Context context_;
};

/// A bound expression without operands.
Expression leafExpression(Op op, Type type, std::uint32_t index, std::string text);
/// Such as "a number".
std::string_view describe(Type type);

}  // namespace dpmn
