#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/steps.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

[[gnu::noinline]] void reportTask(Run& run, const Token& task, TaskOutcome outcome) {
  run.unitsInUse.clear();
  for (const Unit* unit = task.hasStarted ? task.holder().units : nullptr; unit; unit = unit->nextHeld) {
    if (unit->role != noRole && unit->pool->index) run.unitsInUse.push_back({unit->pool->index, unit->number});
  }
  std::reverse(run.unitsInUse.begin(), run.unitsInUse.end());
  run.observer->taskLeft({caseNumber(task), task.node->index, outcome, task.hasStarted, task.enqueued, task.started,
                          run.now, run.unitsInUse});
}

/// Returns whether the start has been put off.
[[gnu::noinline]] bool putOff(Run& run, Token& task) {
  if (task.hasStarted) return false;
  if (canWork(task)) {
    if (task.waits) stopWaiting(run, task);
    schedule(run, task, State::Starting, run.now + run.model.nextMoment);
    updateMeters(run, task);
    return true;
  }
  task.state = State::Booked;
  updateMeters(run, task);
  if (!task.waits && task.isTask) awaitService(run, task);
  return true;
}

[[gnu::noinline]] void startSpecially(Run& run, Token& task) {
  Extras& extras = *task.node->extras;
  for (const Unit* unit = task.units; unit; unit = unit->nextHeld) {
    if (unit->role == noRole) continue;
    unit->group->meters.useCost += unit->pool->costPerUse;
    extras.cost += unit->pool->costPerUse;
  }
  if (task.isCarrier()) return startBatch(run, task);
  const double duration = prepareWork(run, task);
  if (!extras.content) return work(run, task, duration);
  openContent(run, task);
  updateMeters(run, task);
}

[[gnu::noinline]] void releaseSpecially(Run& run, Token& task) {
  if (task.place) occupyBerth(run, task);
  if (!task.node->carries) return releaseAll(run, task);
  extractUnits(
      task, [](const Unit& unit) { return !unit.pool->index; }, [&](Unit& unit) { release(run, unit); });
  for (Unit* unit = task.units; unit; unit = unit->nextHeld) {
    unit->role = noRole;
    unit->kept = false;
  }
  updateMeters(run, task);
}

}  // namespace

void begin(Run& run, Token& task) {
  if (run.startsCanWait && (run.model.nextMoment > 0 || !canWork(task)) && putOff(run, task)) return;
  if (task.hasStarted) [[unlikely]] {
    return work(run, task, task.due);
  }
  if (run.currentEvents) traceStart(run, task);
  start(run, task);
}

void countStart(Run& run, Token& task) {
  if (task.waits) stopWaiting(run, task);
  task.hasStarted = true;
  task.started = run.now;
  if (task.counted) task.node->waitingTime.add(run.now - task.enqueued);
  if (run.observer) run.observer->taskStarted(run.now, caseNumber(task), task.node->index);
}

void start(Run& run, Token& task) {
  Node& node = *task.node;
  if (node.specialStart) return startSpecially(run, task);
  countStart(run, task);
  work(run, task, drawTime(*node.duration, run, &task));
}

double prepareWork(Run& run, Token& task) {
  Node& node = *task.node;
  Extras& extras = *node.extras;
  countStart(run, task);
  run.events.cancel(task);
  if (extras.onStart) evaluate(*extras.onStart, run, &task);
  if (extras.fixedCost) extras.cost += evaluate(*extras.fixedCost, run, &task);
  if (node.entry == Entry::Activity) startBoundaryTimers(run, wholeActivity(task));
  if (extras.content) return 0;
  const Pool* performer = nullptr;
  for (const Unit* unit = task.holder().units; unit; unit = unit->nextHeld) {
    if (unit->role == 0) performer = unit->pool;
  }
  for (const auto& [pool, duration] : extras.durations) {
    if (pool == performer) return drawTime(*duration, run, &task);
  }
  return drawTime(*node.duration, run, &task);
}

void work(Run& run, Token& task, double duration) {
  task.due = run.now + duration;
  schedule(run, task, State::Working, task.due);
  for (Unit* unit = task.units; unit; unit = unit->nextHeld) {
    unit->nextSeat || unit->role == noRole ? updateMeter(run, *unit) : switchMeter(run, *unit, unit->workMeter);
  }
  if (run.unitsCanStop && !canWork(task)) pause(run, task);
}

void complete(Run& run, Token& task) {
  Node& node = *task.node;
  if (task.isCarrier()) return continueBatch(run, task);
  if (task.watchers && node.source->activity->loop == LoopType::None && fireDeferred(run, task.watchers)) return;
  task.isTask = false;
  if (task.counted) {
    node.cycleTime.add(run.now - task.enqueued);
    node.tasks.processingTime += run.now - task.started;
  }
  if (run.observer) reportTask(run, task, TaskOutcome::Completed);
  if (node.action) evaluate(*node.action, run, &task);
  if (node.specialEnqueue) {
    task.host = nullptr;
    releaseSpecially(run, task);
  } else {
    releaseAll(run, task);
  }
  node.entry == Entry::PlainTask ? advance(run, task) : endPass(run, task);
}

void abandonTask(Run& run, Token& task, TaskOutcome outcome) {
  TaskCounts& counts = task.node->tasks;
  task.isTask = false;
  if (task.waits) stopWaiting(run, task);
  if (run.observer) reportTask(run, task, outcome);
  if (task.state != State::Batched) task.host = nullptr;
  if (!task.counted) return;
  ++(outcome == TaskOutcome::TimedOut   ? counts.timedOut
     : outcome == TaskOutcome::Rejected ? counts.rejected
                                        : counts.aborted);
  counts.abortedWaiting += outcome == TaskOutcome::Aborted && !task.hasStarted;
}

[[gnu::noinline]] void dropTask(Run& run, Token& task, TaskOutcome outcome) {
  Token& whole = wholeActivity(task);
  const NodeIndex event = task.node->source->activity->timeoutEvent;
  withdraw(run, task, outcome);
  const bool diverted = outcome == TaskOutcome::TimedOut && event;
  if (&whole != &task) withdraw(run, whole, diverted ? outcome : TaskOutcome::Aborted);
  if (!diverted) {
    whole.instance->owner->lost = true;
    return retire(run, whole);
  }
  whole.node = &run.nodes[event];
  whole.flow = nullptr;
  if (run.hasInclusiveJoins) touch(run, *whole.instance);
  makeReady(run, whole, State::Arriving);
}

}  // namespace dpmn::run
