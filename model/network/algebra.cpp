#include "model/network/algebra.h"

#include <algorithm>
#include <utility>

namespace dpmn::pn {
namespace {

Expression ofTwo(Op op, Type type, Expression a, Expression b) {
  Expression result = compose(op, type, {});
  result.operands.reserve(2);
  result.operands.push_back(std::move(a));
  result.operands.push_back(std::move(b));
  return result;
}

bool areConstant(const Expression& a, const Expression& b) { return a.constant() && b.constant(); }

/// How many alternatives the next test sets apart from the rest, and that test.
std::pair<std::size_t, Expression> divide(const Expression& selector, std::span<const Alternative> alternatives) {
  if (alternatives.size() <= longestChain) return {1, equal(selector, number(alternatives.front().key))};
  const std::size_t half = alternatives.size() / 2;
  return {half, below(selector, number(alternatives[half].key))};
}

}  // namespace

Expression number(double value) { return constantExpression(value); }
Expression truth(bool value) { return constantExpression(value ? 1 : 0, Type::Boolean); }
Expression now() { return compose(Op::Time, Type::Number, {}); }

Expression reference(Op op, std::uint32_t index, Type type) {
  Expression leaf = compose(op, type, {});
  leaf.index = index;
  return leaf;
}

Expression compose(Op op, Type type, std::vector<Expression> operands) {
  Expression result;
  result.op = op;
  result.type = type;
  result.operands = std::move(operands);
  return result;
}

Expression draw(Distribution distribution, std::vector<Expression> parameters) {
  Expression result =
      compose(Op::Draw, distribution == Distribution::Chance ? Type::Boolean : Type::Number, std::move(parameters));
  result.distribution = distribution;
  return result;
}

Expression drawShare() { return draw(Distribution::Uniform, {number(0), number(1)}); }

Expression plus(Expression a, Expression b) {
  if (areConstant(a, b)) return number(a.number + b.number);
  if (a.constant() == 0.0) return b;
  if (b.constant() && b.number <= 0) return minus(std::move(a), number(-b.number));
  return ofTwo(Op::Add, Type::Number, std::move(a), std::move(b));
}

Expression minus(Expression a, Expression b) {
  if (areConstant(a, b)) return number(a.number - b.number);
  if (b.constant() == 0.0) return a;
  return ofTwo(Op::Subtract, Type::Number, std::move(a), std::move(b));
}

Expression times(Expression a, Expression b) {
  if (areConstant(a, b)) return number(a.number * b.number);
  if (b.constant() == 1.0) return a;
  return ofTwo(Op::Multiply, Type::Number, std::move(a), std::move(b));
}

Expression least(Expression a, Expression b) {
  if (areConstant(a, b)) return number(std::min(a.number, b.number));
  return ofTwo(Op::Min, Type::Number, std::move(a), std::move(b));
}

Expression greatest(Expression a, Expression b) {
  if (areConstant(a, b)) return number(std::max(a.number, b.number));
  return ofTwo(Op::Max, Type::Number, std::move(a), std::move(b));
}

Expression equal(Expression a, Expression b) {
  if (areConstant(a, b)) return truth(a.number == b.number);
  return ofTwo(Op::Equal, Type::Boolean, std::move(a), std::move(b));
}

Expression below(Expression a, Expression b) {
  if (areConstant(a, b)) return truth(a.number < b.number);
  return ofTwo(Op::Less, Type::Boolean, std::move(a), std::move(b));
}

Expression above(Expression a, Expression b) {
  if (areConstant(a, b)) return truth(a.number > b.number);
  return ofTwo(Op::Greater, Type::Boolean, std::move(a), std::move(b));
}

Expression atMost(Expression a, Expression b) {
  if (areConstant(a, b)) return truth(a.number <= b.number);
  return ofTwo(Op::LessOrEqual, Type::Boolean, std::move(a), std::move(b));
}

Expression atLeast(Expression a, Expression b) {
  if (areConstant(a, b)) return truth(a.number >= b.number);
  return ofTwo(Op::GreaterOrEqual, Type::Boolean, std::move(a), std::move(b));
}

Expression both(Expression a, Expression b) {
  if (a.constant()) return a.number != 0 ? std::move(b) : truth(false);
  if (b.constant()) return b.number != 0 ? std::move(a) : truth(false);
  return ofTwo(Op::And, Type::Boolean, std::move(a), std::move(b));
}

Expression either(Expression a, Expression b) {
  if (a.constant()) return a.number != 0 ? truth(true) : std::move(b);
  if (b.constant()) return b.number != 0 ? truth(true) : std::move(a);
  return ofTwo(Op::Or, Type::Boolean, std::move(a), std::move(b));
}

Expression negation(Expression condition) {
  if (condition.constant()) return truth(condition.number == 0);
  return compose(Op::Not, Type::Boolean, {std::move(condition)});
}

Expression choose(Expression condition, Expression then, Expression otherwise) {
  if (condition.constant()) return condition.number != 0 ? std::move(then) : std::move(otherwise);
  const Type type = then.type;
  Expression result = ofTwo(Op::Choose, type, std::move(condition), std::move(then));
  result.operands.push_back(std::move(otherwise));
  return result;
}

Expression chained(Expression (*join)(Expression, Expression), std::span<const Expression> terms) {
  if (terms.size() == 1) return terms.front();
  const std::size_t first = terms.size() > longestChain ? terms.size() / 2 : terms.size() - 1;
  return join(chained(join, terms.first(first)), chained(join, terms.subspan(first)));
}

Expression selected(const Expression& selector, std::span<const Alternative> alternatives) {
  if (alternatives.size() == 1) return alternatives.front().value;
  auto [first, isAmongFirst] = divide(selector, alternatives);
  return choose(std::move(isAmongFirst), selected(selector, alternatives.first(first)),
                selected(selector, alternatives.subspan(first)));
}

Statement assignmentToSelected(const Expression& selector, std::span<const Alternative> places,
                               const Expression& value) {
  if (places.size() == 1) return assignment(places.front().value, value);
  auto [first, isAmongFirst] = divide(selector, places);
  Statement test = when(std::move(isAmongFirst), {});
  test.then.push_back(assignmentToSelected(selector, places.first(first), value));
  test.otherwise.push_back(assignmentToSelected(selector, places.subspan(first), value));
  return test;
}

Statement assignment(Expression target, Expression value) {
  Statement statement;
  statement.target = std::move(target);
  statement.value = std::move(value);
  return statement;
}

Statement increase(const Expression& target, Expression by) { return assignment(target, plus(target, std::move(by))); }
Statement increase(const Expression& target, double by) { return increase(target, number(by)); }

Statement when(Expression condition, Statements then, Statements otherwise) {
  Statement statement;
  statement.kind = Statement::Kind::If;
  statement.value = std::move(condition);
  statement.then = std::move(then);
  statement.otherwise = std::move(otherwise);
  return statement;
}

Statements joined(Statements first, const Statements& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace dpmn::pn
