#include "importers/bpsim/icalendar.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "importers/bpsim/recurrence.h"
#include "importers/dialect/weekly_hours.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

constexpr int yearsWithoutRunLength = 10;
constexpr int mostYears = 200;
constexpr double secondsPerYear = 365.25 * secondsPerDay;

struct CalendarEvent {
  std::optional<double> begin;
  std::optional<double> end;
  std::optional<double> length;
  std::vector<std::string> rules;
  std::vector<double> moreDates;
  std::vector<double> exceptions;
  bool isCancelled = false;
};

/// RFC 5545 folds a long line by indenting the rest, but in XML every line may be indented. So a line goes on with the
/// one before unless it begins with a name and a colon or semicolon.
std::vector<std::string> unfolded(std::string_view text) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t nameEnd = lowerCase(line).find_first_not_of("abcdefghijklmnopqrstuvwxyz-");
    const bool begins = nameEnd != std::string::npos && nameEnd > 0 && line.find(':') != std::string_view::npos &&
                        (line[nameEnd] == ':' || line[nameEnd] == ';');
    if (begins || lines.empty()) lines.emplace_back();
    lines.back() += line;
  }
  return lines;
}

class CalendarReader {
 public:
  CalendarReader(const Horizon& horizon, const Location& where, DataImport& importer)
      : horizon_(horizon), where_(where), importer_(importer) {}

  Calendar read(std::string_view text) {
    for (const std::string& line : unfolded(text)) readLine(line);
    if (events_.empty()) refuseData(where_, "the calendar has no VEVENT on a line of its own");
    std::vector<Calendar> parts;
    parts.reserve(events_.size());
    for (const CalendarEvent& event : events_) parts.push_back(event.isCancelled ? Calendar() : hoursOf(event));
    return anyOpen(parts);
  }

 private:
  void readLine(std::string_view line) {
    const std::string name = lowerCase(line.substr(0, line.find_first_of(":;")));
    const std::string_view value = trimmed(line.substr(line.rfind(':') + 1));
    if (name == "begin") {
      inEvent_ = equalsIgnoringCase(value, "VEVENT");
      if (inEvent_) events_.emplace_back();
    }
    // BPSimpy writes the rule after the end of its event, so only the beginning of something else ends one.
    if (name == "end" && equalsIgnoringCase(value, "VALARM")) inEvent_ = !events_.empty();
    if (!inEvent_) return;
    CalendarEvent& event = events_.back();
    if (name == "dtstart") event.begin = readTime(line, value);
    if (name == "dtend") event.end = readTime(line, value);
    if (name == "rrule") event.rules.emplace_back(value);
    if (name == "exrule") refuseData(where_, "EXRULE is not supported; list the days with EXDATE");
    if (name == "status") event.isCancelled = equalsIgnoringCase(value, "CANCELLED");
    if (name == "recurrence-id") {
      refuseData(
          where_,
          "RECURRENCE-ID is not supported; list the day with EXDATE, and give its hours as an event of their own");
    }
    if (name == "duration") {
      event.length = parseIsoDuration(value);
      if (!event.length) refuseData(where_, fmt::format("'{}' is no duration; write it as PT8H", value));
    }
    if (name != "rdate" && name != "exdate") return;
    for (const std::string_view date : split(value, ',')) {
      (name == "rdate" ? event.moreDates : event.exceptions).push_back(readTime(line, date));
    }
  }

  double readTime(std::string_view line, std::string_view value) {
    if (line.find("TZID=") != std::string_view::npos) {
      importer_.approximated(
          "a calendar's time zone (TZID) is not looked up; its times are read in the UTC offset of the run's start",
          where_);
    }
    return readICalendarTime(value, horizon_.start.offsetSeconds, where_);
  }

  Calendar hoursOf(const CalendarEvent& event) {
    if (!event.begin) refuseData(where_, "an event of the calendar has no DTSTART");
    const double begin = *event.begin;
    const double length = event.end ? *event.end - begin : event.length.value_or(secondsPerDay);
    if (length <= 0)
      refuseData(where_, "an event of the calendar ends before it begins; move its DTEND to the next day");

    Calendar hours;
    std::vector<double> dates = event.moreDates;
    if (event.rules.empty()) dates.push_back(begin);
    for (const std::string& text : event.rules) {
      const Recurrence rule(text, begin, horizon_.start.offsetSeconds, where_);
      if (rule.isWeekly() && event.rules.size() == 1 && event.moreDates.empty() && event.exceptions.empty()) {
        return weeklyHours(rule, begin, length);
      }
      const std::vector<double> occurrences = rule.occurrences(endFor(rule));
      dates.insert(dates.end(), occurrences.begin(), occurrences.end());
    }
    const std::set<double> exceptions(event.exceptions.begin(), event.exceptions.end());
    for (const double date : dates) {
      if (!exceptions.contains(date) && !exceptions.contains(midnightOf(date)))
        hours.extra.push_back({date, date + length});
    }
    return normalized(std::move(hours));
  }

  Calendar weeklyHours(const Recurrence& rule, double begin, double length) const {
    Calendar hours;
    const double start = horizon_.start.localSeconds();
    bool beginsLate = false;
    for (const double date : rule.occurrences(begin + secondsPerWeek)) {
      hours.weekly.push_back({timeOfWeek(date), timeOfWeek(date) + std::min(length, secondsPerWeek)});
      beginsLate = beginsLate || date - secondsPerWeek + length > start;
    }
    if (beginsLate && horizon_.startIsGiven && begin > start) hours.closed.push_back({start, begin});
    return normalized(std::move(hours));
  }

  double endFor(const Recurrence& rule) {
    if (!horizon_.length && rule.isEndless()) {
      importer_.approximated(
          fmt::format("a calendar whose weeks differ is laid out for {} years and closed after that; "
                      "for a longer run, give its length only as the scenario's Duration",
                      yearsWithoutRunLength),
          where_);
    }
    const double longest = (rule.isEndless() && !horizon_.length ? yearsWithoutRunLength : mostYears) * secondsPerYear;
    return horizon_.start.localSeconds() + std::min(horizon_.length.value_or(longest), longest);
  }

  const Horizon& horizon_;
  const Location& where_;
  DataImport& importer_;
  std::vector<CalendarEvent> events_;
  bool inEvent_ = false;
};

}  // namespace

Calendar readICalendar(std::string_view text, const Horizon& horizon, const Location& where, DataImport& importer) {
  return CalendarReader(horizon, where, importer).read(text);
}

}  // namespace dpmn::bpsim
