#include "model/expressions/analysis.h"
#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

void readCondition(PropertyReader& reader, Wait& wait, Context context) {
  wait.condition = reader.condition(Key::Condition, context);
  if (wait.condition && isRandom(*wait.condition)) {
    reader.refuse(Key::Condition, "an event's condition is tested whenever the state changes, so it cannot draw");
    wait.condition.reset();
  }
}

void readWait(PropertyReader& reader, Wait& wait) {
  constexpr Context ofCase = {.hasCase = true};
  reader.keepStrongest({Key::Duration, Key::Date});
  wait.duration = reader.time(Key::Duration, ofCase);
  wait.date = reader.date(Key::Date);
  if (!wait.duration && !wait.date) readCondition(reader, wait, ofCase);
}

/// For a boundary event, or the start event of an event sub-process.
void readInterruption(PropertyReader& reader, ResolvedNode& node) {
  Wait& wait = node.wait;
  wait.probability = reader.probability(Key::Probability, {.hasCase = true});
  // A chance stands in for a BPMN condition.
  const Value* condition = reader.find(Key::Condition);
  if (wait.probability && condition != nullptr && condition->rank == Rank::Bpmn) reader.drop(Key::Condition);
  readWait(reader, wait);
  if (!node.interrupting && wait.duration) wait.maxCount = reader.count(Key::MaxCount).value_or(1);
  // A timer that is set goes off at least once.
  if (wait.maxCount == 0) wait.probability = constantExpression(0);
  if (wait.duration) wait.fromStart = reader.choice(Key::TimerFrom, {"enqueue", "start"}) == 1U;
}

void readBoundaryEvent(Resolution& resolution, NodeIndex index, Activity& host) {
  PropertyReader& reader = resolution.nodes[index];
  ResolvedNode& node = resolution.result.nodes[index];
  if (hasTrigger(node, Trigger::Compensation)) return;
  reader.keepStrongest({Key::WaitingTimeout, Key::Duration});
  if (!reader.has(Key::WaitingTimeout)) {
    host.boundaryEvents.push_back(index);
    return readInterruption(reader, node);
  }
  if (host.timeoutEvent) {
    return reader.report(Severity::Error, "conflicting-properties", Key::WaitingTimeout,
                         "is its activity's second event with a waitingTimeout; keep one");
  }
  if (!node.interrupting) {
    reader.report(
        Severity::Warning, "ignored-property", Key::WaitingTimeout,
        "is drawn as non-interrupting, but its waitingTimeout takes the task out of the queue; for a reminder, "
        "use duration");
  }
  host.timeoutEvent = index;
  host.waitingTimeout = reader.time(Key::WaitingTimeout, {.hasCase = true});
}

}  // namespace

void resolveWaits(Resolution& resolution) {
  ResolvedModel& model = resolution.result;
  for (const NodeIndex index : model.nodes.indices()) {
    ResolvedNode& node = model.nodes[index];
    PropertyReader& reader = resolution.nodes[index];
    if (node.kind == NodeKind::CatchEvent) {
      readWait(reader, node.wait);
    } else if (node.attachedTo) {
      if (auto& host = model.nodes[node.attachedTo].activity) readBoundaryEvent(resolution, index, *host);
    } else if (node.kind == NodeKind::StartEvent && isEventScope(model, node.scope)) {
      readInterruption(reader, node);
    } else if (startsProcess(model, index) && !node.arrivals) {
      readCondition(reader, node.wait, {});
    }
  }
}

}  // namespace dpmn
