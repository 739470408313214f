#include <algorithm>
#include <cmath>

#include "engine/run/control.h"
#include "model/elements.h"

namespace dpmn::run {
namespace {

Expression combined(Op op, Expression left, Expression right) {
  Expression whole;
  whole.op = op;
  whole.operands = {std::move(left), std::move(right)};
  return whole;
}

bool involvesTime(const Expression& expression) {
  return expression.op == Op::Time || std::any_of(expression.operands.begin(), expression.operands.end(), involvesTime);
}

/// Solves `side = value` for the time.
OptionalExpression solveForTime(const Expression& side, Expression value) {
  if (side.op == Op::Time) return value;
  if (side.op < Op::Add || side.op > Op::Divide) return std::nullopt;
  const bool onTheLeft = involvesTime(side.operands[0]);
  const Expression& inner = side.operands[onTheLeft ? 0 : 1];
  const Expression& other = side.operands[onTheLeft ? 1 : 0];
  if (involvesTime(other)) return std::nullopt;
  if (side.op == Op::Add) return solveForTime(inner, combined(Op::Subtract, std::move(value), other));
  if (side.op == Op::Subtract)
    return solveForTime(inner, combined(onTheLeft ? Op::Add : Op::Subtract, other, std::move(value)));
  if (other.constant().value_or(0) == 0 || (side.op == Op::Divide && !onTheLeft)) return std::nullopt;
  return solveForTime(inner, combined(side.op == Op::Multiply ? Op::Divide : Op::Multiply, std::move(value), other));
}

/// Sets the token's alarm for the next time at which its condition may turn, and then for just after it.
void setDeadline(Run& run, Token& token) {
  constexpr double justAfter = 1e-12;
  double next = never;
  for (Term* deadline : token.node->extras->deadlines) {
    const double time = evaluate(*deadline, run, &token);
    const double wake = time > run.now ? time : time + std::max(std::abs(time), 1.0) * justAfter;
    if (wake > run.now) next = std::min(next, wake);
  }
  if (token.tier != Alarm::Tier::None && next == token.due) return;
  token.due = next;
  next < never ? run.events.schedule(token, next) : run.events.cancel(token);
}

bool testWatchers(Run& run, Extras& event) {
  if (event.listeners.empty()) return false;
  const bool sharedValue = event.sharedCondition && holds(*event.condition, run, nullptr);
  // While a shared condition stays false, no watcher needs a look.
  if (event.sharedCondition && !sharedValue && !event.anyHeld && event.deadlines.empty()) return false;
  bool fired = false;
  event.anyHeld = false;
  for (auto next = event.listeners.begin(); next != event.listeners.end();) {
    Token& token = *next;
    ++next;
    const bool heldBefore = token.conditionHeld;
    token.conditionHeld = event.sharedCondition ? sharedValue : holds(*event.condition, run, &token);
    event.anyHeld = event.anyHeld || token.conditionHeld;
    if (token.conditionHeld && !heldBefore) {
      unlink<InLine>(token);
      makeReady(run, token, State::Triggered);
      fired = true;
      // What the first one does may make the condition false for the others, as when it takes the last item in stock.
      if (token.purpose == Purpose::Path) return event.anyHeld = true;
    } else if (!event.deadlines.empty()) {
      setDeadline(run, token);
    }
  }
  return fired;
}

}  // namespace

OptionalExpression crossingTime(const Expression& comparison) {
  const Expression& left = comparison.operands[0];
  const Expression& right = comparison.operands[1];
  if (involvesTime(left) == involvesTime(right)) return std::nullopt;
  return involvesTime(left) ? solveForTime(left, right) : solveForTime(right, left);
}

void watchStartConditions(Run& run) {
  for (Node* event : run.conditionalEvents) {
    if (!startsProcess(run.model, event->index)) continue;
    Token& watcher = newToken(run, *event, Purpose::ProcessStart);
    watcher.instance = nullptr;
    watchCondition(watcher);
  }
}

void watchCondition(Token& token) {
  token.state = State::Watching;
  token.conditionHeld = false;
  token.node->extras->listeners.pushBack(token);
}

[[gnu::noinline]] bool testConditions(Run& run) {
  return std::any_of(run.conditionalEvents.begin(), run.conditionalEvents.end(),
                     [&](Node* event) { return testWatchers(run, *event->extras); });
}

}  // namespace dpmn::run
