#include "model/checks/token_game.h"

#include <algorithm>
#include <set>
#include <utility>

// Every choice in a process is one node's own, so the order of concurrent steps cannot bring about or avoid a deadlock.
// The game therefore always moves the token that is furthest behind. That keeps the states few, and lets tokens that
// are on their way to the same node meet there.

namespace dpmn {
namespace {

/// A token in front of a node. `flow` is set only at joins, where it matters.
struct Place {
  std::uint32_t rank = 0;
  NodeIndex node;
  FlowIndex flow;
  bool operator<(const Place& other) const { return rank != other.rank ? rank < other.rank : flow < other.flow; }
};

using Marking = std::vector<Place>;
using Choices = std::vector<Marking>;

class TokenGame {
 public:
  explicit TokenGame(const ResolvedModel& model)
      : model_(model), edges_(successors(model)), ranks_(model.nodes.size()) {
    constexpr std::size_t baseEffort = 500'000;
    constexpr std::size_t effortPerFlow = 100;
    effort_ = baseEffort + effortPerFlow * model.flows.size();
    auto rank = static_cast<std::uint32_t>(model.nodes.size());
    for (const NodeIndex node : postOrder(edges_)) ranks_[node] = --rank;
  }

  Exploration play() {
    for (const ResolvedScope& scope : model_.scopes) {
      Marking together;
      for (const NodeIndex node : scope.owner ? scope.entries : scope.nodes) {
        const bool start = model_.nodes[node].kind == NodeKind::StartEvent;
        if (start && (!scope.owner || scope.type == SubProcessType::Event)) {
          visit({before(node)}, {});
        } else if (scope.owner) {
          together.push_back(before(node));
        }
      }
      if (!scope.owner && !scope.entries.empty() && model_.nodes[scope.entries[0]].kind != NodeKind::StartEvent) {
        for (const NodeIndex node : scope.entries) together.push_back(before(node));
      }
      visit(std::move(together), {});
    }
    for (std::size_t state = 0; state < states_.size() && result_.complete; ++state) step(state);
    return std::move(result_);
  }

 private:
  struct Step {
    std::size_t from = 0;
    NodeIndex fired;  ///< None before the first state.
  };
  struct State {
    const Marking* marking;
    Step step;
  };

  bool joins(NodeIndex node, NodeKind kind) const {
    return model_.nodes[node].kind == kind && model_.nodes[node].incoming.size() > 1;
  }

  Place before(NodeIndex node) const { return {ranks_[node], node, {}}; }

  Place after(FlowIndex flow) const {
    Place place = before(model_.flows[flow].target);
    if (synchronises(model_.nodes[place.node])) place.flow = flow;
    return place;
  }

  bool spend(std::size_t effort) {
    result_.complete = result_.complete && effort <= effort_;
    effort_ -= std::min(effort, effort_);
    return result_.complete;
  }

  void record(Unsoundness::Kind kind, NodeIndex node, Step last, std::vector<NodeIndex> awaited = {}) {
    constexpr std::size_t mostFaults = 20;
    if (result_.faults.size() == mostFaults || !reported_.emplace(kind, node).second) return;
    std::vector<NodeIndex> path;
    for (Step step = last; step.fired; step = states_[step.from].step) path.push_back(step.fired);
    std::reverse(path.begin(), path.end());
    result_.faults.push_back({kind, node, std::move(path), std::move(awaited)});
  }

  void visit(Marking marking, Step step) {
    if (!spend(marking.size() + 1)) return;
    // Any number of tokens may end at one end event.
    std::erase_if(marking, [&](Place place) {
      const ResolvedNode& node = model_.nodes[place.node];
      return node.kind == NodeKind::EndEvent && !endsScope(node) && node.outgoing.empty();
    });
    std::sort(marking.begin(), marking.end());
    for (std::size_t i = 1; i < marking.size(); ++i) {
      if (marking[i - 1] < marking[i]) continue;
      if (!endsScope(model_.nodes[marking[i].node]))
        record(Unsoundness::Kind::LackOfSynchronisation, marking[i].node, step);
      return;
    }
    if (marking.empty()) return;
    if (const auto [stored, isNew] = seen_.insert(std::move(marking)); isNew) states_.push_back({&*stored, step});
  }

  /// Whether a token elsewhere can still get to an inclusive join.
  bool isAwaited(NodeIndex join, const Marking& marking) {
    std::set<NodeIndex> seen;
    std::vector<NodeIndex> open;
    for (const Place place : marking) {
      if (place.node != join) open.push_back(place.node);
    }
    while (!open.empty() && spend(1)) {
      const NodeIndex node = open.back();
      open.pop_back();
      if (node == join) return true;
      if (seen.insert(node).second) open.insert(open.end(), edges_[node].begin(), edges_[node].end());
    }
    return false;
  }

  /// None at a deadlock. An inclusive join goes last, when it has nothing more to wait for.
  NodeIndex nextToFire(const Marking& marking) {
    std::vector<NodeIndex> inclusive;
    for (auto first = marking.begin(); first != marking.end();) {
      const NodeIndex node = first->node;
      const auto last = std::find_if(first, marking.end(), [&](Place place) { return place.node != node; });
      const auto tokens = static_cast<std::size_t>(last - std::exchange(first, last));
      if (joins(node, NodeKind::InclusiveGateway)) {
        inclusive.push_back(node);
      } else if (!joins(node, NodeKind::ParallelGateway) || tokens == model_.nodes[node].incoming.size()) {
        return node;
      }
    }
    if (inclusive.size() <= 1) return inclusive.empty() ? NodeIndex() : inclusive.front();
    const auto free =
        std::find_if(inclusive.begin(), inclusive.end(), [&](NodeIndex join) { return !isAwaited(join, marking); });
    return free == inclusive.end() ? inclusive.front() : *free;
  }

  /// Each branch alone and all together show what any other subset would.
  Choices flowChoices(const ResolvedNode& node) const {
    if (node.linkTarget) return {{before(node.linkTarget)}};
    Marking always;
    Marking maybe;
    Choices choices;
    for (const FlowIndex flow : possibleFlows(model_, node)) {
      const bool certain = !takesOneFlow(node) && isUnconditional(model_.flows[flow]);
      if (certain || !model_.flows[flow].isDefault) (certain ? always : maybe).push_back(after(flow));
      if (!certain) choices.push_back({after(flow)});
    }
    if (node.kind == NodeKind::InclusiveGateway && maybe.size() > 1) choices.push_back(maybe);
    if (choices.empty() || !always.empty()) choices.emplace_back();
    for (Marking& choice : choices) choice.insert(choice.end(), always.begin(), always.end());
    return choices;
  }

  Choices choicesAt(const ResolvedNode& node) const {
    Choices choices = flowChoices(node);
    if (!node.activity) return choices;
    for (const NodeIndex index : node.activity->boundaryEvents) {
      const ResolvedNode& event = model_.nodes[index];
      const bool off = event.wait.probability && event.wait.probability->constant() == 0.0;
      if (event.interrupting && !off) choices.push_back({before(index)});
    }
    if (node.activity->timeoutEvent) choices.push_back({before(node.activity->timeoutEvent)});
    return choices;
  }

  void recordDeadlock(const State& state) {
    const NodeIndex join = state.marking->front().node;
    std::vector<NodeIndex> awaited;
    for (const FlowIndex flow : model_.nodes[join].incoming) {
      if (!std::binary_search(state.marking->begin(), state.marking->end(), after(flow)))
        awaited.push_back(model_.flows[flow].source);
    }
    record(Unsoundness::Kind::Deadlock, join, state.step, std::move(awaited));
  }

  void step(std::size_t state) {
    const Marking& marking = *states_[state].marking;
    const NodeIndex node = nextToFire(marking);
    if (!node) return recordDeadlock(states_[state]);
    if (endsScope(model_.nodes[node]) || !spend(edges_[node].size())) return;
    Marking rest = marking;
    std::erase_if(rest, [&](Place place) { return place.node == node; });
    for (Marking& choice : choicesAt(model_.nodes[node])) {
      if (!result_.complete) return;
      choice.insert(choice.end(), rest.begin(), rest.end());
      visit(std::move(choice), {state, node});
    }
  }

  const ResolvedModel& model_;
  NodeLists edges_;
  Table<NodeIndex, std::uint32_t> ranks_;  ///< Ascending along every flow that does not close a loop.
  std::size_t effort_ = 0;
  std::set<Marking> seen_;
  std::vector<State> states_;
  std::set<std::pair<Unsoundness::Kind, NodeIndex>> reported_;
  Exploration result_;
};

}  // namespace

Exploration explore(const ResolvedModel& model) { return TokenGame(model).play(); }

}  // namespace dpmn
