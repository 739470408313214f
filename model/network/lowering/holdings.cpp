#include "model/network/lowering/holdings.h"

#include <algorithm>

namespace dpmn::pn {
namespace {

bool addWanted(Wanted& to, const Wanted& more) {
  bool grew = more.station && !to.station;
  to.station = to.station || more.station;
  for (const PoolIndex pool : more.pools) {
    if (std::ranges::find(to.pools, pool) != to.pools.end()) continue;
    to.pools.push_back(pool);
    grew = true;
  }
  return grew;
}

Wanted wantedByTarget(const Lowering& lowering, const ResolvedFlow& flow) {
  Wanted wanted;
  std::vector<PoolIndex> pools = flow.keep;
  if (const std::optional<Activity>& activity = lowering.source.nodes[flow.target].activity) {
    wanted.station = activity->station && activity->station->inputBuffer != unlimited;
    for (const Role& role : activity->roles) {
      if (flow.kind == FlowKind::Event) pools.insert(pools.end(), role.pools.begin(), role.pools.end());
    }
  }
  for (const PoolIndex pool : pools) addWanted(wanted, {lowering.pools.partsOf(pool)});
  return wanted;
}

std::vector<PoolIndex> poolsBeyond(const Holding& holding, const Holding& remaining) {
  std::vector<PoolIndex> pools;
  for (const Held& held : holding) {
    const auto stays = [&](const Held& other) {
      return other.kind == held.kind && other.need.pools == held.need.pools;
    };
    if (held.kind == Held::Kind::Borrowed || std::ranges::any_of(remaining, stays)) continue;
    pools.insert(pools.end(), held.need.pools.begin(), held.need.pools.end());
  }
  return pools;
}

}  // namespace

void findWanted(Lowering& lowering) {
  const ResolvedModel& source = lowering.source;
  lowering.wanted.resize(source.flows.size());
  std::vector<FlowIndex> grown;
  for (const FlowIndex flow : source.flows.indices()) {
    if (addWanted(lowering.wanted[flow], wantedByTarget(lowering, source.flows[flow]))) grown.push_back(flow);
  }
  while (!grown.empty()) {
    const FlowIndex flow = grown.back();
    grown.pop_back();
    const ResolvedNode& node = source.nodes[source.flows[flow].source];
    if (!isGateway(node.kind)) continue;
    for (const FlowIndex earlier : node.incoming) {
      if (addWanted(lowering.wanted[earlier], lowering.wanted[flow])) grown.push_back(earlier);
    }
  }
}

StationPools stationPools(Lowering& lowering, NodeIndex node) {
  const std::optional<Activity>& activity = lowering.source.nodes[node].activity;
  if (!activity || !activity->station || activity->station->capacity == unlimited) return {};
  const Station station = *activity->station;
  const auto add = [&](std::string_view suffix, std::uint64_t size) {
    Pool pool;
    pool.name = pool.label = lowering.origins[node].stem + std::string(suffix);
    pool.element = lowering.origins[node].element;
    pool.ofStation = true;
    pool.size = size;
    return lowering.network.pools.add(std::move(pool));
  };
  StationPools& pools = lowering.stations[node];
  if (pools.servers) return pools;
  pools.servers = add("_Servers", station.capacity);
  if (station.inputBuffer != unlimited) {
    pools.places = add("_Places", station.capacity + station.inputBuffer);
    lowering.network.pools[pools.places].held = true;
  }
  return pools;
}

bool meets(const Need& need, const std::vector<PoolIndex>& pools) {
  return std::ranges::find_first_of(need.pools, pools) != need.pools.end();
}

bool isWanted(const Held& held, const Wanted& wanted) {
  if (held.kind == Held::Kind::Station) return wanted.station;
  return held.kind != Held::Kind::Kept || held.pinned || meets(held.need, wanted.pools);
}

bool holdsStation(const Holding& holding) {
  return std::ranges::find(holding, Held::Kind::Station, &Held::kind) != holding.end();
}

Holding withoutStations(Holding holding) {
  std::erase_if(holding, [](const Held& held) { return held.kind == Held::Kind::Station; });
  return holding;
}

std::vector<std::uint64_t> keyOf(const Holding& holding) {
  std::vector<std::uint64_t> key;
  for (const Held& held : holding) {
    key.insert(key.end(), {static_cast<std::uint64_t>(held.kind), held.pinned ? 1U : 0U, held.need.min, held.need.max,
                           held.filled.count.index, held.need.pools.size()});
    for (const PoolIndex pool : held.need.pools) key.push_back(pool.value);
  }
  return key;
}

Holding pathUnits(const Holding& holding) {
  Holding units = holding;
  std::erase_if(units,
                [](const Held& held) { return held.kind == Held::Kind::Kept || held.kind == Held::Kind::Station; });
  return units;
}

Holding borrowed(const Holding& holding) {
  Holding units = pathUnits(holding);
  for (Held& held : units) held.kind = Held::Kind::Borrowed;
  return units;
}

BlockIndex releaseDownTo(Lowering& lowering, const Site& site, const Holding& remaining, BlockIndex next) {
  if (site.holding.empty()) return next;
  const std::vector<PoolIndex> pools = poolsBeyond(site.holding, remaining);
  for (const Held& held : remaining) {
    if (held.kind != Held::Kind::Borrowed && meets(held.need, pools)) {
      lowering.remarks.approximate(lowering.node(site).id,
                                   "It frees some units of a pool and keeps others; the view frees them all.");
    }
  }
  return lowering.at(site).release(pools, next);
}

BlockIndex releaseEarly(Lowering& lowering, const Site& site, const Holding& remaining, BlockIndex next) {
  if (!poolsBeyond(site.holding, remaining).empty()) {
    lowering.remarks.approximate(lowering.node(site).id, "Units that should stay allocated are freed here.");
  }
  return releaseDownTo(lowering, site, remaining, next);
}

}  // namespace dpmn::pn
