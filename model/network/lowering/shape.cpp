#include "model/network/lowering/shape.h"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <queue>
#include <random>
#include <unordered_set>

#include "model/network/lowering/graph.h"
#include "model/network/lowering/traits.h"

namespace dpmn::pn {
namespace {

bool isStart(const ResolvedNode& node) { return node.kind == NodeKind::StartEvent || node.arrivals; }

/// Finds out what each scope throws, with that of the scopes in it.
class ThrowSearch {
 public:
  ThrowSearch(const ResolvedModel& model, Shape& shape) : model_(model), shape_(shape) {
    for (const ScopeIndex scope : scopesInnermostFirst(model)) search(scope);
  }

  std::vector<EventDefinition> escaping(const ResolvedNode& node) const {
    if (!node.activity || !node.activity->content) return thrownBy(node);
    std::vector<EventDefinition> thrown = shape_.scopes[node.activity->content].uncaught;
    std::erase_if(thrown, [&](const EventDefinition& one) { return anyCatches(node.activity->boundaryEvents, one); });
    return thrown;
  }

 private:
  void search(ScopeIndex scope) {
    ScopeShape& facts = shape_.scopes[scope];
    const std::vector<NodeIndex> handlers = handlerStarts(model_, model_.scopes[scope]);
    for (const NodeIndex index : model_.scopes[scope].nodes) {
      facts.throws = facts.throws || hasTrigger(model_.nodes[index], Trigger::Terminate);
      for (const EventDefinition& thrown : escaping(model_.nodes[index])) {
        facts.throws = true;
        const bool isCaught = !isHandler(model_.nodes[index]) && anyCatches(handlers, thrown);
        if (!isCaught && std::ranges::find(facts.uncaught, thrown) == facts.uncaught.end()) {
          facts.uncaught.push_back(thrown);
        }
      }
    }
  }

  bool isHandler(const ResolvedNode& node) const {
    return node.activity && node.activity->content && isEventScope(model_, node.activity->content);
  }

  bool anyCatches(const std::vector<NodeIndex>& events, const EventDefinition& thrown) const {
    return std::ranges::any_of(events, [&](NodeIndex event) { return catches(model_.nodes[event], thrown, false); });
  }

  const ResolvedModel& model_;
  Shape& shape_;
};

/// Whether a token can go from this node without taking a flow.
bool mayEnd(const ResolvedModel& model, const ResolvedNode& node, const ThrowSearch& throws) {
  if (node.linkTarget) return false;
  const auto isSure = [&](FlowIndex flow) { return !isConditional(model.flows[flow]) && !model.flows[flow].forEach; };
  if (node.outgoing.empty() || (!isGateway(node.kind) && std::ranges::none_of(node.outgoing, isSure))) return true;
  return (node.activity && losesTasks(*node.activity)) || !throws.escaping(node).empty();
}

Graph graphOf(const ResolvedModel& model) {
  Graph graph(model.nodes.size());
  for (const NodeIndex index : model.nodes.indices()) {
    for (const NodeIndex next : successors(model, index)) graph[index.value].push_back(next.value);
  }
  return graph;
}

/// Gives each token a weight: a split divides it into unequal shares, and a join adds them up. If no node sees two
/// weights, and every end sees the whole, then all that was split is joined again.
class Weighing {
 public:
  Weighing(const ResolvedModel& model, Shape& shape)
      : model_(model), shape_(shape), atNode_(model.nodes.size()), onFlow_(model.flows.size()) {}

  void run(const std::vector<std::size_t>& order, const ThrowSearch& throws) {
    Table<ScopeIndex, bool> entered(model_.scopes.size());
    for (const ResolvedNode& node : model_.nodes) {
      if (node.activity && node.activity->content) entered[node.activity->content] = true;
    }
    for (const ScopeIndex scope : model_.scopes.indices()) begin(scope, entered[scope]);
    for (const std::size_t position : order) {
      const NodeIndex index(position);
      if (synchronises(model_.nodes[index])) join(index);
      pass(index);
    }
    spreadOverlap();
    for (const std::size_t position : order) {
      const NodeIndex index(position);
      const ResolvedNode& node = model_.nodes[index];
      if (shape_.nodes[index].overlaps || (atNode_[index] != whole && mayEnd(model_, node, throws))) {
        shape_.scopes[node.scope].balanced = false;
      }
      if (node.kind == NodeKind::InclusiveGateway && node.incoming.size() > 1) {
        shape_.nodes[index].waitsForRegion = shape_.nodes[index].overlaps || distinctInputs(node).size() > 1;
      }
    }
  }

 private:
  using Weight = std::optional<std::uint64_t>;
  static constexpr std::uint64_t whole = 1;

  void begin(ScopeIndex index, bool entered) {
    const ResolvedScope& scope = model_.scopes[index];
    const bool atOnce = entered && scope.type != SubProcessType::Event && scope.type != SubProcessType::AdHocSequential;
    std::uint64_t left = whole;
    for (const NodeIndex entry : scope.entries) {
      atNode_[entry] = atOnce ? share(left, entry == scope.entries.back(), index) : whole;
    }
    for (const NodeIndex node : scope.nodes) {
      if (isStart(model_.nodes[node]) && !atNode_[node]) atNode_[node] = whole;
    }
    for (const NodeIndex start : handlerStarts(model_, scope)) {
      if (!model_.nodes[start].interrupting) unbalance(index);
    }
  }

  std::uint64_t share(std::uint64_t& left, bool isLast, ScopeIndex scope) {
    if (isLast) return left;
    shape_.scopes[scope].concurrent = true;
    const std::uint64_t part = shares_();
    left -= part;
    return part;
  }

  void unbalance(ScopeIndex scope) {
    shape_.scopes[scope].concurrent = true;
    shape_.scopes[scope].balanced = false;
  }

  std::unordered_set<std::uint64_t> distinctInputs(const ResolvedNode& node) const {
    std::unordered_set<std::uint64_t> weights;
    for (const FlowIndex flow : node.incoming) {
      if (const Weight weight = onFlow_[flow]) weights.insert(*weight);
    }
    return weights;
  }

  void join(NodeIndex index) {
    std::uint64_t sum = 0;
    for (const std::uint64_t weight : distinctInputs(model_.nodes[index])) sum += weight;
    atNode_[index] = sum;
  }

  void arrive(NodeIndex index, std::uint64_t weight) {
    if (!atNode_[index] && !synchronises(model_.nodes[index])) atNode_[index] = weight;
    if (atNode_[index] && atNode_[index] != weight) overlapping_.push_back(index.value);
  }

  void pass(NodeIndex index) {
    const ResolvedNode& node = model_.nodes[index];
    const std::uint64_t weight = atNode_[index].value_or(whole);
    const bool one = takesAtMostOneFlow(model_, node);
    const bool multiplies = node.activity && node.activity->outputs && node.activity->outputs->constant() != 1.0;
    std::uint64_t left = weight;
    for (const FlowIndex flow : node.outgoing) {
      const std::uint64_t part = one ? weight : share(left, flow == node.outgoing.back(), node.scope);
      onFlow_[flow] = part;
      arrive(model_.flows[flow].target, part);
      if (multiplies || model_.flows[flow].forEach) {
        unbalance(node.scope);
        overlapping_.push_back(model_.flows[flow].target.value);
      }
    }
    if (multiplies) unbalance(node.scope);
    if (node.linkTarget) arrive(node.linkTarget, weight);
    if (!node.activity) return;
    if (node.activity->timeoutEvent) arrive(node.activity->timeoutEvent, weight);
    for (const NodeIndex event : node.activity->boundaryEvents) passBoundary(index, event, weight);
  }

  void passBoundary(NodeIndex activity, NodeIndex index, std::uint64_t weight) {
    const ResolvedNode& event = model_.nodes[index];
    arrive(index, event.interrupting ? weight : shares_());
    if (event.interrupting) return;
    unbalance(event.scope);
    const bool once = event.wait.duration ? event.wait.maxCount == 1 : event.wait.date || event.wait.probability;
    if (!once || shape_.nodes[activity].repeats) overlapping_.push_back(index.value);
  }

  void spreadOverlap() {
    if (overlapping_.empty()) return;
    for (const std::size_t position : flowOrder(graphOf(model_), overlapping_)) {
      NodeShape& node = shape_.nodes[NodeIndex(position)];
      node.overlaps = shape_.scopes[model_.nodes[NodeIndex(position)].scope].concurrent;
    }
  }

  const ResolvedModel& model_;
  Shape& shape_;
  Table<NodeIndex, Weight> atNode_;
  Table<FlowIndex, Weight> onFlow_;
  std::vector<std::size_t> overlapping_;
  std::mt19937_64 shares_;
};

/// A loop has an edge that leads back over each of its nodes.
void markLoops(const Graph& graph, const std::vector<std::size_t>& order, const std::vector<std::size_t>& rank,
               Shape& shape) {
  std::size_t earliestTarget = order.size();
  for (std::size_t position = order.size(); position-- > 0;) {
    for (const std::size_t next : graph[order[position]]) earliestTarget = std::min(earliestTarget, rank[next]);
    shape.nodes[NodeIndex(order[position])].repeats = earliestTarget <= position;
  }
}

void markAfterStations(const ResolvedModel& model, Shape& shape) {
  std::vector<NodeIndex> next;
  for (const ResolvedNode& node : model.nodes) {
    if (!node.activity || !node.activity->station) continue;
    for (const FlowIndex flow : node.outgoing) next.push_back(model.flows[flow].target);
  }
  if (next.empty()) return;
  const NodeSet reached = reachableFrom(consequences(model), next);
  for (const NodeIndex node : model.nodes.indices()) shape.nodes[node].afterStation = reached[node];
}

/// The nodes on the way to a join, back to the one through which all those ways lead.
std::unordered_set<std::size_t> regionOf(std::size_t join, const Graph& predecessors,
                                         const std::vector<std::size_t>& rank) {
  std::unordered_set<std::size_t> region;
  std::priority_queue<std::pair<std::size_t, std::size_t>> frontier;
  const auto widen = [&](std::size_t node) {
    for (const std::size_t earlier : predecessors[node]) {
      if (earlier != join && rank[earlier] < rank.size() && region.insert(earlier).second) {
        frontier.emplace(rank[earlier], earlier);
      }
    }
  };
  widen(join);
  while (frontier.size() > 1) {
    const std::size_t latest = frontier.top().second;
    frontier.pop();
    widen(latest);
  }
  return region;
}

void markRegions(const ResolvedModel& model, const Graph& graph, const std::vector<std::size_t>& rank,
                 const ThrowSearch& throws, Shape& shape) {
  const Graph predecessors = reversed(graph);
  for (const NodeIndex join : model.nodes.indices()) {
    if (!shape.nodes[join].waitsForRegion) continue;
    shape.scopes[model.nodes[join].scope].hasInclusiveJoin = true;
    const std::unordered_set<std::size_t> region = regionOf(join.value, predecessors, rank);
    for (const std::size_t member : region) {
      shape.nodes[NodeIndex(member)].regions.push_back(join);
      const auto leaves = [&](std::size_t next) { return next != join.value && !region.contains(next); };
      if (mayEnd(model, model.nodes[NodeIndex(member)], throws) || std::ranges::any_of(graph[member], leaves)) {
        shape.nodes[join].regionLeaks = true;
      }
    }
  }
}

}  // namespace

Shape shapeOf(const ResolvedModel& model) {
  Shape shape;
  shape.nodes.resize(model.nodes.size());
  shape.scopes.resize(model.scopes.size());
  const ThrowSearch throws(model, shape);
  std::vector<std::size_t> roots;
  for (const ScopeIndex scope : model.scopes.indices()) {
    for (const NodeIndex entry : model.scopes[scope].entries) roots.push_back(entry.value);
  }
  for (const NodeIndex node : model.nodes.indices()) {
    if (isStart(model.nodes[node])) roots.push_back(node.value);
  }
  const Graph graph = graphOf(model);
  const std::vector<std::size_t> order = flowOrder(graph, roots);
  std::vector<std::size_t> rank(graph.size(), graph.size());
  for (std::size_t position = 0; position < order.size(); ++position) rank[order[position]] = position;
  markLoops(graph, order, rank, shape);
  markAfterStations(model, shape);
  Weighing(model, shape).run(order, throws);
  markRegions(model, graph, rank, throws, shape);
  return shape;
}

}  // namespace dpmn::pn
