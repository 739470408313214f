#include "model/rewrites/obstacles.h"

#include <fmt/format.h>

#include <algorithm>

namespace dpmn::rewriting {
namespace {

/// Empty if nothing is in the way.
std::string_view obstacleOf(const ResolvedPool& pool) {
  if (std::any_of(pool.groups.begin(), pool.groups.end(),
                  [](const UnitGroup& group) { return bool(group.calendar); })) {
    return "has duty hours";
  }
  if (pool.timeToFailure) return "can fail";
  return pool.maxParallel > 1 ? "serves several activities at once" : "";
}

std::string obstacleOf(const ResolvedModel& model, const Role& role) {
  if (role.pools.size() != 1) return fmt::format("its role '{}' draws on several pools", role.name);
  const ResolvedPool& pool = model.pools[role.pools.front()];
  if (const std::string_view why = obstacleOf(pool); !why.empty())
    return fmt::format("its pool '{}' {}", pool.name, why);
  if (role.min == 0) return fmt::format("its role '{}' is optional", role.name);
  if (role.min > pool.size) return fmt::format("it needs more units than the pool '{}' has", pool.name);
  return pool.size == unlimited && role.max == unlimited ? "it takes all units of an unlimited pool" : "";
}

std::string obstacleOf(const ResolvedModel& model, NodeIndex index, const Activity& activity, const Survey& survey) {
  const ResolvedNode& node = model.nodes[index];
  if (node.kind != NodeKind::Task) return "it has content of its own; run it as one task with asTask = true";
  if (activity.loop != LoopType::None) return "it repeats; draw the loop with a gateway";
  if (!activity.boundaryEvents.empty())
    return "a boundary event can cancel it, and a scheduled event cannot be cancelled";
  if (activity.preempt != Preemption::None) return "it preempts other work, and a scheduled event cannot be cancelled";
  if (activity.compensationHandler) return "it can be compensated";
  if (activity.batching) return "its tasks are batched";
  if (activity.outputs) return "it has several outputs; use a flow with forEach";
  if (!activity.durations.empty()) return "its duration depends on the pool that serves it";
  if (node.wait.message) return "it waits for a message; put a catch event before it";

  if (activity.station && activity.station->inputBuffer != unlimited && survey.afterStation[index]) {
    return "its full buffer blocks the station before it";
  }
  std::set<PoolIndex> pools;
  for (const Role& role : activity.roles) {
    if (std::string why = obstacleOf(model, role); !why.empty()) return why;
    if (!pools.insert(role.pools.front()).second) return "two of its roles draw on one pool";
  }
  return "";
}

}  // namespace

void refuseObstacles(Draft& draft, const Survey& survey) {
  const ResolvedModel& model = draft.source();
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    if (endsScope(node) && (survey.afterFork[index] || survey.onPaths[index])) {
      draft.refuse(index, "it cancels the other work of its case, and a scheduled event cannot be cancelled");
    }
    if (!node.activity) continue;
    if (const std::string why = obstacleOf(model, index, *node.activity, survey); !why.empty())
      draft.refuse(index, why);
  }
}

}  // namespace dpmn::rewriting
