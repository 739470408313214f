#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "model/expressions/expression.h"

// Builds bound expressions and statements, leaving out what a constant makes needless.

namespace dpmn::pn {

Expression number(double value);
Expression truth(bool value);
Expression now();
/// A leaf that points into a table, such as an attribute.
Expression reference(Op op, std::uint32_t index, Type type = Type::Number);
Expression compose(Op op, Type type, std::vector<Expression> operands);
Expression draw(Distribution distribution, std::vector<Expression> parameters);
/// `U(0, 1)`
Expression drawShare();

Expression plus(Expression a, Expression b);
Expression minus(Expression a, Expression b);
Expression times(Expression a, Expression b);
Expression least(Expression a, Expression b);
Expression greatest(Expression a, Expression b);
Expression equal(Expression a, Expression b);
Expression below(Expression a, Expression b);
Expression above(Expression a, Expression b);
Expression atMost(Expression a, Expression b);
Expression atLeast(Expression a, Expression b);
Expression both(Expression a, Expression b);
Expression either(Expression a, Expression b);
Expression negation(Expression condition);
Expression choose(Expression condition, Expression then, Expression otherwise);

/// The most alternatives or terms that are nested in a row. More are halved, which keeps a tree shallow.
constexpr std::size_t longestChain = 16;

/// Joins one or more terms, in their order, by an associative operation such as `plus`.
Expression chained(Expression (*join)(Expression, Expression), std::span<const Expression> terms);

/// What stands for one value of a selector.
struct Alternative {
  double key = 0;
  Expression value;
};

/// The value of the one whose key equals the selector, which draws nothing. The keys ascend, and there is at least one.
Expression selected(const Expression& selector, std::span<const Alternative> alternatives);
/// Assigns to what `selected` would give.
Statement assignmentToSelected(const Expression& selector, std::span<const Alternative> places,
                               const Expression& value);

/// Calls `visit` with each part that has no operands. What `visit` puts in its place is not visited.
template <class AnyExpression, class Visit>
void forEachLeaf(AnyExpression& expression, const Visit& visit) {
  if (expression.operands.empty()) return visit(expression);
  for (auto& operand : expression.operands) forEachLeaf(operand, visit);
}

/// Calls `visit` with each part that can be the value of the whole, going into `?:` and `Freq`.
template <class Visit>
void forEachOutcome(const Expression& expression, const Visit& visit) {
  const bool isMixture = expression.op == Op::Draw && expression.distribution == Distribution::Frequency;
  if (!isMixture && expression.op != Op::Choose) return visit(expression);
  for (std::size_t i = isMixture ? 0 : 1; i < expression.operands.size(); i += isMixture ? 2 : 1) {
    forEachOutcome(expression.operands[i], visit);
  }
}

Statement assignment(Expression target, Expression value);
Statement increase(const Expression& target, Expression by);
Statement increase(const Expression& target, double by);
Statement when(Expression condition, Statements then, Statements otherwise = {});
/// `first`, then `second`.
Statements joined(Statements first, const Statements& second);

}  // namespace dpmn::pn
