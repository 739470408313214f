#include <fmt/format.h>

#include <algorithm>

#include "model/rewrites/rewrites.h"
#include "model/rewrites/rules.h"
#include "model/rewrites/survey.h"
#include "model/roles.h"

namespace dpmn {
namespace rewriting {
namespace {

class StationMaker {
 public:
  explicit StationMaker(Draft& draft)
      : draft_(draft), model_(draft.source()), survey_(model_), uses_(model_.pools.size()) {
    std::vector<NodeIndex> afterTasks;
    for (const NodeIndex index : model_.nodes.indices()) {
      const ResolvedNode& node = model_.nodes[index];
      if (!node.activity) continue;
      for (const Role& role : node.activity->roles) {
        for (const PoolIndex pool : role.pools) ++uses_[pool];
      }
      const std::vector<NodeIndex>& next = survey_.consequences[index];
      if (!node.activity->station) afterTasks.insert(afterTasks.end(), next.begin(), next.end());
    }
    afterPlainTask_ = reachableFrom(survey_.consequences, afterTasks);
    for (const ResolvedFlow& flow : model_.flows) {
      if (flow.forEach && flow.forEach->pool) pathPools_.insert(flow.forEach->pool);
      for (const PoolIndex pool : flow.keep) ++uses_[pool];
    }
    for (const ResolvedPool& pool : model_.pools) {
      for (const PoolIndex other : pool.alternatives) ++uses_[other];
    }
  }

  void make() {
    for (const FlowIndex flow : model_.flows.indices()) makeProcessingFlow(flow);
    for (const NodeIndex index : model_.nodes.indices()) {
      const ResolvedNode& node = model_.nodes[index];
      if (node.kind == NodeKind::Task && node.activity) makeStation(index, *node.activity);
      addExit(index);
    }
    std::erase_if(draft_.model().pools, [&](const Pool& pool) { return absorbed_.contains(pool.name); });
  }

 private:
  /// An event arrow hands resources on. A processing flow does the same by keeping them.
  void makeProcessingFlow(FlowIndex index) {
    const ResolvedFlow& flow = model_.flows[index];
    const ResolvedNode& target = model_.nodes[flow.target];
    if (flow.forEach || (target.kind != NodeKind::Task && target.kind != NodeKind::EndEvent)) return;
    Properties& properties = draft_.flow(index).properties;
    replace(properties, Key::Kind, "processing");
    if (flow.kind != FlowKind::Event || !target.activity) return;
    std::set<PoolIndex> needed;
    for (const Role& role : target.activity->roles) needed.insert(role.pools.begin(), role.pools.end());
    std::erase_if(needed, [&](PoolIndex pool) { return pathPools_.contains(pool); });
    if (needed.empty()) return;
    const std::optional<Activity>& before = model_.nodes[flow.source].activity;
    if (!before)
      return draft_.refuse(
          index, "it hands resources on across a gateway or event; use keep on the flow that leaves the activity");
    std::vector<std::string> kept = parseNames(properties.text(Key::Keep));
    for (const Role& role : before->roles) {
      if (std::any_of(role.pools.begin(), role.pools.end(), [&](PoolIndex pool) { return needed.contains(pool); }))
        kept.push_back(role.name);
    }
    replace(properties, Key::Keep, joinNames(kept));
  }

  /// Whether the role's pool is nothing but a number of places that only this activity uses.
  bool isMereCapacity(const Role& role) const {
    if (role.pools.size() != 1 || role.min != 1 || role.max != 1) return false;
    const PoolIndex index = role.pools.front();
    const ResolvedPool& pool = model_.pools[index];
    const auto isPlain = [&](const UnitGroup& group) { return !group.calendar && group.costPerHour == 0; };
    return uses_[index] == 1 && !pathPools_.contains(index) && !survey_.watchedPools.contains(index) && pool.size > 0 &&
           pool.size != unlimited && !pool.timeToFailure && pool.maxParallel == 1 && pool.costPerUse == 0 &&
           std::all_of(pool.groups.begin(), pool.groups.end(), isPlain);
  }

  bool readsItsRoles(NodeIndex index, const Activity& activity) const {
    bool reads = !activity.durations.empty() || activity.batching || activity.preempt != Preemption::None;
    forEachPart(model_, index,
                [&](const Expression& part) { reads |= part.op == Op::Count || part.op == Op::Allocated; });
    return reads;
  }

  void makeStation(NodeIndex index, const Activity& activity) {
    if (activity.station) {
      if (activity.station->inputBuffer != unlimited && afterPlainTask_[index]) {
        draft_.refuse(index, "its full buffer turns away what comes from an activity, but would block a station");
      }
      return;
    }
    Properties& properties = draft_.node(index).properties;
    replace(properties, Key::Capacity, "unlimited");
    std::vector<RoleText> roles = parseRoles(properties.text(Key::Resources));
    const auto own =
        std::find_if(activity.roles.begin(), activity.roles.end(), [&](auto& role) { return isMereCapacity(role); });
    if (own == activity.roles.end() || roles.size() != activity.roles.size() || readsItsRoles(index, activity)) return;
    const ResolvedPool& pool = model_.pools[own->pools.front()];
    roles.erase(roles.begin() + (own - activity.roles.begin()));
    replace(properties, Key::Resources, roles.empty() ? "" : toString(roles));
    replace(properties, Key::Capacity, std::to_string(pool.size));
    absorbed_.insert(pool.name);
    for (const UnitGroup& group : pool.groups) absorbed_.insert(group.member);
  }

  /// A path ends at a node that has no flow, or only flows that may not be taken.
  void addExit(NodeIndex index) {
    const ResolvedNode& node = model_.nodes[index];
    Node& last = draft_.node(index);
    const SubProcessType around = model_.scopes[node.scope].type;
    const bool offPath = last.forCompensation || !last.compensatedBy.empty() || node.linkTarget ||
                         last.subProcessType == SubProcessType::Event || isAdHoc(around);
    const auto isSure = [&](FlowIndex flow) {
      return model_.flows[flow].isDefault || (!model_.flows[flow].condition && !model_.flows[flow].probability);
    };
    if (offPath || node.kind == NodeKind::EndEvent || (isGateway(node.kind) && !node.outgoing.empty())) return;
    if (std::any_of(node.outgoing.begin(), node.outgoing.end(), isSure)) return;
    Flow& flow = draft_.addFlow(last, draft_.addNode(last, "Exit", NodeKind::EndEvent));
    replace(flow.properties, Key::Kind, "processing");
    if (!node.outgoing.empty()) last.defaultFlow = flow.id;
  }

  Draft& draft_;
  const ResolvedModel& model_;
  const Survey survey_;
  Table<PoolIndex, int> uses_;
  NodeSet afterPlainTask_;
  std::set<PoolIndex> pathPools_;
  std::set<std::string> absorbed_;
};

}  // namespace
}  // namespace rewriting

std::optional<Model> toProcessingNetwork(const Model& model, Diagnostics& diagnostics, const Limits& limits) {
  rewriting::Draft draft(model, "a processing network", diagnostics, limits);
  if (draft.refused()) return std::nullopt;
  const auto& nodes = draft.source().nodes;
  if (std::none_of(nodes.begin(), nodes.end(), [](const ResolvedNode& node) { return node.activity.has_value(); })) {
    draft.refuse({model.name, model.name, model.where}, fmt::format("process '{}'", model.name),
                 "it has no activity to make a station of");
  }
  rewriting::StationMaker(draft).make();
  return draft.finish();
}

}  // namespace dpmn
