#include <algorithm>

#include "model/checks/progress.h"
#include "model/expressions/analysis.h"

namespace dpmn {
namespace {

bool canBeLeftEarly(const ResolvedModel& model, const Activity& activity) {
  const auto interrupts = [&](NodeIndex event) { return model.nodes[event].interrupting; };
  return activity.completionCondition ||
         std::any_of(activity.boundaryEvents.begin(), activity.boundaryEvents.end(), interrupts);
}

/// The activity's only boundary event, if that is a timer which always runs out before the work is done.
NodeIndex certainTimer(const ResolvedModel& model, const ResolvedNode& node) {
  if (!node.activity || node.activity->boundaryEvents.size() != 1) return {};
  const Activity& work = *node.activity;
  const ResolvedNode& event = model.nodes[work.boundaryEvents.front()];
  const bool plain = work.durations.empty() && work.loop == LoopType::None && !work.waitingTimeout &&
                     work.queueCapacity == unlimited && !work.station;
  if (!plain || !event.interrupting || !event.wait.duration || event.wait.probability) return {};
  return range(*event.wait.duration).max < range(work.duration).min ? work.boundaryEvents.front() : NodeIndex();
}

/// The scopes whose tokens can all be taken away at once.
Table<ScopeIndex, bool> cuttableScopes(const ResolvedModel& model) {
  Table<ScopeIndex, bool> cuttable(model.scopes.size(), false);
  std::vector<ScopeIndex> open;
  for (const ResolvedNode& node : model.nodes) {
    if (endsScope(node)) open.push_back(node.scope);
    const bool interruptsAround =
        node.kind == NodeKind::StartEvent && node.interrupting && isEventScope(model, node.scope);
    const NodeIndex owner = model.scopes[node.scope].owner;
    if (owner && (interruptsAround || (endsScope(node) && hasTrigger(node, Trigger::Error))))
      open.push_back(model.nodes[owner].scope);
    if (node.activity && node.activity->content && canBeLeftEarly(model, *node.activity))
      open.push_back(node.activity->content);
  }
  while (!open.empty()) {
    const ScopeIndex scope = open.back();
    open.pop_back();
    if (cuttable[scope]) continue;
    cuttable[scope] = true;
    for (const NodeIndex node : model.scopes[scope].nodes) {
      const std::optional<Activity>& activity = model.nodes[node].activity;
      if (activity && activity->content) open.push_back(activity->content);
    }
  }
  return cuttable;
}

/// Works backwards from where tokens can vanish or stay.
class Finishing {
 public:
  explicit Finishing(const ResolvedModel& model)
      : model_(model), needed_(model.nodes.size()), dependents_(model.nodes.size()), loopOf_(model.nodes.size()) {
    for (const std::vector<NodeIndex>& loop : components(successors(model))) {
      for (const NodeIndex node : loop) loopOf_[node] = loop.front();
    }
  }

  NodeSet endless(const Table<ScopeIndex, bool>& cuttable) {
    std::vector<NodeIndex> finishing;
    for (const NodeIndex node : model_.nodes.indices()) {
      if (!cuttable[model_.nodes[node].scope] && !mayStopAt(node)) listNeeds(node);
      if (needed_[node] == 0) finishing.push_back(node);
    }
    for (std::size_t done = 0; done < finishing.size(); ++done) {
      for (const NodeIndex before : dependents_[finishing[done]]) {
        if (needed_[before] > 0 && --needed_[before] == 0) finishing.push_back(before);
      }
    }
    NodeSet result(model_.nodes.size(), true);
    for (const NodeIndex node : finishing) result[node] = false;
    return result;
  }

 private:
  bool mayStopAt(NodeIndex index) const {
    const ResolvedNode& node = model_.nodes[index];
    if (node.kind != NodeKind::StartEvent && (node.wait.message || node.wait.signal || node.wait.condition))
      return true;
    if (node.activity) {
      const Activity& work = *node.activity;
      if (certainTimer(model_, node)) return false;
      return canBeLeftEarly(model_, work) || work.waitingTimeout || work.outputs || hasLimitedRoom(work);
    }
    // A join runs dry if it needs a token from outside its loop each time round.
    return node.kind == NodeKind::ParallelGateway && node.incoming.size() > 1 &&
           std::any_of(node.incoming.begin(), node.incoming.end(),
                       [&](FlowIndex flow) { return loopOf_[model_.flows[flow].source] != loopOf_[index]; });
  }

  void listNeeds(NodeIndex index) {
    const ResolvedNode& node = model_.nodes[index];
    const auto need = [&](NodeIndex next) {
      dependents_[next].push_back(index);
      ++needed_[index];
    };
    if (const NodeIndex timer = certainTimer(model_, node)) return need(timer);
    const std::vector<FlowIndex> flows = possibleFlows(model_, node);
    const auto isCertain = [&](FlowIndex flow) { return isUnconditional(model_.flows[flow]); };
    if (takesOneFlow(node) || (isGateway(node.kind) && std::none_of(flows.begin(), flows.end(), isCertain))) {
      const auto isOpen = [&](FlowIndex flow) { return !model_.flows[flow].condition || isCertain(flow); };
      // One branch that finishes is enough, and so is getting stuck.
      if (std::none_of(flows.begin(), flows.end(), isOpen)) return;
      for (const FlowIndex flow : flows) dependents_[model_.flows[flow].target].push_back(index);
      needed_[index] = 1;
      return;
    }
    for (const FlowIndex flow : flows) {
      if (isCertain(flow) && !model_.flows[flow].forEach) need(model_.flows[flow].target);
    }
    if (node.linkTarget) need(node.linkTarget);
    for (const NodeIndex receiver : receiversOf(node)) {
      if (startsProcess(model_, receiver)) need(receiver);
    }
  }

  const ResolvedModel& model_;
  Table<NodeIndex, std::size_t> needed_;  ///< How many more successors must finish for a node to finish.
  NodeLists dependents_;
  Table<NodeIndex, NodeIndex> loopOf_;
};

}  // namespace

NodeSet endlessNodes(const ResolvedModel& model) { return Finishing(model).endless(cuttableScopes(model)); }

std::vector<NodeIndex> selfStarters(const ResolvedModel& model) {
  const auto isSetOff = [](const ResolvedNode& node) {
    return node.kind == NodeKind::StartEvent && (node.wait.message || node.wait.signal);
  };
  std::vector<NodeIndex> starts;
  if (std::none_of(model.nodes.begin(), model.nodes.end(), isSetOff)) return starts;
  const NodeSet endless = Finishing(model).endless(Table<ScopeIndex, bool>(model.scopes.size(), false));
  for (const std::vector<NodeIndex>& ring : loopsAmong(consequences(model), endless)) {
    const auto start =
        std::find_if(ring.begin(), ring.end(), [&](NodeIndex node) { return isSetOff(model.nodes[node]); });
    if (start != ring.end()) starts.push_back(*start);
  }
  return starts;
}

bool arrivesForEver(const ResolvedModel& model, const Arrivals& arrivals) {
  if (arrivals.maxCount != unlimited || (arrivals.calendar && model.calendars[arrivals.calendar].weekly.empty()))
    return false;
  const auto isPositive = [](double rate) { return rate > 0; };
  return arrivals.recurrence ||
         (arrivals.ratesRepeat && std::any_of(arrivals.rates.begin(), arrivals.rates.end(), isPositive));
}

bool repeatsForEver(const ResolvedModel& model, const Activity& activity) {
  const bool loops = activity.loop == LoopType::TestAfter || activity.loop == LoopType::TestBefore;
  return loops && activity.loopMaximum == unlimited && !canBeLeftEarly(model, activity) && !activity.waitingTimeout &&
         (!activity.loopCondition || activity.loopCondition->constant() == 1.0);
}

}  // namespace dpmn
