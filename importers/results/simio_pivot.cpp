#include <fmt/core.h>

#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"

namespace dpmn {
namespace {

const ColumnNames statisticNames = {"statistictype", "statistic"};
const ColumnNames valueNames = {"average", "value", "mean", "averagetotal"};

std::optional<SheetTable> pivotTable(const ResultSheet& sheet) {
  return SheetTable::find(sheet, {{"objectname"}, {"datasource"}, {"dataitem"}, statisticNames, valueNames});
}

/// A row of the pivot grid that has a counterpart here, by its bare names.
struct PivotMeaning {
  std::string_view source;
  std::string_view item;
  std::string_view statistic;
  Section section;
  Measure measure;
  Proviso proviso = Proviso::None;
};

// A task stays in a Server's input buffer until it has all its resources.
constexpr PivotMeaning pivotMeanings[] = {
    {"inputbuffer", "numberentered", "total", Section::Activities, Measure::Enqueued, Proviso::NoneRejected},
    {"inputbuffer", "timeinstation", "average", Section::Activities, Measure::WaitingTime, Proviso::NoneLeaveQueue},
    {"inputbuffer", "timeinstation", "maximum", Section::Activities, Measure::MaxWaitingTime, Proviso::NoneLeaveQueue},
    {"inputbuffer", "numberinstation", "average", Section::Activities, Measure::QueueLength},
    {"processing", "numberentered", "total", Section::Activities, Measure::Started},
    {"processing", "numberexited", "total", Section::Activities, Measure::Completed},
    {"processing", "timeinstation", "average", Section::Activities, Measure::ProcessingTime, Proviso::NoBlocking},
    {"outputbuffer", "numberentered", "total", Section::Events, Measure::Count},
    {"destroyedentities", "timeinsystem", "observations", Section::Events, Measure::Count},
    {"destroyedentities", "timeinsystem", "average", Section::Events, Measure::CycleTime, Proviso::AllEventsMatch},
    {"resource", "scheduledutilization", "percent", Section::Pools, Measure::Utilization},
    {"population", "numbercreated", "total", Section::Process, Measure::Started, Proviso::AllEventsMatch},
    {"population", "numberdestroyed", "total", Section::Process, Measure::Completed, Proviso::AllEventsMatch},
    {"population", "timeinsystem", "average", Section::Process, Measure::CycleTime, Proviso::AllEventsMatch},
    {"population", "timeinsystem", "maximum", Section::Process, Measure::MaxCycleTime, Proviso::AllEventsMatch},
};

class SimioPivot {
 public:
  explicit SimioPivot(const ResultSheet& sheet) : sheet_(sheet), table_(required(pivotTable(sheet), sheet)) {}

  Measurements read(const ResultOptions& options) {
    std::vector<SheetRow> rows = table_.rows();
    std::erase_if(rows, [&](const SheetRow& row) { return row[table_.column({"dataitem"})].empty(); });
    const std::size_t scenario = table_.column({"scenarioname", "scenario"});
    for (const SheetRow& row : rowsOfScenario(sheet_, std::move(rows), scenario, options, side_)) readRow(row, options);
    if (entityTypes_.size() > 1 || makesCopies_) leaveOutCases();
    side_.blocksOf = "simio";
    return std::move(side_);
  }

 private:
  std::string bare(const SheetRow& row, ColumnNames column) const { return bareName(row[table_.column(column)]); }

  void readRow(const SheetRow& row, const ResultOptions& options) {
    const std::string type = bare(row, {"objecttype"});
    const std::string_view statistic = row[table_.column(statisticNames)];
    makesCopies_ |= type == "separator" || type == "combiner";
    const PivotMeaning* meaning = meaningOf(row, type, bareName(statistic.substr(0, statistic.find('('))));
    if (!meaning) return;
    const std::string_view object = row[table_.column({"objectname"})];
    const Estimate estimate = estimateIn(row, scaleOf(row, *meaning, options));
    if (isRepeat(row, object, meaning, estimate.mean)) return;
    const bool isProcess = meaning->section == Section::Process;
    if (isProcess) entityTypes_.insert(object);
    MeasuredElement& element = index_.at(meaning->section, isProcess ? "" : object);
    // Every Server is a resource too, but seldom one of the model's pools.
    element.isExtra = meaning->section == Section::Pools && type == "server";
    element.add({meaning->measure, estimate, meaning->proviso});
  }

  const PivotMeaning* meaningOf(const SheetRow& row, std::string_view type, std::string_view statistic) const {
    const std::string source = bare(row, {"datasource"});
    const std::string item = bare(row, {"dataitem"});
    for (const PivotMeaning& meaning : pivotMeanings) {
      if (meaning.source != source || meaning.item != item || meaning.statistic != statistic) continue;
      // Sources, Servers and Sinks have stations of the same names.
      if (meaning.section == Section::Activities && (type == "source" || type == "sink")) continue;
      if (source == "outputbuffer" && type != "source") continue;
      return &meaning;
    }
    return nullptr;
  }

  /// From the row's unit to hours, or from per cent to a share.
  double scaleOf(const SheetRow& row, const PivotMeaning& meaning, const ResultOptions& options) {
    if (dimension(meaning.measure) == Dimension::Share) return row[table_.column(valueNames)].ends_with('%') ? 1 : 0.01;
    if (dimension(meaning.measure) != Dimension::Time) return 1;
    const std::string_view statistic = row[table_.column(statisticNames)];
    std::string_view unit = row[table_.column({"units", "unit"})];
    if (const std::size_t open = statistic.find('('); open != std::string_view::npos) {
      unit = statistic.substr(open + 1, statistic.find(')') - open - 1);
    }
    if (unit.empty() && !options.timeUnit && !std::exchange(assumesHours_, true)) {
      side_.notes.emplace_back("times without a unit were taken as hours; change that with --unit-a or --unit-b");
    }
    const TimeUnit own = unit.empty() ? options.timeUnit.value_or(TimeUnit::Hour) : unitNamed(unit, sheet_.locate(row));
    return secondsPer(own) / secondsPer(TimeUnit::Hour);
  }

  Estimate estimateIn(const SheetRow& row, double scale) const {
    const auto number = [&](ColumnNames column) { return scale * sheet_.number(row, table_.column(column)); };
    const Estimate summary{0, number(valueNames), number({"standarddeviation", "stddev"}), number({"halfwidth"})};
    const bool isOneRun =
        table_.column({"replication"}) != noColumn || (std::isnan(summary.halfWidth) && std::isnan(summary.sd));
    return isOneRun ? singleRun(summary.mean) : summary;
  }

  /// The vendor's example runner writes each row many times.
  bool isRepeat(const SheetRow& row, std::string_view object, const PivotMeaning* meaning, double value) {
    const auto [earlier, isNew] = seen_.try_emplace({object, meaning, row[table_.column({"replication"})]}, value);
    if (!isNew && earlier->second != value && !std::isnan(value)) {
      refuseResults(
          sheet_.locate(row), "mixed-results",
          fmt::format("this figure of {} already has another value; keep the rows of one experiment", object));
    }
    return !isNew;
  }

  void leaveOutCases() {
    for (MeasuredElement& element : side_.elements) {
      std::erase_if(element.values, [](const Measurement& value) { return value.proviso == Proviso::AllEventsMatch; });
    }
    side_.notes.emplace_back("entities are of several types or are copied, so their figures are not those of cases");
  }

  const ResultSheet& sheet_;
  SheetTable table_;
  Measurements side_ = sideFrom("Simio pivot grid", TimeUnit::Hour);
  ElementIndex index_{side_};
  std::map<std::tuple<std::string_view, const PivotMeaning*, std::string_view>, double> seen_;
  std::set<std::string_view> entityTypes_;
  bool makesCopies_ = false;
  bool assumesHours_ = false;
};

}  // namespace

bool isSimioPivot(const ResultSheet& sheet) { return pivotTable(sheet).has_value(); }

Measurements readSimioPivot(const ResultSheet& sheet, const ResultOptions& options) {
  return SimioPivot(sheet).read(options);
}

}  // namespace dpmn
