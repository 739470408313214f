#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "exporters/anylogic/translation.h"
#include "exporters/network/traits.h"

namespace dpmn::anylogic {
namespace {

/// A resource set names a pool once for each unit, and the code of a Java method is limited to 64 KiB.
constexpr std::uint64_t mostUnitsInSets = 5000;

void setShifts(Translation& translation, const pn::Pool& pool, LibraryBlock& block) {
  pn::FidelityReport& fidelity = translation.network.fidelity;
  block.add("capacityDefinitionType", "self.CAPACITY_SCHEDULE");
  block.add("capacitySchedule", scheduleName(translation, pool.onDuty, Schedule::Values::Units));
  // The end of a shift is a task like any other, and has to outrank all work.
  if (translation.hasPriorities) block.add("endOfShiftTaskPriority", "Double.MAX_VALUE");
  block.add("endOfShiftTaskMayPreemptOtherTasks", pn::pausesWork(pool) ? "true" : "false");
  fidelity.relyOn(pn::pausesWork(pool)
                      ? "At the end of a shift, work with the policy \"wait for original resource\" pauses, and "
                        "it resumes with the time that was left."
                      : "A unit whose end of shift may not preempt finishes its work and then leaves.");
  fidelity.relyOn("`utilization()` of a pool with a schedule counts only the time on duty.");
  if (pn::isEverPartlyOnDuty(translation.network, pool)) {
    fidelity.amend(pool.element, pn::Fidelity::Approximate,
                   "When only some units go off duty, AnyLogic chooses which; in the source they are always the same.");
  }
}

/// The pools whose sizes have gone into the flowchart: into its resource sets, or its numbers of paths.
std::unordered_set<std::string_view> poolsOfFixedSize(const ResolvedModel& source) {
  std::unordered_set<std::string_view> names;
  for (const ResolvedFlow& flow : source.flows) {
    if (flow.forEach && flow.forEach->pool) names.insert(source.pools[flow.forEach->pool].name);
  }
  for (const ResolvedNode& node : source.nodes) {
    if (!node.activity) continue;
    for (const Role& role : node.activity->roles) {
      if (role.min == role.max && (role.pools.size() == 1 || role.min == 1)) continue;
      for (const PoolIndex pool : role.pools) names.insert(source.pools[pool].name);
    }
  }
  return names;
}

/// A parameter, so that the replicated experiment can vary it.
std::string sizeParameter(Translation& translation, const pn::Pool& pool) {
  std::string name = translation.network.names.claim(pool.name + " size");
  translation.project.main.fields.push_back({{name}, Field::Kind::Parameter, "int", std::to_string(pool.size)});
  return name;
}

std::string resourceSetsCode(pn::Network& network, const pn::Block& source) {
  const std::vector<pn::ResourceSet> sets = pn::resourceSets(network, source.needs);
  if (sets.size() > 1) network.fidelity.relyOn("Of several resource sets that are free, the first is taken.");
  std::string code = "{";
  std::uint64_t listed = 0;
  for (const pn::ResourceSet& set : sets) {
    std::string units;
    for (const pn::ResourceSet::Part& part : set.parts) {
      for (std::uint64_t i = 0; i < part.units && ++listed <= mostUnitsInSets; ++i) {
        units += (units.empty() ? "" : ", ") + network.pools[part.pool].name;
      }
    }
    code += fmt::format("{}\n  {{ {} }}", &set == &sets.front() ? "" : ",", units);
    if (listed <= mostUnitsInSets) continue;
    network.fidelity.amend(source.element, pn::Fidelity::Unsupported,
                           fmt::format("Its resource sets would list more than {} units; the rest are left out. Take "
                                       "the units from one pool, or narrow the range.",
                                       mostUnitsInSets));
    break;
  }
  return code + "\n}";
}

}  // namespace

void addPools(Translation& translation) {
  const std::unordered_set<std::string_view> fixed = poolsOfFixedSize(translation.source);
  for (const pn::Pool& pool : translation.network.pools) {
    LibraryBlock block;
    block.type = BlockType::ResourcePool;
    block.name = pool.name;
    const std::string& known = pool.member.empty() ? pool.element : pool.member;
    block.description = pool.ofStation || known == pool.name ? "" : known;
    constexpr Spot above = {-5, -15};
    block.label = above;
    // Static units take no time to go home.
    block.add("type", "self.RESOURCE_STATIC");
    if (pool.onDuty) {
      setShifts(translation, pool, block);
    } else if (pool.ofStation || !pool.member.empty() || fixed.contains(pool.element)) {
      block.add("capacity", std::to_string(pool.size));
    } else {
      block.add("capacity", sizeParameter(translation, pool));
    }
    translation.project.blocks.push_back(std::move(block));
    if (!pool.members.empty()) {
      translation.network.fidelity.amend(pool.element, pn::Fidelity::Exact,
                                         "Its units have no names, and no figures of their own are printed.");
    }
    if (pool.held) {
      translation.network.fidelity.amend(pool.element, pn::Fidelity::Exact,
                                         "No utilization is printed: AnyLogic counts a unit that is kept as busy.");
    }
  }
}

void setNeeds(Translation& translation, const pn::Block& source, LibraryBlock& block) {
  pn::Network& network = translation.network;
  const pn::Need& first = source.needs.front();
  if (source.needs.size() == 1 && first.pools.size() == 1 && first.min == first.max) {
    block.add("seizeFromOnePool", "true");
    block.add("resourcePool", network.pools[first.pools.front()].name);
    if (first.min != 1) block.add("resourceQuantity", std::to_string(first.min));
  } else {
    block.add("resourceSets", resourceSetsCode(network, source));
  }
  if (source.needs.size() > 1 || first.min > 1) {
    network.fidelity.relyOn(
        "A task that waits for a whole set of units keeps none of them from other tasks meanwhile.");
  }
  network.fidelity.relyOn("Tasks of equal priority get a pool's units by longest wait, across all blocks.");
  block.add("maximumCapacity", "true");
  if (source.priority) block.add("priority", translation.java.number(*source.priority));

  // Work that gives way to the end of a shift would also give way to any task of higher priority.
  if (translation.hasShiftsThatPause) block.add("taskMayPreemptOtherTasks", "false");
  const auto needPauses = [&](const pn::Need& need) {
    return std::ranges::any_of(need.pools, [&](PoolIndex pool) { return pn::pausesWork(network.pools[pool]); });
  };
  if (std::ranges::any_of(source.needs, needPauses)) {
    block.add("taskPreemptionPolicy", "self.PP_WAIT_FOR_ORIGINAL_RESOURCE");
  }
}

}  // namespace dpmn::anylogic
