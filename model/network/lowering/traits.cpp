#include "model/network/lowering/traits.h"

#include <algorithm>

namespace dpmn::pn {

bool isFallback(const ResolvedModel& model, const ResolvedFlow& flow) {
  if (!flow.isDefault) return false;
  const ResolvedNode& node = model.nodes[flow.source];
  const auto hasCondition = [&](FlowIndex other) { return model.flows[other].condition.has_value(); };
  return !flow.probability || std::ranges::any_of(node.outgoing, hasCondition);
}

bool takesAtMostOneFlow(const ResolvedModel& model, const ResolvedNode& node) {
  if (node.outgoing.size() < 2 || takesOneFlow(node)) return true;
  if (node.kind == NodeKind::ParallelGateway || node.outgoing.size() > 2) return false;
  return std::ranges::any_of(node.outgoing, [&](FlowIndex flow) { return isFallback(model, model.flows[flow]); });
}

bool isConditional(const ResolvedFlow& flow) { return flow.condition || flow.probability; }

bool losesTasks(const Activity& activity) {
  return (activity.waitingTimeout && !activity.timeoutEvent) || hasLimitedRoom(activity);
}

std::vector<NodeIndex> handlerStarts(const ResolvedModel& model, const ResolvedScope& scope) {
  std::vector<NodeIndex> starts;
  for (const NodeIndex handler : scope.eventSubProcesses) {
    const std::optional<Activity>& activity = model.nodes[handler].activity;
    if (!activity || !activity->content) continue;
    const std::vector<NodeIndex>& entries = model.scopes[activity->content].entries;
    starts.insert(starts.end(), entries.begin(), entries.end());
  }
  return starts;
}

}  // namespace dpmn::pn
