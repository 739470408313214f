#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "exporters/jaamsim/printer.h"
#include "exporters/network/traits.h"
#include "model/network/algebra.h"

namespace dpmn::jaamsim {
namespace {

using Units = std::map<PoolIndex, std::uint64_t>;

bool isFixed(const pn::Need& need) { return need.pools.size() == 1 && need.min == need.max; }

bool holdsAny(const std::vector<pn::Need>& held, PoolIndex pool) {
  return std::ranges::any_of(held, [&](const pn::Need& need) { return std::ranges::count(need.pools, pool) > 0; });
}

void setResources(Object& object, const pn::Network& network, const std::map<PoolIndex, std::string>& units) {
  std::vector<std::string_view> names;
  names.reserve(units.size());
  for (const auto& [pool, count] : units) names.emplace_back(network.pools[pool].name);
  object.set("ResourceList", fmt::format("{}", fmt::join(names, " ")));
  for (const auto& [pool, count] : units) object.append("NumberOfUnits", count);
}

/// JaamSim serves the lowest first, and takes only whole numbers from 0.
std::string priorityInput(Printer& printer, const pn::Block& block) {
  constexpr double middle = 1e9;
  constexpr double stepsPerUnit = 1000;
  if (!block.priority) return numeral(middle);
  const Range values = range(*block.priority);
  bool isCoarse = values.min * stepsPerUnit >= -middle && values.max * stepsPerUnit <= middle;
  pn::forEachOutcome(*block.priority, [&](const Expression& outcome) {
    isCoarse =
        isCoarse && outcome.constant() && outcome.number * stepsPerUnit == std::round(outcome.number * stepsPerUnit);
  });
  if (!isCoarse)
    printer.approximate(block.element, "Its priority is rounded to thousandths, and kept within a million of 0.");
  return inQuotes(fmt::format("max(0, min({0} - round({1} * {2}), 2 * {0}))", numeral(middle), numeral(stepsPerUnit),
                              printer.formulas.value(*block.priority, {block.name})));
}

/// Work stops while one of the pools has nobody on duty.
void pauseOffDuty(Printer& printer, const pn::Block& block, const Units& units, Object& processor) {
  std::vector<std::string> thresholds;
  for (const auto& [index, count] : units) {
    const pn::Pool& pool = printer.network.pools[index];
    if (!pn::pausesWork(pool)) continue;
    thresholds.push_back(thresholdOf(printer, pool.onDuty));
    const std::vector<pn::Schedule::Step>& steps = printer.network.schedules[pool.onDuty].steps;
    for (const auto& [other, otherCount] : units) {
      const pn::ScheduleIndex schedule = printer.network.pools[other].onDuty;
      if (!schedule || printer.network.schedules[schedule].steps != steps) printer.idlesInUse[other] = true;
    }
    if (pn::isEverPartlyOnDuty(printer.network, pool)) {
      printer.approximate(block.element,
                          "Its work pauses only when no unit of a pool is on duty, not when the pool shrinks.");
    }
  }
  if (!thresholds.empty()) processor.set("ImmediateThresholdList", fmt::format("{}", fmt::join(thresholds, " ")));
}

/// Records on the token what a seize took, where a release cannot know.
void recordUnits(Printer& printer, pn::BlockIndex index, Units units, std::vector<std::string>& assignments) {
  std::set<PoolIndex> pools;
  for (const pn::Need& need : printer.network.blocks[index].needs) pools.insert(need.pools.begin(), need.pools.end());
  for (const PoolIndex pool : pools) {
    const std::string& attribute = printer.unitsHeld[pool];
    if (attribute.empty()) continue;
    const std::string earlier = holdsAny(printer.held[index], pool) ? attribute + " + " : "";
    assignments.push_back(fmt::format("{} = {}{}", attribute, earlier, units[pool]));
  }
}

/// One processor or seize for each way to meet the needs. They share a queue, and JaamSim asks them in this order.
Object& addUser(Printer& printer, pn::BlockIndex index, const pn::ResourceSet& set, std::size_t position,
                std::vector<std::string> atStart) {
  constexpr double stagger = 0.25;
  constexpr std::size_t stackHeight = 5;
  const pn::Block& block = printer.network.blocks[index];
  const bool isService = block.kind == pn::BlockKind::Service;
  Object& user = printer.addFor(block, isService ? "EntityProcessor" : "Seize", position == 0 ? "" : "_Else",
                                {0, stagger * static_cast<double>(position % stackHeight)});
  Use use = {block.name, std::vector<double>(block.needs.size())};
  Units units;
  std::map<PoolIndex, std::string> numbers;
  for (const pn::ResourceSet::Part& part : set.parts) {
    use.counts[part.need] += static_cast<double>(part.units);
    numbers[part.pool] = std::to_string(units[part.pool] += part.units);
  }
  user.set("WaitQueue", printer.formulas.queueOf(index));
  if (!numbers.empty()) setResources(user, printer.network, numbers);
  if (isService) {
    const auto special = std::ranges::find(block.durations, set.parts.empty() ? PoolIndex() : set.parts.front().pool,
                                           &PoolDuration::pool);
    user.set("Capacity", "1e9")
        .set("ServiceTime",
             printer.formulas.timeInput(special == block.durations.end() ? block.duration : special->duration, use));
    pauseOffDuty(printer, block, units, user);
    printer.tokensUnderWay.push_back(user.output("UnitsInUse"));
  } else {
    if (numbers.empty()) setResources(user, printer.network, {{block.needs.front().pools.front(), "0"}});
    recordUnits(printer, index, units, atStart);
  }
  std::ranges::move(printer.formulas.assignments(block.onStart, use), std::back_inserter(atStart));
  appendAssignments(user, "AssignmentsAtStart", atStart);
  return user;
}

/// Returns the assignments that the wait needs as work starts.
std::vector<std::string> addQueueOutputs(Printer& printer, const pn::Block& block, Object& queue,
                                         std::vector<std::string>& onEnter) {
  if (block.reports == pn::Reports::Nothing) return {};
  Formulas& formulas = printer.formulas;
  const std::string started = queue.output("NumberProcessed") + " - " + queue.output("NumberReneged");
  if (!block.missesRejected)
    printer.outputs.addAmount("activities", block.element, "enqueued", queue.output("NumberAdded"));
  printer.outputs.addAmount("activities", block.element, "started", started);
  printer.outputs.addAmount("activities", block.element, "queueLength", queue.output("QueueLengthAverage"));
  // JaamSim's own mean wait includes the tokens that gave up or still wait.
  if (!block.timeout && printer.network.warmUp <= 0) {
    const std::string waited =
        fmt::format("({0} * this.SimTime - ({1} == 0 ? 0[s] : sum({2})))", queue.output("QueueLengthAverage"),
                    queue.output("QueueLength"), queue.output("QueueTimes"));
    printer.outputs.addRatio("activities", block.element, "waitingTime",
                             fmt::format("max(0, {})", formulas.inTimeUnit(waited)), started);
    return {};
  }
  if (printer.enqueued.empty()) printer.enqueued = formulas.tokenAttribute("enqueued");
  const std::string waited = queue.counter("waited");
  onEnter.push_back(printer.enqueued + " = " + formulas.now());
  printer.outputs.addRatio("activities", block.element, "waitingTime", waited, started);
  return {formulas.tally(waited, formulas.now() + " - " + printer.enqueued)};
}

/// The mean over time of a formula.
std::string timeAverage(Printer& printer, const std::string& wish, const std::string& formula) {
  Object& statistics = printer.config.add("ExpressionStatistics", wish);
  printer.config.shelve(statistics.set("UnitType", "DimensionlessUnit").set("DataSource", inQuotes(formula)));
  return statistics.output("TimeAverage");
}

}  // namespace

void addPools(Printer& printer) {
  const pn::Network& network = printer.network;
  for (const pn::Pool& pool : network.pools) {
    Object& resource = printer.config.define("Resource", pool.name);
    if (pool.label != pool.name) resource.set("Description", textInQuotes(pool.label));
    resource.set("Capacity", pool.onDuty ? addTimeSeries(printer, network.schedules[pool.onDuty]).name()
                                         : std::to_string(pool.size));
    printer.config.place(resource, pool.position);
  }
  for (const pn::Block& block : network.blocks) {
    for (const pn::Need& need : block.needs) {
      if (block.kind != pn::BlockKind::Seize || isFixed(need)) continue;
      for (const PoolIndex pool : need.pools) {
        if (printer.unitsHeld[pool].empty())
          printer.unitsHeld[pool] = printer.formulas.tokenAttribute(network.pools[pool].name + "Held");
      }
    }
  }
}

void addPoolOutputs(Printer& printer) {
  std::set<std::string_view> unknown;
  for (const PoolIndex index : printer.network.pools.indices()) {
    const pn::Pool& pool = printer.network.pools[index];
    if (pool.held || printer.idlesInUse[index]) unknown.insert(pool.ofStation ? pool.name : pool.element);
  }
  for (const pn::Pool& pool : printer.network.pools) {
    if (unknown.contains(pool.ofStation ? pool.name : pool.element)) continue;
    std::string busy = fmt::format("[{}].UnitsInUseAverage", pool.name);
    std::string onDuty = std::to_string(pool.size);
    if (pool.onDuty) {
      const std::string both = fmt::format("([{0}].UnitsInUse, [{0}].Capacity)", pool.name);
      if (pn::pausesWork(pool)) busy = timeAverage(printer, pool.name + "_Busy", "min" + both);
      onDuty = timeAverage(printer, pool.name + "_Present",
                           pn::pausesWork(pool) ? fmt::format("[{}].Capacity", pool.name) : "max" + both);
    }
    printer.outputs.addRatio(pool.ofStation ? "activities" : "pools", pool.element, "utilization", busy, onDuty);
  }
}

Object& addServiceOrSeize(Printer& printer, pn::BlockIndex index, std::vector<std::string>& onEnter) {
  const pn::Block& block = printer.network.blocks[index];
  Object& queue = addQueue(printer, block, printer.formulas.queueOf(index), above);
  if (printer.usesPriorities) queue.set("Priority", priorityInput(printer, block));
  printer.tokensUnderWay.push_back(queue.output("QueueLength"));
  printer.clusters[index].changers.push_back(queue.name());
  const std::vector<std::string> atStart = addQueueOutputs(printer, block, queue, onEnter);
  std::vector<Object*> users;
  for (const pn::ResourceSet& set : pn::resourceSets(printer.network, block.needs)) {
    users.push_back(&addUser(printer, index, set, users.size(), atStart));
    if (block.reports == pn::Reports::Activity) {
      printer.outputs.addAmount("activities", block.element, "completed", users.back()->output("NumberProcessed"));
    }
  }
  addWayOut(printer, index, users);
  return queue;
}

Object& addRelease(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  std::map<PoolIndex, std::string> numbers;
  for (const PoolIndex pool : block.releases) {
    std::uint64_t units = 0;
    for (const pn::Need& need : printer.held[index]) units += need.pools.front() == pool ? need.min : 0;
    numbers[pool] = printer.unitsHeld[pool].empty() ? std::to_string(units) : printer.unitsHeld[pool];
  }
  Object& release = printer.addFor(block, "Release", {});
  setResources(release, printer.network, numbers);
  printer.leadOn(release, block);
  return release;
}

}  // namespace dpmn::jaamsim
