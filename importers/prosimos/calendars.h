#pragma once

#include "importers/prosimos/json.h"
#include "model/calendar.h"

namespace dpmn::prosimos {

/// A list of periods, or an object with `time_periods`.
Calendar readCalendar(const Json& calendar, DataImport& importer);

/// A calendar whose periods have a probability, as hours that give the same time on duty on average: each granule is
/// open for its first part, in proportion to the chance that the resource works in it.
Calendar readFuzzyCalendar(const Json& calendar, const Json& granuleSize, DataImport& importer);

}  // namespace dpmn::prosimos
