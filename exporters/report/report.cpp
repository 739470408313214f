#include "exporters/report/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "exporters/plain_text.h"
#include "exporters/report/charts.h"
#include "exporters/report/exports.h"
#include "exporters/report/page.h"
#include "exporters/report/replay.h"
#include "exporters/report/summary.h"
#include "exporters/report/tables.h"

namespace dpmn {
namespace report {
namespace {

std::string titleOf(const Report& report) {
  for (const Process& process : report.model.processes) {
    if (process.id == report.model.name && !process.name.empty()) return process.name;
  }
  return report.model.name.empty() ? report.path : report.model.name;
}

std::string subtitleOf(const Report& report) {
  std::vector<std::string> parts = {report.path};
  if (!report.model.scenario.empty()) parts.push_back("scenario " + report.model.scenario);
  if (!report.results.empty()) {
    const Results& results = report.results.front();
    parts.push_back(counted(results.replications, "replication") + (results.partial ? " (interrupted)" : ""));
    parts.push_back(fmt::format("seed {}", results.seed));
  }
  parts.push_back(tally(report.diagnostics));
  return fmt::format("{}", fmt::join(parts, " · "));
}

std::string printBanner(std::string_view severity, std::string_view html) {
  return fmt::format("<p class=\"banner {}\">{} <a href=\"#findings\">See the findings.</a></p>\n", severity, html);
}

/// Figures that rest on assumed values or on a run that went wrong must not be read without a word of that.
std::string printCaveats(const Report& report) {
  const auto assumed = [](const Element& element) {
    const auto& values = element.properties.all();
    return std::any_of(values.begin(), values.end(), [](const Value& value) { return value.rank == Rank::Assumed; });
  };
  const Model& model = report.model;
  Diagnostics ofRun;
  addWarnings(report.results.front(), ofRun);
  std::string html;
  if (std::any_of(model.nodes.begin(), model.nodes.end(), assumed) ||
      std::any_of(model.flows.begin(), model.flows.end(), assumed) ||
      std::any_of(model.pools.begin(), model.pools.end(), assumed)) {
    html += printBanner("warning", "These figures rest on values that <code>--defaults</code> assumed.");
  }
  if (ofRun.hasRule("growing-queue")) {
    html += printBanner("warning", "A queue kept growing, so the waits depend on the length of the run.");
  }
  if (ofRun.hasRule("stuck-cases")) {
    html += printBanner("warning", "Some cases got stuck, and the cycle times leave them out.");
  }
  return html;
}

std::string printCharts(const Report& report) {
  const Results& results = report.results.front();
  std::string charts;
  if (report.recorder) {
    charts = printQueueChart(report.resolved, results, *report.recorder) +
             printCycleTimeChart(report.resolved, results, *report.recorder);
  }
  charts = printUtilizationChart(results) + charts;
  return charts.empty() ? "" : fmt::format("<div class=\"charts\">\n{}</div>\n", charts);
}

std::string printUnrunBody(const Report& report, PageDiagram& diagram) {
  diagram.mark(report.diagnostics);
  const std::string picture = diagram.draw();
  return printBody(
      titleOf(report), subtitleOf(report), printBanner("error", "There are no results: the model could not be run."),
      {{"diagram", "Diagram", picture}, {"findings", "Findings", printFindings(report.diagnostics, diagram)}});
}

std::string printRunBody(const Report& report, PageDiagram& diagram) {
  const Results& results = report.results.front();
  const Bottleneck bottleneck = findBottleneck(report.resolved, results);
  const std::string scale = colourByWaitingTime(diagram, results, bottleneck);
  diagram.mark(report.diagnostics);
  std::string picture = scale + diagram.draw();
  if (report.recorder) picture.insert(0, printReplay(report.resolved, results, *report.recorder, diagram));
  const std::string_view intervals =
      results.replications > 1
          ? "<p class=\"hint\">Means across replications ± the half-width of their 95% confidence interval.</p>\n"
          : "<p class=\"hint\">One replication gives no confidence intervals.</p>\n";
  return printBody(titleOf(report), subtitleOf(report), printCaveats(report) + printCards(results, bottleneck, diagram),
                   {{"diagram", "Diagram", picture},
                    {"charts", "Charts", printCharts(report)},
                    {"scenarios", "Scenarios", printScenarioTable(report.results)},
                    {"results", "Results", std::string(intervals) + printResultTables(results, diagram)},
                    {"findings", "Findings", printFindings(report.diagnostics, diagram)},
                    {"exports", "Exports", printExports(report.model, report.resolved, diagram)}});
}

}  // namespace
}  // namespace report

std::string printReport(const Report& report) {
  report::PageDiagram diagram(&report.model, "element-");
  return printPage(report::titleOf(report), report.results.empty() ? report::printUnrunBody(report, diagram)
                                                                   : report::printRunBody(report, diagram));
}

}  // namespace dpmn
