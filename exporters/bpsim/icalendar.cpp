#include "exporters/bpsim/icalendar.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "model/network/schedules.h"

namespace dpmn::bpsim {
namespace {

constexpr std::array<std::string_view, 7> dayCodes = {"MO", "TU", "WE", "TH", "FR", "SA", "SU"};

/// `20240101T090000`
std::string basicTime(double localSeconds) {
  constexpr std::size_t extendedLength = 19;
  std::string text = toString(DateTime{std::round(localSeconds), 0}).substr(0, extendedLength);
  std::erase_if(text, [](char c) { return c == '-' || c == ':'; });
  return text;
}

double mondayOnOrBefore(double localSeconds) { return localSeconds - pn::secondsIntoWeek({localSeconds, 0}); }

class EventWriter {
 public:
  EventWriter(const Calendar& calendar, DateTime start, const std::string& id)
      : calendar_(calendar), start_(start), monday_(mondayOnOrBefore(start.localSeconds())), id_(id) {}

  std::string write() {
    std::map<std::pair<double, double>, std::vector<Interval>> windowsByHours;
    for (const Interval& window : calendar_.weekly) {
      windowsByHours[{std::fmod(window.begin, secondsPerDay), window.end - window.begin}].push_back(window);
    }
    for (const auto& [hours, windows] : windowsByHours) addWeekly(windows);
    for (const Interval& window : calendar_.extra) addOpenParts(window);
    return fmt::format("BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:dpmnkit\n{}END:VCALENDAR", events_);
  }

 private:
  /// An occurrence that a holiday touches is taken out, and what is left of it is an event of its own.
  void addWeekly(const std::vector<Interval>& windows) {
    std::string days;
    std::map<double, Interval> touched;
    for (const Interval& window : windows) {
      days.append(days.empty() ? "" : ",").append(dayCodes[static_cast<std::size_t>(window.begin / secondsPerDay)]);
      for (const Interval& holiday : calendar_.closed) {
        const double first = std::max(monday_, mondayOnOrBefore(holiday.begin));
        for (int weeks = 0; first + weeks * secondsPerWeek + window.begin < holiday.end; ++weeks) {
          const double week = first + weeks * secondsPerWeek;
          if (week + window.end > holiday.begin)
            touched[week + window.begin] = {week + window.begin, week + window.end};
        }
      }
    }
    std::string rule = fmt::format("RRULE:FREQ=WEEKLY;BYDAY={}\n", days);
    for (const auto& [begin, occurrence] : touched) rule += fmt::format("EXDATE:{}\n", basicTime(begin));
    addEvent({monday_ + windows.front().begin, monday_ + windows.front().end}, rule);
    for (const auto& [begin, occurrence] : touched) addOpenParts(occurrence);
  }

  void addOpenParts(Interval window) {
    for (const Interval& holiday : calendar_.closed) {
      if (holiday.end <= window.begin || holiday.begin >= window.end) continue;
      if (holiday.begin > window.begin) addEvent({window.begin, holiday.begin}, "");
      window.begin = holiday.end;
    }
    addEvent(window, "");
  }

  void addEvent(Interval window, std::string_view rule) {
    if (std::round(window.end) <= std::round(window.begin)) return;
    events_ += fmt::format("BEGIN:VEVENT\nUID:{}-{}\nDTSTAMP:{}Z\nDTSTART:{}\nDTEND:{}\n{}END:VEVENT\n", id_, ++count_,
                           basicTime(start_.utcSeconds), basicTime(window.begin), basicTime(window.end), rule);
  }

  const Calendar& calendar_;
  DateTime start_;
  double monday_;
  const std::string& id_;
  std::string events_;
  int count_ = 0;
};

}  // namespace

std::string iCalendarText(const Calendar& calendar, DateTime start, const std::string& id) {
  return EventWriter(calendar, start, id).write();
}

}  // namespace dpmn::bpsim
