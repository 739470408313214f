#pragma once

#include <optional>
#include <string_view>

#include "importers/dialect/data_import.h"
#include "model/calendar.h"

namespace dpmn::bpsim {

/// The stretch of time for which a calendar has to be right.
struct Horizon {
  DateTime start;
  bool startIsGiven = false;     ///< If not, a weekly rule is taken to be in force from the beginning.
  std::optional<double> length;  ///< In seconds.
};

/// The `VEVENT`s of iCalendar text (RFC 5545), with their `RRULE`, `RDATE` and `EXDATE`. A rule that repeats every week
/// for good gives weekly hours, and any other its dated windows within the horizon. Refuses what it cannot expand.
Calendar readICalendar(std::string_view text, const Horizon& horizon, const Location& where, DataImport& importer);

}  // namespace dpmn::bpsim
