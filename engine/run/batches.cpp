#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

const Batching& batchingOf(const Token& token) { return *token.node->source->activity->batching; }

Token& newCarrier(Run& run, Token& first) {
  Token& carrier = newToken(run, *first.node, Purpose::Carrier);
  Term* size = first.node->extras->batchSize;
  carrier.instance = nullptr;
  carrier.hasStarted = false;
  carrier.enqueued = run.now;
  carrier.batch = &run.batches.take();
  carrier.batch->size = 0;
  carrier.batch->fullSize = size ? drawCount(*size, run, &first) : NodeIndex::none;
  return carrier;
}

void freeCarrier(Run& run, Token& carrier) {
  Token*& open = carrier.node->extras->openBatch;
  if (open == &carrier) open = nullptr;
  withdraw(run, carrier);
  run.batches.giveBack(*carrier.batch);
  freeToken(run, carrier);
}

/// When the batch closes unless another task joins it first.
double closingTime(Run& run, Token& carrier, Token& newest) {
  Extras& extras = *carrier.node->extras;
  const bool hasRule = extras.batchSize || extras.batchWait || extras.batchIdle;
  double time = carrier.batch->size >= carrier.batch->fullSize || !hasRule ? run.now : never;
  if (extras.batchWait) time = std::min(time, carrier.enqueued + drawTime(*extras.batchWait, run, &newest));
  if (extras.batchIdle) time = std::min(time, run.now + drawTime(*extras.batchIdle, run, &newest));
  time = std::max(time, run.now);
  if (!extras.batchHours) return time;
  extras.batchHours->rewind(run.now);
  return std::max(run.now, extras.batchHours->firstOpen(time));
}

/// Works until the next task of the batch is done, starting it first if they go in turn.
void workOn(Run& run, Token& carrier, double setup) {
  Batch& batch = *carrier.batch;
  Token& next = batch.tasks.front();
  if (!next.hasStarted) next.due = batch.worked + setup + prepareWork(run, next);
  const double stretch = std::max(0.0, next.due - batch.worked);
  batch.worked = next.due;
  work(run, carrier, stretch);
}

}  // namespace

void gather(Run& run, Token& task) {
  Token*& open = task.node->extras->openBatch;
  const double chance = batchingOf(task).probability;
  if (!open && chance < 1 && task.node->random->uniform() >= chance) return request(run, task, queueForRest(run, task));
  if (!open) open = &newCarrier(run, task);
  Token& carrier = *open;
  task.state = State::Batched;
  task.host = &carrier;
  carrier.batch->tasks.pushBack(task);
  ++carrier.batch->size;
  const double time = closingTime(run, carrier, task);
  carrier.state = State::Gathering;
  unschedule(run, carrier);
  // A batch that is full takes no more, though it may yet wait for its hours.
  if (carrier.batch->size >= carrier.batch->fullSize) open = nullptr;
  if (time == run.now) {
    makeReady(run, carrier, State::Gathering);
  } else if (time < never) {
    run.events.schedule(carrier, time);
  }
  awaitService(run, task);
}

void closeBatch(Run& run, Token& carrier) {
  Token*& open = carrier.node->extras->openBatch;
  if (open == &carrier) open = nullptr;
  unschedule(run, carrier);
  carrier.priority = -never;
  for (const Token& task : carrier.batch->tasks) carrier.priority = std::max(carrier.priority, task.priority);
  request(run, carrier, *carrier.node->queue);
}

void startBatch(Run& run, Token& carrier) {
  Batch& batch = *carrier.batch;
  Term* setupTime = carrier.node->extras->batchSetup;
  const double setup = setupTime ? drawTime(*setupTime, run, &batch.tasks.front()) : 0;
  carrier.hasStarted = true;
  batch.worked = 0;
  if (!batchingOf(carrier).sequential) {
    std::vector<Token*>& tasks = run.batchOrder;
    tasks.clear();
    for (Token& task : batch.tasks) {
      task.due = setup + prepareWork(run, task);
      tasks.push_back(&task);
    }
    std::stable_sort(tasks.begin(), tasks.end(), [](const Token* a, const Token* b) { return a->due < b->due; });
    batch.tasks.clear();
    for (Token* task : tasks) batch.tasks.pushBack(*task);
  }
  workOn(run, carrier, setup);
}

[[gnu::noinline]] void continueBatch(Run& run, Token& carrier) {
  Batch& batch = *carrier.batch;
  Token& first = batch.tasks.front();
  if (first.hasStarted && first.due <= batch.worked) {
    batch.tasks.popFront().state = State::Idle;
    // Its successors may cancel the rest of the batch, which must not free the carrier meanwhile.
    carrier.state = State::Leaving;
    complete(run, first);
  }
  batch.tasks.empty() ? freeCarrier(run, carrier) : workOn(run, carrier, 0);
}

void leaveBatch(Run& run, Token& task) {
  Token& carrier = *task.host;
  task.host = nullptr;
  unlink<InLine>(task);
  if (!carrier.hasStarted) --carrier.batch->size;
  if (carrier.batch->tasks.empty() && carrier.state != State::Leaving) freeCarrier(run, carrier);
}

void abortBatch(Run& run, Token& carrier) {
  carrier.state = State::Leaving;
  while (!carrier.batch->tasks.empty()) dropTask(run, carrier.batch->tasks.front(), TaskOutcome::Aborted);
  freeCarrier(run, carrier);
}

// One at a time, since what it lets go on may fill the next.
bool flushBatches(Run& run) {
  Token* oldest = nullptr;
  for (const Node* node : run.batchingActivities) {
    Token* carrier = node->extras->openBatch;
    if (carrier && (!oldest || carrier->enqueued < oldest->enqueued)) oldest = carrier;
  }
  if (oldest) closeBatch(run, *oldest);
  return oldest != nullptr;
}

}  // namespace dpmn::run
