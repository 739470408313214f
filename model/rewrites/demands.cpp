#include "model/rewrites/demands.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace dpmn::rewriting {
namespace {

bool occursOnce(const ResolvedNode& node) {
  const std::optional<Arrivals>& arrivals = node.arrivals;
  return arrivals && !arrivals->batchSize && (arrivals->maxCount == 1 || arrivals->times.size() == 1);
}

class DemandFinder {
 public:
  DemandFinder(Draft& draft, const Survey& survey)
      : draft_(draft), model_(draft.source()), survey_(survey), byNode_(model_.nodes.size()) {}

  Demands find() {
    for (const FlowIndex flow : model_.flows.indices()) bindPaths(flow);
    for (const NodeIndex index : model_.nodes.indices()) {
      if (const auto& activity = model_.nodes[index].activity) addDemand(index, *activity);
    }
    for (const FlowIndex flow : model_.flows.indices()) handOver(flow);
    group();
    return std::move(result_);
  }

 private:
  /// A pool whose units each go with one path for the whole run is never waited for, and only gives the number of
  /// paths.
  void bindPaths(FlowIndex index) {
    const ResolvedFlow& flow = model_.flows[index];
    if (!flow.forEach || !flow.forEach->pool) return;
    const PoolIndex pool = flow.forEach->pool;
    const bool alone = hasOneSource_ && model_.nodes[flow.source].outgoing.size() == 1;
    if (!alone || !occursOnce(model_.nodes[flow.source]) || model_.pools[pool].size == unlimited) {
      draft_.refuse(index, "the number of its paths depends on which units are free");
    } else if (survey_.usedAttributes.contains(flow.forEach->attribute) || survey_.watchedPools.contains(pool)) {
      draft_.refuse(index, "expressions read the units that its paths hold");
    }
    pathPools_.insert(pool);
    replace(draft_.flow(index).properties, Key::ForEach, std::to_string(model_.pools[pool].size));
  }

  void addDemand(NodeIndex index, const Activity& activity) {
    Demand& demand = byNode_[index];
    demand.activity = index;
    for (const Role& role : activity.roles) {
      const PoolIndex poolIndex = role.pools.front();
      const ResolvedPool& pool = model_.pools[poolIndex];
      if (pathPools_.contains(poolIndex)) {
        if (role.max > 1 || survey_.afterFork[index])
          draft_.refuse(index, "it may need more than the unit that its path holds");
      } else if (pool.size != unlimited) {
        const auto [known, isNew] = stocks_.emplace(poolIndex, result_.stocks.size());
        if (isNew) result_.stocks.push_back({pool.name, "Pool", pool.size, poolIndex});
        demand.takes.push_back({known->second, role.min, std::min(role.max, pool.size)});
      }
    }
    if (activity.station && activity.station->capacity != unlimited) {
      const ResolvedNode& node = model_.nodes[index];
      demand.takes.push_back({result_.stocks.size()});
      result_.stocks.push_back({node.name.empty() ? node.id : node.name, "Station", activity.station->capacity, {}});
    }
    std::sort(demand.takes.begin(), demand.takes.end(), [](auto& a, auto& b) { return a.stock < b.stock; });
    demand.frees = demand.takes;
    needs_[index] = demand.takes;
  }

  void handOver(FlowIndex index) {
    const ResolvedFlow& flow = model_.flows[index];
    std::set<std::size_t> handed;
    for (const PoolIndex pool : flow.keep) {
      if (stocks_.contains(pool)) handed.insert(stocks_[pool]);
    }
    for (const Share& share : needs_[flow.target]) {
      if (flow.kind == FlowKind::Event && result_.stocks[share.stock].pool) handed.insert(share.stock);
    }
    const bool sure = model_.nodes[flow.source].outgoing.size() == 1 &&
                      model_.nodes[flow.target].incoming.size() == 1 && !flow.condition && !flow.probability &&
                      !flow.forEach;
    for (const std::size_t stock : handed) {
      const auto shareIn = [&](NodeIndex node) {
        const std::vector<Share>& shares = needs_[node];
        const auto found =
            std::find_if(shares.begin(), shares.end(), [&](auto& share) { return share.stock == stock; });
        return found == shares.end() ? Share{stock, 0, unlimited} : *found;
      };
      const Share share = shareIn(flow.source);
      if (!sure || share.min != share.max || share != shareIn(flow.target)) {
        return draft_.refuse(
            index, fmt::format("it hands on units of '{}', and is not the only, unconditional flow between two "
                               "activities that need the same number of them",
                               result_.stocks[stock].name));
      }
      std::erase(byNode_[flow.source].frees, share);
      std::erase(byNode_[flow.target].takes, share);
    }
  }

  void group() {
    std::vector<std::size_t> leader(result_.stocks.size());
    std::iota(leader.begin(), leader.end(), 0);
    const auto root = [&](std::size_t stock) {
      while (leader[stock] != stock) stock = leader[stock] = leader[leader[stock]];
      return stock;
    };
    for (const auto& [node, shares] : needs_) {
      for (const Share& share : shares) leader[root(share.stock)] = root(shares.front().stock);
    }
    std::map<std::size_t, std::size_t> positions;
    for (const Demand& demand : byNode_) {
      if (!demand.activity) continue;
      const std::vector<Share>& shares = needs_[demand.activity];
      const std::size_t next = result_.groups.size();
      const std::size_t position =
          shares.empty() ? next : positions.emplace(root(shares.front().stock), next).first->second;
      if (position == next) result_.groups.emplace_back();
      result_.groups[position].push_back(demand);
    }
  }

  Draft& draft_;
  const ResolvedModel& model_;
  const Survey& survey_;
  const bool hasOneSource_ = sourcesOf(model_).size() == 1;
  Demands result_;
  Table<NodeIndex, Demand> byNode_;
  std::map<NodeIndex, std::vector<Share>> needs_;
  std::map<PoolIndex, std::size_t> stocks_;
  std::set<PoolIndex> pathPools_;
};

}  // namespace

Demands findDemands(Draft& draft, const Survey& survey) { return DemandFinder(draft, survey).find(); }

std::uint64_t serversOf(const Demand& demand, const Demands& demands) {
  if (demand.takes.empty() || demand.takes != demand.frees) return 0;
  std::uint64_t servers = unlimited;
  for (const Share& share : demand.takes) {
    servers = std::min(servers, share.min == share.max ? demands.stocks[share.stock].size / share.min : 0);
  }
  return servers;
}

}  // namespace dpmn::rewriting
