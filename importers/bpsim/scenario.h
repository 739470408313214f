#pragma once

#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "importers/dialect/data_element.h"

namespace dpmn::bpsim {

/// A parameter that has a value, such as `ProcessingTime`.
struct Parameter {
  DataElement element;
  std::vector<DataElement> values;  ///< Without requests for results, and results.
  double unitSeconds = 0;           ///< The base time unit of the scenario that gives it.
};

/// All that a scenario says of one element, or of the run.
struct ParameterSet {
  std::string_view elementRef;
  Location where;
  std::map<std::string_view, Parameter> byName;
  std::vector<Parameter> properties;
  std::vector<Parameter> roles;

  /// Null if it is not given.
  const Parameter* find(std::string_view name) const;
};

/// A scenario with all that it inherits.
struct FlatScenario {
  Location where;
  double unitSeconds = secondsPer(TimeUnit::Minute);
  std::map<std::string_view, DataElement> settings;  ///< For each attribute, the `ScenarioParameters` that give it.
  ParameterSet run;
  std::vector<ParameterSet> elements;
  std::map<std::string_view, DataElement> calendars;
};

/// Merges parameter by parameter. Refuses a parent that is not among `all`, and a circle of parents.
FlatScenario flatten(const DataElement& scenario, std::span<const DataElement> all, DataImport& importer);

/// Of `ms`, `s`, `min`, `hour`, `day` or `year`. Refuses anything else.
double secondsOfUnit(std::string_view unit, const Location& where);

}  // namespace dpmn::bpsim
