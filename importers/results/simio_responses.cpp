#include <cmath>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "model/text.h"

// The three exports of an experiment's responses. None says what a response measures, or in which unit.

namespace dpmn {
namespace {

std::optional<SheetTable> responseSummary(const ResultSheet& sheet) {
  return SheetTable::find(sheet, {{"scenario"}, {"response"}, {"mean"}});
}

std::optional<SheetTable> responseDetail(const ResultSheet& sheet) {
  return SheetTable::find(sheet, {{"scenario"}, {"replication"}});
}

std::optional<SheetTable> designGrid(const ResultSheet& sheet) {
  return SheetTable::find(sheet, {{"instancename"}, {"replicationscompleted"}});
}

std::vector<SheetRow> responseRows(const ResultSheet& sheet, const SheetTable& table, const ResultOptions& options,
                                   Measurements& side) {
  return rowsOfScenario(sheet, table.rows(), table.column({"scenario", "instancename"}), options, side);
}

void readResponseSummary(const ResultSheet& sheet, const SheetTable& table, const ResultOptions& options,
                         Measurements& side) {
  for (const SheetRow& row : responseRows(sheet, table, options, side)) {
    const double mean = sheet.number(row, table.column({"mean"}));
    const double halfWidth = sheet.number(row, table.column({"halfwidth"}));
    side.responses.push_back({std::string(row[table.column({"response"})]),
                              std::isnan(halfWidth) ? singleRun(mean) : Estimate{0, mean, undefined, halfWidth}});
  }
}

void readResponseDetail(const ResultSheet& sheet, const SheetTable& table, const ResultOptions& options,
                        Measurements& side) {
  const std::vector<SheetRow> rows = responseRows(sheet, table, options, side);
  for (std::size_t column = 0; column < table.heading().cells.size(); ++column) {
    const std::string_view name = table.heading()[column];
    if (name.empty() || column == table.column({"scenario"}) || column == table.column({"replication"})) continue;
    if (holdsOnlyText(rows, column)) {
      noteTextColumn(name, side);
      continue;
    }
    Estimate estimate;
    for (const SheetRow& row : rows) estimate = pooled(estimate, singleRun(sheet.number(row, column)));
    side.responses.push_back({std::string(name), estimate});
  }
}

void readDesignGrid(const ResultSheet& sheet, const SheetTable& table, const ResultOptions& options,
                    Measurements& side) {
  constexpr std::string_view suffix = "experimentresponse";
  constexpr double sixDigits = 1e-5;
  const std::vector<SheetRow> rows = responseRows(sheet, table, options, side);
  if (rows.empty()) return;
  const SheetRow& row = rows.front();
  const std::string_view completed = row[table.column({"replicationscompleted"})];  // Such as `50 of 50`.
  const std::uint64_t runs =
      runCount(parseNumber(completed.substr(0, completed.find(' '))).value_or(undefined), sheet.locate(row));
  for (std::size_t column = 0; column < table.heading().cells.size(); ++column) {
    const std::string_view name = table.heading()[column];
    if (runs == 0 || !bareName(name).ends_with(suffix)) continue;
    const double mean = sheet.number(row, column);
    side.responses.push_back({std::string(name.substr(0, name.find_last_of("_ "))),
                              {.count = runs, .mean = mean},
                              sixDigits * std::abs(mean)});
  }
}

}  // namespace

bool isSimioResponses(const ResultSheet& sheet) {
  return responseSummary(sheet) || responseDetail(sheet) || designGrid(sheet);
}

Measurements readSimioResponses(const ResultSheet& sheet, const ResultOptions& options) {
  Measurements side = sideFrom("Simio responses", TimeUnit::Hour, UnitSource::ToolDefault);
  if (const auto grid = designGrid(sheet)) {
    readDesignGrid(sheet, *grid, options, side);
  } else if (const auto summary = responseSummary(sheet)) {
    readResponseSummary(sheet, *summary, options, side);
  } else {
    readResponseDetail(sheet, required(responseDetail(sheet), sheet), options, side);
  }
  std::erase_if(side.responses, [](const Response& response) { return std::isnan(response.estimate.mean); });
  return side;
}

}  // namespace dpmn
