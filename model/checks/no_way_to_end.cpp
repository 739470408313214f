#include <algorithm>

#include "model/checks/rules.h"

namespace dpmn {
namespace {

bool mayEndUnmarked(const Inspection& inspection, const ResolvedNode& node) {
  const Node& source = inspection.source.nodes[node.original];
  const SubProcessType around = inspection.model.scopes[node.scope].type;
  return source.forCompensation || source.subProcessType == SubProcessType::Event || isAdHoc(around) ||
         (node.attachedTo && hasTrigger(node, Trigger::Compensation)) || hasTrigger(node, Trigger::Link);
}

}  // namespace

// A process without end events, such as an Event Graph, ends its paths wherever it likes.
void checkNoWayToEnd(const Inspection& inspection) {
  const ResolvedModel& model = inspection.model;
  const NodeLists edges = successors(model);
  std::vector<NodeIndex> ends;
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    if (node.kind != NodeKind::EndEvent && (!node.outgoing.empty() || node.linkTarget)) continue;
    ends.push_back(index);
    if (node.kind != NodeKind::EndEvent && inspection.reached[index] && inspection.hasEndEvent(node.scope) &&
        !mayEndUnmarked(inspection, node)) {
      inspection.report(Severity::Warning, "no-way-to-end", index,
                        "has no outgoing flow, so its path ends there; lead it to an end event");
    }
  }
  const NodeSet canEnd = reachableFrom(reversed(edges), ends);
  for (const std::vector<NodeIndex>& loop : components(edges)) {
    const NodeIndex first = loop.front();
    const bool circles =
        loop.size() > 1 || std::find(edges[first].begin(), edges[first].end(), first) != edges[first].end();
    if (circles && !canEnd[first] && inspection.reached[first] && inspection.hasEndEvent(model.nodes[first].scope)) {
      inspection.report(Severity::Warning, "no-way-to-end", first,
                        "is in a loop from which no flow leads to an end; add a way out");
    }
  }
}

}  // namespace dpmn
