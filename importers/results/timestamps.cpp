#include "importers/results/timestamps.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "importers/results/formats.h"
#include "model/labels.h"
#include "model/scanner.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr int monthsPerYear = 12;
constexpr int hoursPerHalfDay = 12;
constexpr double finestTick = 0.001;

/// A moment's text taken apart. The three parts of the date are in the order in which they were written.
struct WrittenMoment {
  std::array<int, 3> date{};
  bool yearLeads = false;
  bool isDotted = false;          ///< `31.01.2024`, in which the day always leads.
  std::optional<int> monthPlace;  ///< If it was written as a word.
  double secondOfDay = 0;         ///< In UTC.
  double tick = secondsPerDay;
};

class MomentReader {
 public:
  explicit MomentReader(std::string_view text) : scanner_(text) {}

  std::optional<WrittenMoment> read() {
    if (!readDate()) return std::nullopt;
    take(" ,Tt_");
    if (!scanner_.atEnd() && !(readTime() && readOffset())) return std::nullopt;
    return scanner_.atEnd() ? std::optional(moment_) : std::nullopt;
  }

 private:
  std::string_view take(std::string_view characters) {
    return scanner_.takeWhile([characters](char c) { return characters.find(c) != std::string_view::npos; });
  }
  std::string_view digits() { return scanner_.takeWhile(isAsciiDigit); }
  bool accept(std::string_view word) { return scanner_.accept(word); }
  static std::optional<int> upTo(int most, std::string_view text) {
    const std::optional<double> number = parseNumber(text);
    return number && *number <= most ? std::optional(static_cast<int>(*number)) : std::nullopt;
  }

  std::optional<int> monthWord() {
    constexpr std::array<std::string_view, monthsPerYear> names = {"jan", "feb", "mar", "apr", "may", "jun",
                                                                   "jul", "aug", "sep", "oct", "nov", "dec"};
    const auto* found = std::find_if(names.begin(), names.end(), [&](std::string_view name) { return accept(name); });
    if (found == names.end()) return std::nullopt;
    scanner_.takeWhile(isAsciiLetter);
    return static_cast<int>(found - names.begin()) + 1;
  }

  bool readDate() {
    constexpr int lastYear = 9999;
    for (int place = 0; place < 3; ++place) {
      if (place > 0) moment_.isDotted = take("-/., ").starts_with('.');
      const std::string_view text = digits();
      if (place == 0) moment_.yearLeads = text.size() == 4;
      const std::optional<int> part = text.empty() ? monthWord() : upTo(lastYear, text);
      if (!part) return false;
      if (text.empty()) moment_.monthPlace = place;
      moment_.date[static_cast<std::size_t>(place)] = *part;
    }
    return moment_.monthPlace != 2;
  }

  bool readTime() {
    std::optional<int> hour = upTo(2 * hoursPerHalfDay, digits());
    const std::optional<int> minute = accept(":") ? upTo(59, digits()) : std::nullopt;
    std::string second(accept(":") ? take("0123456789.,") : "0");
    std::replace(second.begin(), second.end(), ',', '.');
    const std::optional<double> seconds = parseNumber(second);
    if (!hour || !minute || !seconds || *seconds > 61) return false;
    moment_.tick = *seconds == 0 ? 60 : second.find('.') == std::string::npos ? 1 : finestTick;
    scanner_.skipSpaces();
    if (const bool afternoon = accept("PM"); afternoon || accept("AM")) {
      hour = *hour % hoursPerHalfDay + (afternoon ? hoursPerHalfDay : 0);
    }
    moment_.secondOfDay = *hour * 3600 + *minute * 60 + *seconds;
    return true;
  }

  bool readOffset() {
    scanner_.skipSpaces();
    if (!accept("UTC") && !accept("GMT")) accept("Z");
    const bool isWest = accept("-");
    if (!isWest && !accept("+")) return true;
    const std::string_view text = digits();
    const bool isCompact = text.size() == 4;
    const std::optional<int> hours = upTo(23, isCompact ? text.substr(0, 2) : text);
    const std::optional<int> minutes = upTo(59, isCompact ? text.substr(2) : accept(":") ? digits() : "0");
    if (!hours || !minutes) return false;
    moment_.secondOfDay += (isWest ? 1 : -1) * (*hours * 3600 + *minutes * 60);
    return true;
  }

  Scanner scanner_;
  WrittenMoment moment_;
};

std::optional<WrittenMoment> readMoment(std::string_view text) {
  if (auto moment = MomentReader(text).read()) return moment;
  return MomentReader(oneLine(text)).read();
}

bool orderIsOpen(const WrittenMoment& moment) { return !moment.yearLeads && !moment.monthPlace && !moment.isDotted; }

std::optional<double> secondsOf(const WrittenMoment& moment, bool monthLeads) {
  using namespace std::chrono;
  const auto [first, second, third] = moment.date;
  constexpr int century = 2000;
  const int fullYear = moment.yearLeads ? first : third < 100 ? third + century : third;
  const int monthNumber = monthLeads ? first : second;
  const int dayNumber = moment.yearLeads ? third : monthLeads ? second : first;
  if (monthNumber > monthsPerYear || dayNumber > 31) return std::nullopt;
  const year_month_day date = year(fullYear) / monthNumber / dayNumber;
  if (!date.ok()) return std::nullopt;
  return static_cast<double>(sys_days(date).time_since_epoch().count()) * secondsPerDay + moment.secondOfDay;
}

}  // namespace

void TimestampReader::survey(std::string_view text) {
  const std::optional<WrittenMoment> moment = readMoment(text);
  if (!moment || !orderIsOpen(*moment)) return;
  dayLeads_ |= moment->date[0] > monthsPerYear;
  monthLeads_ |= moment->date[1] > monthsPerYear;
}

double TimestampReader::seconds(std::string_view text, int line) {
  if (text.empty()) return undefined;
  if (const std::optional<WrittenMoment> moment = readMoment(text)) {
    const bool isOpen = orderIsOpen(*moment);
    if (isOpen && dayLeads_ == monthLeads_ && moment->date[0] != moment->date[1]) {
      refuseResults({file_, line, 1}, "ambiguous-date",
                    fmt::format("the file does not tell whether the day or the month leads in '{}'; save its dates as "
                                "year-month-day",
                                text));
    }
    tick_ = std::min(tick_, moment->tick);
    if (const auto value = secondsOf(*moment, isOpen ? monthLeads_ : moment->monthPlace == 0)) return *value;
  }
  const std::optional<double> number = parseNumber(text);
  if (!number || !unit_) {
    refuseResults({file_, line, 1}, number ? "unknown-unit" : "bad-results",
                  number
                      ? fmt::format("the moment '{}' is a plain number; give its unit with --unit-a or --unit-b", text)
                      : fmt::format("'{}' is not a date and time; write it as 2024-01-31 09:00:00", text));
  }
  const std::size_t point = text.find('.');
  const double decimals = point == std::string_view::npos ? 0 : static_cast<double>(text.size() - point - 1);
  tick_ = std::min(tick_, std::pow(10, -decimals) * secondsPer(*unit_));
  return *number * secondsPer(*unit_);
}

}  // namespace dpmn
