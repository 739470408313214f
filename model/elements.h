#pragma once

#include <string>
#include <vector>

#include "model/resolved.h"

// Small questions about one element of a resolved model.

namespace dpmn {

/// Such as `task 'Take order' (Task_1)`.
std::string describe(const ResolvedNode& node);
/// Such as `flow 'f1' from 'A' to 'B'`.
std::string describe(const ResolvedModel& model, const ResolvedFlow& flow);

bool hasTrigger(const ResolvedNode& node, Trigger trigger);
/// Whether it is the content of an event sub-process.
bool isEventScope(const ResolvedModel& model, ScopeIndex scope);
/// Whether exactly one of its outgoing flows is taken.
bool takesOneFlow(const ResolvedNode& node);
/// Its outgoing flows, but for those that constant conditions or probabilities rule out.
std::vector<FlowIndex> possibleFlows(const ResolvedModel& model, const ResolvedNode& node);
/// Whether the flow has no condition or probability that may fail, and is no default flow.
bool isUnconditional(const ResolvedFlow& flow);

/// Whether it is a start event of a process, and not of a sub-process.
bool startsProcess(const ResolvedModel& model, NodeIndex node);
/// Whether it is a parallel or inclusive gateway with several incoming flows.
bool synchronises(const ResolvedNode& node);
/// Whether it is an end event that takes away the other tokens of its scope.
bool endsScope(const ResolvedNode& node);
/// Those who get its messages, then those who get its signals.
std::vector<NodeIndex> receiversOf(const ResolvedNode& node);

constexpr bool isAdHoc(SubProcessType type) {
  return type == SubProcessType::AdHocParallel || type == SubProcessType::AdHocSequential;
}
/// Whether its queue or its buffer can be full.
bool hasLimitedRoom(const Activity& activity);

/// The errors, escalations and cancellations that a node throws.
std::vector<EventDefinition> thrownBy(const ResolvedNode& node);

/// Whether the event catches what is thrown; with `byCode`, only if it names its code.
bool catches(const ResolvedNode& event, const EventDefinition& thrown, bool byCode);
}  // namespace dpmn
