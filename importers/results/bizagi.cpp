#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <stdexcept>

#include "importers/results/formats.h"
#include "importers/xml.h"
#include "model/text.h"

// Bizagi keeps the report of each replication of its BPSim engine, L-Sim, as escaped XML.

namespace dpmn {
namespace {

struct LsimAttribute {
  std::string_view name;
  Measure measure;
  Proviso proviso = Proviso::None;
};

constexpr LsimAttribute lsimProcess[] = {{"numberOfProcessesStarted", Measure::Started},
                                         {"numberOfProcessesCompleted", Measure::Completed},
                                         {"averageTime", Measure::CycleTime},
                                         {"maximumTime", Measure::MaxCycleTime}};
constexpr LsimAttribute lsimTask[] = {{"numberOfTokensArrived", Measure::Enqueued},
                                      {"numberOfTokensCompleted", Measure::Completed},
                                      {"averageNumberOfTokensWaitingForResource", Measure::QueueLength},
                                      {"averageTimeWaitingForResource", Measure::WaitingTime},
                                      {"maximumTimeWaitingForResource", Measure::MaxWaitingTime},
                                      {"averageTimeBusy", Measure::ProcessingTime, Proviso::NoPauses},
                                      {"averageTimeInTask", Measure::CycleTime},
                                      {"maximumTimeInTask", Measure::MaxCycleTime}};
constexpr LsimAttribute lsimEvent[] = {{"numberCompleted", Measure::Count},
                                       {"numberOfTokensCompleted", Measure::Count}};
constexpr LsimAttribute lsimResource[] = {{"degreeOfUtilisation", Measure::Utilization}};

/// A place in an embedded report is no place in the file, so the catcher adds that of the report.
struct NoNumber : std::runtime_error {
  using std::runtime_error::runtime_error;
};

double lsimNumber(pugi::xml_node figures, std::string_view name) {
  const std::string_view text = attribute(figures, name);
  if (text.empty() || text == "NaN" || text.ends_with("Infinity")) return undefined;
  if (const std::optional<double> number = parseNumber(text)) return *number;
  throw NoNumber(fmt::format("{} is '{}', which is not a number; write it with a decimal point", name, text));
}

void addLsimFigures(MeasuredElement& element, pugi::xml_node figures, std::span<const LsimAttribute> attributes) {
  // Where nothing has ended, L-Sim writes 0 or -1 for the times.
  const bool noneEnded =
      lsimNumber(figures, "numberOfTokensCompleted") == 0 || lsimNumber(figures, "numberOfProcessesCompleted") == 0;
  for (const auto& [name, measure, proviso] : attributes) {
    if (!noneEnded || dimension(measure) != Dimension::Time) element.add(measure, lsimNumber(figures, name), proviso);
  }
}

void addLsimNodes(pugi::xml_node process, ElementIndex& index) {
  for (const pugi::xml_node node : descendants(process, "element")) {
    const std::string_view id = attribute(node, "name");
    const std::string_view label = attribute(node, "friendlyName");
    for (const pugi::xml_node figures : children(node)) {
      if (localName(figures) == "Task") {
        addLsimFigures(index.at(Section::Activities, id, label), figures, lsimTask);
      } else if (localName(figures).ends_with("Event")) {
        addLsimFigures(index.at(Section::Events, id, label), figures, lsimEvent);
      }
    }
  }
}

/// Returns how many processes ran.
std::size_t addLsimReport(pugi::xml_node model, ElementIndex& index) {
  std::vector<pugi::xml_node> processes;
  for (const pugi::xml_node element : children(child(model, "elements"), "element")) {
    const pugi::xml_node process = child(element, "process");
    if (lsimNumber(process, "numberOfProcessesStarted") > 0) processes.push_back(process);
    // Those without a label are L-Sim's own, one for the resources of each task.
    const std::string_view label = attribute(element, "friendlyName");
    if (const pugi::xml_node resource = child(element, "resource"); resource && !label.empty()) {
      addLsimFigures(index.at(Section::Pools, attribute(element, "name"), label), resource, lsimResource);
    }
  }
  if (processes.size() == 1) addLsimFigures(index.at(Section::Process, ""), processes.front(), lsimProcess);
  for (const pugi::xml_node process : processes) addLsimNodes(process, index);
  return processes.size();
}

}  // namespace

Measurements readBizagiResults(const XmlDocument& document, const ResultOptions& options) {
  Measurements side = sideFrom("Bizagi results", TimeUnit::Minute, UnitSource::ItsModel);
  const std::vector<pugi::xml_node> results = children(document.root(), "Result");
  std::vector<std::string> scenarios;
  scenarios.reserve(results.size());
  for (const pugi::xml_node result : results) scenarios.emplace_back(attribute(result, "scenarioId"));
  chooseScenario(scenarios, document.fileName(), options, side);
  ElementIndex index(side);
  std::size_t processes = 0;
  for (const pugi::xml_node result : results) {
    if (attribute(result, "scenarioId") != side.scenario) continue;
    // The report's declaration names the encoding that it had before it was embedded.
    std::string report = textOf(result);
    if (report.starts_with("<?xml")) report.erase(0, report.find('>') + 1);
    Diagnostics unlocatable;
    const XmlDocument inner(document.fileName(), std::move(report), options.limits, unlocatable);
    try {
      processes = std::max(processes, addLsimReport(inner.root(), index));
    } catch (const NoNumber& fault) {
      refuseResults(document.locate(result), "bad-results", fault.what());
    }
  }
  if (processes > 1) side.notes.emplace_back("several processes ran, whose instances need not be cases here");
  return side;
}

}  // namespace dpmn
