#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "model/text.h"

// The `.dat` file has a column for each output, headed by its expression. In our exports that begins with
// `figure = "PATH"; unit = "UNIT";`. The outputs of other models, and the lines of a `.rep` file, are responses.

namespace dpmn {
namespace {

std::optional<SheetTable> jaamsimTable(const ResultSheet& sheet) {
  std::optional<SheetTable> table = SheetTable::find(sheet, {{"scenario"}});
  const auto isExpression = [](std::string_view cell) {
    return cell.starts_with("figure") || cell.find("].") != std::string_view::npos;
  };
  if (!table || std::none_of(table->heading().cells.begin(), table->heading().cells.end(), isExpression))
    return std::nullopt;
  return table;
}

bool isJaamsimReport(const ResultSheet& sheet) {
  return std::any_of(sheet.rows().begin(), sheet.rows().end(), [](const SheetRow& row) {
    return row[0] == "Simulation" && row[1] == "SoftwareName" && row[2] == "JaamSim";
  });
}

/// Empty if either end is missing.
std::string_view between(std::string_view text, std::string_view opening, char closing) {
  const std::size_t begin = text.find(opening);
  if (begin == std::string_view::npos) return {};
  text.remove_prefix(begin + opening.size());
  return text.find(closing) == std::string_view::npos ? std::string_view() : text.substr(0, text.find(closing));
}

std::string percentDecoded(std::string_view text) {
  constexpr int hexadecimal = 16;
  std::string decoded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = text.data() + i + 1;
    const bool isEncoded = text[i] == '%' && i + 2 < text.size() &&
                           std::from_chars(digits, digits + 2, byte, hexadecimal).ptr == digits + 2;
    decoded += isEncoded ? static_cast<char>(byte) : text[i];
    if (isEncoded) i += 2;
  }
  return decoded;
}

/// From a unit to the side's, which is the first that the file names.
double scaleFrom(std::optional<TimeUnit> unit, Measurements& side) {
  if (!unit) return 1;
  if (side.unitSource != UnitSource::Stated) side.timeUnit = *unit;
  side.unitSource = UnitSource::Stated;
  return secondsPer(*unit) / secondsPer(side.timeUnit);
}

void readJaamsimTable(const ResultSheet& sheet, const SheetTable& table, const ResultOptions& options,
                      Measurements& side) {
  const std::size_t scenario = table.column({"scenario"});
  const std::size_t replication = table.column({"replication"});
  // The summary row, which has no replication, is one cell longer than the heading.
  std::vector<SheetRow> rows = rowsOfScenario(sheet, table.block(1), scenario, options, side);
  const auto isSummary = [&](const SheetRow& row) { return replication != noColumn && row[replication].empty(); };
  if (!std::all_of(rows.begin(), rows.end(), isSummary)) std::erase_if(rows, isSummary);

  ElementIndex index(side);
  for (std::size_t column = 0; column < table.heading().cells.size(); ++column) {
    const std::string_view heading = table.heading()[column];
    if (heading.empty() || column == scenario || column == replication) continue;
    if (!heading.starts_with("figure") && holdsOnlyText(rows, column)) {
      noteTextColumn(heading, side);
      continue;
    }
    const std::string_view unit =
        heading.starts_with("figure") ? between(heading, "\"; unit = \"", '"') : between(heading, "/1[", ']');
    const double scale = scaleFrom(parseTimeUnit(unit), side);
    Estimate estimate;
    for (const SheetRow& row : rows) {
      if (row[column].empty()) sheet.requiredNumber(row, column);
      const double value = scale * sheet.number(row, column);
      estimate = isSummary(row) ? Estimate{0, value, undefined, scale * sheet.number(row, column + 1)}
                                : pooled(estimate, singleRun(value));
    }
    if (const std::optional<Figure> figure = parseFigurePath(percentDecoded(between(heading, "figure = \"", '"')))) {
      if (dimension(figure->measure) == Dimension::Time) unitNamed(unit, sheet.locate(table.heading()));
      index.add(*figure, estimate);
    } else if (!std::isnan(estimate.mean)) {
      side.responses.push_back({std::string(heading.substr(0, heading.find("/1["))), estimate});
    }
  }
}

void readJaamsimReport(const ResultSheet& sheet, Measurements& side) {
  std::map<std::string, Estimate> outputs;
  for (const SheetRow& row : sheet.rows()) {
    const std::optional<double> value = parseNumber(row[2]);
    if (!value || row[0] == "Simulation") continue;
    Estimate& estimate = outputs[fmt::format("{}.{}", row[0], row[1])];
    estimate = pooled(estimate, singleRun(*value * scaleFrom(parseTimeUnit(row[3]), side)));
  }
  for (const auto& [name, estimate] : outputs) side.responses.push_back({name, estimate});
}

}  // namespace

bool isJaamsimOutput(const ResultSheet& sheet) { return jaamsimTable(sheet) || isJaamsimReport(sheet); }

Measurements readJaamsimOutput(const ResultSheet& sheet, const ResultOptions& options) {
  Measurements side = sideFrom("JaamSim output", TimeUnit::Hour, UnitSource::ToolDefault);
  if (const std::optional<SheetTable> table = jaamsimTable(sheet)) {
    readJaamsimTable(sheet, *table, options, side);
  } else {
    readJaamsimReport(sheet, side);
  }
  return side;
}

}  // namespace dpmn
