#include "engine/run/operations.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "engine/run/run.h"
#include "engine/run/samplers.h"
#include "model/text.h"

namespace dpmn::run {
namespace {

constexpr int truncationTries = 1'000'000;

double operand(Term& term, std::size_t position, Run& run, Token* token) {
  return evaluate(*term.operands[position], run, token);
}

double finite(double value, const Term& term, const Run& run) {
  if (!std::isfinite(value)) [[unlikely]] {
    failAt(term, run,
           "has no finite value; look for a division by zero, or the root or logarithm of a negative number");
  }
  return value;
}

template <auto function>
double unary(Term& term, Run& run, Token* token) {
  return finite(function(operand(term, 0, run, token)), term, run);
}

template <auto function>
double binary(Term& term, Run& run, Token* token) {
  const double left = operand(term, 0, run, token);
  return finite(static_cast<double>(function(left, operand(term, 1, run, token))), term, run);
}

template <class Compare>
double extreme(Term& term, Run& run, Token* token) {
  double best = operand(term, 0, run, token);
  for (std::size_t i = 1; i < term.operands.size(); ++i) best = std::min(best, operand(term, i, run, token), Compare());
  return best;
}

double constantValue(Term& term, Run& /*run*/, Token* /*token*/) { return term.parameters[0]; }
double variableValue(Term& term, Run& run, Token* /*token*/) { return run.variables[term.index].value; }
double localValue(Term& term, Run& run, Token* /*token*/) { return run.locals[term.index]; }

double& attributeOf(Term& term, Run& run, Token* token) {
  if (!token || !token->instance) failAt(term, run, "uses a value of the case where there is no case; use a variable");
  return token->instance->values[term.index];
}

double attributeValue(Term& term, Run& run, Token* token) { return attributeOf(term, run, token); }

StateVariable& fieldOf(Term& term, Run& run, Token* token) {
  const double position = operand(term, 0, run, token);
  if (position == noObject)
    failAt(term, run, "uses an object that this case has not been given; set it in `attributes`");
  const ResolvedObject& object = run.model.objects[ObjectIndex(static_cast<std::size_t>(position))];
  const VariableIndex variable = term.index < object.fields.size() ? object.fields[term.index] : VariableIndex();
  if (!variable) {
    failAt(term, run, "needs '" + run.model.fields[term.index] + "' of '" + object.name + "'; declare it in `objects`");
  }
  return run.variables[variable.value];
}

double fieldValue(Term& term, Run& run, Token* token) { return fieldOf(term, run, token).value; }

double listValue(Term& term, Run& run, Token* /*token*/) { failAt(term, run, "is a list; pick one element with [i]"); }

double elementValue(Term& term, Run& run, Token* token);
double chosenValue(Term& term, Run& run, Token* token);

/// Sees through `list[i]` and `c ? a : b` to the term that they stand for.
Term& chosenTerm(Term& term, Run& run, Token* token) {
  if (term.function == chosenValue) {
    return chosenTerm(*term.operands[operand(term, 0, run, token) != 0 ? 1 : 2], run, token);
  }
  if (term.function != elementValue) return term;
  const std::vector<Term*>& list = chosenTerm(*term.operands[0], run, token).operands;
  const double position = operand(term, 1, run, token);
  if (position < 0 || position >= static_cast<double>(list.size()) || position != std::floor(position)) {
    failAt(term, run,
           "asks for element " + formatNumber(position) + " of a list of " + std::to_string(list.size()) +
               "; positions are whole numbers from 0");
  }
  return chosenTerm(*list[static_cast<std::size_t>(position)], run, token);
}

double elementValue(Term& term, Run& run, Token* token) { return evaluate(chosenTerm(term, run, token), run, token); }

double chosenValue(Term& term, Run& run, Token* token) {
  return operand(term, operand(term, 0, run, token) != 0 ? 1 : 2, run, token);
}

const Unit* unitsOf(const Token* token) { return token ? token->holder().units : nullptr; }

double allocatedObject(Term& term, Run& run, Token* token) {
  const Unit* first = nullptr;
  for (const Unit* unit = unitsOf(token); unit; unit = unit->nextHeld) {
    if (unit->role == term.index) first = unit;
  }
  if (!first || !first->group->source.object) {
    failAt(term, run, "reads a resource that no named member fills now; give its pools `members`");
  }
  return first->group->source.object.value;
}

double allocatedCount(Term& term, Run& /*run*/, Token* token) {
  double count = 0;
  for (const Unit* unit = unitsOf(token); unit; unit = unit->nextHeld) count += unit->role == term.index;
  return count;
}

double loopCounter(Term& /*term*/, Run& /*run*/, Token* token) {
  for (; token; token = token->instance ? token->instance->host : nullptr) {
    const std::optional<Activity>& activity = token->node->source->activity;
    if (token->purpose == Purpose::Path && activity && activity->loop != LoopType::None) return token->passes;
  }
  return 0;
}

double batchCount(Term& /*term*/, Run& /*run*/, Token* token) {
  return token && token->holder().isCarrier() ? token->holder().batch->size : 1;
}

double truncated(Term& term, Run& run, Token* token) {
  const double min = operand(term, 1, run, token);
  const double max = operand(term, 2, run, token);
  for (int i = 0; i < truncationTries; ++i) {
    const double value = operand(term, 0, run, token);
    if (value >= min && value <= max) return value;
  }
  failAt(term, run, "hardly ever draws a value between its min and max; widen them");
}

void setVariable(const Run& run, StateVariable& variable, double value) {
  if (run.now > variable.since) {
    variable.area += variable.value * (run.now - variable.since);
    variable.since = run.now;
  }
  variable.value = value;
  variable.max = std::max(variable.max, value);
}

}  // namespace

Term::Function operationFunction(Op op) {
  switch (op) {
    case Op::Constant: return constantValue;
    case Op::Variable: return variableValue;
    case Op::Attribute: return attributeValue;
    case Op::Local: return localValue;
    case Op::Field: return fieldValue;
    case Op::Allocated: return allocatedObject;
    case Op::Count: return allocatedCount;
    case Op::QueueLength:
      return [](Term& term, Run& run, Token*) { return static_cast<double>(run.nodes[NodeIndex(term.index)].waiting); };
    case Op::Available:
      return [](Term& term, Run& run, Token*) { return static_cast<double>(run.pools[term.index].free); };
    case Op::During:
      return [](Term& term, Run& run, Token*) { return static_cast<double>(run.shifts[term.index].open); };
    case Op::Time: return [](Term&, Run& run, Token*) { return run.now; };
    case Op::CaseNumber:
      return [](Term&, Run& run, Token* token) {
        return static_cast<double>(token && token->instance ? caseNumber(*token) : run.lastCase + 1);
      };
    case Op::LoopCounter: return loopCounter;
    case Op::BatchCount: return batchCount;
    case Op::Truncate: return truncated;
    case Op::Min: return extreme<std::less<>>;
    case Op::Max: return extreme<std::greater<>>;
    case Op::Floor: return unary<[](double x) { return std::floor(x); }>;
    case Op::Ceil: return unary<[](double x) { return std::ceil(x); }>;
    case Op::Round: return unary<[](double x) { return std::round(x); }>;
    case Op::Abs: return unary<[](double x) { return std::abs(x); }>;
    case Op::Sqrt: return unary<[](double x) { return std::sqrt(x); }>;
    case Op::Exp: return unary<[](double x) { return std::exp(x); }>;
    case Op::Log: return unary<[](double x) { return std::log(x); }>;
    case Op::List: return listValue;
    case Op::Element: return elementValue;
    case Op::Negate: return unary<std::negate<double>{}>;
    case Op::Not: return unary<std::logical_not<double>{}>;
    case Op::Add: return binary<std::plus<double>{}>;
    case Op::Subtract: return binary<std::minus<double>{}>;
    case Op::Multiply: return binary<std::multiplies<double>{}>;
    case Op::Divide: return binary<std::divides<double>{}>;
    case Op::Remainder: return binary<[](double x, double y) { return std::fmod(x, y); }>;
    case Op::Power: return binary<[](double x, double y) { return std::pow(x, y); }>;
    case Op::Equal: return binary<std::equal_to<double>{}>;
    case Op::NotEqual: return binary<std::not_equal_to<double>{}>;
    case Op::Less: return binary<std::less<double>{}>;
    case Op::LessOrEqual: return binary<std::less_equal<double>{}>;
    case Op::Greater: return binary<std::greater<double>{}>;
    case Op::GreaterOrEqual: return binary<std::greater_equal<double>{}>;
    case Op::And:
      return [](Term& term, Run& run, Token* token) {
        return static_cast<double>(operand(term, 0, run, token) != 0 && operand(term, 1, run, token) != 0);
      };
    case Op::Or:
      return [](Term& term, Run& run, Token* token) {
        return static_cast<double>(operand(term, 0, run, token) != 0 || operand(term, 1, run, token) != 0);
      };
    case Op::Choose: return chosenValue;
    default: throw std::logic_error("an expression was not bound before it was compiled");
  }
}

double scaled(Term& term, Run& run, Token* token) { return operand(term, 0, run, token) * term.parameters[0]; }

double drawAnew(Term& term, Run& run, Token* token) {
  const auto distribution = static_cast<Distribution>(term.index);
  std::array<double, 3> given{};
  for (std::size_t i = 0; i < term.operands.size(); ++i) given[i] = operand(term, i, run, token);
  if (distribution == Distribution::Triangular || distribution == Distribution::Pert)
    std::sort(given.begin(), given.end());
  const auto prepared = prepareSampler(distribution, {given.data(), term.operands.size()});
  if (!prepared) {
    std::string list;
    for (std::size_t i = 0; i < term.operands.size(); ++i) list += (i ? ", " : "") + formatNumber(given[i]);
    failAt(term, run, "draws with the impossible parameters (" + list + "); keep them in the distribution's range");
  }
  term.parameters = *prepared;
  return sampler(distribution).one(term, run, token);
}

double drawByWeight(Term& term, Run& run, Token* token) {
  double total = 0;
  double place = term.random.uniform();
  Term* chosen = nullptr;
  for (std::size_t i = 0; i < term.operands.size(); i += 2) {
    const double weight = drawWeight(*term.operands[i + 1], run, token);
    if (replacesChoice(weight, total, place)) chosen = term.operands[i];
  }
  if (!chosen) failAt(term, run, "has only weights of 0; give one value a positive weight");
  return evaluate(*chosen, run, token);
}

double drawInTurn(Term& term, Run& run, Token* token) {
  const std::size_t position = term.index;
  term.index = position + 1 == term.operands.size() ? 0 : term.index + 1;
  return operand(term, position, run, token);
}

double assign(Term& term, Run& run, Token* token) {
  const double value = operand(term, 1, run, token);
  Term& target = chosenTerm(*term.operands[0], run, token);
  if (target.function == variableValue) {
    setVariable(run, run.variables[target.index], value);
  } else if (target.function == fieldValue) {
    setVariable(run, fieldOf(target, run, token), value);
  } else if (target.function == localValue) {
    run.locals[target.index] = value;
  } else if (target.function == attributeValue) {
    attributeOf(target, run, token) = value;
  } else {
    failAt(term, run, "assigns to something that is no variable");
  }
  return 0;
}

double runBlock(Term& term, Run& run, Token* token) {
  for (Term* statement : term.operands) evaluate(*statement, run, token);
  return 0;
}

}  // namespace dpmn::run
