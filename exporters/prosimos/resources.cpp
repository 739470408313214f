#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "exporters/dialect/crews.h"
#include "exporters/dialect/daily_periods.h"
#include "exporters/dialect/plain_draw.h"
#include "exporters/prosimos/distribution.h"
#include "exporters/prosimos/sections.h"

namespace dpmn::prosimos {
namespace {

/// Prosimos makes an object of every unit, so this is a compromise with its speed.
constexpr std::uint64_t plenty = 1000;

std::string resourceId(PoolIndex pool, std::size_t group) {
  return fmt::format("resource-{}.{}", pool.value + 1, group + 1);
}

std::string calendarId(CalendarIndex calendar) {
  return calendar ? fmt::format("calendar-{}", calendar.value + 1) : "always";
}

void writeProfile(ParameterDraft& draft, const Crews& crews, PoolIndex index,
                  const std::vector<std::string_view>& tasks) {
  const ResolvedPool& pool = crews.pools[index];
  JsonWriter& json = draft.json;
  json.beginObject();
  json.key("id").string(fmt::format("pool-{}", index.value + 1));
  json.key("name").string(pool.name);
  json.key("resource_list").beginArray();
  for (std::size_t i = 0; i < pool.groups.size(); ++i) {
    const UnitGroup& group = pool.groups[i];
    json.beginObject(JsonWriter::Layout::Line);
    json.key("id").string(resourceId(index, i));
    json.key("name").string(!group.member.empty()    ? group.member
                            : pool.groups.size() > 1 ? fmt::format("{} {}", pool.name, i + 1)
                                                     : pool.name);
    json.key("amount").integer(group.size);
    json.key("cost_per_hour").number(group.costPerHour);
    json.key("calendar").string(calendarId(group.calendar));
    json.key("assigned_tasks").beginArray();
    for (const std::string_view task : tasks) json.string(task);
    json.end();
    json.end();
  }
  json.end();
  json.end();
}

void writeCalendars(ParameterDraft& draft, const Crews& crews) {
  std::set<CalendarIndex> written;
  draft.json.key("resource_calendars").beginArray();
  for (const ResolvedPool& pool : crews.pools) {
    for (const UnitGroup& group : pool.groups) {
      if (!written.insert(group.calendar).second) continue;
      draft.json.beginObject();
      draft.json.key("id").string(calendarId(group.calendar));
      draft.json.key("name").string(group.calendar ? "Hours of " + pool.name : "Always");
      draft.json.key("time_periods");
      writePeriods(draft, group.calendar ? &draft.model.calendars[group.calendar] : nullptr, pool);
      draft.json.end();
    }
  }
  draft.json.end();
}

/// Prosimos gives a task the unit that has been idle longest, whether it is on duty or not.
void compareChoiceOfUnit(ParameterDraft& draft, const ResolvedNode& task, const Activity& activity, const Crews& crews,
                         const CrewDemand& demand) {
  if (demand.pools.size() > 1 && activity.selection != Selection::LongestIdle) {
    draft.losses.approximated(task, "it takes the unit that has been idle longest, whichever pool it is in");
  }
  std::set<CalendarIndex> calendars;
  bool booksOffDuty = true;
  for (const PoolIndex pool : demand.pools) {
    for (const UnitGroup& group : crews.pools[pool].groups) {
      calendars.insert(group.calendar);
      booksOffDuty = booksOffDuty && (!group.calendar || crews.pools[pool].bookOffDuty);
    }
  }
  if (calendars.size() > 1 && !booksOffDuty) {
    draft.losses.approximated(
        task, "it may be given to a unit that is off duty although another is free, and then waits for its shift");
  }
}

void writeDurations(ParameterDraft& draft, const FlatProcess::Task& task, const Crews& crews) {
  const ResolvedNode& node = draft.model.nodes[task.source];
  if (!node.activity) return;
  const Activity& activity = *node.activity;
  const CrewDemand& demand = crews.demands[task.source].front();
  compareChoiceOfUnit(draft, node, activity, crews, demand);
  std::map<PoolIndex, const Expression*> own;
  for (const PoolDuration& entry : activity.durations) own[entry.pool] = &entry.duration;

  JsonWriter& json = draft.json;
  json.beginObject();
  json.key("task_id").string(draft.document.writtenId(task.id));
  json.key("resources").beginArray();
  for (const PoolIndex pool : demand.pools) {
    const Expression alone = withConstant(own.contains(pool) ? *own[pool] : activity.duration, Op::BatchCount, 1);
    for (std::size_t i = 0; i < crews.pools[pool].groups.size(); ++i) {
      json.beginObject(JsonWriter::Layout::Line);
      json.key("resource_id").string(resourceId(pool, i));
      writeTime(json, alone, node, "duration", draft.losses);
      json.end();
    }
  }
  json.end();
  json.end();
}

}  // namespace

void writePeriods(ParameterDraft& draft, const Calendar* calendar, const ResolvedElement& owner) {
  JsonWriter& json = draft.json;
  json.beginArray();
  for (const DailyPeriod& period : dailyPeriods(calendar, owner, draft.losses)) {
    json.beginObject(JsonWriter::Layout::Line);
    json.key("from").string(period.firstDay);
    json.key("to").string(period.lastDay);
    json.key("beginTime").string(period.begin);
    json.key("endTime").string(period.end);
    json.end();
  }
  json.end();
}

void writeResources(ParameterDraft& draft) {
  const Crews crews = singleCrewsOf(draft.losses, plenty);
  Table<PoolIndex, std::vector<std::string_view>> tasksOfPool(crews.pools.size());
  for (const FlatProcess::Task& task : draft.process.tasks) {
    for (const PoolIndex pool : crews.demands[task.source].front().pools)
      tasksOfPool[pool].push_back(draft.document.writtenId(task.id));
  }
  draft.json.key("resource_profiles").beginArray();
  for (const PoolIndex pool : crews.pools.indices()) {
    if (!tasksOfPool[pool].empty()) writeProfile(draft, crews, pool, tasksOfPool[pool]);
  }
  draft.json.end();
  writeCalendars(draft, crews);
  draft.json.key("task_resource_distribution").beginArray();
  for (const FlatProcess::Task& task : draft.process.tasks) writeDurations(draft, task, crews);
  draft.json.end();
}

}  // namespace dpmn::prosimos
