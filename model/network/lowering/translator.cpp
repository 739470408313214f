#include "model/network/lowering/translator.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "model/network/algebra.h"
#include "model/network/schedules.h"

namespace dpmn::pn {
namespace {

Type plainType(Type type) { return type == Type::Boolean ? Type::Boolean : Type::Number; }

/// Makes a time's draws repeat while they are negative. False if that alone does not keep it from being negative. What
/// draws nothing is left as it is, since a negative value of it is an error in the source too.
bool redrawNegative(Expression& time) {
  if (!isRandom(time) || range(time).min >= 0) return true;
  std::vector<Expression>& parts = time.operands;
  switch (time.op) {
    case Op::Draw:
      switch (time.distribution) {
        case Distribution::Frequency:
        case Distribution::Sequence: return false;
        case Distribution::Uniform:
        case Distribution::DiscreteUniform:
        case Distribution::Triangular:
        case Distribution::Normal:
        case Distribution::Pert:
          time = compose(Op::Truncate, Type::Number, {time, number(0), number(HUGE_VAL)});
          return true;
        default: return true;
      }
    case Op::Truncate: parts[1] = greatest(parts[1], number(0)); return true;
    case Op::Multiply:
    case Op::Divide:
      return isRandom(parts[0]) != isRandom(parts[1]) && range(parts[isRandom(parts[0]) ? 1 : 0]).max > 0 &&
             redrawNegative(parts[0]) && redrawNegative(parts[1]);
    case Op::Choose: return !isRandom(parts[0]) && redrawNegative(parts[1]) && redrawNegative(parts[2]);
    default: return false;
  }
}

/// Constant parameters have been put in order already.
bool hasUnorderedCorners(const Expression& draw) {
  return draw.op == Op::Draw &&
         (draw.distribution == Distribution::Triangular || draw.distribution == Distribution::Pert) &&
         std::ranges::any_of(draw.operands, [](const Expression& corner) { return !corner.constant(); });
}

void orderCorners(std::vector<Expression>& corners) {
  const Expression low = least(corners[0], corners[1]);
  const Expression high = greatest(corners[0], corners[1]);
  corners = {least(low, corners[2]), greatest(low, least(high, corners[2])), greatest(high, corners[2])};
}

std::size_t leafCount(const Expression& expression) {
  std::size_t count = 0;
  forEachLeaf(expression, [&](const Expression&) { ++count; });
  return count;
}

bool isWhole(const Expression& value) {
  if (value.constant()) return value.number == std::floor(value.number);
  if (value.op == Op::Truncate) return isWhole(value.operands.front());
  if (value.op != Op::Draw) return value.op == Op::Floor || value.op == Op::Ceil || value.op == Op::Round;
  return value.distribution == Distribution::DiscreteUniform || value.distribution == Distribution::Poisson ||
         value.distribution == Distribution::Binomial;
}

/// Says how the engine takes a fraction where a draw needs a whole number, since each target has its own way.
void roundWholeParameters(Expression& draw) {
  const auto round = [&](std::size_t position, Op how) {
    Expression& parameter = draw.operands[position];
    if (!isWhole(parameter)) parameter = compose(how, Type::Number, {parameter});
  };
  if (draw.distribution == Distribution::Binomial) round(0, Op::Round);
  if (draw.distribution != Distribution::DiscreteUniform) return;
  round(0, Op::Ceil);
  round(1, Op::Floor);
}

/// Halving keeps the tree shallow however many windows there are.
Expression inAnyWindow(std::span<const Interval> windows, const Expression& moment, double shift, double unit) {
  if (windows.empty()) return truth(false);
  if (windows.size() == 1) {
    return both(atLeast(moment, number((windows.front().begin - shift) / unit)),
                below(moment, number((windows.front().end - shift) / unit)));
  }
  const std::size_t half = windows.size() / 2;
  return either(inAnyWindow(windows.first(half), moment, shift, unit),
                inAnyWindow(windows.subspan(half), moment, shift, unit));
}

}  // namespace

Translator::Translator(const ResolvedModel& source, const PoolMap& pools, Network& network, Remarks& remarks)
    : source_(source), pools_(pools), remarks_(remarks) {
  for (const dpmn::Variable& variable : source.variables) {
    network.variables.add(
        {variable.name, variable.name, plainType(variable.type), value(variable.initial, {source.name})});
  }
  for (const dpmn::Attribute& attribute : source.attributes) {
    network.attributes.add({attribute.name, attribute.name, plainType(attribute.type), false});
  }
  // A local has no type of its own, and rules may use one name for both, so there is a slot for either.
  for (const std::string& local : source.locals) {
    network.attributes.add({local, {}, Type::Number, false});
    network.attributes.add({local, {}, Type::Boolean, false});
  }
}

Expression Translator::value(const Expression& expression, const Context& context) const {
  const Type type = plainType(expression.type);
  switch (expression.op) {
    case Op::Local:
      return reference(Op::Attribute,
                       static_cast<std::uint32_t>(source_.attributes.size()) + 2 * expression.index +
                           (type == Type::Boolean ? 1 : 0),
                       type);
    case Op::Field:
    case Op::Element: return read(expression, context);
    case Op::Allocated:
    case Op::Count: return ofRole(expression, context);
    case Op::Available: return available(PoolIndex(expression.index));
    case Op::During: return during(source_.calendars[CalendarIndex(expression.index)]);
    case Op::LoopCounter: return context.loopCounter.value_or(number(0));
    case Op::BatchCount: return number(1);
    default: break;
  }
  Expression result = reference(expression.op, expression.index, type);
  result.distribution = expression.distribution;
  result.number = expression.number;
  result.text = expression.text;
  result.operands.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) result.operands.push_back(value(operand, context));
  if (result.op == Op::Draw) roundWholeParameters(result);
  if (hasUnorderedCorners(result)) {
    if (std::ranges::any_of(result.operands, isRandom)) {
      remarks_.approximate(context.element,
                           "The drawn parameters of its Tri or Pert have to be min, mode and max in this order.");
    } else {
      orderCorners(result.operands);
    }
  }
  return result;
}

Expression Translator::time(const Expression& expression, const Context& context) const {
  Expression result = value(expression, context);
  if (redrawNegative(result)) return result;
  remarks_.approximate(context.element, "If its time comes out negative, it is 0 instead of being drawn again.");
  return greatest(number(0), value(expression, context));
}

Expression Translator::count(const Expression& expression, const Context& context) const {
  Expression result = value(expression, context);
  if (result.constant()) return number(std::max(0.0, std::round(result.number)));
  if (!isWhole(result)) result = compose(Op::Round, Type::Number, {result});
  return range(result).min < 0 ? greatest(number(0), result) : result;
}

Statements Translator::statements(const Statements& statements, const Context& context) const {
  Statements result;
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::If) {
      result.push_back(when(value(statement.value, context), this->statements(statement.then, context),
                            this->statements(statement.otherwise, context)));
    } else {
      result = joined(std::move(result), write(statement, context));
    }
  }
  return result;
}

Expression Translator::available(PoolIndex sourcePool) const {
  if (source_.pools[sourcePool].size == unlimited) return number(static_cast<double>(unlimited));
  std::vector<Expression> terms = {number(0)};
  for (const PoolIndex part : pools_.partsOf(sourcePool)) terms.push_back(reference(Op::Available, part.value));
  return chained(plus, terms);
}

Translator::Candidates Translator::candidates(const Expression& access, const Context& context,
                                              std::size_t leavesEach) const {
  Expression selector = value(access.operands[access.op == Op::Field ? 0 : 1], context);
  std::vector<Alternative> places;
  if (access.op == Op::Field) {
    for (const ObjectIndex object : source_.objects.indices()) {
      const VariableIndex field = source_.objects[object].fields[access.index];
      if (!field) continue;
      places.push_back({static_cast<double>(object.value),
                        reference(Op::Variable, field.value, plainType(source_.variables[field].type))});
    }
  } else if (access.operands[0].op == Op::List) {
    for (const Expression& element : access.operands[0].operands) {
      places.push_back({static_cast<double>(places.size()), value(element, context)});
    }
  }
  if (selector.constant()) std::erase_if(places, [&](const Alternative& one) { return one.key != selector.number; });
  if (places.empty() || (places.size() > 1 && isRandom(selector))) {
    remarks_.unsupported(context.element,
                         "It picks from nested lists, or by a value drawn on the spot. Use one list, and draw the "
                         "position in a statement of its own.");
  }
  // Each place gets a copy of the selector, so picks within picks multiply.
  constexpr std::size_t mostLeaves = 1'000'000;
  if (places.size() * (leafCount(selector) + leavesEach) > mostLeaves) {
    remarks_.unsupported(context.element,
                         "Writing out its picks from lists or objects would make the network too large. Work out "
                         "positions and new values in statements of their own.");
    places.clear();
  }
  return {std::move(selector), std::move(places)};
}

Expression Translator::read(const Expression& access, const Context& context) const {
  const auto [selector, places] = candidates(access, context, 0);
  return places.empty() ? constantExpression(0, plainType(access.type)) : selected(selector, places);
}

Statements Translator::write(const Statement& statement, const Context& context) const {
  const Expression newValue = value(statement.value, context);
  if (statement.target.op != Op::Field && statement.target.op != Op::Element) {
    return {assignment(value(statement.target, context), newValue)};
  }
  const auto [selector, places] = candidates(statement.target, context, leafCount(newValue));
  if (places.empty()) return {};
  return {assignmentToSelected(selector, places, newValue)};
}

Expression Translator::during(const Calendar& calendar) const {
  const double unit = secondsPer(source_.timeUnit);
  const double start = source_.start.localSeconds();
  const Expression inWeek =
      compose(Op::Remainder, Type::Number,
              {plus(now(), number(secondsIntoWeek(source_.start) / unit)), number(secondsPerWeek / unit)});
  return both(either(inAnyWindow(calendar.weekly, inWeek, 0, unit), inAnyWindow(calendar.extra, now(), start, unit)),
              negation(inAnyWindow(calendar.closed, now(), start, unit)));
}

Expression Translator::ofRole(const Expression& expression, const Context& context) const {
  if (expression.index < context.roles.size()) {
    const Context::Filled& role = context.roles[expression.index];
    if (expression.op == Op::Count) return role.count;
    if (role.member) return *role.member;
  }
  remarks_.unsupported(context.element, "It depends on which units were allocated, which the view does not know here.");
  return number(expression.op == Op::Count ? 1 : 0);
}

}  // namespace dpmn::pn
