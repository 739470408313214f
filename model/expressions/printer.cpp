#include "model/expressions/printer.h"

#include <algorithm>
#include <cmath>

#include "model/expressions/lexer.h"
#include "model/expressions/operators.h"
#include "model/text.h"
#include "model/time.h"

namespace dpmn {
namespace {

std::string inQuotes(std::string_view text, char quote) {
  std::string quoted(1, quote);
  for (const char c : text) quoted.append(c == quote ? 2 : 1, c);
  return quoted + quote;
}

std::string quoteDotted(std::string_view path) {
  std::string text;
  for (std::string_view rest = path;;) {
    const std::size_t dot = rest.find('.');
    if (dot == 0 || rest.empty()) return quoteName(path);
    text += quoteName(rest.substr(0, dot));
    if (dot == std::string_view::npos) return text;
    text += '.';
    rest.remove_prefix(dot + 1);
  }
}

/// A variable's name may be a path such as `ws1.status` or `stock[2]`. Lists do not nest.
std::string quotePath(std::string_view path) {
  const std::size_t bracket = path.rfind('[');
  const bool isItem = bracket != std::string_view::npos && path.ends_with(']') &&
                      parseNumber(path.substr(bracket + 1, path.size() - bracket - 2));
  return isItem ? quoteDotted(path.substr(0, bracket)).append(path.substr(bracket)) : quoteDotted(path);
}

/// Null unless `op` stands between its two operands.
constexpr const InfixOperator* findInfix(Op op) {
  for (const InfixOperator& row : infixOperators) {
    if (row.op == op) return &row;
  }
  return nullptr;
}

Precedence precedenceOf(const Expression& expression) {
  if (const InfixOperator* infix = findInfix(expression.op)) return infix->precedence;
  switch (expression.op) {
    case Op::Constant: return std::signbit(expression.number) ? Precedence::Sign : Precedence::Primary;
    case Op::Choose: return Precedence::Choice;
    case Op::Not: return Precedence::Not;
    case Op::Negate: return Precedence::Sign;
    case Op::Unit: return Precedence::Unit;
    default: return Precedence::Primary;
  }
}

std::string operandText(const Expression& parent, std::size_t position, Precedence loosest) {
  const Expression& operand = parent.operands[position];
  return precedenceOf(operand) < loosest ? '(' + toString(operand) + ')' : toString(operand);
}

template <class Item, class Print>
std::string joinedText(const std::vector<Item>& items, std::string_view separator, Print print) {
  std::string text;
  for (const Item& item : items) text.append(&item == items.data() ? "" : separator).append(print(item));
  return text;
}

std::string itemsText(const Expression& parent) {
  return joinedText(parent.operands, ", ", [](const Expression& item) { return toString(item); });
}

std::string constantText(const Expression& constant) {
  switch (constant.type) {
    case Type::Boolean: return constant.number != 0 ? "true" : "false";
    case Type::Symbol: return constant.index == bareSymbol ? quoteName(constant.text) : quoteString(constant.text);
    case Type::Object: return quoteName(constant.text);
    default: return formatNumber(constant.number);
  }
}

std::string unitText(const Expression& time) {
  const std::string amount = operandText(time, 0, Precedence::Primary);
  if (time.number == secondsPerWeek) return amount + " weeks";
  for (const TimeUnit unit :
       {TimeUnit::Millisecond, TimeUnit::Second, TimeUnit::Minute, TimeUnit::Hour, TimeUnit::Day}) {
    if (time.number == secondsPer(unit)) return amount + ' ' + std::string(name(unit));
  }
  return '(' + amount + " * " + formatNumber(time.number) + ") s";
}

std::string drawText(const Expression& draw) {
  std::string text = std::string(name(draw.distribution)) + '(';
  if (draw.distribution == Distribution::Exponential) text += "mean=";
  if (draw.distribution != Distribution::Frequency) return text + itemsText(draw) + ')';
  text += '{';
  for (std::size_t i = 0; i + 1 < draw.operands.size(); i += 2) {
    text += (i > 0 ? ", " : "") + operandText(draw, i, Precedence::Or) + ": " + toString(draw.operands[i + 1]);
  }
  return text + "})";
}

std::string truncatedText(const Expression& truncated) {
  std::string text = toString(truncated.operands[0]);
  text.pop_back();
  for (const auto& [position, prefix] : {std::pair<std::size_t, const char*>{1, ", min="}, {2, ", max="}}) {
    if (std::isinf(truncated.operands[position].constant().value_or(0))) continue;
    text += prefix + operandText(truncated, position, Precedence::Or);
  }
  return text + ')';
}

std::string infixText(const Expression& expression, const InfixOperator& infix) {
  const bool groupsLeft = infix.precedence != Precedence::Power && infix.precedence != Precedence::Comparison;
  return operandText(expression, 0, groupsLeft ? infix.precedence : tighter(infix.precedence)) + ' ' +
         std::string(infix.spelling) + ' ' +
         operandText(expression, 1, infix.op == Op::Remainder ? Precedence::Power : tighter(infix.precedence));
}

std::string functionText(const Expression& call) {
  const auto* const function = std::find_if(numericFunctions.begin(), numericFunctions.end(),
                                            [&](const NumericFunction& row) { return row.op == call.op; });
  return std::string(function->name) + '(' + itemsText(call) + ')';
}

std::string listText(const Expression& list) {
  if (!list.text.empty()) return quotePath(list.text);
  const bool pairs = !list.operands.empty() && list.operands.front().op == Op::Pair;
  return (pairs ? '{' : '[') + itemsText(list) + (pairs ? '}' : ']');
}

std::string statementText(const Statement& statement) {
  if (statement.kind != Statement::Kind::If) {
    const std::string assignment = toString(statement.target) + " := " + toString(statement.value);
    return statement.kind == Statement::Kind::Let ? "let " + assignment : assignment;
  }
  const std::string text = "if (" + toString(statement.value) + ") {" + toString(statement.then) + '}';
  return statement.otherwise.empty() ? text : text + " else {" + toString(statement.otherwise) + '}';
}

std::string declarationText(const Declaration& declaration) {
  return quotePath(declaration.name) + " = " + toString(declaration.value);
}

}  // namespace

std::string toString(const Expression& expression) {
  if (const InfixOperator* infix = findInfix(expression.op)) return infixText(expression, *infix);
  const auto operand = [&](std::size_t position, Precedence loosest) {
    return operandText(expression, position, loosest);
  };
  switch (expression.op) {
    case Op::Constant: return constantText(expression);
    case Op::Name:
    case Op::Local:
    case Op::Allocated: return quoteName(expression.text);
    case Op::Variable:
    case Op::Attribute: return quotePath(expression.text);
    case Op::Member:
    case Op::Field: return operand(0, Precedence::Primary) + '.' + quoteName(expression.text);
    case Op::Call: return quoteName(expression.text) + '(' + itemsText(expression) + ')';
    case Op::Named: return quoteName(expression.text) + '=' + operand(0, Precedence::Or);
    case Op::Pair: return operand(0, Precedence::Or) + ": " + operand(1, Precedence::Choice);
    case Op::Unit: return unitText(expression);
    case Op::Count: return "count(" + quoteName(expression.text) + ')';
    case Op::QueueLength: return "queueLength(" + quoteName(expression.text) + ')';
    case Op::Available: return "available(" + quoteName(expression.text) + ')';
    case Op::During: return "during(" + quoteString(expression.text) + ')';
    case Op::Time: return "time";
    case Op::CaseNumber: return "caseNumber";
    case Op::LoopCounter: return "loopCounter";
    case Op::BatchCount: return "batchCount";
    case Op::Draw: return drawText(expression);
    case Op::Truncate: return truncatedText(expression);
    case Op::List: return listText(expression);
    case Op::Element: return operand(0, Precedence::Primary) + '[' + operand(1, Precedence::Choice) + ']';
    case Op::Negate: return '-' + operand(0, Precedence::Power);
    case Op::Not: return "not " + operand(0, Precedence::Primary);
    case Op::Choose:
      return operand(0, Precedence::Or) + " ? " + operand(1, Precedence::Or) + " : " + operand(2, Precedence::Choice);
    default: return functionText(expression);
  }
}

std::string toString(const Statements& statements) { return joinedText(statements, "; ", statementText); }

std::string toString(const std::vector<Declaration>& declarations) {
  return joinedText(declarations, "; ", declarationText);
}

std::string toString(const std::vector<ObjectDeclaration>& objects) {
  return joinedText(objects, "; ", [](const ObjectDeclaration& object) {
    std::string text = quoteName(object.name);
    if (!object.type.empty()) text += ':' + quoteName(object.type);
    return object.fields.empty() ? text : text + '{' + joinedText(object.fields, ", ", declarationText) + '}';
  });
}

std::string quoteName(std::string_view name) { return isIdentifier(name) ? std::string(name) : inQuotes(name, '`'); }

std::string quoteString(std::string_view text) { return inQuotes(text, '"'); }

}  // namespace dpmn
