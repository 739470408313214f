#include "exporters/simio/resources.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "exporters/network/traits.h"

namespace dpmn::simio {
namespace {

constexpr std::uint64_t mostRowsOfOneNeed = 100;
constexpr long gapBetweenMembers = 3;
constexpr std::string_view forProcessing = "SecondaryResourcesForProcessing";
constexpr std::string_view seizesBefore = "SecondaryResourceSeizesBeforeProcessing";

bool hasRange(const pn::Need& need) { return need.min < need.max; }

bool hasOverlappingNeeds(const pn::Block& block) {
  std::set<PoolIndex> seen;
  for (const pn::Need& need : block.needs) {
    for (const PoolIndex pool : need.pools) {
      if (!seen.insert(pool).second) return true;
    }
  }
  return false;
}

GroupRow rowFor(const std::string& name, bool isList) {
  if (isList) return {{"ResourceType", "FromList"}, {"ResourceListName", name}};
  return {{"ResourceName", name}};
}

}  // namespace

Resources::Resources(Site& site, bool ranksByPriority) : site_(site) {
  for (const pn::Pool& pool : site.network().pools) addPool(pool, ranksByPriority);
}

void Resources::addPool(const pn::Pool& pool, bool ranksByPriority) {
  const std::vector<std::string> names = resourcesOf(site_.network(), pool);
  const bool isList = names.size() > 1;
  if (isList) site_.facility().lists.push_back({pool.name, names});
  long dz = 0;
  for (const std::string& name : names) {
    Object& resource = site_.add("Resource", name, spotOf(pool.position, 0, std::exchange(dz, dz + gapBetweenMembers)));
    resource.set("InitialCapacity", std::to_string(isList ? 1 : pool.size));
    if (pool.onDuty) site_.follow(resource, pool.onDuty, isList ? 1 / static_cast<double>(pool.size) : 1);
    if (!ranksByPriority) continue;
    site_.relyOn("The RankingRule that serves the highest value first is spelled LargestValueFirst.");
    resource.set("RankingRule", "LargestValueFirst");
    resource.set("RankingExpression", "Entity.Priority");
  }

  if (pn::isEverPartlyOnDuty(site_.network(), pool)) {
    site_.approximate(pool.element, "When only some of its units go off duty, Simio chooses which ones.");
  }
  if (pool.held && pn::pausesWork(pool)) {
    site_.approximate(pool.element, "Work with units that were kept from an earlier step does not pause off duty.");
  }
}

const Resources::Supply& Resources::supplyOf(const std::vector<PoolIndex>& pools) {
  Supply& supply = supplies_[pools];
  if (!supply.name.empty()) return supply;
  for (const PoolIndex index : pools) {
    const pn::Pool& pool = site_.network().pools[index];
    const std::vector<std::string> resources = resourcesOf(site_.network(), pool);
    supply.resources.insert(supply.resources.end(), resources.begin(), resources.end());
    supply.allSingle = supply.allSingle && resources.size() == pool.size;
  }
  supply.isList = supply.resources.size() > 1;
  supply.name = site_.network().pools[pools.front()].name;
  if (pools.size() > 1) {
    supply.name = site_.claim(supply.name + " Or Others");
    site_.facility().lists.push_back({supply.name, supply.resources});
  }
  return supply;
}

void Resources::addRows(const pn::Block& block, Object& server, const std::string& group, const pn::Need& need,
                        const Amount& amount) {
  if (amount.most == 0) return;
  const Supply& supply = supplyOf(need.pools);
  const std::string skip = group.find("Releases") != std::string::npos ? "SkipReleaseCondition" : "SkipSeizeCondition";
  // A row takes units of one resource, or one unit each of several.
  const bool needsRowForEach = supply.isList && !supply.allSingle && amount.most > 1;
  if (needsRowForEach) site_.relyOn("Rows that name the same Object List are all met, from any of its members.");
  if (needsRowForEach && amount.most > mostRowsOfOneNeed) {
    site_.refuse(block.element, fmt::format("It takes more than {} units from a choice of pools.", mostRowsOfOneNeed));
  }
  const std::uint64_t rows = needsRowForEach ? std::min(amount.most, mostRowsOfOneNeed) : 1;
  for (std::uint64_t unit = 1; unit <= rows; ++unit) {
    GroupRow row = rowFor(supply.name, supply.isList);
    if (!needsRowForEach) {
      const std::string units = amount.formula.empty() ? std::to_string(amount.most) : amount.formula;
      row.push_back({supply.isList ? "NumberOfResources" : "UnitsPerResource", units});
    }
    if (!amount.formula.empty()) row.push_back({skip, fmt::format("{}<{}", bracketed(amount.formula), unit)});
    server.addRow(group, std::move(row));
  }
}

void Resources::seize(const pn::Block& block, Object& server) {
  const bool isService = block.kind == pn::BlockKind::Service;
  const std::string group(isService ? forProcessing : seizesBefore);
  for (const pn::Need& need : block.needs) addRows(block, server, group, need, {need.min});
  server.set(group + "MustSimultaneouslySeize", "True");
  if (isService) setOffShiftRule(block, server);

  for (const pn::Need& need : block.needs) {
    if (!hasRange(need)) continue;
    site_.approximate(block.element,
                      "It takes the units above its minimum in a second step, just after other tasks "
                      "that wait have had their turn.");
    const std::string free = sumOver(supplyOf(need.pools).resources, "{}.Capacity.Remaining");
    const Amount extra{need.max - need.min, fmt::format("Math.Min({},{})", need.max - need.min, free)};
    addRows(block, server, std::string(isService ? seizesBefore : "SecondaryResourceSeizesAfterProcessing"), need,
            extra);
  }
}

void Resources::setOffShiftRule(const pn::Block& block, Object& server) {
  std::set<ShiftEnd> rules;
  for (const pn::Need& need : block.needs) {
    for (const PoolIndex pool : need.pools) {
      if (site_.network().pools[pool].onDuty) rules.insert(site_.network().pools[pool].shiftEnd);
    }
  }
  if (rules.size() > 1) {
    site_.approximate(block.element, "A Server has one rule for the end of a shift, so all of its resources pause.");
  } else if (rules.contains(ShiftEnd::Finish)) {
    server.set(std::string(forProcessing) + "OffShiftRule", "FinishWorkAlreadyStarted");
  }
}

std::string Resources::owned(PoolIndex pool) const {
  site_.relyOn("Entity.SeizedResources.CapacityOwnedOf(Resource) gives the units that an entity holds.");
  return sumOver(resourcesOf(site_.network(), site_.network().pools[pool]),
                 "Entity.SeizedResources.CapacityOwnedOf({})");
}

void Resources::noteHoldings(const pn::Block& block, Formulas& formulas) {
  heldBefore_.clear();
  for (const pn::Need& need : block.needs) {
    const bool isLookedAt = hasRange(need) || (&need == &block.needs.front() && !block.durations.empty());
    if (!isLookedAt) continue;
    if (hasOverlappingNeeds(block)) {
      site_.approximate(block.element, "Its roles share a pool, and the units that they take are not told apart.");
    }
    for (const PoolIndex pool : need.pools) {
      if (site_.network().pools[pool].held) heldBefore_[pool] = formulas.keep(owned(pool));
    }
  }
}

std::string Resources::taken(PoolIndex pool) const {
  const auto before = heldBefore_.find(pool);
  return before == heldBefore_.end() ? owned(pool) : owned(pool) + '-' + before->second;
}

void Resources::countTaken(const pn::Block& block, Object& server, Formulas& formulas) {
  std::vector<std::string> counts;
  for (const pn::Need& need : block.needs) {
    counts.push_back(std::to_string(need.min));
    if (!hasRange(need)) continue;
    std::vector<std::string> parts;
    parts.reserve(need.pools.size());
    for (const PoolIndex pool : need.pools) parts.push_back(taken(pool));
    counts.back() = formulas.keep(sumOver(parts, "{}"));
    if (block.kind != pn::BlockKind::Service) continue;
    const Amount extra{need.max - need.min, fmt::format("{}-{}", counts.back(), need.min)};
    addRows(block, server, "SecondaryResourceReleasesAfterProcessing", need, extra);
  }
  formulas.setCounts(std::move(counts));
}

void Resources::releaseAll(PoolIndex pool, Object& server) {
  const Supply& supply = supplyOf({pool});
  releaseAllOf(supply.name, supply.isList, server);
}

void releaseAllOf(const std::string& name, bool isList, Object& server) {
  GroupRow row = rowFor(name, isList);
  row.push_back({"QuantityType", "All"});
  server.addRow("SecondaryResourceReleasesOnEntering", std::move(row));
}

}  // namespace dpmn::simio
