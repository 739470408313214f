#pragma once

#include <string_view>
#include <unordered_map>

#include "importers/dialect/data_element.h"
#include "model/calendar.h"

namespace dpmn::bimp {

/// The timetables of a `processSimulationInfo`. Each is read when it is used, so that a spare one cannot stop a run.
class Timetables {
 public:
  Timetables(const DataElement& info, DataImport& importer);

  /// The id of the one that governs arrivals; empty if there is none.
  std::string_view defaultId() const { return defaultId_; }
  /// In the UTC offset of the run's start. Refuses an id that is not defined.
  Calendar hours(std::string_view id, const Location& where) const;

 private:
  void addHolidays(Calendar& calendar, const DataElement& timetable) const;

  DataElement info_;
  DataImport& importer_;
  std::unordered_map<std::string_view, DataElement> byId_;
  std::string_view defaultId_;
};

}  // namespace dpmn::bimp
