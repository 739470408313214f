#include "exporters/anylogic/java_printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "exporters/anylogic/java_text.h"
#include "model/expressions/analysis.h"

namespace dpmn::anylogic {

std::string JavaPrinter::number(const Expression& expression) { return numeric(expression).text; }

std::string JavaPrinter::condition(const Expression& expression) { return logical(expression).text; }

std::string JavaPrinter::integer(const Expression& expression) {
  const Code code = numeric(expression);
  return code.type == JavaType::Int ? code.text : "(int) " + code.within(Binding::Unary);
}

std::string JavaPrinter::duration() {
  std::string text;
  for (const PoolDuration& special : block_->durations) {
    text += fmt::format("{} > 0 ? {} :\n", unitsTaken({{special.pool}}).text, number(special.duration));
  }
  return text + number(block_->duration);
}

void JavaPrinter::amend(pn::Fidelity fidelity, std::string remark) {
  network_.fidelity.amend(block_ != nullptr ? block_->element : network_.element, fidelity, std::move(remark));
}

JavaPrinter::Code JavaPrinter::numeric(const Expression& expression) {
  Code code = print(expression);
  if (code.type != JavaType::Boolean) return code;
  return {code.within(Binding::Or) + " ? 1 : 0", JavaType::Int, Binding::Choice};
}

JavaPrinter::Code JavaPrinter::logical(const Expression& expression) {
  if (const auto value = expression.constant()) return {*value != 0 ? "true" : "false", JavaType::Boolean};
  Code code = print(expression);
  if (code.type == JavaType::Boolean) return code;
  return {code.within(Binding::Comparison) + " != 0", JavaType::Boolean, Binding::Equality};
}

JavaPrinter::Code JavaPrinter::print(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  switch (expression.op) {
    case Op::Constant: return constant(expression);
    case Op::Variable: {
      const pn::Variable& variable = network_.variables[VariableIndex(expression.index)];
      return {variable.name, javaType(variable.type)};
    }
    case Op::Attribute: return attribute(AttributeIndex(expression.index));
    case Op::Count: return unitsTaken(block_->needs.at(expression.index));
    case Op::QueueLength: return queueLength(network_.blocks[pn::BlockIndex(expression.index)]);
    case Op::Available: return {network_.pools[PoolIndex(expression.index)].name + ".idle()", JavaType::Int};
    case Op::Time: return {"time()"};
    case Op::CaseNumber: return {"agent." + fields_.caseNumber};
    case Op::Draw: return draw(expression);
    case Op::Truncate: return truncated(expression);
    case Op::Min: return extremum("min", operands);
    case Op::Max: return extremum("max", operands);
    case Op::Floor: return call("floor", operands);
    case Op::Ceil: return call("ceil", operands);
    case Op::Round: return rounded(operands[0]);
    case Op::Abs: {
      const Code operand = numeric(operands[0]);
      return {fmt::format("abs({})", operand.text), operand.type};
    }
    case Op::Sqrt: return call("sqrt", operands);
    case Op::Exp: return call("exp", operands);
    case Op::Log: return call("log", operands);
    case Op::Power: return call("pow", operands);
    case Op::Negate: {
      const Code operand = numeric(operands[0]);
      return {'-' + operand.within(Binding::Primary), operand.type, Binding::Unary};
    }
    case Op::Not: return {'!' + logical(operands[0]).within(Binding::Unary), JavaType::Boolean, Binding::Unary};
    case Op::Add: return arithmetic(expression, "+", Binding::Sum);
    case Op::Subtract: return arithmetic(expression, "-", Binding::Sum);
    case Op::Multiply: return arithmetic(expression, "*", Binding::Product);
    case Op::Divide: return arithmetic(expression, "/", Binding::Product);
    case Op::Remainder: return arithmetic(expression, "%", Binding::Product);
    case Op::Equal: return comparison(expression, "==", Binding::Equality);
    case Op::NotEqual: return comparison(expression, "!=", Binding::Equality);
    case Op::Less: return comparison(expression, "<", Binding::Comparison);
    case Op::LessOrEqual: return comparison(expression, "<=", Binding::Comparison);
    case Op::Greater: return comparison(expression, ">", Binding::Comparison);
    case Op::GreaterOrEqual: return comparison(expression, ">=", Binding::Comparison);
    case Op::And: return connective(expression, "&&", Binding::And);
    case Op::Or: return connective(expression, "||", Binding::Or);
    case Op::Choose: {
      const Code test = logical(operands[0]);
      return choice(test, operands[1], print(operands[2]));
    }
    default: throw std::logic_error("the PN view has an operation that it should have lowered");
  }
}

JavaPrinter::Code JavaPrinter::constant(const Expression& expression) {
  if (expression.type == Type::Boolean) return logical(expression);
  const double value = expression.number;
  const JavaType type = isJavaInt(value) ? JavaType::Int : JavaType::Double;
  if (expression.text.empty()) return {javaNumber(value), type, value < 0 ? Binding::Unary : Binding::Primary};

  const auto [symbol, isNew] = symbols_.try_emplace({expression.text, value});
  if (isNew) {
    symbol->second = network_.names.claim(expression.text, "SYMBOL");
    const std::string description = symbol->second == expression.text ? "" : expression.text;
    project_.main.fields.push_back({{symbol->second, description}, Field::Kind::Constant, "double", javaNumber(value)});
  }
  return {symbol->second};
}

JavaPrinter::Code JavaPrinter::attribute(AttributeIndex index) const {
  const pn::Attribute& attribute = network_.attributes[index];
  const std::string owner = attribute.shared && fields_.sharesAttributes ? "agent." + fields_.caseData : "agent";
  return {owner + '.' + attribute.name, javaType(attribute.type)};
}

JavaPrinter::Code JavaPrinter::unitsTaken(const pn::Need& need) {
  std::string sum;
  for (const PoolIndex pool : need.pools) {
    sum += fmt::format("{}agent.resourceUnitsOfPool({}).size()", sum.empty() ? "" : " + ", network_.pools[pool].name);
    const auto drawsOnIt = [pool](const pn::Need& other) { return std::ranges::count(other.pools, pool) > 0; };
    if (network_.pools[pool].held || std::ranges::count_if(block_->needs, drawsOnIt) > 1) {
      amend(pn::Fidelity::Approximate,
            "Where it asks which units it got, AnyLogic counts all that the token holds of the pool.");
    }
  }
  return {sum, JavaType::Int, need.pools.size() > 1 ? Binding::Sum : Binding::Primary};
}

JavaPrinter::Code JavaPrinter::queueLength(const pn::Block& block) const {
  if (block.kind == pn::BlockKind::Service) return {block.name + ".queueSize()", JavaType::Int};
  const bool queues = block.kind == pn::BlockKind::Seize || block.kind == pn::BlockKind::Hold;
  return {queues ? block.name + ".size()" : "0", JavaType::Int};
}

JavaPrinter::Code JavaPrinter::arithmetic(const Expression& expression, std::string_view sign, Binding binding) {
  Code left = numeric(expression.operands[0]);
  const Code right = numeric(expression.operands[1]);
  // Java would cut off the quotient of two ints, and let their product overflow.
  if (left.type == JavaType::Int && right.type == JavaType::Int && binding == Binding::Product) {
    left = {"(double) " + left.within(Binding::Unary), JavaType::Double, Binding::Unary};
  }
  const auto tighter = static_cast<Binding>(static_cast<int>(binding) + 1);
  return {fmt::format("{} {} {}", left.within(binding), sign, right.within(tighter)), std::max(left.type, right.type),
          binding};
}

JavaPrinter::Code JavaPrinter::comparison(const Expression& expression, std::string_view sign, Binding binding) {
  const bool ofBooleans = binding == Binding::Equality && expression.operands[0].type == Type::Boolean &&
                          expression.operands[1].type == Type::Boolean;
  const auto side = [&](const Expression& operand) {
    return (ofBooleans ? logical(operand) : numeric(operand)).within(Binding::Sum);
  };
  const std::string left = side(expression.operands[0]);
  return {fmt::format("{} {} {}", left, sign, side(expression.operands[1])), JavaType::Boolean, binding};
}

JavaPrinter::Code JavaPrinter::connective(const Expression& expression, std::string_view sign, Binding binding) {
  std::string text;
  for (const Expression& operand : expression.operands) {
    if (!text.empty()) text += fmt::format(" {} ", sign);
    text += logical(operand).within(binding);
  }
  return {text, JavaType::Boolean, binding};
}

JavaPrinter::Code JavaPrinter::choice(const Code& test, const Expression& then, const Code& otherwise) {
  const Code first = otherwise.type == JavaType::Boolean ? logical(then) : numeric(then);
  return {fmt::format("{} ? {} : {}", test.within(Binding::Or), first.within(Binding::Or), otherwise.text),
          std::max(first.type, otherwise.type), Binding::Choice};
}

/// Java takes a negative half towards zero, so the sign is dealt with apart wherever the value can be written again.
JavaPrinter::Code JavaPrinter::rounded(const Expression& value) {
  const Code code = numeric(value);
  const std::string plain = fmt::format("(double) round({})", code.text);
  const bool canBeRepeated = !isRandom(value) && !contains(value, Op::Round);
  if (code.type == JavaType::Int || range(value).min >= 0 || !canBeRepeated)
    return {plain, JavaType::Double, Binding::Unary};
  return {fmt::format("{0} < 0 ? -round(-{0}) : {1}", code.within(Binding::Primary), plain), JavaType::Double,
          Binding::Choice};
}

/// A function that gives an int for ints, and takes at most two arguments. Halving keeps the calls shallow.
JavaPrinter::Code JavaPrinter::extremum(std::string_view function, std::span<const Expression> operands) {
  if (operands.size() == 1) return numeric(operands[0]);
  const Code first = extremum(function, operands.first(operands.size() / 2));
  const Code rest = extremum(function, operands.subspan(operands.size() / 2));
  return {fmt::format("{}({}, {})", function, first.text, rest.text), std::max(first.type, rest.type)};
}

JavaPrinter::Code JavaPrinter::call(std::string_view function, std::span<const Expression> arguments) {
  std::string list;
  for (const Expression& argument : arguments) list += (list.empty() ? "" : ", ") + number(argument);
  return {fmt::format("{}({})", function, list)};
}

std::string JavaPrinter::assignment(const Statement& statement) {
  const Code target = print(statement.target);
  const Expression& value = statement.value;
  if (target.type == JavaType::Boolean) return fmt::format("{} = {};", target.text, condition(value));

  const bool isStep = (value.op == Op::Add || value.op == Op::Subtract) &&
                      value.operands[0].op == statement.target.op && value.operands[0].index == statement.target.index;
  if (!isStep) return fmt::format("{} = {};", target.text, number(value));
  const char sign = value.op == Op::Add ? '+' : '-';
  if (value.operands[1].constant() == 1) return fmt::format("{0}{1}{1};", target.text, sign);
  return fmt::format("{} {}= {};", target.text, sign, number(value.operands[1]));
}

std::string JavaPrinter::statements(const Statements& statements) {
  std::string code;
  for (const Statement& statement : statements) {
    if (statement.kind != Statement::Kind::If) {
      appendLines(code, assignment(statement));
      continue;
    }
    const std::string test = condition(statement.value);
    appendLines(code, fmt::format("if ({}) {{\n{}\n}}", test, indented(this->statements(statement.then))));
    if (!statement.otherwise.empty()) {
      code += fmt::format(" else {{\n{}\n}}", indented(this->statements(statement.otherwise)));
    }
  }
  return code;
}

}  // namespace dpmn::anylogic
