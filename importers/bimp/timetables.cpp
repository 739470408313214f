#include "importers/bimp/timetables.h"

#include <fmt/core.h>

#include "importers/dialect/weekly_hours.h"

namespace dpmn::bimp {

Timetables::Timetables(const DataElement& info, DataImport& importer) : info_(info), importer_(importer) {
  for (const DataElement& timetable : info.child("timetables").children("timetable")) {
    byId_.insert_or_assign(timetable["id"], timetable);
    importer.attempt(timetable["id"], [&] {
      if (defaultId_.empty() && timetable.isTrue("default")) defaultId_ = timetable["id"];
    });
  }
}

Calendar Timetables::hours(std::string_view id, const Location& where) const {
  const auto found = byId_.find(id);
  if (found == byId_.end()) refuseData(where, fmt::format("the timetable '{}' is not defined", id));
  const DataElement& timetable = found->second;
  timetable.expectOnly({"default", "rules", "holidaysId"}, importer_);

  const int offset = importer_.startOfRun().offsetSeconds;
  Calendar calendar;
  for (const DataElement& rule : timetable.child("rules").children("rule")) {
    rule.expectOnly({"fromWeekDay", "toWeekDay", "fromTime", "toTime"}, importer_);
    const Location at = rule.where();
    const int firstDay = readWeekday(rule.required("fromWeekDay"), at);
    addDailyWindows(calendar, {firstDay, rule["toWeekDay"].empty() ? firstDay : readWeekday(rule["toWeekDay"], at),
                               readTimeOfDay(rule.required("fromTime"), offset, at),
                               readTimeOfDay(rule.required("toTime"), offset, at)});
  }
  addHolidays(calendar, timetable);
  return normalized(std::move(calendar));
}

void Timetables::addHolidays(Calendar& calendar, const DataElement& timetable) const {
  const std::string_view id = timetable["holidaysId"];
  if (id.empty()) return;
  for (const DataElement& list : info_.child("holidays").children()) {
    if (list["id"] != id) continue;
    for (const DataElement& holiday : list.children("holiday")) {
      const double moment = readDateTime(holiday.required("date"), "date", holiday.where()).localSeconds();
      const double midnight = midnightOf(moment);
      calendar.closed.push_back({midnight, midnight + secondsPerDay});
    }
    return;
  }
  refuseData(timetable.where(), fmt::format("the holidays '{}' are not defined", id));
}

}  // namespace dpmn::bimp
