#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/prefetch.h"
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

void countEnqueued(Run& run, Token& task) {
  Node& node = *task.node;
  task.isTask = true;
  task.hasStarted = false;
  task.enqueued = run.now;
  node.tasks.enqueued += task.counted;
  if (node.timeout) task.due = drawTime(*node.timeout, run, &task);
  if (run.observer) run.observer->taskEnqueued(run.now, caseNumber(task), node.index);
}

[[gnu::noinline]] void enqueueSpecially(Run& run, Token& task) {
  Node& node = *task.node;
  const bool hasRoom = !node.station || admit(run, task, *node.station);
  if (!hasRoom && task.processed) return block(task, *node.station, State::BlockedAtDoor);
  leaveBerth(run, task);
  countEnqueued(run, task);
  if (!hasRoom) return dropTask(run, task, TaskOutcome::Rejected);
  task.priority = node.priority ? evaluate(*node.priority, run, &task) : 0;
  if (node.source->activity->batching) return gather(run, task);
  request(run, task, queueForRest(run, task));
}

void joinWaiters(Run& run, Token& task) {
  Node& node = *task.node;
  task.waits = true;
  node.waitingSince = node.waiting++ == 0 ? run.now : node.waitingSince;
}

void stopWaiting(Run& run, Token& task) {
  Node& node = *task.node;
  task.waits = false;
  --node.waiting;
  if (task.counted) node.tasks.queueTime += run.now - std::max(task.enqueued, run.statisticsFrom);
}

/// It is now sure that the task has to wait.
void confirmWait(Run& run, Token& task) {
  Node& node = *task.node;
  if (node.waiting > node.queueCapacity) [[unlikely]] {
    return dropTask(run, task, TaskOutcome::Rejected);
  }
  node.tasks.maxWaiting = std::max(node.tasks.maxWaiting, node.waiting);
  if (node.timeout) run.events.schedule(task, run.now + task.due);
}

bool isServable(Run& run, Queue& queue) {
  return !queue.tasks.empty() && (canStart(queue) || (queue.preempt != Preemption::None && canPreempt(run, queue)));
}

/// The queue whose first task starts next. Those that cannot be served stop being candidates.
Queue* nextToServe(Run& run) {
  std::vector<Queue*>& candidates = run.candidates;
  Queue* best = nullptr;
  for (std::size_t i = 0; i < candidates.size();) {
    Queue& queue = *candidates[i];
    if (isServable(run, queue)) {
      if (!best || servedBefore(queue.tasks.front(), best->tasks.front())) best = &queue;
      ++i;
    } else {
      queue.candidate = false;
      candidates[i] = candidates.back();
      candidates.pop_back();
    }
  }
  return best;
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

void enqueue(Run& run, Token& task) {
  if (task.node->specialEnqueue) return enqueueSpecially(run, task);
  countEnqueued(run, task);
  task.priority = 0;
  // Without priorities all that wait come before this task, so serving them now saves it a turn in the queue.
  if (run.eager && !run.hasChores && !run.candidates.empty()) serve(run);
  request(run, task, *task.node->queue);
}

void request(Run& run, Token& task, Queue& queue) {
  const bool decidedNow = (run.eager && run.candidates.empty()) || (queue.takeCount == 0 && queue.needs.empty());
  task.order = ++run.lastOrder;
  if (decidedNow && queue.tasks.empty() && canStart(queue)) {
    allocate(run, task, queue);
    return begin(run, task);
  }
  task.state = State::Queued;
  task.queue = &queue;
  queue.tasks.add(task);
  if (!decidedNow) nominate(run, queue);
  if (!task.isTask) return;
  if (!decidedNow) return awaitService(run, task);
  joinWaiters(run, task);
  confirmWait(run, task);
}

void awaitService(Run& run, Token& task) {
  joinWaiters(run, task);
  task.newcomer = true;
  run.newcomers.push_back(&task);
}

void serve(Run& run) {
  while (Queue* queue = nextToServe(run)) {
    if (queue->preempt != Preemption::None && !canStart(*queue)) {
      preempt(run, *queue);
      if (queue->tasks.empty() || !canStart(*queue)) continue;
    }
    Token& task = queue->tasks.front();
    queue->tasks.remove(task);
    if (run.events.isLong()) prefetchForService(task, *queue);
    task.state = State::Idle;
    allocate(run, task, *queue);
    begin(run, task);
  }
}

void confirmNewcomers(Run& run) {
  // The last to come are the ones that find the queue full.
  for (std::size_t i = run.newcomers.size(); run.limitsQueues && i-- > 0;) {
    Token& task = *run.newcomers[i];
    if (task.newcomer && task.waits && task.node->waiting > task.node->queueCapacity) confirmWait(run, task);
  }
  for (Token* task : run.newcomers) {
    if (task->newcomer && task->waits) confirmWait(run, *task);
    task->newcomer = false;
  }
  run.newcomers.clear();
}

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
  if (outcome == TaskOutcome::TimedOut && event) return raiseBoundaryEvent(run, whole, run.nodes[event], outcome);
  whole.instance->owner->lost = true;
  withdraw(run, whole);
  retire(run, whole);
}

}  // namespace dpmn::run
