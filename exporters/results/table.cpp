#include "exporters/results/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_map>

#include "exporters/plain_text.h"
#include "exporters/results/elements.h"
#include "exporters/results/print.h"
#include "exporters/results/text_table.h"

namespace dpmn {
namespace {

enum class Show : std::uint8_t { Always, UnlessZero, MeanOnly };

struct Column {
  std::string_view heading;
  Measure measure;
  Show show = Show::Always;
};

using enum Measure;
using enum Show;

constexpr Column caseLines[] = {{"started", Started},           {"completed", Completed},
                                {"stuck", Stuck, UnlessZero},   {"cycle time", CycleTime},
                                {"  median", CycleTimeP50},     {"  90% within", CycleTimeP90},
                                {"  95% within", CycleTimeP95}, {"  longest", MaxCycleTime},
                                {"cost", Cost, UnlessZero},     {"end of the run", EndTime}};
constexpr Column eventColumns[] = {{"count", Count}, {"cycle time", CycleTime}, {"cost", Cost, UnlessZero}};
constexpr Column taskColumns[] = {{"enqueued", Enqueued},
                                  {"started", Started},
                                  {"completed", Completed},
                                  {"timed out", TimedOut, UnlessZero},
                                  {"rejected", Rejected, UnlessZero},
                                  {"aborted", Aborted, UnlessZero},
                                  {"cost", Cost, UnlessZero}};
constexpr Column timeColumns[] = {{"waiting", WaitingTime},
                                  {"processing", ProcessingTime},
                                  {"cycle", CycleTime},
                                  {"90% within", CycleTimeP90, MeanOnly},
                                  {"longest", MaxCycleTime, MeanOnly}};
constexpr Column queueColumns[] = {
    {"length", QueueLength},           {"peak", MaxQueueLength, MeanOnly}, {"median wait", WaitingTimeP50, MeanOnly},
    {"90%", WaitingTimeP90, MeanOnly}, {"95%", WaitingTimeP95, MeanOnly},  {"longest", MaxWaitingTime, MeanOnly}};
constexpr Column stationColumns[] = {{"utilization", Utilization}, {"blocked", Blocked}};
constexpr Column poolColumns[] = {{"utilization", Utilization},       {"idle", Idle},
                                  {"reserved", Reserved, UnlessZero}, {"out of order", OutOfOrder, UnlessZero},
                                  {"off duty", OffDuty, UnlessZero},  {"cost", Cost, UnlessZero}};
constexpr Column variableColumns[] = {{"final", Final}, {"time average", TimeAverage}, {"maximum", Max}};

bool isAboveZero(const Estimate* estimate) { return estimate && std::abs(estimate->mean) > 0; }

bool isWorthShowing(const Column& column, const ElementFigures& element) {
  const Estimate* estimate = element.find(column.measure);
  return column.show == UnlessZero ? isAboveZero(estimate) : estimate && estimate->count > 0;
}

std::string cellOf(const Column& column, const ElementFigures& element) {
  const Estimate* estimate = element.find(column.measure);
  if (!estimate) return "";
  return (column.show == MeanOnly ? printMean : printEstimate)(*estimate, dimension(column.measure));
}

class ResultsTable {
 public:
  explicit ResultsTable(const Results& results) : results_(results) {}

  std::string print() {
    addHeading();
    for (const ElementFigures& process : elementsOf(results_, Section::Process)) addCases(process);
    addSection("Events", labelled(Section::Events), eventColumns);
    const std::vector<ElementFigures> activities = labelled(Section::Activities);
    addSection("Tasks", activities, taskColumns);
    addSection(fmt::format("Times ({})", name(results_.timeUnit)), activities, timeColumns);
    addSection("Queues", withFigure(activities, MaxWaitingTime, QueueLength), queueColumns);
    addSection("Stations", withFigure(activities, Utilization, Blocked), stationColumns);
    addSection("Pools", labelled(Section::Pools), poolColumns);
    addSection("Variables", labelled(Section::Variables), variableColumns);
    return text_;
  }

 private:
  void addHeading() {
    text_ = tableLabel(results_.model);
    if (!results_.scenario.empty()) text_ += ", scenario " + tableLabel(results_.scenario);
    text_ += fmt::format(": {}, seed {}, times in {}", counted(results_.replications, "replication"), results_.seed,
                         name(results_.timeUnit));
    if (!results_.currency.empty()) text_ += ", costs in " + tableLabel(results_.currency);
    text_ += '\n';
    if (results_.partial) text_ += "PARTIAL: the run was interrupted.\n";
    if (results_.replications > 1) text_ += "Means across replications, ± the half-width of their 95% interval.\n";
    if (results_.replications == 1) text_ += "One run says nothing of its own error: add --replications 100.\n";
    if (const auto& precision = results_.precision; precision && std::isfinite(precision->reached)) {
      text_ += fmt::format("Precision {:.3g}% (asked for {:.3g}%), set by {}.\n", 100 * precision->reached,
                           100 * precision->target, printable(precision->widest));
    }
  }

  void addCases(const ElementFigures& process) {
    TextTable table({"Cases", results_.replications > 1 ? "mean" : "value"});
    for (const Column& line : caseLines) {
      if (isWorthShowing(line, process)) table.add({std::string(line.heading), cellOf(line, process)});
    }
    text_ += '\n' + table.print();
  }

  /// Also notes a label for each, with the id where two share a name.
  std::vector<ElementFigures> labelled(Section section) {
    std::vector<ElementFigures> elements = elementsOf(results_, section);
    const auto labelOf = [](const ElementFigures& element) {
      const std::string label = tableLabel(element.name);
      return label.empty() ? tableLabel(element.id) : label;
    };
    std::unordered_map<std::string, int> uses;
    for (const ElementFigures& element : elements) ++uses[labelOf(element)];
    for (const ElementFigures& element : elements) {
      const std::string label = labelOf(element);
      labels_[keyOf(section, element.id)] = uses[label] == 1 ? label : label + " (" + tableLabel(element.id) + ")";
    }
    return elements;
  }

  static std::string keyOf(Section section, std::string_view id) { return fmt::format("{}.{}", name(section), id); }

  static std::vector<ElementFigures> withFigure(std::vector<ElementFigures> elements, Measure one, Measure other) {
    std::erase_if(elements, [&](const ElementFigures& element) {
      return !isAboveZero(element.find(one)) && !isAboveZero(element.find(other));
    });
    return elements;
  }

  void addSection(std::string title, const std::vector<ElementFigures>& elements, std::span<const Column> candidates) {
    std::vector<Column> columns;
    std::vector<std::string> heading = {std::move(title)};
    for (const Column& column : candidates) {
      if (std::none_of(elements.begin(), elements.end(), [&](const auto& e) { return isWorthShowing(column, e); })) {
        continue;
      }
      columns.push_back(column);
      heading.emplace_back(column.heading);
    }
    if (columns.empty()) return;
    TextTable table(std::move(heading));
    const auto addRow = [&](std::string label, const ElementFigures& element) {
      std::vector<std::string> row = {std::move(label)};
      for (const Column& column : columns) row.push_back(cellOf(column, element));
      table.add(std::move(row));
    };
    for (const ElementFigures& element : elements) {
      addRow(labels_[keyOf(element.section, element.id)], element);
      if (columns.front().measure == Utilization) addSharesByActivity(table, element);
      for (const ElementFigures& member : element.members) addRow("  " + tableLabel(member.id), member);
    }
    text_ += '\n' + table.print();
  }

  void addSharesByActivity(TextTable& table, const ElementFigures& pool) {
    if (pool.byActivity.size() < 2) return;
    for (const FigureResult* share : pool.byActivity) {
      if (!isAboveZero(&share->estimate)) continue;
      table.add({"  at " + labels_[keyOf(Section::Activities, share->figure.activity)],
                 printEstimate(share->estimate, Dimension::Share)});
    }
  }

  const Results& results_;
  std::unordered_map<std::string, std::string> labels_;
  std::string text_;
};

}  // namespace

std::string printResultsTable(const Results& results) { return ResultsTable(results).print(); }

}  // namespace dpmn
