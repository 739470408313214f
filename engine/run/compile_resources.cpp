#include <algorithm>
#include <map>
#include <tuple>

#include "engine/run/work.h"

namespace dpmn::run {
namespace {

void addGroups(Run& run, Pool& pool, const std::vector<UnitGroup>& groups) {
  pool.groups.resize(groups.size());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    Group& group = pool.groups[i];
    group.pool = &pool;
    group.source = groups[i];
    pool.endless = pool.endless || groups[i].size == unlimited;
    if (!groups[i].calendar) continue;
    Shift& shift = run.shifts[groups[i].calendar.value];
    group.shift = &shift;
    shift.groups.push_back(&group);
    pool.plain = false;
    run.unitsCanStop = true;
  }
}

void compilePool(Run& run, PoolIndex index) {
  const ResolvedPool& source = run.model.pools[index];
  Pool& pool = run.pools[index.value];
  pool.index = index;
  pool.bookOffDuty = source.bookOffDuty;
  pool.finishesWork = source.shiftEnd == ShiftEnd::Finish;
  pool.costPerUse = source.costPerUse;
  pool.timeToFailure = run.terms.compile(source.timeToFailure, {&source, Key::TimeToFailure});
  pool.timeToRepair = run.terms.compile(source.timeToRepair, {&source, Key::TimeToRepair});
  addGroups(run, pool, source.groups);
  pool.seats = pool.endless ? 1 : source.maxParallel;
  if (pool.timeToFailure) run.unitsCanStop = true;
  if (pool.timeToFailure || pool.seats > 1) pool.plain = false;
  if (pool.bookOffDuty) run.startsCanWait = true;
}

Pool& addHiddenPool(Run& run, std::uint64_t size, double costPerHour) {
  Pool& pool = run.pools.emplace_back(run.memory);
  UnitGroup group;
  group.size = size;
  group.costPerHour = costPerHour;
  addGroups(run, pool, {group});
  return pool;
}

std::vector<Need> needsOf(Run& run, Node& node) {
  const Activity& activity = *node.source->activity;
  std::vector<Need> needs;
  const auto addNeed = [&](std::uint64_t min, std::uint64_t max) {
    needs.push_back({min, max, static_cast<std::uint32_t>(needs.size()), {}});
  };
  const auto addChoice = [&](Pool& pool) {
    if (pool.activities.empty() || pool.activities.back() != &node) pool.activities.push_back(&node);
    needs.back().choices.push_back({&pool, static_cast<std::uint32_t>(node.columns.size())});
    node.columns.push_back(static_cast<std::uint32_t>(pool.activities.size() - 1));
    if (pool.endless && needs.back().max == unlimited) needs.back().max = needs.back().min;
    if (pool.costPerUse != 0) node.specialStart = true;
    // A sub-process lends its units to the tasks within it.
    if (activity.content && pool.index) {
      pool.plain = false;
      run.lends = true;
    }
  };
  for (const Role& role : activity.roles) {
    addNeed(role.min, role.max);
    for (const PoolIndex pool : role.pools) addChoice(run.pools[pool.value]);
  }
  if (activity.station) {
    const auto [capacity, buffer] = *activity.station;
    Station& station = *(node.station = &run.stations.emplace_back());
    station.room = capacity == unlimited || buffer == unlimited ? unlimited : capacity + buffer;
    station.slots = &addHiddenPool(run, capacity, 0);
    station.slots->station = &station;
    addNeed(1, 1);
    addChoice(*station.slots);
  }
  if (activity.costPerHour != 0) {
    addNeed(1, 1);
    addChoice(addHiddenPool(run, unlimited, activity.costPerHour));
  }
  return needs;
}

void assignQueues(Run& run) {
  using Demand = std::vector<std::tuple<std::uint64_t, std::uint64_t, std::uint32_t, const Pool*>>;
  std::map<std::tuple<Demand, Selection, Preemption>, Queue*> byDemand;
  for (Node& node : run.nodes) {
    if (!node.source->activity) continue;
    const Activity& activity = *node.source->activity;
    std::vector<Need> needs = needsOf(run, node);
    Demand demand;
    for (const Need& need : needs) {
      for (const Choice& choice : need.choices) demand.emplace_back(need.min, need.max, need.role, choice.pool);
    }
    Queue*& queue = byDemand[{std::move(demand), activity.selection, activity.preempt}];
    if (!queue) {
      queue = &run.queues.emplace_back();
      queue->needs = std::move(needs);
      queue->selection = activity.selection;
      queue->preempt = activity.preempt;
      registerQueue(*queue);
    }
    node.queue = queue;
    std::copy_n(node.columns.begin(), std::min(node.columns.size(), inlineChoices), node.firstColumns.begin());
    if (node.priority) queue->tasks.ranked = true;
  }
  // A suspended task goes back to its old place, which only a ranked line can give it.
  if (std::any_of(run.queues.begin(), run.queues.end(),
                  [](const Queue& q) { return q.preempt == Preemption::Suspend; })) {
    for (Queue& queue : run.queues) queue.tasks.ranked = true;
  }
}

/// Adds a pool to those carried along a flow, and along the flows that lead to it through gateways.
void carryBack(Run& run, const Table<FlowIndex, Flow*>& flows, Flow& last, Pool& pool) {
  pool.plain = false;
  run.lends = true;
  std::vector<Flow*> open = {&last};
  while (!open.empty()) {
    Flow& flow = *open.back();
    open.pop_back();
    if (std::find(flow.carried.begin(), flow.carried.end(), &pool) != flow.carried.end()) continue;
    flow.carried.push_back(&pool);
    Node& from = run.nodes[flow.source->source];
    from.carries = true;
    if (!isGateway(from.source->kind)) continue;
    for (const FlowIndex before : from.source->incoming) open.push_back(flows[before]);
  }
}

void planHandovers(Run& run) {
  Table<FlowIndex, Flow*> flows(run.flows.size());
  for (Flow& flow : run.flows) flows[flow.index] = &flow;
  for (Flow& flow : run.flows) {
    const ResolvedFlow& source = *flow.source;
    for (const PoolIndex pool : source.keep) carryBack(run, flows, flow, run.pools[pool.value]);
    if (source.forEach && source.forEach->pool) {
      run.pools[source.forEach->pool.value].plain = false;
      run.lends = true;
    }
    const std::optional<Activity>& next = flow.target->source->activity;
    if (source.kind != FlowKind::Event || !next) continue;
    for (const Role& role : next->roles) {
      for (const PoolIndex pool : role.pools) carryBack(run, flows, flow, run.pools[pool.value]);
    }
  }
}

}  // namespace

void compileResources(Run& run) {
  for (const PoolIndex index : run.model.pools.indices()) compilePool(run, index);
  assignQueues(run);
  planHandovers(run);
  for (Pool& pool : run.pools) {
    for (Group& group : pool.groups) group.work.resize(pool.activities.size());
  }
  for (Node& node : run.nodes) {
    if (!node.queue) continue;
    node.specialEnqueue = run.lends || !run.stations.empty() || node.priority || node.source->activity->batching;
  }
  if (run.model.nextMoment > 0) run.startsCanWait = true;
}

}  // namespace dpmn::run
