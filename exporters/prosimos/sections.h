#pragma once

#include <set>
#include <string>

#include "exporters/dpmn/document.h"
#include "exporters/json_writer.h"
#include "exporters/prosimos/flat_process.h"
#include "exporters/prosimos/rules.h"

namespace dpmn::prosimos {

/// What the sections of the parameter file are written from, and to.
struct ParameterDraft {
  const ResolvedModel& model;
  Losses& losses;
  const FlatProcess& process;
  const BpmnDocument& document;
  JsonWriter json;
  std::set<std::string> attributes;  ///< Those that were written.

  /// The rules of a condition; none if it has none, or tests an attribute that was not written.
  std::optional<Rules> rulesFor(const Expression& condition) const;
};

/// `resource_profiles`, `resource_calendars` and `task_resource_distribution`.
void writeResources(ParameterDraft& draft);
/// The `time_periods` of a calendar as an array.
void writePeriods(ParameterDraft& draft, const Calendar* calendar, const ResolvedElement& owner);
/// `global_attributes`, `case_attributes` and `event_attributes`. Comes before the sections with rules.
void writeAttributes(ParameterDraft& draft, const ResolvedNode& start);
/// `gateway_branching_probabilities` and `branch_rules`.
void writeGateways(ParameterDraft& draft);
/// `prioritisation_rules`
void writePriorities(ParameterDraft& draft);
/// `batch_processing`
void writeBatches(ParameterDraft& draft);

}  // namespace dpmn::prosimos
