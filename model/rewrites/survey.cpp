#include "model/rewrites/survey.h"

#include "model/rewrites/rules.h"

namespace dpmn::rewriting {
namespace {

bool sends(const ResolvedNode& node) { return !node.messageReceivers.empty() || !node.signalReceivers.empty(); }

bool matchesByCase(const ResolvedNode& node) {
  return synchronises(node) || endsScope(node) || !node.messageReceivers.empty() || node.wait.message;
}

}  // namespace

Survey::Survey(const ResolvedModel& model) : consequences(dpmn::consequences(model)), caseReader(model.nodes.size()) {
  const NodeLists causes = reversed(consequences);
  NodeSet beforeReader(model.nodes.size());
  std::vector<NodeIndex> forked;
  std::vector<NodeIndex> processed;
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    const std::vector<NodeIndex>& next = consequences[index];
    if (sends(node) || (node.outgoing.size() > 1 && !takesOneFlow(node)))
      forked.insert(forked.end(), next.begin(), next.end());
    if (node.activity && node.activity->station) processed.insert(processed.end(), next.begin(), next.end());
    bool readsCase = matchesByCase(node);
    forEachPart(model, index, [&](const Expression& part) {
      if (part.op == Op::QueueLength) watchedQueues.emplace(part.index);
      if (part.op == Op::Available) watchedPools.emplace(part.index);
      if (part.op == Op::Attribute) usedAttributes.emplace(part.index);
      readsCase |= part.op == Op::Attribute || part.op == Op::CaseNumber;
    });
    forEachTarget(node, [&](const Expression& target) { noteTarget(target); });
    if (!readsCase) continue;
    for (const NodeIndex earlier : spread(causes, {index}, beforeReader)) caseReader[earlier] = index;
  }
  std::vector<NodeIndex> pathStarts;
  for (const ResolvedFlow& flow : model.flows) {
    if (flow.forEach) pathStarts.push_back(flow.target);
  }
  onPaths = reachableFrom(consequences, pathStarts);
  afterFork = reachableFrom(consequences, forked);
  afterStation = reachableFrom(consequences, processed);
}

void Survey::noteTarget(const Expression& target) {
  if (target.op == Op::Variable) assignedVariables_.emplace(target.index);
  if (target.op == Op::Attribute) assignedAttributes_.emplace(target.index);
  assignsIndirectly_ |= target.op == Op::Field || target.op == Op::Element;
}

bool Survey::isSettled(const Expression& expression, NodeIndex node) const {
  bool settled = true;
  forEachPart(expression, [&](const Expression& part) {
    switch (part.op) {
      case Op::Variable:
        settled &= !assignsIndirectly_ && !assignedVariables_.contains(VariableIndex(part.index));
        break;
      case Op::Field: settled &= !assignsIndirectly_ && assignedVariables_.empty(); break;
      case Op::Attribute:
        settled &= !afterFork[node] || !assignedAttributes_.contains(AttributeIndex(part.index));
        break;
      case Op::Local:
      case Op::QueueLength:
      case Op::Available:
      case Op::During:
      case Op::Time: settled = false; break;
      default: break;
    }
  });
  return settled;
}

}  // namespace dpmn::rewriting
