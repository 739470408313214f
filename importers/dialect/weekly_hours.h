#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/calendar.h"
#include "model/diagnostics.h"

namespace dpmn {

constexpr int daysPerWeek = 7;

/// The four values in which BIMP, Prosimos and Scylla give working hours.
struct WeeklyPeriod {
  int firstDay = 0;  ///< Monday is 0.
  int lastDay = 0;
  double begin = 0;  ///< Seconds from midnight.
  double end = 0;
};

/// `MONDAY` or `Mon`, in any case, as 0. Refuses anything else.
int readWeekday(std::string_view text, const Location& where);
/// `09:00` or `09:00:00.000` in seconds. One that ends in `Z` or an offset is moved to `offsetSeconds`, and may then
/// lie on the day before or after. `23:59:59.999` is midnight. Refuses anything else.
double readTimeOfDay(std::string_view text, int offsetSeconds, const Location& where);

/// Opens the period's hours on each of its days. Hours that end before they begin run past midnight.
void addDailyWindows(Calendar& calendar, const WeeklyPeriod& period);
/// Opens one span, nights included, from the beginning on the first day to the end on the last.
void addUnbrokenSpan(Calendar& calendar, const WeeklyPeriod& period);

/// Seconds since Monday 00:00, of local seconds since 1970.
double timeOfWeek(double localSeconds);
/// The beginning of the day, in local seconds since 1970.
double midnightOf(double localSeconds);

Calendar alwaysOpen();
/// Open whenever one of them is.
Calendar anyOpen(const std::vector<Calendar>& calendars);
/// The condition that the calendar is open.
std::string duringText(const Calendar& calendar);

/// The value of a `calendar` property: empty if it never closes. Refuses one that never opens.
std::string calendarText(const Calendar& calendar, const Location& where);

}  // namespace dpmn
