#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/calendar.h"
#include "model/calendar_algebra.h"
#include "model/expressions/expression.h"
#include "model/scanner.h"
#include "model/time.h"
#include "model/typography.h"

namespace dpmn {
namespace {

constexpr std::size_t daysPerWeek = 7;
constexpr std::array<std::string_view, daysPerWeek> dayNames = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                                "Friday", "Saturday", "Sunday"};
constexpr Interval wholeDay = {0, secondsPerDay};
constexpr std::size_t isoDateLength = 10;

/// Reads the entries of a calendar, each some days and the windows that repeat on them.
class CalendarReader {
 public:
  Calendar read(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; }, ';');
    for (const std::string_view entry : split(text, ';')) readEntry(entry);
    if (!opens_ && !closes_) fail("days or hours");
    if (!opens_) calendar_.weekly = {{0, secondsPerWeek}};
    const std::vector<Calendar> weeks = {normalized({calendar_.weekly, {}, {}}), normalized({breaks_, {}, {}})};
    calendar_.weekly = combined(weeks, [](const std::vector<bool>& open) { return open[0] && !open[1]; }).weekly;
    return normalized(std::move(calendar_));
  }

 private:
  [[noreturn]] void fail(std::string_view expected) const {
    const std::string found = text_.atEnd() ? "the end" : "'" + excerpt(text_.rest()) + "'";
    throw SyntaxError(
        fmt::format("expected {} but found {}; write it like 'Mon-Fri 09:00-17:00; Sat 09:00-12:00; except 2024-12-25'",
                    expected, found));
  }

  bool accept(std::string_view word) {
    text_.skipSpaces();
    return text_.accept(word);
  }

  void skipSeparators() {
    text_.takeWhile([](char c) { return c == ' ' || c == '\t' || c == ','; });
  }

  bool acceptRange() { return accept("-") || accept("..") || accept("/") || accept("to "); }

  void readEntry(std::string_view entry) {
    text_ = Scanner(entry);
    bool except = false;
    bool afterBareHours = false;
    while (!text_.atEnd()) {
      if (accept("except")) {
        except = true;
      } else if (afterBareHours) {
        throw SyntaxError(
            "hours with no days before them hold on every day; put the days first, as in 'Mon-Fri 09:00-17:00', or a "
            "';' after the hours");
      }
      (except ? closes_ : opens_) = true;
      skipSeparators();
      afterBareHours = isAsciiDigit(text_.peek()) && !atDate() && !text_.rest().starts_with("24/7");
      if (atDate()) {
        readDated(except ? calendar_.closed : calendar_.extra);
      } else if (except || !accept("never")) {
        readWeekly(except ? breaks_ : calendar_.weekly);
      }
      skipSeparators();
    }
  }

  bool atDate() const {
    Scanner ahead = text_;
    return ahead.digits(4, 4) && ahead.peek() == '-';
  }

  double readDate() {
    text_.skipSpaces();
    const auto date = parseDateTime(text_.rest().substr(0, isoDateLength));
    if (!date) fail("a date such as 2024-12-25");
    text_.take(isoDateLength);
    return date->utcSeconds;
  }

  void readDated(std::vector<Interval>& into) {
    std::vector<Interval> spans;
    for (; atDate(); skipSeparators()) {
      const double first = readDate();
      const double last = acceptRange() ? readDate() : first;
      if (last < first) throw SyntaxError("a range of dates ends before it begins; put the earlier date first");
      spans.push_back({first, last + secondsPerDay});
    }
    for (const Interval window : readWindows()) {
      for (const Interval span : spans) repeatDaily(window, span, into);
    }
  }

  /// A window past midnight counts as two, as it is printed, so that what is printed can be read again.
  static void repeatDaily(Interval window, Interval span, std::vector<Interval>& into) {
    if (window == wholeDay) return addDated(span, into);
    for (double day = span.begin; day < span.end;) {
      const double midnight = day + secondsPerDay;
      addDated({day + window.begin, std::min(day + window.end, midnight)}, into);
      addDated({midnight, day + window.end}, into);
      day = midnight;
    }
  }

  static void addDated(Interval window, std::vector<Interval>& into) {
    constexpr std::size_t mostWindows = 1'000'000;
    constexpr double endOfYear9999 = 253'402'300'800;
    if (window.end <= window.begin) return;
    if (into.size() == mostWindows) throw SyntaxError("it has more than a million dated windows; use weekly hours");
    if (window.end > endOfYear9999) throw SyntaxError("a window runs past the year 9999; end it earlier");
    into.push_back(window);
  }

  void readWeekly(std::vector<Interval>& into) {
    std::array<bool, daysPerWeek> days{};
    bool named = false;
    for (; const auto range = acceptDays(); skipSeparators()) {
      named = true;
      for (std::size_t day = range->first; day != range->second; day = (day + 1) % daysPerWeek) days[day] = true;
      days[range->second] = true;
    }
    if (!named && !isAsciiDigit(text_.peek())) fail("a day such as Mon, a date or a time");
    for (const Interval window : readWindows()) {
      for (std::size_t day = 0; day < daysPerWeek; ++day) {
        const double midnight = static_cast<double>(day) * secondsPerDay;
        if (days[day] || !named) into.push_back({midnight + window.begin, midnight + window.end});
      }
    }
  }

  /// The first and last day of a range.
  std::optional<std::pair<std::size_t, std::size_t>> acceptDays() {
    if (accept("daily") || accept("always") || accept("24/7")) return {{0, 6}};
    if (accept("weekdays")) return {{0, 4}};
    if (accept("weekends") || accept("weekend")) return {{5, 6}};
    const auto first = acceptDay();
    if (!first) return std::nullopt;
    if (accept("/") || !acceptRange()) return {{*first, *first}};
    const auto last = acceptDay();
    if (!last) fail("a day such as Fri");
    return {{*first, *last}};
  }

  std::optional<std::size_t> acceptDay() {
    text_.skipSpaces();
    Scanner ahead = text_;
    const std::string_view word = ahead.takeWhile(isAsciiLetter);
    for (std::size_t day = 0; day < daysPerWeek; ++day) {
      if (word.size() < 2 || !equalsIgnoringCase(dayNames[day].substr(0, word.size()), word)) continue;
      text_ = ahead;
      return day;
    }
    return std::nullopt;
  }

  std::vector<Interval> readWindows() {
    std::vector<Interval> windows;
    for (; isAsciiDigit(text_.peek()) && !atDate(); skipSeparators()) {
      const ClockTime begin = readTime();
      if (!acceptRange()) fail("'-' and the closing time");
      const ClockTime end = readTime();
      if (end.mayBeAfternoon && end.seconds <= begin.seconds && begin.seconds <= secondsPerDay / 2) {
        throw SyntaxError("hours such as 9-5 may mean a day or a night; write them like 09:00-17:00");
      }
      if (begin.mayBeAfternoon && end.saysAfternoon && begin.seconds + secondsPerDay / 2 < end.seconds) {
        throw SyntaxError("hours such as 1-5pm may begin before or after noon; write them like 1pm-5pm or 13:00-17:00");
      }
      windows.push_back({begin.seconds, end.seconds > begin.seconds ? end.seconds : end.seconds + secondsPerDay});
    }
    if (windows.empty()) windows.push_back(wholeDay);
    return windows;
  }

  struct ClockTime {
    double seconds;
    bool mayBeAfternoon;  ///< Such as `5` or `5:00`, but not `05:00` or `5am`.
    bool saysAfternoon;   ///< With `pm`.
  };

  ClockTime readTime() {
    text_.skipSpaces();
    const Scanner before = text_;
    auto hour = text_.digits(1, 2);
    const auto minute =
        text_.accept(":") || (isAsciiDigit(text_.peek(1)) && text_.accept(".")) ? text_.digits(2, 2) : 0;
    const auto second = text_.accept(":") ? text_.decimal() : 0.0;
    const bool afternoon = accept("pm");
    const bool twelveHours = afternoon || accept("am");
    if (hour && twelveHours) hour = *hour <= 12 ? std::optional(*hour % 12 + (afternoon ? 12 : 0)) : std::nullopt;
    if (!hour || !minute || !second || *minute >= 60 || *second >= 60 ||
        *hour * 3600 + *minute * 60 + *second > secondsPerDay) {
      text_ = before;
      fail("a time from 00:00 to 24:00");
    }
    return {*hour * 3600 + *minute * 60 + *second, !twelveHours && !isAsciiDigit(before.peek(1)), afternoon};
  }

  Scanner text_{""};
  Calendar calendar_;
  std::vector<Interval> breaks_;  ///< Weekly exceptions.
  bool opens_ = false;
  bool closes_ = false;
};

/// The time of day of `moment`, with the fewest digits that read back as that moment.
std::string clockText(double moment, double midnight) {
  const double time = moment - midnight;
  const int minutes = static_cast<int>(time / 60);
  std::string text = fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
  double seconds = time - minutes * 60;
  const double rounded = std::round(seconds * 1000) / 1000;
  if (rounded < 60 && midnight + (minutes * 60 + rounded) == moment) seconds = rounded;
  if (seconds == 0) return text;
  constexpr double tooSmallForShortest = 1e-6;
  const std::string digits = seconds < tooSmallForShortest ? fmt::format("{:.30f}", seconds) : formatNumber(seconds);
  return text + (seconds < 10 ? ":0" : ":") + digits;
}

std::string windowText(Interval window, double midnight) {
  return clockText(std::max(window.begin, midnight), midnight) + '-' +
         clockText(std::min(window.end, midnight + secondsPerDay), midnight);
}

void appendEntry(std::string& text, std::string_view entry) { text.append(text.empty() ? "" : "; ").append(entry); }

void appendWeekly(std::string& text, const std::vector<Interval>& weekly) {
  std::array<std::string, daysPerWeek> hours;
  for (std::size_t day = 0; day < daysPerWeek; ++day) {
    const double midnight = static_cast<double>(day) * secondsPerDay;
    for (const Interval window : weekly) {
      if (window.end <= midnight || window.begin >= midnight + secondsPerDay) continue;
      hours[day] += (hours[day].empty() ? " " : ", ") + windowText(window, midnight);
    }
  }
  for (std::size_t first = 0, last = 0; first < daysPerWeek; first = ++last) {
    while (last + 1 < daysPerWeek && hours[last + 1] == hours[first]) ++last;
    if (hours[first].empty()) continue;
    std::string days(dayNames[first].substr(0, 3));
    if (last > first) days.append("-").append(dayNames[last].substr(0, 3));
    appendEntry(text, days + hours[first]);
  }
}

void appendDated(std::string& text, const std::vector<Interval>& dated, const std::string& prefix) {
  const auto date = [](double midnight) { return toString(DateTime{midnight, 0}).substr(0, isoDateLength); };
  for (Interval rest : dated) {
    while (rest.begin < rest.end) {
      const double midnight = std::floor(rest.begin / secondsPerDay) * secondsPerDay;
      const double wholeDays = rest.begin == midnight ? std::floor((rest.end - midnight) / secondsPerDay) : 0;
      std::string entry = prefix + date(midnight);
      if (wholeDays == 0) entry += ' ' + windowText(rest, midnight);
      if (wholeDays > 1) entry += ".." + date(midnight + (wholeDays - 1) * secondsPerDay);
      appendEntry(text, entry);
      rest.begin = midnight + std::max(wholeDays, 1.0) * secondsPerDay;
    }
  }
}

}  // namespace

Calendar parseCalendar(std::string_view text) { return CalendarReader().read(withPlainPunctuation(text)); }

std::string toString(const Calendar& calendar) {
  std::string text;
  appendWeekly(text, calendar.weekly);
  appendDated(text, calendar.extra, "");
  if (text.empty()) text = "never";
  appendDated(text, calendar.closed, "except ");
  return text;
}

}  // namespace dpmn
