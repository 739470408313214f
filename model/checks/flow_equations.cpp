#include "model/checks/flow_equations.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/checks/flow_shares.h"
#include "model/checks/linear_system.h"
#include "model/expressions/analysis.h"
#include "model/reach.h"

namespace dpmn {
namespace {

std::optional<double> knownRate(double rate) { return std::isfinite(rate) ? std::optional(rate) : std::nullopt; }

/// The unknowns are the rates at which tokens enter the nodes.
class FlowEquations {
 public:
  explicit FlowEquations(const ResolvedModel& model)
      : model_(model), shares_(model.flows.size()), uncertain_(model.nodes.size(), false), edges_(consequences(model)) {
    for (const ResolvedNode& node : model.nodes) {
      const std::vector<double> shares = flowShares(model, node);
      for (std::size_t i = 0; i < shares.size(); ++i) shares_[node.outgoing[i]] = shares[i];
    }
    markInterruptible();
  }

  FlowRates solve() {
    Table<NodeIndex, double> entering = solveOnce();
    if (markUnbalancedJoins(entering)) entering = solveOnce();
    FlowRates rates;
    for (const NodeIndex node : model_.nodes.indices()) {
      rates.visits.push_back(knownRate(knownProduct(entering[node], meanPasses(model_.nodes[node]))));
    }
    for (const FlowIndex flow : model_.flows.indices()) rates.tokens.push_back(knownRate(tokens(flow, entering)));
    return rates;
  }

 private:
  double tokens(FlowIndex flow, const Table<NodeIndex, double>& entering) const {
    return knownProduct(entering[model_.flows[flow].source], shares_[flow]);
  }

  /// Only a run can tell how far tokens get where they may be taken away from outside their own path.
  void markInterruptible() {
    const auto isFork = [&](const ResolvedNode& node) { return node.outgoing.size() > 1 && !takesOneFlow(node); };
    const bool forks = std::any_of(model_.nodes.begin(), model_.nodes.end(), isFork);
    Table<ScopeIndex, bool> cut(model_.scopes.size(), false);
    for (const NodeIndex index : model_.nodes.indices()) {
      const ResolvedNode& node = model_.nodes[index];
      const NodeIndex owner = model_.scopes[node.scope].owner;
      const bool error = node.kind == NodeKind::EndEvent && hasTrigger(node, Trigger::Error);
      if (forks && (error || hasTrigger(node, Trigger::Terminate))) cut[node.scope] = true;
      if (error && owner) uncertain_[owner] = true;
      if (node.kind == NodeKind::StartEvent && isEventScope(model_, node.scope)) {
        uncertain_[owner] = true;
        if (node.interrupting) cut[model_.nodes[owner].scope] = true;
      }
      if (!node.activity) continue;
      if (node.activity->compensationHandler) uncertain_[node.activity->compensationHandler] = true;
      if (node.activity->content && (completionShare(model_, node) != 1 || node.activity->completionCondition))
        cut[node.activity->content] = true;
    }
    for (const NodeIndex index : model_.nodes.indices()) {
      if (cut[model_.nodes[index].scope] && model_.nodes[index].kind != NodeKind::StartEvent) uncertain_[index] = true;
    }
  }

  /// The inclusive split that a join closes, if only plain chains lie between them.
  NodeIndex matchingSplit(const ResolvedNode& join) const {
    NodeIndex split;
    for (const FlowIndex flow : join.incoming) {
      NodeIndex at = model_.flows[flow].source;
      for (FlowIndex back = flow; model_.nodes[at].outgoing.size() == 1 && model_.nodes[at].incoming.size() == 1;) {
        if (shares_[back] != 1) return {};
        back = model_.nodes[at].incoming.front();
        at = model_.flows[back].source;
      }
      if (split && at != split) return {};
      split = at;
    }
    const ResolvedNode& fork = model_.nodes[split];
    const bool forks = fork.kind == NodeKind::InclusiveGateway || fork.kind == NodeKind::ParallelGateway;
    return forks && fork.outgoing.size() == join.incoming.size() ? split : NodeIndex();
  }

  void addInflow(LinearSystem& system, NodeIndex index) const {
    const ResolvedNode& node = model_.nodes[index];
    if (uncertain_[index] || (node.kind == NodeKind::StartEvent && node.wait.condition)) system.addConstant(index, NAN);
    if (node.arrivals) system.addConstant(index, arrivalRate(model_, *node.arrivals).value_or(NAN));
    if (node.attachedTo) system.addShare(node.attachedTo, index, boundaryShare(model_, node));
    const bool orJoin = node.kind == NodeKind::InclusiveGateway && node.incoming.size() > 1;
    if (const NodeIndex split = orJoin ? matchingSplit(node) : NodeIndex()) return system.addShare(split, index, 1);
    const double perToken = orJoin ? NAN
                            : node.kind == NodeKind::ParallelGateway
                                ? 1 / static_cast<double>(std::max<std::size_t>(node.incoming.size(), 1))
                                : 1;
    for (const FlowIndex flow : node.incoming)
      system.addShare(model_.flows[flow].source, index, knownProduct(shares_[flow], perToken));
  }

  void addOutflow(LinearSystem& system, NodeIndex index) const {
    const ResolvedNode& node = model_.nodes[index];
    if (node.linkTarget) system.addShare(index, node.linkTarget, 1);
    if (node.activity && node.activity->content) {
      for (const NodeIndex entry : model_.scopes[node.activity->content].entries)
        system.addShare(index, entry, meanPasses(node));
    }
    for (const NodeIndex receiver : receiversOf(node)) {
      if (model_.nodes[receiver].kind != NodeKind::StartEvent) continue;
      system.addShare(index, receiver, meanPasses(node) == 1 ? completionShare(model_, node) : NAN);
    }
  }

  Table<NodeIndex, double> solveOnce() const {
    LinearSystem system(model_.nodes.size());
    for (const NodeIndex node : model_.nodes.indices()) {
      addInflow(system, node);
      addOutflow(system, node);
    }
    std::vector<NodeIndex> order = postOrder(edges_);
    std::reverse(order.begin(), order.end());
    return std::move(system).solve(order);
  }

  bool markUnbalancedJoins(const Table<NodeIndex, double>& entering) {
    constexpr double tolerance = 1e-9;
    bool any = false;
    for (const FlowIndex flow : model_.flows.indices()) {
      const NodeIndex join = model_.flows[flow].target;
      if (model_.nodes[join].kind != NodeKind::ParallelGateway) continue;
      if (std::abs(tokens(flow, entering) - entering[join]) > tolerance * entering[join]) uncertain_[join] = any = true;
    }
    return any;
  }

  const ResolvedModel& model_;
  Table<FlowIndex, double> shares_;
  NodeSet uncertain_;
  NodeLists edges_;
};

}  // namespace

FlowRates flowRates(const ResolvedModel& model) { return FlowEquations(model).solve(); }

std::optional<double> arrivalRate(const ResolvedModel& model, const Arrivals& arrivals) {
  if (arrivals.maxCount == 0) return 0;
  if (arrivals.maxCount == 1 || (!arrivals.recurrence && arrivals.rates.empty())) return std::nullopt;
  double rate = arrivals.recurrence ? 1 / meanTime(*arrivals.recurrence).value_or(NAN)
                                    : std::accumulate(arrivals.rates.begin(), arrivals.rates.end(), 0.0) /
                                          static_cast<double>(arrivals.rates.size());
  if (arrivals.batchSize) rate *= mean(*arrivals.batchSize).value_or(NAN);
  if (arrivals.calendar) {
    const double open = openShare(model.calendars[arrivals.calendar]);
    const bool varies =
        std::adjacent_find(arrivals.rates.begin(), arrivals.rates.end(), std::not_equal_to()) != arrivals.rates.end();
    const bool even =
        arrivals.calendarRule != CalendarRule::Defer && !varies &&
        !(arrivals.calendarRule == CalendarRule::Skip && arrivals.recurrence && !isRandom(*arrivals.recurrence));
    rate *= open == 1 ? 1 : even && open > 0 ? open : NAN;
  }
  return knownRate(rate);
}

}  // namespace dpmn
