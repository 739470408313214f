#include "exporters/report/tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exporters/markup.h"
#include "exporters/report/page.h"
#include "exporters/results/print.h"

namespace dpmn::report {
namespace {

struct Column {
  Measure measure;
  std::string_view heading;
};

using Columns = std::initializer_list<Column>;
using RowsHtml = std::vector<std::vector<std::string>>;

bool saysSomething(const Estimate* estimate) { return estimate && !std::isnan(estimate->mean) && estimate->mean != 0; }

std::string headingOf(std::string_view heading, Measure measure, const Results& results) {
  const std::string_view unit = unitOf(measure, results);
  return unit.empty() ? std::string(heading) : fmt::format("{} ({})", heading, unit);
}

class TablePrinter {
 public:
  TablePrinter(const Results& results, const PageDiagram& diagram) : results_(results), diagram_(diagram) {}

  std::string print(std::string_view caption, Section section, std::string_view firstHeading, Columns wanted) const {
    const std::vector<ElementFigures> elements = elementsOf(results_, section);
    std::vector<std::string> headings = {std::string(firstHeading)};
    std::vector<Measure> measures;
    for (const Column& column : wanted) {
      const auto hasIt = [&](const ElementFigures& element) { return saysSomething(element.find(column.measure)); };
      if (std::none_of(elements.begin(), elements.end(), hasIt)) continue;
      headings.push_back(headingOf(column.heading, column.measure, results_));
      measures.push_back(column.measure);
    }
    if (measures.empty()) return "";
    RowsHtml rows;
    for (const ElementFigures& element : elements) {
      const bool drawn = section == Section::Activities || section == Section::Events;
      const std::string_view label = section == Section::Process ? "All cases" : labelOf(element);
      rows.push_back(row(drawn ? diagram_.link(element.id, label) : escapedMarkup(label), element, measures));
      addMembers(rows, element, measures);
    }
    return printTable(caption, headings, rows);
  }

 private:
  static std::vector<std::string> row(std::string heading, const ElementFigures& element,
                                      const std::vector<Measure>& measures) {
    std::vector<std::string> cells = {std::move(heading)};
    for (const Measure measure : measures) cells.push_back(estimateHtml(element.find(measure), dimension(measure)));
    return cells;
  }

  static void addMembers(RowsHtml& rows, const ElementFigures& pool, const std::vector<Measure>& measures) {
    constexpr std::size_t mostMembers = 20;
    const auto indented = [](std::string_view text) {
      return fmt::format(R"(<span class="member">{}</span>)", escapedMarkup(text));
    };
    for (std::size_t i = 0; i < std::min(pool.members.size(), mostMembers); ++i) {
      rows.push_back(row(indented(labelOf(pool.members[i])), pool.members[i], measures));
    }
    if (pool.members.size() > mostMembers) {
      rows.push_back(row(indented(fmt::format("and {} more", pool.members.size() - mostMembers)), {}, measures));
    }
  }

  const Results& results_;
  const PageDiagram& diagram_;
};

/// One figure of each element, across the scenarios. A scenario may lack an element, or have one of its own.
void addScenarioRows(RowsHtml& rows, std::span<const Results> scenarios, Section section, const Column& column) {
  std::vector<std::pair<std::string_view, std::vector<const Estimate*>>> lines;
  std::unordered_map<std::string_view, std::size_t> positions;
  for (std::size_t i = 0; i < scenarios.size(); ++i) {
    for (const ElementFigures& element : elementsOf(scenarios[i], section)) {
      const bool isEnd = element.find(Measure::CycleTime) != nullptr;
      if (section == Section::Events && !isEnd) continue;
      const auto [known, isNew] = positions.emplace(element.id, lines.size());
      if (isNew) lines.emplace_back(labelOf(element), scenarios.size());
      lines[known->second].second[i] = element.find(column.measure);
    }
  }
  for (const auto& [label, estimates] : lines) {
    if (std::none_of(estimates.begin(), estimates.end(), saysSomething)) continue;
    double largest = dimension(column.measure) == Dimension::Share ? 1 : 0;
    for (const Estimate* estimate : estimates)
      largest = std::max(largest, saysSomething(estimate) ? std::abs(estimate->mean) : 0);
    const std::string heading = escapedMarkup(headingOf(column.heading, column.measure, scenarios.front()));
    rows.push_back(
        {section == Section::Process ? heading : fmt::format("{} <small>{}</small>", escapedMarkup(label), heading)});
    for (const Estimate* estimate : estimates) {
      rows.back().push_back(fmt::format(R"({}<div class="spark"><b style="width:{:.1f}%"></b></div>)",
                                        estimateHtml(estimate, dimension(column.measure)),
                                        saysSomething(estimate) ? 100 * std::abs(estimate->mean) / largest : 0));
    }
  }
}

}  // namespace

std::string_view labelOf(const ElementFigures& element) { return element.name.empty() ? element.id : element.name; }

std::string estimateHtml(const Estimate* estimate, Dimension dimension) {
  if (!estimate) return "";
  std::string text = printEstimate(*estimate, dimension);
  const std::size_t interval = text.find(" ±");
  if (interval == std::string::npos) return text;
  return fmt::format(R"({}<span class="interval">{}</span>)", text.substr(0, interval), text.substr(interval));
}

std::string printResultTables(const Results& results, const PageDiagram& diagram) {
  using enum Measure;
  const TablePrinter tables(results, diagram);
  std::string html = tables.print("Process", Section::Process, "",
                                  {{Started, "Started"},
                                   {Completed, "Completed"},
                                   {Stuck, "Stuck"},
                                   {CycleTime, "Cycle time"},
                                   {CycleTimeP50, "Median"},
                                   {CycleTimeP90, "90th percentile"},
                                   {CycleTimeP95, "95th percentile"},
                                   {MaxCycleTime, "Longest"},
                                   {Cost, "Cost"},
                                   {EndTime, "End of run"}});
  html += tables.print("Activities", Section::Activities, "Activity",
                       {{Enqueued, "Enqueued"},
                        {Completed, "Completed"},
                        {TimedOut, "Timed out"},
                        {Rejected, "Rejected"},
                        {Aborted, "Aborted"},
                        {ProcessingTime, "Processing"},
                        {CycleTime, "Cycle time"},
                        {Utilization, "Utilization"},
                        {Blocked, "Blocked"},
                        {Cost, "Cost"}});
  html += tables.print("Queues", Section::Activities, "Activity",
                       {{QueueLength, "Mean length"},
                        {MaxQueueLength, "Greatest length"},
                        {WaitingTime, "Mean wait"},
                        {WaitingTimeP50, "Median"},
                        {WaitingTimeP90, "90th percentile"},
                        {WaitingTimeP95, "95th percentile"},
                        {MaxWaitingTime, "Longest wait"}});
  html += tables.print("Pools", Section::Pools, "Pool",
                       {{Utilization, "Utilization"},
                        {Idle, "Idle"},
                        {Reserved, "Reserved"},
                        {OutOfOrder, "Out of order"},
                        {OffDuty, "Off duty"},
                        {Cost, "Cost"}});
  html += tables.print("Events", Section::Events, "Event", {{Count, "Count"}, {CycleTime, "Since the case began"}});
  return html + tables.print("Variables", Section::Variables, "Variable",
                             {{Final, "Final"}, {TimeAverage, "Time average"}, {Max, "Greatest"}});
}

std::string printScenarioTable(std::span<const Results> scenarios) {
  if (scenarios.size() < 2) return "";
  using enum Measure;
  RowsHtml rows;
  for (const Column& column : Columns{{Completed, "Completed cases"},
                                      {CycleTime, "Cycle time"},
                                      {CycleTimeP95, "95th percentile"},
                                      {Cost, "Cost"}}) {
    addScenarioRows(rows, scenarios, Section::Process, column);
  }
  addScenarioRows(rows, scenarios, Section::Events, {Count, "count"});
  addScenarioRows(rows, scenarios, Section::Events, {CycleTime, "cycle time"});
  addScenarioRows(rows, scenarios, Section::Activities, {WaitingTime, "wait"});
  addScenarioRows(rows, scenarios, Section::Activities, {TimedOut, "timed out"});
  addScenarioRows(rows, scenarios, Section::Activities, {Rejected, "rejected"});
  addScenarioRows(rows, scenarios, Section::Activities, {Utilization, "utilization"});
  addScenarioRows(rows, scenarios, Section::Pools, {Utilization, "utilization"});
  std::vector<std::string> headings = {""};
  for (const Results& results : scenarios)
    headings.push_back(results.scenario.empty() ? "base case" : results.scenario);
  return printTable("", headings, rows);
}

}  // namespace dpmn::report
