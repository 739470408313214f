#include "exporters/simio/formulas.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "exporters/network/traits.h"
#include "model/expressions/analysis.h"

namespace dpmn::simio {
namespace {

std::string_view infixOf(Op op) {
  switch (op) {
    case Op::Add: return "+";
    case Op::Subtract: return "-";
    case Op::Multiply: return "*";
    case Op::Divide: return "/";
    case Op::Equal: return "==";
    case Op::NotEqual: return "!=";
    case Op::Less: return "<";
    case Op::LessOrEqual: return "<=";
    case Op::Greater: return ">";
    case Op::GreaterOrEqual: return ">=";
    case Op::And: return "&&";
    case Op::Or: return "||";
    default: return "";
  }
}

std::string_view functionOf(Op op) {
  switch (op) {
    case Op::Floor: return "Math.Floor";
    case Op::Ceil: return "Math.Ceiling";
    case Op::Round: return "Math.Round";
    case Op::Abs: return "Math.Abs";
    case Op::Sqrt: return "Math.Sqrt";
    case Op::Exp: return "Math.Exp";
    case Op::Log: return "Math.Log";
    case Op::Power: return "Math.Pow";
    case Op::Remainder: return "Math.Remainder";
    default: return "";
  }
}

/// The factor is written as a whole number, so that it is exact.
std::string scaled(const std::string& formula, double factor) {
  if (factor == 1) return formula;
  return factor > 1 ? bracketed(formula) + '*' + numeral(factor) : bracketed(formula) + '/' + numeral(1 / factor);
}

bool reads(const Expression& expression, const Expression& target) {
  if (expression.op == target.op && expression.index == target.index) return true;
  return std::any_of(expression.operands.begin(), expression.operands.end(),
                     [&](const Expression& operand) { return reads(operand, target); });
}

bool changes(const Statements& statements, const Expression& condition) {
  return std::any_of(statements.begin(), statements.end(), [&](const Statement& statement) {
    if (statement.kind != Statement::Kind::If) return reads(condition, statement.target);
    return changes(statement.then, condition) || changes(statement.otherwise, condition);
  });
}

}  // namespace

Formulas::Formulas(Site& site, const States& states, std::string element)
    : site_(site), states_(states), element_(std::move(element)) {}

std::string Formulas::value(const Expression& expression) {
  const std::vector<Expression>& operands = expression.operands;
  if (const std::string_view infix = infixOf(expression.op); !infix.empty()) {
    const std::string left = operand(operands[0]);
    const bool isLazy = expression.op == Op::And || expression.op == Op::Or;
    return fmt::format("{}{}{}", left, infix, isLazy ? bracketed(optional(operands[1])) : operand(operands[1]));
  }
  if (const std::string_view function = functionOf(expression.op); !function.empty()) {
    site_.relyOn(fmt::format("{} exists and means what it does in C.", function));
    return call(function, operands);
  }
  switch (expression.op) {
    case Op::Negate: return '-' + operand(operands[0]);
    case Op::Not: return '!' + operand(operands[0]);
    case Op::Min: return extreme("Math.Min", operands);
    case Op::Max: return extreme("Math.Max", operands);
    case Op::Draw: return draw(expression);
    case Op::Truncate: return truncated(operands[0], operands[1], operands[2]);
    case Op::Choose: {
      const std::string condition = value(operands[0]);
      const std::string then = optional(operands[1]);
      return fmt::format("Math.If({},{},{})", condition, then, optional(operands[2]));
    }
    default: return leaf(expression);
  }
}

std::string Formulas::leaf(const Expression& expression) {
  const pn::Network& network = site_.network();
  if (expression.op == Op::QueueLength || expression.op == Op::Available) {
    site_.approximate(element_, "Entities that come at one instant may all find queues and pools as they were before.");
  }
  switch (expression.op) {
    case Op::Constant: return numeral(expression.number);
    case Op::Variable: return states_.variables[VariableIndex(expression.index)];
    case Op::Attribute: return states_.attributes[AttributeIndex(expression.index)];
    case Op::CaseNumber: return states_.caseId;
    case Op::Count: return counts_.at(expression.index);
    case Op::QueueLength: return network.blocks[pn::BlockIndex(expression.index)].name + ".InputBuffer.Contents";
    case Op::Available:
      return sumOver(resourcesOf(network, network.pools[PoolIndex(expression.index)]), "{}.Capacity.Remaining");
    case Op::Time: site_.relyOn("TimeNow is in hours."); return scaled("TimeNow", 1 / site_.hoursPerUnit());
    default: site_.refuse(element_, "One of its expressions has no equivalent in Simio, and became 0."); return "0";
  }
}

std::string Formulas::operand(const Expression& expression) { return bracketed(value(expression)); }

std::string Formulas::optional(const Expression& expression) {
  const bool before = std::exchange(mayBeSkipped_, true);
  std::string formula = value(expression);
  mayBeSkipped_ = before;
  return formula;
}

std::string Formulas::stable(const Expression& expression) {
  return isRandom(expression) ? keep(value(expression)) : operand(expression);
}

std::string Formulas::call(std::string_view function, const std::vector<Expression>& arguments) {
  std::vector<std::string> formulas;
  formulas.reserve(arguments.size());
  for (const Expression& argument : arguments) formulas.push_back(value(argument));
  return fmt::format("{}({})", function, fmt::join(formulas, ","));
}

/// The function takes two arguments. Halving keeps the calls shallow.
std::string Formulas::extreme(std::string_view function, std::span<const Expression> arguments) {
  if (arguments.size() == 1) return value(arguments.front());
  const std::size_t half = (arguments.size() + 1) / 2;
  const std::string first = extreme(function, arguments.first(half));
  return fmt::format("{}({},{})", function, first, extreme(function, arguments.subspan(half)));
}

std::string Formulas::time(const Expression& expression, TimeUnit unit) {
  const double factor = secondsPer(site_.network().timeUnit) / secondsPer(unit);
  if (const auto constant = expression.constant()) return numeral(*constant * factor);
  if (!isRandom(expression)) return scaled(value(expression), factor);
  const Expression infinity = constantExpression(std::numeric_limits<double>::infinity());
  return scaled(truncated(expression, constantExpression(0), infinity), factor);
}

void Formulas::assign(std::string state, std::string value) {
  assignments_.push_back({std::move(state), std::move(value)});
}

std::string Formulas::keep(std::string value) {
  std::string state = site_.scratch(scratchInUse_++);
  assign(state, std::move(value));
  return state;
}

void Formulas::assignIf(const std::string& guard, const std::string& state, const std::function<std::string()>& write) {
  const std::size_t scratchBefore = scratchInUse_;
  const bool skippedBefore = std::exchange(mayBeSkipped_, !guard.empty());
  const std::string formula = write();
  assign(state, guard.empty() ? formula : fmt::format("Math.If({},{},{})", guard, formula, state));
  mayBeSkipped_ = skippedBefore;
  scratchInUse_ = scratchBefore;
}

void Formulas::run(const Statements& statements, const std::string& guard) {
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::If) {
      runIf(statement, guard);
    } else {
      assignIf(guard, leaf(statement.target), [&] { return value(statement.value); });
    }
  }
}

void Formulas::runIf(const Statement& statement, const std::string& guard) {
  const std::size_t scratchBefore = scratchInUse_;
  const Expression& test = statement.value;
  std::string condition = bracketed(guard.empty() ? value(test) : optional(test));
  const bool isTestedOnce =
      statement.otherwise.empty() && statement.then.size() == 1 && statement.then[0].kind != Statement::Kind::If;
  if (!isTestedOnce && (isRandom(test) || changes(statement.then, test) || changes(statement.otherwise, test))) {
    condition = keep(condition);
  }
  const std::string outer = guard.empty() ? "" : guard + "&&";
  run(statement.then, outer + condition);
  run(statement.otherwise, outer + "(!" + condition + ')');
  scratchInUse_ = scratchBefore;
}

std::string bracketed(const std::string& formula) {
  int depth = 0;
  for (const char c : formula) {
    if (c == '(' || c == '[') ++depth;
    if (c == ')' || c == ']') --depth;
    if (depth == 0 && std::string_view("+-*/<>=!&|").find(c) != std::string_view::npos) return '(' + formula + ')';
  }
  return formula;
}

std::vector<std::string> resourcesOf(const pn::Network& network, const pn::Pool& pool) {
  return pool.members.size() > 1 && !pn::isEverPartlyOnDuty(network, pool) ? pool.members : std::vector{pool.name};
}

std::string sumOver(const std::vector<std::string>& resources, std::string_view pattern) {
  std::string sum;
  for (const std::string& resource : resources) {
    sum += (sum.empty() ? "" : "+") + fmt::format(fmt::runtime(pattern), resource);
  }
  return sum;
}

}  // namespace dpmn::simio
