#include "importers/prosimos/calendars.h"

#include <algorithm>
#include <cmath>

#include "importers/dialect/weekly_hours.h"

namespace dpmn::prosimos {
namespace {

void addPeriod(Calendar& calendar, const Json& period, DataImport& importer) {
  period.expectOnly({"from", "to", "beginTime", "endTime", "probability"}, importer);
  const Location where = period.where();
  const int offset = importer.startOfRun().offsetSeconds;
  addDailyWindows(calendar,
                  {readWeekday(period.required("from").text, where), readWeekday(period.required("to").text, where),
                   readTimeOfDay(period.required("beginTime").text, offset, where),
                   readTimeOfDay(period.required("endTime").text, offset, where)});
}

double granuleSeconds(const Json& size) {
  const auto unit = parseTimeUnit(size.required("time_unit").text);
  const double seconds = unit ? size.required("value").number() * secondsPer(*unit) : 0;
  if (seconds < secondsPer(TimeUnit::Minute) || seconds > secondsPerDay) {
    refuseData(size.where(), "`granule_size` has to be from a minute to a day, in SECONDS, MINUTES or HOURS");
  }
  return seconds;
}

/// The probability of each granule of the week.
std::vector<double> chancesOf(const Json& periods, double granule, DataImport& importer) {
  std::vector<double> chances(static_cast<std::size_t>(std::ceil(secondsPerWeek / granule)));
  for (const Json& period : periods.list()) {
    Calendar hours;
    addPeriod(hours, period, importer);
    const double chance = period["probability"] ? std::clamp(period["probability"].number(), 0.0, 1.0) : 0;
    for (const Interval& window : normalized(hours).weekly) {
      const auto end = std::min(chances.size(), static_cast<std::size_t>(std::ceil(window.end / granule)));
      for (auto i = static_cast<std::size_t>(window.begin / granule); i < end; ++i) chances[i] = chance;
    }
  }
  return chances;
}

}  // namespace

Calendar readCalendar(const Json& calendar, DataImport& importer) {
  Calendar hours;
  const bool isWrapped = calendar.kind == Json::Kind::Object;
  if (isWrapped) calendar.expectOnly({"id", "name", "time_periods"}, importer);
  for (const Json& period : (isWrapped ? calendar.required("time_periods") : calendar).list()) {
    addPeriod(hours, period, importer);
  }
  return normalized(std::move(hours));
}

Calendar readFuzzyCalendar(const Json& calendar, const Json& granuleSize, DataImport& importer) {
  const double granule = granuleSeconds(granuleSize);
  const std::vector<double> absolute = chancesOf(calendar.required("time_periods"), granule, importer);
  const std::vector<double> relative = chancesOf(calendar["workload_ratio"], granule, importer);
  Calendar hours;
  for (std::size_t i = 0; i < absolute.size(); ++i) {
    const double chance = 1 - (1 - absolute[i]) * (1 - relative[i]);
    const double begin = static_cast<double>(i) * granule;
    if (chance > 0) hours.weekly.push_back({begin, begin + std::ceil(chance * granule)});
    if (chance == 0 || chance == 1) continue;
    importer.approximated(
        "Prosimos draws whether a resource with a fuzzy calendar works in each granule; here it works for that share "
        "of every granule, which keeps its hours but evens out the waits",
        calendar.where());
  }
  return normalized(std::move(hours));
}

}  // namespace dpmn::prosimos
