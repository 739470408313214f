#include "model/reach.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace dpmn {
namespace {

void appendEntries(const ResolvedScope& scope, std::vector<NodeIndex>& into) {
  into.insert(into.end(), scope.entries.begin(), scope.entries.end());
  into.insert(into.end(), scope.eventSubProcesses.begin(), scope.eventSubProcesses.end());
}

template <class I>
std::vector<I> leavingOrder(const Table<I, std::vector<I>>& edges) {
  Table<I, bool> entered(edges.size(), false);
  for (const std::vector<I>& targets : edges) {
    for (const I target : targets) entered[target] = true;
  }
  std::vector<I> order;
  Table<I, bool> seen(edges.size(), false);
  std::vector<std::pair<I, std::size_t>> path;
  const auto search = [&](I root) {
    for (path.emplace_back(root, 0); !path.empty();) {
      auto& [node, next] = path.back();
      seen[node] = true;
      if (next == edges[node].size()) {
        order.push_back(node);
        path.pop_back();
      } else if (const I target = edges[node][next++]; !seen[target]) {
        path.emplace_back(target, 0);
      }
    }
  };
  for (const bool anywhere : {false, true}) {
    for (const I root : edges.indices()) {
      if (!seen[root] && (anywhere || !entered[root])) search(root);
    }
  }
  return order;
}

}  // namespace

std::vector<NodeIndex> originsOf(const ResolvedModel& model, const ResolvedFlow& flow, bool throughEvents) {
  std::vector<NodeIndex> origins;
  std::vector<NodeIndex> open = {flow.source};
  std::set<NodeIndex> seen = {flow.source};
  while (!open.empty()) {
    const NodeIndex index = open.back();
    const ResolvedNode& node = model.nodes[index];
    open.pop_back();
    const bool intermediate = node.kind == NodeKind::CatchEvent || node.kind == NodeKind::ThrowEvent;
    if (!isGateway(node.kind) && !(throughEvents && intermediate)) {
      origins.push_back(index);
      continue;
    }
    for (const FlowIndex before : node.incoming) {
      if (seen.insert(model.flows[before].source).second) open.push_back(model.flows[before].source);
    }
  }
  return origins;
}

std::vector<NodeIndex> successors(const ResolvedModel& model, NodeIndex node) {
  const ResolvedNode& from = model.nodes[node];
  std::vector<NodeIndex> next;
  next.reserve(from.outgoing.size());
  for (const FlowIndex flow : from.outgoing) next.push_back(model.flows[flow].target);
  if (from.linkTarget) next.push_back(from.linkTarget);
  if (!from.activity) return next;
  next.insert(next.end(), from.activity->boundaryEvents.begin(), from.activity->boundaryEvents.end());
  if (from.activity->timeoutEvent) next.push_back(from.activity->timeoutEvent);
  return next;
}

NodeLists successors(const ResolvedModel& model) {
  NodeLists edges(model.nodes.size());
  for (const NodeIndex index : model.nodes.indices()) edges[index] = successors(model, index);
  return edges;
}

NodeLists consequences(const ResolvedModel& model) {
  NodeLists edges = successors(model);
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    std::vector<NodeIndex>& next = edges[index];
    for (const NodeIndex receiver : receiversOf(node)) {
      if (startsProcess(model, receiver)) next.push_back(receiver);
    }
    if (node.activity && node.activity->content) appendEntries(model.scopes[node.activity->content], next);
    if (node.activity && node.activity->compensationHandler) next.push_back(node.activity->compensationHandler);
    if (node.attachedTo && hasTrigger(node, Trigger::Compensation)) edges[node.attachedTo].push_back(index);
    if (node.kind == NodeKind::StartEvent) {
      const std::vector<NodeIndex>& handlers = model.scopes[node.scope].eventSubProcesses;
      next.insert(next.end(), handlers.begin(), handlers.end());
    }
  }
  return edges;
}

NodeLists reversed(const NodeLists& edges) {
  NodeLists back(edges.size());
  for (const NodeIndex from : edges.indices()) {
    for (const NodeIndex to : edges[from]) back[to].push_back(from);
  }
  return back;
}

std::vector<NodeIndex> spread(const NodeLists& edges, const std::vector<NodeIndex>& sources, NodeSet& reached) {
  std::vector<NodeIndex> found;
  const auto visit = [&](NodeIndex node) {
    if (!reached[node]) found.push_back(node);
    reached[node] = true;
  };
  std::for_each(sources.begin(), sources.end(), visit);
  for (std::size_t done = 0; done < found.size();) {
    const std::vector<NodeIndex>& next = edges[found[done++]];
    std::for_each(next.begin(), next.end(), visit);
  }
  return found;
}

NodeSet reachableFrom(const NodeLists& edges, const std::vector<NodeIndex>& sources) {
  NodeSet reached(edges.size(), false);
  spread(edges, sources, reached);
  return reached;
}

std::vector<NodeIndex> sourcesOf(const ResolvedModel& model) {
  std::vector<NodeIndex> sources;
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    if (!startsProcess(model, index)) continue;
    if (node.arrivals ? node.arrivals->maxCount > 0 : node.wait.condition.has_value()) sources.push_back(index);
  }
  return sources;
}

std::vector<NodeIndex> postOrder(const NodeLists& edges) { return leavingOrder(edges); }

std::vector<ScopeIndex> scopesInnermostFirst(const ResolvedModel& model) {
  Table<ScopeIndex, std::vector<ScopeIndex>> contents(model.scopes.size());
  for (const ResolvedNode& node : model.nodes) {
    if (node.activity && node.activity->content) contents[node.scope].push_back(node.activity->content);
  }
  return leavingOrder(contents);
}

// Kosaraju's algorithm.
std::vector<std::vector<NodeIndex>> components(const NodeLists& edges) {
  const std::vector<NodeIndex> order = postOrder(edges);
  const NodeLists back = reversed(edges);
  NodeSet placed(edges.size(), false);
  std::vector<std::vector<NodeIndex>> all;
  for (auto root = order.rbegin(); root != order.rend(); ++root) {
    if (!placed[*root]) all.push_back(spread(back, {*root}, placed));
  }
  return all;
}

std::vector<std::vector<NodeIndex>> loopsAmong(const NodeLists& edges, const NodeSet& within) {
  NodeLists kept(edges.size());
  for (const NodeIndex from : edges.indices()) {
    if (within[from])
      std::copy_if(edges[from].begin(), edges[from].end(), std::back_inserter(kept[from]),
                   [&](NodeIndex to) { return within[to]; });
  }
  std::vector<std::vector<NodeIndex>> loops = components(kept);
  std::erase_if(loops, [&](const std::vector<NodeIndex>& loop) {
    return loop.size() == 1 && std::find(kept[loop[0]].begin(), kept[loop[0]].end(), loop[0]) == kept[loop[0]].end();
  });
  // A component lists its nodes against the direction of the flows.
  for (std::vector<NodeIndex>& loop : loops) std::reverse(loop.begin() + 1, loop.end());
  return loops;
}

}  // namespace dpmn
