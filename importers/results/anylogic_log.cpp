#include <algorithm>
#include <cmath>
#include <map>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "importers/results/spans.h"
#include "importers/results/timestamps.h"
#include "model/text.h"

// The views of AnyLogic's model log. Their times are always seconds, from a clock that counts milliseconds.

namespace dpmn {
namespace {

constexpr double logClockTick = 0.001;

/// The intervals that entities spent in each state of one block.
struct BlockTimes {
  Spans wait;
  Spans work;
};

class AnylogicLog {
 public:
  AnylogicLog(const ResultSheet& sheet, const ResultOptions& options) : sheet_(sheet), options_(options) {}

  Measurements read() {
    if (const auto summary = timeInState(sheet_)) {
      readTimeInState(*summary);
    } else if (const auto intervals = processStates(sheet_)) {
      readProcessStates(*intervals);
    }
    for (const auto& [block, times] : blocks_) addTimes(index_.at(std::nullopt, block), times);
    if (const auto table = entries(sheet_)) readEntries(*table);
    if (const auto table = poolUtilization(sheet_)) readUtilization(*table);
    side_.blocksOf = "anylogic";
    return std::move(side_);
  }

  static std::optional<SheetTable> timeInState(const ResultSheet& sheet) {
    return SheetTable::find(sheet, {{"block"}, {"activitytype"}, {"meanseconds"}, {"totalseconds"}});
  }
  static std::optional<SheetTable> processStates(const ResultSheet& sheet) {
    return SheetTable::find(sheet, {{"block"}, {"activitytype"}, {"startdate"}, {"stopdate"}});
  }
  static std::optional<SheetTable> entries(const ResultSheet& sheet) {
    return SheetTable::find(sheet, {{"block"}, {"entrydate"}});
  }
  static std::optional<SheetTable> poolUtilization(const ResultSheet& sheet) {
    return SheetTable::find(sheet, {{"resourcepool"}, {"utilization"}, {"size"}});
  }

 private:
  /// Several views may be pasted into one sheet, so a table ends at the next heading.
  static std::vector<SheetRow> rowsOf(const SheetTable& table) {
    return table.rowsUpTo({"blocktype", "resourcepool", "agenttype", "block"});
  }

  Spans& stateIn(const SheetTable& table, const SheetRow& row) {
    const std::string_view state = row[table.column({"activitytype"})];
    if (!equalsIgnoringCase(state, "WAIT") && !equalsIgnoringCase(state, "WORK")) {
      refuseResults(sheet_.locate(row), "bad-results",
                    "the activity type '" + std::string(state) + "' is neither WAIT nor WORK; delete such rows");
    }
    BlockTimes& times = blocks_[row[table.column({"block"})]];
    return equalsIgnoringCase(state, "WAIT") ? times.wait : times.work;
  }

  void readTimeInState(const SheetTable& table) {
    for (const SheetRow& row : rowsOf(table)) {
      Spans& times = stateIn(table, row);
      if (times.count > 0) {
        refuseResults(sheet_.locate(row), "mixed-results",
                      "this block and state have a row already; put each run into a file of its own in one folder");
      }
      const double mean = sheet_.requiredNumber(row, table.column({"meanseconds"}));
      times.total = sheet_.requiredNumber(row, table.column({"totalseconds"}));
      times.longest = sheet_.number(row, table.column({"maxseconds"}));
      // `n_agents` counts an entity once, however often it came.
      times.count = mean > 0 ? std::round(times.total / mean) : sheet_.number(row, table.column({"nagents"}));
    }
  }

  void readProcessStates(const SheetTable& table) {
    const std::vector<SheetRow> rows = rowsOf(table);
    const std::size_t start = table.column({"startdate"});
    const std::size_t stop = table.column({"stopdate"});
    TimestampReader clock(sheet_.file(), options_.timeUnit);
    for (const SheetRow& row : rows) {
      clock.survey(row[start]);
      clock.survey(row[stop]);
    }
    for (const SheetRow& row : rows) {
      const double span = clock.seconds(row[stop], row.line) - clock.seconds(row[start], row.line);
      if (!std::isnan(span)) stateIn(table, row).add(span);
    }
    tick_ = clock.tick();
  }

  void addTimes(MeasuredElement& block, const BlockTimes& times) const {
    const auto& [wait, work] = times;
    if (work.count > 0) {
      block.add(Measure::Completed, work.count);
      block.add(Measure::ProcessingTime, work.total / work.count, Proviso::NoPauses, tick_);
    }
    if (wait.count > 0) {
      // Right whether or not a wait of no length gets a row.
      block.add(Measure::WaitingTime, wait.total / std::max(wait.count, work.count), Proviso::NoneLeaveQueue, tick_);
      block.add(Measure::MaxWaitingTime, wait.longest, Proviso::NoneLeaveQueue, tick_);
    }
  }

  void readEntries(const SheetTable& table) {
    std::map<std::string_view, double> counts;
    for (const SheetRow& row : rowsOf(table)) ++counts[row[table.column({"block"})]];
    for (const auto& [block, count] : counts)
      index_.at(std::nullopt, block).add(Measure::Enqueued, count, Proviso::NoneRejected);
  }

  void readUtilization(const SheetTable& table) {
    const std::vector<SheetRow> rows = rowsOf(table);
    const std::size_t share = table.column({"utilization"});
    constexpr double fullUse = 1 + 1e-6;
    const auto exceedsOne = [&](const SheetRow& row) { return sheet_.requiredNumber(row, share) > fullUse; };
    const bool inPerCent = 2 * std::count_if(rows.begin(), rows.end(), exceedsOne) > std::ssize(rows);
    if (inPerCent) side_.notes.emplace_back("most utilizations are above 1, so all were taken to be in per cent");
    for (const SheetRow& row : rows) {
      const double value = inPerCent ? sheet_.percentage(row, share) : sheet_.number(row, share);
      if (value > fullUse) {
        refuseResults(
            sheet_.locate(row), "bad-results",
            "this utilization is more than the whole; delete a row of totals, or write each with a per cent sign");
      }
      index_.at(Section::Pools, row[table.column({"resourcepool"})])
          .add(Measure::Utilization, value, Proviso::NoPauses);
    }
  }

  const ResultSheet& sheet_;
  const ResultOptions& options_;
  Measurements side_ = sideFrom("AnyLogic log", TimeUnit::Second);
  ElementIndex index_{side_};
  std::map<std::string_view, BlockTimes> blocks_;
  double tick_ = logClockTick;
};

}  // namespace

bool isAnylogicLog(const ResultSheet& sheet) {
  return AnylogicLog::timeInState(sheet) || AnylogicLog::processStates(sheet) || AnylogicLog::entries(sheet) ||
         AnylogicLog::poolUtilization(sheet);
}

Measurements readAnylogicLog(const ResultSheet& sheet, const ResultOptions& options) {
  return AnylogicLog(sheet, options).read();
}

}  // namespace dpmn
