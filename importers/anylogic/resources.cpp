#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"
#include "importers/anylogic/resource_sets.h"
#include "model/expressions/analysis.h"
#include "model/network/schedules.h"

namespace dpmn::alp {
namespace {

constexpr double usualEndOfShiftPriority = 100;

PoolIndex poolNamed(Reading& reading, const Java& code) {
  const auto pool = reading.java.pools.find(reading.java.elementName(code));
  if (pool == reading.java.pools.end()) cannotRead(code);
  return pool->second;
}

const std::vector<Java>& itemsOf(const Java& code) {
  if (code.kind != Java::Kind::List) cannotRead(code);
  return code.parts;
}

std::vector<PoolIndex> poolsNamed(Reading& reading, const Java& list) {
  std::vector<PoolIndex> pools;
  for (const Java& item : itemsOf(list)) pools.push_back(poolNamed(reading, item));
  return pools;
}

void readShifts(Reading& reading, Parameters& parameters, bool isOnOff, pn::Pool& pool) {
  const auto unitsOn = static_cast<double>(isOnOff ? parameters.count("capacityOnValue", 1) : 1);
  parameters.with(isOnOff ? "capacityScheduleOnOff" : "capacitySchedule", "null", [&](const Java& name) {
    pool.onDuty = readSchedule(reading, name);
    pn::Schedule& schedule = reading.network.schedules[pool.onDuty];
    for (pn::Schedule::Step& step : schedule.steps) step.value *= unitsOn;
    constexpr double mostUnits = 1e18;
    pool.size = static_cast<std::uint64_t>(std::min(pn::highestValue(schedule), mostUnits));
  });
}

/// Whether work gives way to the end of a shift is said by the blocks in AnyLogic, and by the pool here.
void settleShiftEnd(Reading& reading, pn::Pool& pool, const std::vector<pn::BlockIndex>& users) {
  Parameters parameters(reading, reading.project.objects[reading.project.positions.at(pool.name)]);
  const double rank = parameters.constant("endOfShiftTaskPriority", usualEndOfShiftPriority);
  const auto pauses = [&](pn::BlockIndex user) { return reading.extras[user].pausesForShifts; };
  const auto outranksIt = [&](pn::BlockIndex user) {
    const OptionalExpression& priority = reading.network.blocks[user].priority;
    return rank < std::numeric_limits<double>::max() && (priority ? range(*priority).max : 0) >= rank;
  };
  const bool interrupts =
      parameters.flag("endOfShiftTaskMayPreemptOtherTasks", true) && std::ranges::any_of(users, pauses);
  pool.shiftEnd = interrupts ? ShiftEnd::Pause : ShiftEnd::Finish;
  if (interrupts && !std::ranges::all_of(users, pauses)) {
    parameters.refuse("some of its work pauses at the end of a shift and some does not; give all the same policy");
  }
  if (std::ranges::any_of(users, outranksIt)) {
    parameters.refuse("a task's priority may reach that of the end of a shift; raise endOfShiftTaskPriority");
  }
}

void refusePreemption(Reading& reading, const std::vector<pn::BlockIndex>& users) {
  const auto hasPriority = [&](pn::BlockIndex user) { return reading.network.blocks[user].priority.has_value(); };
  const auto givesWay = [&](pn::BlockIndex user) { return reading.extras[user].pausesForShifts; };
  if (std::ranges::none_of(users, hasPriority) || std::ranges::none_of(users, givesWay)) return;
  for (const pn::BlockIndex user : users) {
    if (!std::exchange(reading.extras[user].mayPreempt, false)) continue;
    Parameters(reading, *reading.owners[user]).refuse("it may preempt other tasks by priority, which is not read");
  }
}

}  // namespace

void readPools(Reading& reading) {
  for (const Object& object : reading.project.objects) {
    if (!object.is("ResourcePool")) continue;
    Parameters parameters(reading, object);
    pn::Pool pool;
    pool.name = pool.element = object.name;
    const std::string definition = parameters.choice("capacityDefinitionType", "CAPACITY_DIRECT");
    if (definition == "CAPACITY_DIRECT") {
      pool.size = parameters.count("capacity", 1);
    } else if (definition == "CAPACITY_SCHEDULE" || definition == "CAPACITY_SCHEDULE_ON_OFF") {
      readShifts(reading, parameters, definition.ends_with("ON_OFF"), pool);
    } else {
      parameters.refuse(fmt::format("its size is defined by {}; give a number or a schedule", definition));
    }
    // Units move only when they are sent, which is refused. The end of a shift is read once its tasks are known.
    for (const char* name :
         {"type", "downtimeSource", "endOfShiftTaskPriority", "endOfShiftTaskMayPreemptOtherTasks"}) {
      parameters.pass(name);
    }
    if (parameters.choice("endOfShiftTaskPreemptionPolicy", "PP_NO_PREEMPTION") != "PP_NO_PREEMPTION") {
      parameters.refuse("its units can be called back from the end of their shift, which is not read");
    }
    parameters.finish();
    reading.java.pools.emplace(object.name, reading.network.pools.add(std::move(pool)));
  }
}

std::vector<pn::Need> readNeeds(Reading& reading, Parameters& parameters) {
  std::vector<pn::Need> needs;
  if (parameters.flag("seizeFromOnePool", false)) {
    const std::uint64_t units = parameters.count("resourceQuantity", 1);
    parameters.with("resourcePool", "null", [&](const Java& name) {
      if (units > 0) needs = {{{poolNamed(reading, name)}, units, units}};
    });
  } else {
    parameters.with("resourceSets", "{{}}", [&](const Java& list) {
      std::vector<std::vector<PoolIndex>> sets;
      for (const Java& set : itemsOf(list)) sets.push_back(poolsNamed(reading, set));
      const auto found = sets.empty() ? std::vector<pn::Need>() : needsOfSets(reading.network, sets);
      if (!found) throw Unreadable("alternatives that are no choice of pools for each role, such as an empty set,");
      needs = *found;
    });
  }
  const bool takesSeveral = needs.size() > 1 || (needs.size() == 1 && needs[0].max > 1);
  if (parameters.choice("seizePolicy", "") == "SEIZE_UNITS_ONE_BY_ONE" && takesSeveral) {
    parameters.refuse("it takes its units one by one; here a task takes them all at once");
  }
  return needs;
}

void readReleases(Reading& reading, Parameters& parameters, pn::BlockIndex block) {
  std::vector<PoolIndex>& pools = reading.network.blocks[block].releases;
  const std::string mode = parameters.choice("releaseMode", "ALL");
  if (mode == "ALL") {
    for (const PoolIndex pool : reading.network.pools.indices()) pools.push_back(pool);
  } else if (mode == "ALL_FROM_POOLS") {
    parameters.with("resources", "{}", [&](const Java& list) { pools = poolsNamed(reading, list); });
  } else if (mode == "ALL_FROM_SEIZES") {
    parameters.with("seizeBlocks", "{}", [&](const Java& list) {
      for (const Java& name : itemsOf(list)) {
        const auto seize = reading.project.positions.find(reading.java.elementName(name));
        if (seize == reading.project.positions.end()) cannotRead(name);
        reading.extras[block].releasedSeizes.emplace_back(seize->second);
        for (const pn::Need& need : reading.network.blocks[pn::BlockIndex(seize->second)].needs) {
          pools.insert(pools.end(), need.pools.begin(), need.pools.end());
        }
      }
    });
  } else {
    parameters.refuse(fmt::format("it releases by {}; release all units, or all of some pools or Seize blocks", mode));
  }
}

void settleResources(Reading& reading) {
  Table<PoolIndex, std::vector<pn::BlockIndex>> users(reading.network.pools.size());
  for (const pn::BlockIndex index : reading.network.blocks.indices()) {
    for (const pn::Need& need : reading.network.blocks[index].needs) {
      for (const PoolIndex pool : need.pools) users[pool].push_back(index);
    }
  }
  for (const PoolIndex index : reading.network.pools.indices()) {
    if (reading.network.pools[index].onDuty) settleShiftEnd(reading, reading.network.pools[index], users[index]);
    refusePreemption(reading, users[index]);
  }
}

}  // namespace dpmn::alp
