#include "importers/dialect/weekly_hours.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "importers/dialect/data_import.h"
#include "model/calendar_algebra.h"
#include "model/expressions/printer.h"
#include "model/text.h"
#include "model/time.h"

namespace dpmn {
namespace {

/// `9:30` or `09:30:15.5`
std::optional<double> clockSeconds(std::string_view text) {
  const auto parts = split(text, ':');
  if (parts.size() < 2 || parts.size() > 3) return std::nullopt;
  double seconds = 0;
  double unit = secondsPer(TimeUnit::Hour);
  for (const std::string_view part : parts) {
    const auto number = parseNumber(part);
    if (!number || *number < 0 || *number >= 60) return std::nullopt;
    seconds += *number * unit;
    unit /= 60;
  }
  return seconds <= secondsPerDay ? std::optional(seconds) : std::nullopt;
}

double withinWeek(double seconds) { return seconds - std::floor(seconds / secondsPerWeek) * secondsPerWeek; }

void addWindow(Calendar& calendar, double begin, double length) {
  if (length > 0) calendar.weekly.push_back({withinWeek(begin), withinWeek(begin) + length});
}

}  // namespace

int readWeekday(std::string_view text, const Location& where) {
  constexpr std::array<std::string_view, daysPerWeek> days = {"monday", "tuesday",  "wednesday", "thursday",
                                                              "friday", "saturday", "sunday"};
  const std::string typed = lowerCase(trimmed(text));
  const auto* const day = std::ranges::find_if(days, [&](std::string_view name) { return name.starts_with(typed); });
  if (typed.size() < 2 || day == days.end()) {
    refuseData(where, fmt::format("'{}' is no weekday; write MONDAY to SUNDAY", text));
  }
  return static_cast<int>(day - days.begin());
}

double readTimeOfDay(std::string_view text, int offsetSeconds, const Location& where) {
  const std::size_t zoneAt = std::min(text.find_first_of("Z+-"), text.size());
  const std::string_view zone = trimmed(text.substr(zoneAt));
  const auto seconds = clockSeconds(text.substr(0, zoneAt));
  const auto zoneSeconds = zone.empty() || zone == "Z" ? 0 : clockSeconds(zone.substr(1));
  if (!seconds || !zoneSeconds) refuseData(where, fmt::format("'{}' is no time of day; write it as 09:00:00", text));

  constexpr double lastHundredth = secondsPerDay - 0.01;
  const double local = *seconds >= lastHundredth ? secondsPerDay : *seconds;
  if (zone.empty()) return local;
  return local + offsetSeconds - (zone.front() == '-' ? -*zoneSeconds : *zoneSeconds);
}

void addDailyWindows(Calendar& calendar, const WeeklyPeriod& period) {
  const double length = period.end - period.begin + (period.end < period.begin ? secondsPerDay : 0);
  const int moreDays = (period.lastDay - period.firstDay + daysPerWeek) % daysPerWeek;
  for (int day = period.firstDay; day <= period.firstDay + moreDays; ++day) {
    addWindow(calendar, day * secondsPerDay + period.begin, length);
  }
}

void addUnbrokenSpan(Calendar& calendar, const WeeklyPeriod& period) {
  const double begin = period.firstDay * secondsPerDay + period.begin;
  const double end = period.lastDay * secondsPerDay + period.end;
  addWindow(calendar, begin, end - begin + (end <= begin ? secondsPerWeek : 0));
}

double timeOfWeek(double localSeconds) {
  constexpr int thursday = 3;  // 1 January 1970
  return withinWeek(localSeconds + thursday * secondsPerDay);
}

double midnightOf(double localSeconds) { return std::floor(localSeconds / secondsPerDay) * secondsPerDay; }

Calendar alwaysOpen() { return {{{0, secondsPerWeek}}, {}, {}}; }

Calendar anyOpen(const std::vector<Calendar>& calendars) {
  return combined(calendars, [](const std::vector<bool>& open) { return std::ranges::count(open, true) > 0; });
}

std::string duringText(const Calendar& calendar) {
  return fmt::format("during({})", quoteString(toString(normalized(calendar))));
}

std::string calendarText(const Calendar& calendar, const Location& where) {
  const Calendar hours = normalized(calendar);
  if (hours.weekly.empty() && hours.extra.empty()) refuseData(where, "the calendar is never open; give it some hours");
  return hours == alwaysOpen() ? std::string() : toString(hours);
}

}  // namespace dpmn
