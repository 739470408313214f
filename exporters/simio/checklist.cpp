#include "exporters/simio/checklist.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "exporters/network/traits.h"

namespace dpmn::simio {
namespace {

constexpr double hoursPerDay = 24;
constexpr double secondsPerHour = secondsPer(TimeUnit::Hour);

/// By the local clock, such as `2024-01-01 09:00:00`. Simio knows no time zones.
std::string momentAfter(DateTime start, double hours) {
  std::string text = toString(DateTime{std::round(start.localSeconds() + hours * secondsPerHour), 0});
  std::replace(text.begin(), text.end(), 'T', ' ');
  return text.substr(0, std::string_view("2024-01-01 09:00:00").size());
}

std::string timeOfDay(double seconds) {
  constexpr long sixty = 60;
  const long whole = std::lround(seconds);
  const std::string text = fmt::format("{:02}:{:02}", whole / sixty / sixty, whole / sixty % sixty);
  return whole % sixty == 0 ? text : fmt::format("{}:{:02}", text, whole % sixty);
}

std::string statesStep(const Facility& facility) {
  std::string text =
      "Declare these Real states under Definitions > States; those of ModelEntity with ModelEntity chosen in the "
      "navigation window.\n\n| Of | Name | Initial value | Dimension |\n|---|---|---|---|\n";
  for (const State& state : facility.states) {
    text += fmt::format("| {} | `{}` | {} | {} |\n", state.ofEntity ? "ModelEntity" : "Model", state.name,
                        numeral(state.initial), state.rows > 0 ? fmt::format("Vector, {} rows", state.rows) : "Scalar");
  }
  return text;
}

/// For each day of the cycle its periods, by their start in seconds after midnight.
std::vector<std::map<double, std::string>> dayPatterns(const WorkSchedule& schedule, double cycleHours,
                                                       DateTime start) {
  std::vector<std::map<double, std::string>> days(static_cast<std::size_t>(std::lround(cycleHours / hoursPerDay)));
  const double startOfRun = start.localSeconds() - std::floor(start.localSeconds() / secondsPerDay) * secondsPerDay;
  for (const WorkSchedule::Period& period : schedule.periods) {
    const double to = std::round(startOfRun + period.to * secondsPerHour);
    for (double from = std::round(startOfRun + period.from * secondsPerHour); from < to;) {
      const double midnight = std::floor(from / secondsPerDay) * secondsPerDay;
      const double until = std::min(to, midnight + secondsPerDay);
      days[static_cast<std::size_t>(midnight / secondsPerDay) % days.size()][from - midnight] =
          fmt::format("{}-{}: {}", timeOfDay(from - midnight), timeOfDay(until - midnight), numeral(period.capacity));
      from = until;
    }
  }
  return days;
}

std::string patternSchedule(const WorkSchedule& schedule, double cycleHours, DateTime start) {
  const auto days = dayPatterns(schedule, cycleHours, start);
  std::vector<std::pair<std::string, std::vector<std::size_t>>> patterns;
  for (std::size_t day = 0; day < days.size(); ++day) {
    std::string pattern;
    for (const auto& [from, period] : days[day]) pattern += (pattern.empty() ? "" : "; ") + period;
    if (pattern.empty()) continue;
    auto same = std::find_if(patterns.begin(), patterns.end(), [&](const auto& each) { return each.first == pattern; });
    if (same == patterns.end()) same = patterns.insert(same, {pattern, {}});
    same->second.push_back(day + 1);
  }
  const std::string moment = momentAfter(start, 0);
  std::string text = fmt::format(
      "`{}` is pattern based, with the start date {} and {} days. Days that are not listed have no pattern.\n\n"
      "| Days | Day pattern, as start-end: value |\n|---|---|\n",
      schedule.name, moment.substr(0, moment.find(' ')), days.size());
  for (const auto& [pattern, numbers] : patterns)
    text += fmt::format("| {} | {} |\n", fmt::join(numbers, ", "), pattern);
  return text;
}

std::string tableSchedule(const WorkSchedule& schedule, DateTime start) {
  const std::string repeats =
      schedule.cycleHours ? fmt::format(", and repeats every {} hours", numeral(*schedule.cycleHours)) : "";
  std::string text =
      fmt::format("`{}` is table based{}.\n\n| Start | End | Value |\n|---|---|---|\n", schedule.name, repeats);
  for (const WorkSchedule::Period& period : schedule.periods) {
    text +=
        fmt::format("| {} | {} | {} |\n", momentAfter(start, period.from),
                    std::isinf(period.to) ? "after the run" : momentAfter(start, period.to), numeral(period.capacity));
  }
  return text;
}

std::string schedulesStep(const Facility& facility, DateTime start) {
  std::string text = "Enter these under Data > Work Schedules.\n";
  for (const WorkSchedule& schedule : facility.schedules) {
    const double days = schedule.cycleHours.value_or(0) / hoursPerDay;
    const bool hasWholeDays = days > 0.5 && std::abs(days - std::round(days)) * secondsPerDay < 1;
    text +=
        '\n' + (hasWholeDays ? patternSchedule(schedule, days * hoursPerDay, start) : tableSchedule(schedule, start));
  }
  return text;
}

std::string importStep(const Facility& facility) {
  std::string text =
      "Start ExportImportModelAddIn from Project Home > Actions. Tick \"Import Objects And Links (Delimited)\", "
      "\"Import Lists (Delimited)\" and \"Auto Generate And Read Files\", keep the separator `^`, and choose the "
      "folder that holds `ObjectsAndLinks.txt`.\n\n"
      "Or import the workbook with the add-in ImportObjectsFromExcelUsingEPPlus.";
  if (facility.lists.empty()) return text + '\n';
  text +=
      " That one makes no lists, so then add these Object Lists under Definitions > Lists.\n\n"
      "| List | Members, in order |\n|---|---|\n";
  for (const ObjectList& list : facility.lists)
    text += fmt::format("| `{}` | {} |\n", list.name, fmt::join(list.members, ", "));
  return text;
}

std::string runStep(const pn::Network& network, const Facility& facility) {
  const auto hours = [&](double time) {
    return numeral(time * secondsPer(network.timeUnit) / secondsPerHour) + " hours";
  };
  // Schedules keep a run going, and Simio averages over all of it.
  const std::string openEnd =
      facility.schedules.empty() ? "Infinite" : "Run length: the `endTime` that `dpmn simulate` gives";
  return fmt::format(
      "On the Run ribbon, and in a new experiment:\n\n| Setting | Value |\n|---|---|\n| Starting time | {} |\n"
      "| Ending type | {} |\n| Warm-up period | {} |\n| Replications | {} |\n",
      momentAfter(network.start, 0), network.runLength ? "Run length: " + hours(*network.runLength) : openEnd,
      hours(network.warmUp), pn::experimentReplications(network));
}

std::string checkStep(const Facility& facility) {
  std::string text =
      "The add-ins skip a property that they do not know without a word, so open a Server and see that its processing "
      "time and its rows under Secondary Resources are there.\n";
  if (facility.drawsToCheck.empty()) return text;
  text +=
      "\nSee in the expression editor that these calls take their arguments as assumed.\n\n"
      "| Assumed | For example | Whose mean should be |\n|---|---|---|\n";
  for (const DrawToCheck& draw : facility.drawsToCheck) {
    text += fmt::format("| `{}` | `{}` | {} |\n", draw.meaning, draw.call,
                        draw.mean ? fmt::format("{:.6g}", *draw.mean) : "-");
  }
  return text;
}

}  // namespace

std::string printChecklist(const pn::Network& network, const Facility& facility) {
  std::string text = fmt::format("# {} in Simio\n", network.name);
  int number = 0;
  const auto step = [&](std::string_view title, std::string_view body) {
    text += fmt::format("\n## {}. {}\n\n{}", ++number, title, body);
  };
  step("Open an empty model", "Use Simio 12.214 or later. Older versions name some properties differently.\n");
  if (!facility.states.empty()) step("Declare the states", statesStep(facility));
  if (!facility.schedules.empty()) step("Enter the work schedules", schedulesStep(facility, network.start));
  step("Import the objects", importStep(facility));
  step("Check the import", checkStep(facility));
  step("Set up the run", runStep(network, facility));
  step("Compare the results",
       "Export the pivot grid as CSV and give it to `dpmn compare`, with the source model. The fidelity report says "
       "where differences are to be expected. Read counts and times at the Sources, Servers and Sinks: the entity "
       "population also holds copies and entities that only serve the arrivals.\n");
  return text;
}

}  // namespace dpmn::simio
