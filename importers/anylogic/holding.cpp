#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"

namespace dpmn::alp {
namespace {

/// The copies that a Split makes hold nothing.
bool carriesCopy(const pn::Block& block, const pn::Link& exit) {
  return block.kind == pn::BlockKind::Split && &exit != &block.exits.front();
}

/// The model can only follow units that an agent holds on every way to a block alike, and frees before its end.
void checkWaysAgree(Reading& reading) {
  const pn::Network& network = reading.network;
  using Held = std::multiset<PoolIndex>;
  Table<pn::BlockIndex, std::optional<Held>> onEntry(network.blocks.size());
  std::vector<pn::BlockIndex> open;
  std::set<pn::BlockIndex> refused;
  const auto reach = [&](pn::BlockIndex index, const Held& held) {
    const bool isSink = network.blocks[index].kind == pn::BlockKind::Sink;
    if (!onEntry[index]) open.push_back(index);
    const bool differs = onEntry[index].value_or(held) != held;
    if (!onEntry[index]) onEntry[index] = held;
    if ((!differs && (!isSink || held.empty())) || !refused.insert(index).second) return;
    Parameters(reading, *reading.owners[index])
        .refuse(isSink ? "agents reach it that still hold units; release them first"
                       : "agents reach it with different units, depending on their way; release them before it");
  };
  for (const pn::BlockIndex index : network.blocks.indices()) {
    if (network.blocks[index].kind == pn::BlockKind::Source) reach(index, {});
  }
  while (!open.empty()) {
    const pn::Block& block = network.blocks[open.back()];
    Held held = onEntry[open.back()].value_or(Held());
    open.pop_back();
    if (block.timeout) reach(block.timeoutExit.target, held);
    if (block.kind == pn::BlockKind::Seize) {
      for (const pn::Need& need : block.needs) held.insert(need.pools.begin(), need.pools.end());
    }
    for (const PoolIndex pool : block.releases) held.erase(pool);
    for (const pn::Link& exit : block.exits) reach(exit.target, carriesCopy(block, exit) ? Held() : held);
  }
}

/// The Release blocks at which the units that a Seize has taken from a pool are first given back.
std::vector<pn::BlockIndex> releasesAfter(const pn::Network& network, pn::BlockIndex seize, PoolIndex pool) {
  std::vector<pn::BlockIndex> releases;
  std::set<pn::BlockIndex> seen;
  for (std::vector<pn::BlockIndex> open = {seize}; !open.empty();) {
    const pn::BlockIndex index = open.back();
    open.pop_back();
    if (!seen.insert(index).second) continue;
    const pn::Block& block = network.blocks[index];
    if (std::ranges::count(block.releases, pool) > 0) {
      releases.push_back(index);
      continue;
    }
    if (block.timeout && index != seize) open.push_back(block.timeoutExit.target);
    for (const pn::Link& exit : block.exits) {
      if (!carriesCopy(block, exit)) open.push_back(exit.target);
    }
  }
  return releases;
}

/// A Release that names Seize blocks is read as one that names their pools, so no other Seize may have drawn on those.
void checkReleasesOf(Reading& reading, pn::BlockIndex seize, PoolIndex pool) {
  for (const pn::BlockIndex release : releasesAfter(reading.network, seize, pool)) {
    const std::vector<pn::BlockIndex>& named = reading.extras[release].releasedSeizes;
    if (named.empty() || std::ranges::count(named, seize) > 0) continue;
    Parameters(reading, *reading.owners[release])
        .refuse(fmt::format("it frees some units of '{}' but not those that '{}' took; free them all at one block",
                            reading.network.pools[pool].name, reading.owners[seize]->name));
  }
}

}  // namespace

void checkHolding(Reading& reading) {
  checkWaysAgree(reading);
  if (std::ranges::all_of(reading.extras, [](const Extras& extras) { return extras.releasedSeizes.empty(); })) return;
  for (const pn::BlockIndex index : reading.network.blocks.indices()) {
    const pn::Block& block = reading.network.blocks[index];
    if (block.kind != pn::BlockKind::Seize) continue;
    for (const pn::Need& need : block.needs) {
      for (const PoolIndex pool : need.pools) checkReleasesOf(reading, index, pool);
    }
  }
}

}  // namespace dpmn::alp
