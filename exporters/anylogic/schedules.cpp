#include "model/network/schedules.h"

#include <algorithm>
#include <cmath>

#include "exporters/anylogic/translation.h"

namespace dpmn::anylogic {
namespace {

constexpr double millisecondsPerSecond = 1000;
constexpr auto dayLength = static_cast<std::int64_t>(secondsPerDay * millisecondsPerSecond);
constexpr auto weekLength = static_cast<std::int64_t>(secondsPerWeek * millisecondsPerSecond);
/// Every schedule repeats, so one that should not gets a period that no run reaches.
constexpr std::int64_t centuryLength = 36500 * dayLength;

std::int64_t toMilliseconds(double time, TimeUnit unit) {
  return std::llround(std::min(time * secondsPer(unit) * millisecondsPerSecond, static_cast<double>(centuryLength)));
}

/// The intervals counted from Monday and cut at each midnight, as a weekly schedule holds them.
std::vector<Schedule::Interval> byWeekday(const std::vector<Schedule::Interval>& intervals, std::int64_t shift) {
  std::vector<Schedule::Interval> pieces;
  for (const Schedule::Interval& interval : intervals) {
    for (std::int64_t start = interval.start + shift, end = 0; start < interval.end + shift; start = end) {
      end = std::min(interval.end + shift, (start / dayLength + 1) * dayLength);
      pieces.push_back({start % weekLength, start % weekLength + end - start, interval.value});
    }
  }
  std::ranges::sort(pieces, {}, &Schedule::Interval::start);
  std::vector<Schedule::Interval> joined;
  for (const Schedule::Interval& piece : pieces) {
    const bool continues = !joined.empty() && joined.back().end == piece.start && joined.back().value == piece.value;
    if (continues && piece.start % dayLength != 0) {
      joined.back().end = piece.end;
    } else {
      joined.push_back(piece);
    }
  }
  return joined;
}

Schedule convertSchedule(const pn::Schedule& source, pn::Network& network) {
  Schedule schedule;
  const std::int64_t period = source.period ? toMilliseconds(*source.period, network.timeUnit) : centuryLength;
  schedule.otherwise = source.period ? 0 : source.steps.back().value;
  for (std::size_t i = 0; i < source.steps.size(); ++i) {
    const std::int64_t start = toMilliseconds(source.steps[i].time, network.timeUnit);
    const bool isLast = i + 1 == source.steps.size();
    const std::int64_t end = isLast ? period : toMilliseconds(source.steps[i + 1].time, network.timeUnit);
    if (source.steps[i].value == schedule.otherwise) continue;
    if (start < end) {
      schedule.intervals.push_back({start, end, source.steps[i].value});
    } else {
      network.fidelity.amend(network.element, pn::Fidelity::Approximate,
                             "Steps of a schedule that are shorter than a millisecond or a century away are left out.");
    }
  }
  if (period == weekLength) {
    schedule.intervals =
        byWeekday(schedule.intervals, toMilliseconds(pn::secondsIntoWeek(network.start), TimeUnit::Second));
    network.fidelity.relyOn(
        "A weekly schedule counts from Monday 00:00, and the start date is read as a local time. If the computer's "
        "time zone has daylight saving, the shifts may move by an hour against model time; `-Duser.timezone=UTC` among "
        "the experiment's Java arguments rules that out.");
  } else {
    schedule.period = std::max<std::int64_t>(period, 1);
    network.fidelity.relyOn("A schedule with no calendar mapping counts milliseconds from the start of the run.");
  }
  return schedule;
}

}  // namespace

const std::string& scheduleName(Translation& translation, pn::ScheduleIndex index, Schedule::Values values) {
  const auto [entry, isNew] = translation.scheduleNames.try_emplace({index, values});
  if (!isNew) return entry->second;
  const pn::Schedule& source = translation.network.schedules[index];
  const auto sharesSteps = [&](Schedule::Values other) {
    return other != values && translation.scheduleNames.contains({index, other});
  };
  using enum Schedule::Values;
  const bool nameIsTaken = sharesSteps(OnOff) || sharesSteps(Units) || sharesSteps(Rate);
  Schedule& schedule = translation.project.schedules.emplace_back(convertSchedule(source, translation.network));
  schedule.values = values;
  schedule.name = nameIsTaken ? translation.network.names.claim(source.name) : source.name;
  return entry->second = schedule.name;
}

}  // namespace dpmn::anylogic
