#include "model/network/schedules.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "importers/anylogic/reading.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

/// A schedule that repeats no sooner than this is taken not to repeat.
constexpr double centurySeconds = 36500 * secondsPerDay;

/// A schedule's intervals or moments, in seconds from the start of the run and within one period.
struct Timetable {
  struct Entry {
    double start = 0;
    double length = 0;
    double value = 0;
  };
  double period = 0;
  double otherwise = 0;
  std::vector<Entry> entries;  ///< By start. The last may run past the period.
};

double valueIn(pugi::xml_node parent, const char* name) {
  const std::string text = textIn(parent, name);
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  const double value = text.empty() ? 0 : numberIn(parent, name);
  if (value < 0) throw Unreadable(fmt::format("the negative value {} of a schedule", text));
  return value;
}

double wrapped(double seconds, double period) {
  const double rest = std::fmod(seconds, period);
  return rest < 0 ? rest + period : rest;
}

pugi::xml_node findSchedule(Reading& reading, const Java& name, std::string_view mode) {
  const auto found = reading.project.main->schedules.find(reading.java.elementName(name));
  if (found == reading.project.main->schedules.end()) cannotRead(name);
  const pugi::xml_node xml = found->second;
  const auto refuseIf = [&](bool test, std::string_view what) {
    if (test) throw Unreadable(fmt::format("the schedule `{}`, which {},", found->first, what));
  };
  refuseIf(textIn(xml, "RepresentationMode") != mode, mode == "intervals" ? "has moments" : "has intervals");
  refuseIf(textIn(xml, "LoadFromDatabase") == "true", "comes from the database");
  refuseIf(!children(xml.child("Exceptions")).empty(), "has exceptions");
  const std::string view = textIn(xml, "RepresentationType");
  refuseIf(view != "week" && textIn(xml, "IsSnapTo") == "true", "is snapped to a date");
  const bool isDaily = view == "calendar" && numberIn(xml, "RepeatTime") == secondsPerDay * millisecondsPerSecond;
  refuseIf(view != "week" && view != "timeUnits" && !isDaily, "repeats after several days");
  refuseIf(view != "week" && numberIn(xml, "RepeatTime") < 1, "has no period");
  return xml;
}

Timetable readTimetable(pugi::xml_node xml, DateTime start) {
  const std::string view = textIn(xml, "RepresentationType");
  Timetable table;
  table.period = view == "week" ? secondsPerWeek : numberIn(xml, "RepeatTime") / millisecondsPerSecond;
  table.otherwise = valueIn(xml, "DefaultValue");
  const double shift = view == "timeUnits" ? 0 : pn::secondsIntoWeek(start);
  for (const pugi::xml_node interval : xml.child("Intervals").children("Interval")) {
    const double begin = numberIn(interval, "Start") / millisecondsPerSecond;
    const double length = numberIn(interval, "End") / millisecondsPerSecond - begin;
    if (length < 0 || length > table.period) {
      throw Unreadable(
          fmt::format("the schedule `{}`, which has an interval that does not fit its period,", textIn(xml, "Name")));
    }
    table.entries.push_back({wrapped(begin - shift, table.period), length, valueIn(interval, "Value")});
  }
  std::ranges::stable_sort(table.entries, {}, &Timetable::Entry::start);
  return table;
}

/// The value from each moment on.
std::map<double, double> stepsOf(const Timetable& table, std::string_view name) {
  const auto rounded = [](double seconds) {
    return std::round(seconds * millisecondsPerSecond) / millisecondsPerSecond;
  };
  std::vector<Timetable::Entry> entries = table.entries;
  if (!entries.empty() && entries.back().start + entries.back().length > table.period) {
    entries.insert(entries.begin(),
                   {0, entries.back().start + entries.back().length - table.period, entries.back().value});
  }
  std::map<double, double> steps = {{0, table.otherwise}};
  double end = 0;
  for (const Timetable::Entry& entry : entries) {
    if (entry.length == 0) continue;
    if (rounded(entry.start) < end) throw Unreadable(fmt::format("the schedule `{}`, whose intervals overlap,", name));
    steps[rounded(entry.start)] = entry.value;
    end = rounded(entry.start + entry.length);
    if (end < table.period) steps[end] = table.otherwise;
  }
  return steps;
}

}  // namespace

pn::ScheduleIndex readSchedule(Reading& reading, const Java& name) {
  const pugi::xml_node xml = findSchedule(reading, name, "intervals");
  const Timetable table = readTimetable(xml, reading.network.start);
  const double unit = secondsPer(reading.network.timeUnit);
  const double scale = textIn(xml, "UnitType") == "RATE" ? unit / secondsIn(textIn(xml, "UnitOfValue")) : 1;
  pn::Schedule schedule;
  schedule.name = textIn(xml, "Name");
  for (const auto& [seconds, value] : stepsOf(table, schedule.name)) {
    if (schedule.steps.empty() || schedule.steps.back().value != value * scale) {
      schedule.steps.push_back({seconds / unit, value * scale});
    }
  }
  if (table.period < centurySeconds && schedule.steps.size() > 1) schedule.period = table.period / unit;
  return reading.network.schedules.add(std::move(schedule));
}

void readMoments(Reading& reading, const Java& name, pn::Arrivals& arrivals) {
  Timetable table = readTimetable(findSchedule(reading, name, "exactTimes"), reading.network.start);
  std::erase_if(table.entries, [](const Timetable::Entry& entry) { return entry.value == 0; });
  if (table.entries.empty()) throw Unreadable(fmt::format("the schedule `{}`, which has no arrivals,", name.text));
  const double unit = secondsPer(reading.network.timeUnit);
  std::vector<Expression> gaps;
  std::vector<Expression> sizes;
  for (std::size_t i = 0; i < table.entries.size(); ++i) {
    const double next =
        i + 1 < table.entries.size() ? table.entries[i + 1].start : table.entries[0].start + table.period;
    gaps.push_back(pn::number((next - table.entries[i].start) / unit));
    sizes.push_back(pn::number(table.entries[i].value));
  }
  arrivals.first = pn::number(table.entries[0].start / unit);
  arrivals.gap = pn::draw(Distribution::Sequence, std::move(gaps));
  arrivals.batchSize = pn::draw(Distribution::Sequence, std::move(sizes));
}

}  // namespace dpmn::alp
