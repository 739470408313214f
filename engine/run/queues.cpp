#include <algorithm>

#include "engine/run/prefetch.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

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

[[gnu::noinline]] Queue* bestCandidate(Run& run) {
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

/// The queue whose first task starts next. Those that cannot be served stop being candidates.
Queue* nextToServe(Run& run) {
  if (run.candidates.size() != 1) return bestCandidate(run);
  Queue& only = *run.candidates.back();
  if (isServable(run, only)) return &only;
  only.candidate = false;
  run.candidates.pop_back();
  return nullptr;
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

void stopWaiting(Run& run, Token& task) {
  Node& node = *task.node;
  task.waits = false;
  --node.waiting;
  if (task.counted) node.tasks.queueTime += run.now - std::max(task.enqueued, run.statisticsFrom);
}

}  // namespace dpmn::run
