#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "exporters/bpsim/scenario.h"
#include "exporters/dpmn/xml_editing.h"
#include "model/calendar_algebra.h"
#include "model/utf8.h"

namespace dpmn::bpsim {
namespace {

constexpr std::uint64_t plenty = 1'000'000;

/// The number on duty at each time.
void writeQuantity(ScenarioDraft& draft, const ResolvedPool& pool, const DataWriter& quantity) {
  std::uint64_t always = 0;
  std::map<CalendarIndex, std::uint64_t> unitsByCalendar;
  for (const UnitGroup& group : pool.groups) {
    (group.calendar ? unitsByCalendar[group.calendar] : always) += std::min(group.size, plenty);
  }
  if (pool.size == unlimited)
    draft.losses.approximated(pool, fmt::format("it has {} units in place of any number", plenty));
  draft.values.writeCount(quantity, always);

  std::vector<Calendar> calendars;
  std::vector<std::uint64_t> sizes;
  for (const auto& [calendar, units] : unitsByCalendar) {
    calendars.push_back(draft.model.calendars[calendar]);
    sizes.push_back(units);
  }
  const auto onDuty = [&](const std::vector<bool>& open) {
    std::uint64_t units = always;
    for (std::size_t i = 0; i < sizes.size(); ++i) units += open[i] ? sizes[i] : 0;
    return units;
  };
  std::set<std::uint64_t> levels;
  combined(calendars, [&](const std::vector<bool>& open) { return levels.insert(onDuty(open)).second; });
  for (const std::uint64_t level : levels) {
    if (level == always) continue;
    const Calendar hours = combined(calendars, [&](const std::vector<bool>& open) { return onDuty(open) == level; });
    draft.values.writeCount(quantity, level, &hours);
  }

  levels.erase(0);
  const bool finishes = levels.size() > 1;
  if (!calendars.empty() && finishes != (pool.shiftEnd == ShiftEnd::Finish)) {
    draft.losses.approximated(
        pool, finishes ? "it becomes a number on duty, and work under way no longer waits for the unit that began it"
                       : "work under way pauses at the end of a shift");
  }
}

std::string selectionOf(const ScenarioDraft& draft, const CrewDemand& demand) {
  std::string calls;
  for (const PoolIndex pool : demand.pools) {
    calls +=
        fmt::format("{}bpsim:getResource('{}', {})", calls.empty() ? "" : ", ", draft.resourceIds[pool], demand.units);
  }
  return demand.pools.size() > 1 ? fmt::format("bpsim:orResource({})", calls) : calls;
}

/// Removes the activity's resource roles, and returns the child after which the schema wants them.
pugi::xml_node clearPerformers(pugi::xml_node activity) {
  constexpr std::array<std::string_view, 4> roles = {"resourceRole", "performer", "humanPerformer", "potentialOwner"};
  constexpr std::array<std::string_view, 11> before = {
      "documentation", "extensionElements", "auditing", "monitoring",           "categoryValueRef",     "incoming",
      "outgoing",      "ioSpecification",   "property", "dataInputAssociation", "dataOutputAssociation"};
  pugi::xml_node last;
  for (pugi::xml_node next = activity.first_child(); !next.empty();) {
    const pugi::xml_node child = std::exchange(next, next.next_sibling());
    if (std::ranges::count(before, draft::tagOf(child)) > 0) last = child;
    if (std::ranges::count(roles, draft::tagOf(child)) > 0) activity.remove_child(child);
  }
  return last;
}

pugi::xml_node addResource(ScenarioDraft& draft, const ResolvedPool& pool) {
  pugi::xml_node definitions = draft.document.definitions();
  const pugi::xml_node process = dpmn::draft::firstIn(definitions, "process");
  pugi::xml_node resource = definitions.insert_move_before(draft.document.append(definitions, "resource"), process);
  resource.append_attribute("id").set_value(draft.ids.next("resource").c_str());
  resource.append_attribute("name").set_value(xmlCharacters(pool.name).c_str());
  return resource;
}

}  // namespace

void writeResources(ScenarioDraft& draft) {
  for (const ResolvedPool& pool : draft.crews.pools) {
    pugi::xml_node resource = draft.document.resource(pool.name);
    if (!resource) resource = addResource(draft, pool);
    ElementWriter parameters(draft.scenario, draft.resourceIds.emplace_back(resource.attribute("id").value()));
    writeQuantity(draft, pool, parameters.add("Resource", "Quantity"));
    if (pool.costPerUse != 0)
      parameters.add("Cost", "FixedCost").add("FloatingParameter").set("value", pool.costPerUse);
    const double perUnit = meanCostPerHour(pool.groups, pool, draft.losses) * secondsPer(draft.model.timeUnit) /
                           secondsPer(TimeUnit::Hour);
    if (perUnit != 0) parameters.add("Cost", "UnitCost").add("FloatingParameter").set("value", perUnit);
  }
}

void writeSelection(ScenarioDraft& draft, NodeIndex activity, ElementWriter& parameters) {
  const ResolvedNode& node = draft.model.nodes[activity];
  const std::vector<CrewDemand>& demands = draft.crews.demands[activity];
  pugi::xml_node element = draft.document.element(node.id);
  pugi::xml_node last = clearPerformers(element);
  for (const CrewDemand& demand : demands) {
    const pugi::xml_node added = draft.document.append(element, "performer");
    last = last.empty() ? element.prepend_move(added) : element.insert_move_after(added, last);
    const std::string id = draft.ids.next("performer");
    last.append_attribute("id").set_value(id.c_str());
    draft.document.append(last, "resourceRef").text().set(draft.resourceIds[demand.pools.front()].c_str());

    ElementWriter ofPerformer(draft.scenario, id);
    const DataWriter selection = (demands.size() == 1 ? parameters : ofPerformer).add("Resource", "Selection");
    selection.add("ExpressionParameter").set("value", selectionOf(draft, demand));
    if (demand.pools.size() < 2) continue;
    if (demand.units > 1) draft.losses.approximated(node, "it takes all units of a role from one pool");
    if (node.activity && node.activity->selection == Selection::LongestIdle) {
      draft.losses.approximated(node, "it prefers its pools in their order, not the unit that has been idle longest");
    }
  }
}

}  // namespace dpmn::bpsim
