#include <algorithm>

#include "engine/run/work.h"

namespace dpmn::run {
namespace {

/// Whether another task could use the unit if its holder gave it up.
bool canBeWrested(const Unit& unit) {
  return unit.role != noRole && unit.loans.empty() && !unit.failed && unit.group->onDuty();
}

void offerUnits(const Token& victim, bool offered) {
  for (Unit* unit = victim.units; unit; unit = unit->nextHeld) {
    if (!canBeWrested(*unit)) continue;
    // A unit counts once, however many of its seats are free or offered.
    unit->offered = false;
    bool counted = false;
    forEachSeat(*unit, [&](const Unit& seat) { counted = counted || seat.listed || seat.offered; });
    unit->offered = offered;
    if (!counted) offered ? ++unit->pool->preemptable : --unit->pool->preemptable;
  }
}

void collectVictims(Run& run, Queue& queue) {
  const double priority = queue.tasks.front().priority;
  run.victims.clear();
  for (const Need& need : queue.needs) {
    for (const Choice& choice : need.choices) {
      for (const Unit& unit : choice.pool->units) {
        Token* task = unit.holder;
        if (!task || (task->state != State::Working && task->state != State::Paused)) continue;
        const bool done = task->state == State::Working && task->due <= run.now;
        if (task->priority < priority && !done && task->node->source->activity->interruptible)
          run.victims.push_back(task);
      }
    }
  }
  std::sort(run.victims.begin(), run.victims.end(),
            [](const Token* a, const Token* b) { return servedBefore(*b, *a); });
  run.victims.erase(std::unique(run.victims.begin(), run.victims.end()), run.victims.end());
}

void suspend(Run& run, Token& task) {
  if (task.state == State::Working) task.due -= run.now;
  unschedule(run, task);
  task.state = State::Queued;
  extractUnits(
      task, [](const Unit& unit) { return unit.role != noRole && unit.loans.empty(); },
      [&](Unit& unit) { release(run, unit); });
  task.queue = &queueForRest(run, task);
  task.queue->tasks.add(task);
  nominate(run, *task.queue);
}

}  // namespace

// Leaves in `victims` the least important tasks that have to give way, and no more of them than it takes.
[[gnu::noinline]] bool canPreempt(Run& run, Queue& queue) {
  collectVictims(run, queue);
  std::vector<Token*>& victims = run.victims;
  std::size_t count = 0;
  bool enough = false;
  while (!enough && count < victims.size()) {
    offerUnits(*victims[count++], true);
    enough = matchRoles(queue);
  }
  victims.resize(count);
  for (std::size_t i = count; enough && i-- > 0;) {
    offerUnits(*victims[i], false);
    if (matchRoles(queue)) {
      victims.erase(victims.begin() + static_cast<std::ptrdiff_t>(i));
    } else {
      offerUnits(*victims[i], true);
    }
  }
  for (const Token* victim : victims) offerUnits(*victim, false);
  return enough;
}

[[gnu::noinline]] void preempt(Run& run, Queue& queue) {
  countStep(run, *queue.tasks.front().node);
  canPreempt(run, queue);
  for (Token* victim : run.victims) {
    // Aborting one instance of a multi-instance activity takes the others with it.
    if (victim->state != State::Working && victim->state != State::Paused) continue;
    if (queue.preempt == Preemption::Suspend) {
      suspend(run, *victim);
    } else if (victim->isCarrier()) {
      abortBatch(run, *victim);
    } else {
      dropTask(run, *victim, TaskOutcome::Aborted);
    }
  }
}

}  // namespace dpmn::run
