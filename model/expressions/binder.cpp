#include "model/expressions/binder.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/expressions/folding.h"
#include "model/expressions/operators.h"
#include "model/expressions/printer.h"
#include "model/expressions/time_units.h"
#include "model/hints.h"
#include "model/text.h"
#include "model/typography.h"

namespace dpmn {
namespace {

constexpr auto builtInNames = std::to_array<std::pair<std::string_view, Op>>({
    {"time", Op::Time},
    {"caseNumber", Op::CaseNumber},
    {"loopCounter", Op::LoopCounter},
    {"batchCount", Op::BatchCount},
});

/// In capitals, like `BUSY`.
bool isSymbolName(std::string_view name) {
  const auto isSmall = [](char c) { return c >= 'a' && c <= 'z'; };
  return folded(name) != name && std::none_of(name.begin(), name.end(), isSmall) &&
         name.find(' ') == std::string_view::npos;
}

bool isBareSymbol(const Expression& bound) {
  return bound.op == Op::Constant && bound.type == Type::Symbol && bound.index == bareSymbol;
}

/// `Truck.capacity`, or empty if the expression is no chain of names.
std::string dottedName(const Expression& syntax) {
  if (syntax.op == Op::Name) return syntax.text;
  const std::string owner = syntax.op == Op::Member ? dottedName(syntax.operands[0]) : "";
  return owner.empty() ? owner : owner + '.' + syntax.text;
}

/// Such as `1/2 h`.
bool isFractionWithUnit(const Expression& syntax) {
  return syntax.op == Op::Divide && syntax.operands[0].constant() && syntax.operands[1].op == Op::Unit &&
         syntax.operands[1].operands[0].constant().value_or(1) != 1;
}

std::string shown(const Expression& expression) { return "'" + excerpt(toString(expression)) + "'"; }

}  // namespace

Expression leafExpression(Op op, Type type, std::uint32_t index, std::string text) {
  Expression leaf;
  leaf.op = op;
  leaf.type = type;
  leaf.index = index;
  leaf.text = std::move(text);
  return leaf;
}

std::string_view describe(Type type) {
  switch (type) {
    case Type::Number: return "a number";
    case Type::Boolean: return "a truth value";
    case Type::Symbol: return "a symbol or string";
    case Type::Object: return "an object";
    case Type::List: return "a list";
    case Type::Unknown: break;
  }
  return "a value";
}

Expression Binder::bind(const Expression& syntax) {
  switch (syntax.op) {
    case Op::Constant: {
      Expression constant = syntax;
      if (constant.type == Type::Symbol) constant.number = vocabulary_.symbol(constant.text);
      return constant;
    }
    case Op::Name: return name(syntax);
    case Op::Member: return member(syntax);
    case Op::Call: return call(syntax);
    case Op::Unit: return unit(syntax);
    case Op::List: return list(syntax);
    case Op::Element: return element(syntax);
    case Op::Choose: return choice(syntax);
    case Op::Divide: return quotient(syntax);
    case Op::Equal:
    case Op::NotEqual: return equality(syntax);
    case Op::Not:
    case Op::And:
    case Op::Or: return uniform(syntax, syntax.op, Type::Boolean, Type::Boolean);
    case Op::Less:
    case Op::LessOrEqual:
    case Op::Greater:
    case Op::GreaterOrEqual: return uniform(syntax, syntax.op, Type::Number, Type::Boolean);
    case Op::Pair: throw SyntaxError(shown(syntax) + " is a value with a weight, which only Freq({...}) takes");
    case Op::Named: {
      // Outside a distribution, `x = 1` among arguments compares.
      Expression comparison = leafExpression(Op::Equal, Type::Unknown, 0, "");
      comparison.operands = {leafExpression(Op::Name, Type::Unknown, 0, syntax.text), syntax.operands[0]};
      return equality(comparison);
    }
    default: return uniform(syntax, syntax.op, Type::Number, Type::Number);
  }
}

Expression Binder::bind(const Expression& syntax, Type wanted) {
  Expression bound = bind(syntax);
  if (bound.type == wanted) return bound;
  if (syntax.op == Op::Name && isBareSymbol(bound)) refuseName(syntax.text);
  throw SyntaxError(fmt::format("{} is {}, but {} is needed", shown(syntax), describe(bound.type), describe(wanted)));
}

Expression Binder::bindSingle(const Expression& syntax) {
  Expression bound = bind(syntax);
  if (bound.type != Type::List) return bound;
  throw SyntaxError(shown(syntax) + " is a list, but a single value is needed; only a variable can hold a list");
}

Expression Binder::uniform(const Expression& syntax, Op op, Type operandType, Type resultType) {
  std::vector<Expression> operands;
  operands.reserve(syntax.operands.size());
  for (const Expression& operand : syntax.operands) operands.push_back(bind(operand, operandType));
  return operation(op, resultType, std::move(operands));
}

std::optional<Expression> Binder::declared(const std::string& name) const {
  if (context_.locals != nullptr) {
    const auto local = context_.locals->find(name);
    if (local != context_.locals->end())
      return leafExpression(Op::Local, local->second.type, local->second.index, name);
  }
  for (std::uint32_t i = 0; context_.roles != nullptr && i < context_.roles->size(); ++i) {
    const Role& role = (*context_.roles)[i];
    const auto hasMembers = [&](PoolIndex pool) { return vocabulary_.model().pools[pool].individual; };
    if (role.name == name && role.min > 0 && std::all_of(role.pools.begin(), role.pools.end(), hasMembers)) {
      return leafExpression(Op::Allocated, Type::Object, i, name);
    }
  }
  const auto value = vocabulary_.values.find(name);
  if (value == vocabulary_.values.end()) return std::nullopt;
  if (value->second.op == Op::Attribute && !context_.hasCase) {
    throw SyntaxError(fmt::format("'{}' is an attribute of a case, and there is no case here", name));
  }
  return value->second;
}

std::optional<Expression> Binder::builtIn(const std::string& name) const {
  for (const auto& [spelling, op] : builtInNames) {
    if (!equalsIgnoringCase(spelling, name)) continue;
    if (op == Op::CaseNumber && !context_.hasCase) throw SyntaxError("there is no case here to have a caseNumber");
    if (op == Op::LoopCounter && !context_.inLoop) throw SyntaxError("only an activity that repeats has a loopCounter");
    if (op == Op::BatchCount && !context_.inBatch) throw SyntaxError("batchCount is known only within a batch");
    return leafExpression(op, Type::Number, 0, std::string(spelling));
  }
  return std::nullopt;
}

Expression Binder::name(const Expression& syntax) {
  if (auto value = declared(syntax.text)) return std::move(*value);
  if (auto value = builtIn(syntax.text)) return std::move(*value);
  if (!isSymbolName(syntax.text) || vocabulary_.unreadable.contains(syntax.text)) refuseName(syntax.text);
  Expression symbol = leafExpression(Op::Constant, Type::Symbol, bareSymbol, syntax.text);
  symbol.number = vocabulary_.symbol(syntax.text);
  return symbol;
}

void Binder::refuseName(const std::string& name) const {
  if (vocabulary_.unreadable.contains(name)) throw FollowOnError(fmt::format("'{}' has no value", name));
  const auto isRole = [&](const Role& role) { return role.name == name; };
  if (context_.roles != nullptr && std::any_of(context_.roles->begin(), context_.roles->end(), isRole)) {
    throw SyntaxError(fmt::format(
        "the role '{}' stands for an object only if it is always filled from pools that list their members", name));
  }
  const std::vector<std::string>& locals = vocabulary_.model().locals;
  if (std::find(locals.begin(), locals.end(), name) != locals.end()) {
    throw SyntaxError(fmt::format("'{}' is a let name that is not set here; make it a variable or an attribute", name));
  }
  NearMiss miss(name);
  offerKeys(miss, vocabulary_.values);
  if (context_.locals != nullptr) offerKeys(miss, *context_.locals);
  offerKeys(miss, builtInNames);
  throw SyntaxError(fmt::format("'{}' is not declared; {}", excerpt(name),
                                hint(miss, "add it to the process's variables or to a start event's attributes")));
}

Expression Binder::member(const Expression& syntax) {
  const std::string path = dottedName(syntax);
  if (auto variable = declared(path)) return std::move(*variable);
  const Expression& ownerSyntax = syntax.operands[0];
  const bool ownerUnknown = ownerSyntax.op == Op::Name && !declared(ownerSyntax.text);
  if (vocabulary_.unreadable.contains(path) || (ownerUnknown && !vocabulary_.fields.contains(syntax.text))) {
    refuseName(vocabulary_.unreadable.contains(ownerSyntax.text) ? ownerSyntax.text : path);
  }
  Expression owner = bind(ownerSyntax, Type::Object);
  const auto field = vocabulary_.fields.find(syntax.text);
  if (field == vocabulary_.fields.end() || owner.op == Op::Constant) {
    NearMiss miss(syntax.text);
    if (field == vocabulary_.fields.end()) offerKeys(miss, vocabulary_.fields);
    throw SyntaxError(fmt::format("{} has no attribute '{}'; {}", shown(ownerSyntax), syntax.text,
                                  hint(miss, "declare it in the process's objects")));
  }
  if (field->second.type == Type::List) throw SyntaxError(shown(syntax) + " is a list, so name its object outright");
  Expression access = leafExpression(Op::Field, field->second.type, field->second.index, syntax.text);
  access.operands.push_back(std::move(owner));
  return access;
}

Expression Binder::list(const Expression& syntax) {
  Expression bound = leafExpression(Op::List, Type::List, 0, "");
  for (const Expression& item : syntax.operands) {
    bound.operands.push_back(bound.operands.empty() ? bindSingle(item) : bind(item, bound.operands.front().type));
  }
  return bound;
}

Expression Binder::element(const Expression& syntax) {
  Expression items = bind(syntax.operands[0], Type::List);
  Expression position = bind(syntax.operands[1], Type::Number);
  const double first = position.constant().value_or(0);
  if (first < 0 || first != std::floor(first) || first >= static_cast<double>(items.operands.size())) {
    throw SyntaxError(
        fmt::format("{} is outside a list of {}; positions count from 0", shown(syntax), items.operands.size()));
  }
  if (position.constant()) return std::move(items.operands[static_cast<std::size_t>(first)]);
  const Type type = items.operands.front().type;
  return operation(Op::Element, type, std::move(items), std::move(position));
}

Expression Binder::unit(const Expression& syntax) {
  const Expression& amountSyntax = syntax.operands[0];
  if (timeDimension(amountSyntax) > 0) throw SyntaxError(shown(syntax) + " has a unit twice; leave one out");
  Expression amount = bind(amountSyntax);
  const bool numbers = amount.type == Type::List && !amount.operands.empty() && amount.operands[0].type == Type::Number;
  if (amount.type != Type::Number && !numbers) amount = bind(amountSyntax, Type::Number);
  return scaled(std::move(amount), syntax.number, secondsPer(vocabulary_.model().timeUnit));
}

Expression Binder::bindRate(const Expression& syntax) {
  return isFractionWithUnit(syntax) ? uniform(syntax, Op::Divide, Type::Number, Type::Number)
                                    : bind(syntax, Type::Number);
}

std::optional<TimeUnit> Binder::rateUnit(const Expression& syntax) const {
  if (syntax.op != Op::Divide) return std::nullopt;
  const Expression& divisor = syntax.operands[1];
  return divisor.op == Op::Name && !declared(divisor.text) ? parseTimeUnit(divisor.text) : std::nullopt;
}

Expression Binder::quotient(const Expression& syntax) {
  if (isFractionWithUnit(syntax)) {
    throw SyntaxError(shown(syntax) + " may be a time or a rate here; write it like (1/2) h or like 1/2/h");
  }
  const auto per = rateUnit(syntax);
  if (!per) return uniform(syntax, Op::Divide, Type::Number, Type::Number);
  return scaled(bind(syntax.operands[0], Type::Number), secondsPer(vocabulary_.model().timeUnit), secondsPer(*per));
}

Expression Binder::equality(const Expression& syntax) {
  Expression left = bindSingle(syntax.operands[0]);
  // A name in capitals that is not declared would pass for a symbol, and never be equal to another.
  if (isBareSymbol(left) && syntax.operands[0].op == Op::Name) {
    const Expression right = bindSingle(syntax.operands[1]);
    if (right.type != Type::Symbol || right.op == Op::Constant) refuseName(left.text);
    return operation(syntax.op, Type::Boolean, std::move(left), right);
  }
  Expression right = bind(syntax.operands[1], left.type);
  return operation(syntax.op, Type::Boolean, std::move(left), std::move(right));
}

Expression Binder::choice(const Expression& syntax) {
  std::vector<Expression> operands;
  operands.push_back(bind(syntax.operands[0], Type::Boolean));
  operands.push_back(bindSingle(syntax.operands[1]));
  const Type type = operands.back().type;
  operands.push_back(bind(syntax.operands[2], type));
  return operation(Op::Choose, type, std::move(operands));
}

}  // namespace dpmn
