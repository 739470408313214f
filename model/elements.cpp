#include "model/elements.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/labels.h"

namespace dpmn {

std::string describe(const ResolvedNode& node) {
  return std::string(name(node.kind)) + ' ' + describe(node.id, node.name);
}

std::string describe(const ResolvedModel& model, const ResolvedFlow& flow) {
  const auto label = [&](NodeIndex index) {
    const ResolvedNode& node = model.nodes[index];
    return describe(node.name.empty() ? node.id : oneLine(node.name), "");
  };
  return fmt::format("flow {} from {} to {}", describe(flow.id, flow.name), label(flow.source), label(flow.target));
}

bool hasTrigger(const ResolvedNode& node, Trigger trigger) {
  return std::any_of(node.definitions.begin(), node.definitions.end(),
                     [&](const EventDefinition& definition) { return definition.trigger == trigger; });
}

bool isEventScope(const ResolvedModel& model, ScopeIndex scope) {
  return model.scopes[scope].owner && model.scopes[scope].type == SubProcessType::Event;
}

bool takesOneFlow(const ResolvedNode& node) {
  return node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::EventBasedGateway;
}

bool isUnconditional(const ResolvedFlow& flow) {
  return !flow.isDefault && (!flow.condition || flow.condition->constant() == 1.0) &&
         (!flow.probability || flow.probability->constant() == 1.0);
}

std::vector<FlowIndex> possibleFlows(const ResolvedModel& model, const ResolvedNode& node) {
  std::vector<FlowIndex> flows;
  FlowIndex fallback;
  bool certain = false;
  for (const FlowIndex index : node.outgoing) {
    const ResolvedFlow& flow = model.flows[index];
    const bool weighted = flow.probability && flow.probability->constant() != 0.0;
    if (flow.isDefault && !weighted) fallback = index;
    if ((flow.isDefault || flow.probability) && !weighted && !(flow.condition && takesOneFlow(node))) continue;
    if (flow.condition && flow.condition->constant() == 0.0 && !node.drawIfNone) continue;
    flows.push_back(index);
    certain = certain || isUnconditional(flow) || (takesOneFlow(node) && !flow.condition);
    if (certain && node.kind == NodeKind::ExclusiveGateway && flow.condition && !flow.probability) break;
  }
  if (fallback && !certain) flows.push_back(fallback);
  return flows;
}

bool startsProcess(const ResolvedModel& model, NodeIndex node) {
  return model.nodes[node].kind == NodeKind::StartEvent && !model.scopes[model.nodes[node].scope].owner;
}

bool synchronises(const ResolvedNode& node) {
  return node.incoming.size() > 1 &&
         (node.kind == NodeKind::ParallelGateway || node.kind == NodeKind::InclusiveGateway);
}

bool endsScope(const ResolvedNode& node) {
  return node.kind == NodeKind::EndEvent && (hasTrigger(node, Trigger::Terminate) || hasTrigger(node, Trigger::Error) ||
                                             hasTrigger(node, Trigger::Cancel));
}

std::vector<NodeIndex> receiversOf(const ResolvedNode& node) {
  std::vector<NodeIndex> receivers = node.messageReceivers;
  receivers.insert(receivers.end(), node.signalReceivers.begin(), node.signalReceivers.end());
  return receivers;
}

bool hasLimitedRoom(const Activity& activity) {
  return activity.queueCapacity != unlimited || (activity.station && activity.station->inputBuffer != unlimited);
}

std::vector<EventDefinition> thrownBy(const ResolvedNode& node) {
  std::vector<EventDefinition> thrown;
  if (node.kind != NodeKind::ThrowEvent && node.kind != NodeKind::EndEvent) return thrown;
  for (const EventDefinition& definition : node.definitions) {
    const Trigger trigger = definition.trigger;
    if (trigger == Trigger::Error || trigger == Trigger::Escalation || trigger == Trigger::Cancel) {
      thrown.push_back(definition);
    }
  }
  return thrown;
}

bool catches(const ResolvedNode& event, const EventDefinition& thrown, bool byCode) {
  return std::ranges::any_of(event.definitions, [&](const EventDefinition& caught) {
    if (caught.trigger != thrown.trigger) return false;
    return caught.reference == thrown.reference || (!byCode && (caught.reference.empty() || thrown.reference.empty()));
  });
}

}  // namespace dpmn
