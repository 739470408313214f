#include "importers/prosimos/prosimos.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "importers/dialect/data_element.h"
#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "importers/prosimos/calendars.h"
#include "importers/prosimos/distribution.h"
#include "importers/prosimos/gateways.h"
#include "importers/prosimos/resources.h"
#include "model/calendar_algebra.h"

namespace dpmn::prosimos {
namespace {

/// Prosimos starts all cases at the last start event of the file.
Node* startEventOf(const Json& root, DataImport& importer) {
  const std::vector<Node*> starts = importer.caseStarts();
  if (starts.empty()) importer.unsupported("arrivals for a process without a start event", root.where());
  if (starts.size() > 1) {
    importer.report({Severity::Warning, "ambiguous-data", starts.back()->id, starts.back()->where,
                     fmt::format("Prosimos starts all cases here, at the last of {} start events", starts.size())});
  }
  return starts.empty() ? nullptr : starts.back();
}

void readArrivals(const Json& root, Node& start, DataImport& importer) {
  if (const Json& cases = root["total_cases"]) {
    importer.set(start, Key::MaxCount, std::to_string(cases.count()), cases.where());
  }
  const Json& gap = root["arrival_time_distribution"];
  if (!gap) return;
  importer.set(start, Key::Recurrence, readTime(gap, importer), gap.where());
  const Json& periods = root["arrival_time_calendar"];
  const Calendar hours = periods.list().empty() ? alwaysOpen() : readCalendar(periods, importer);
  if (hours != alwaysOpen()) {
    importer.set(start, Key::Calendar, calendarText(hours, periods.where()), periods.where());
    importer.set(start, Key::CalendarRule, "defer", periods.where());
  }
  // Outside the arrival calendar, Prosimos lets one gap pass first.
  if (isOpenAt(hours, importer.startOfRun().localSeconds())) importer.set(start, Key::First, "0", gap.where());
}

void readEventDelay(const Json& entry, DataImport& importer) {
  entry.expectOnly({"event_id", "distribution_name", "distribution_params"}, importer);
  Node* event = importer.node(entry.id("event_id"), entry.where());
  if (event == nullptr) return;
  if (event->kind != NodeKind::CatchEvent && event->kind != NodeKind::BoundaryEvent) {
    importer.unsupported(fmt::format("a delay for a {}", name(event->kind)), entry.where(), event->id);
    return;
  }
  const std::string delay = readTime(entry, importer);
  importer.set(*event, Key::Duration, delay, entry.where());
  for (const Flow* flow : importer.incoming(*event)) {
    const Node* before = importer.targets().node(flow->source);
    const bool isRandom = delay.find('(') != std::string::npos;
    if (!isRandom || before == nullptr || before->kind != NodeKind::EventBasedGateway) continue;
    importer.peerDiffers(
        "the first event wins and its delay passes; Prosimos draws the winner's delay again, so its waits here will be "
        "longer",
        entry.where(), before->id);
  }
}

/// A case has the priority of the first level whose rules hold; the lower level is served first.
void readPriorities(const Json& levels, Attributes& attributes, DataImport& importer) {
  std::map<double, std::vector<std::string>> conditions;
  for (const Json& level : levels.list()) {
    conditions[level.required("priority_level").number()].push_back(attributes.condition(level.required("rules")));
  }
  if (conditions.empty()) return;
  std::string priority;
  std::size_t rank = conditions.size();
  for (const auto& [level, any] : conditions) priority += fmt::format("{} ? {} : ", joined(any, " or "), rank--);
  for (Node& node : importer.model().nodes) {
    if (isActivity(node.kind)) importer.set(node, Key::Priority, priority + "0", levels.where());
  }
  importer.peerDiffers(
      "priorities order the tasks that are waiting; Prosimos books every task of all higher-priority cases, however "
      "far ahead, before any other, so its waits will be far longer",
      levels.where());
}

void noteInclusiveJoins(DataImport& importer) {
  for (const Node& node : importer.model().nodes) {
    if (node.kind != NodeKind::InclusiveGateway || importer.incoming(node).size() < 2) continue;
    importer.report({Severity::Note, "peer-differs", node.id, node.where,
                     "Prosimos tests an inclusive join only when a token arrives, and strands a token whose partner "
                     "turns off elsewhere; here it goes on, as BPMN defines"});
  }
}

/// Prosimos shuffles the flows out of every fork.
void shuffleForks(const Json& root, DataImport& importer) {
  const auto forks = [&](const Node& node) {
    const bool takesOne = node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::EventBasedGateway;
    return !takesOne && importer.outgoing(node).size() > 1;
  };
  if (std::ranges::any_of(importer.model().nodes, forks))
    importer.setOnProcess(Key::BranchOrder, "random", root.where());
}

/// Names the keys that are not known, and refuses a plain value where a list belongs.
void checkSections(const Json& root, DataImport& importer) {
  root.expectOnly({"resource_profiles", "resource_calendars", "arrival_time_calendar", "arrival_time_distribution",
                   "task_resource_distribution", "gateway_branching_probabilities", "event_distribution",
                   "case_attributes", "global_attributes", "event_attributes", "branch_rules", "prioritisation_rules",
                   "batch_processing", "model_type", "granule_size", "process_model", "start_time", "total_cases"},
                  importer);
  for (const Json& section : root.items) {
    const bool isSetting = section.key == "model_type" || section.key == "process_model" ||
                           section.key == "start_time" || section.key == "total_cases" ||
                           section.key == "gateway_execution_limit";
    if (!isSetting) importer.attempt("", [&] { section.list(); });
  }
}

void readParameters(const Json& root, DataImport& importer) {
  checkSections(root, importer);
  if (const Json& start = root["start_time"]) {
    importer.attempt("", [&] {
      importer.setOnProcess(Key::Start, toString(readDateTime(start.text, start.key, start.where())), start.where());
    });
  }
  Node* start = startEventOf(root, importer);
  if (start != nullptr) importer.attempt(start->id, [&] { readArrivals(root, *start, importer); });
  readResources(root, importer);
  for (const Json& entry : root["event_distribution"].items) {
    importer.attempt(entry.idIfAny("event_id"), [&] { readEventDelay(entry, importer); });
  }
  Attributes attributes(root, importer);
  readGateways(root, attributes, importer);
  importer.attempt("", [&] { readPriorities(root["prioritisation_rules"], attributes, importer); });
  attributes.declare(start);
  shuffleForks(root, importer);
  noteInclusiveJoins(importer);
  importer.runBareLoopsOnce(root.where());
}

}  // namespace
}  // namespace dpmn::prosimos

namespace dpmn {

bool isProsimosFile(const ParameterFile& file) {
  const auto mentions = [&](std::string_view key) {
    return file.text.find(fmt::format("\"{}\"", key)) != std::string::npos;
  };
  return !file.xml && (mentions("task_resource_distribution") || mentions("arrival_time_distribution") ||
                       mentions("resource_profiles"));
}

void readProsimosFiles(std::span<const ParameterFile> files, const ImportContext& context) {
  if (files.size() > 1) refuseData({files[1].name, 1, 1}, "a model takes one Prosimos file, and this is the second");
  DataImport importer(context, "Prosimos");
  noteReplacedData(importer, files.front().name);
  prosimos::readParameters(prosimos::parseJson(files.front(), context.options.limits), importer);
  importer.finish();
}

}  // namespace dpmn
