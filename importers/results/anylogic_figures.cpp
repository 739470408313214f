#include <fmt/core.h>

#include <cmath>
#include <map>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr std::string_view figuresMarker = "dpmn-figures/1";

/// The columns of a row that hold text, from the one that `marker` ends. A console may put more in front, and may
/// have turned tabs into runs of spaces.
std::vector<std::size_t> columnsFrom(const SheetRow& row, std::string_view marker) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string_view cell = row[column];
    const bool isMarker = cell.substr(cell.rfind(' ') + 1) == marker;
    if (columns.empty() ? isMarker : !cell.empty()) columns.push_back(column);
  }
  return columns;
}

/// A line of figures is known by its marker or, where other output has run into that, by its last three cells.
std::vector<std::size_t> figureColumns(const SheetRow& row) {
  std::vector<std::size_t> columns = columnsFrom(row, "dpmn");
  const std::size_t end = row.cells.size();
  if (!columns.empty() || end < 4 || !parseFigurePath(row[end - 2])) return columns;
  return {end - 4, end - 3, end - 2, end - 1};
}

/// What stands between the first `skipped` columns and the last.
std::string middleOf(const SheetRow& row, const std::vector<std::size_t>& columns, std::size_t skipped) {
  std::string text;
  for (std::size_t i = skipped; i + 1 < columns.size(); ++i)
    text.append(i > skipped ? " " : "").append(row[columns[i]]);
  return text;
}

void readFiguresHeadings(const ResultSheet& sheet, Measurements& side) {
  std::optional<std::pair<std::string, TimeUnit>> heading;
  for (const SheetRow& row : sheet.rows()) {
    const std::vector<std::size_t> columns = columnsFrom(row, figuresMarker);
    if (columns.empty()) continue;
    side.timeUnit = unitNamed(row[columns.back()], sheet.locate(row));
    const std::pair own(middleOf(row, columns, 1), side.timeUnit);
    if (heading.value_or(own) != own) {
      refuseResults(sheet.locate(row), "mixed-results", "the figures of another model begin here; keep those of one");
    }
    heading = own;
  }
  if (!heading) refuseResults({sheet.file()}, "bad-results", "the line dpmn-figures/1, model, unit is broken");
}

}  // namespace

std::optional<char> separatorOfPrintedFigures(std::string_view text) {
  const std::size_t marker = text.find(figuresMarker);
  if (marker == std::string_view::npos) return std::nullopt;
  const std::string_view rest = text.substr(marker + figuresMarker.size());
  const std::size_t next = rest.find_first_not_of("\" ");
  const bool isDelimited =
      next != std::string_view::npos && std::string_view("\t;,|").find(rest[next]) != std::string_view::npos;
  return isDelimited ? rest[next] : ' ';
}

Measurements readPrintedFigures(const ResultSheet& sheet, const ResultOptions& /*options*/) {
  Measurements side = sideFrom("AnyLogic figures", TimeUnit::Minute);
  readFiguresHeadings(sheet, side);
  ElementIndex index(side);
  std::map<std::pair<std::string_view, std::string>, double> seen;
  for (const SheetRow& row : sheet.rows()) {
    const std::vector<std::size_t> columns = figureColumns(row);
    if (columns.size() < 2 || !parseNumber(row[columns[1]])) continue;
    const std::string figurePath = middleOf(row, columns, 2);
    const std::optional<Figure> figure = parseFigurePath(figurePath);
    if (!figure) {
      refuseResults(sheet.locate(row), "bad-results",
                    "this line is broken; it should hold dpmn, a replication, a figure's path and its value");
    }
    const double value = sheet.number(row, columns.back());
    const auto [earlier, isNew] = seen.try_emplace({row[columns[1]], figurePath}, value);
    if (isNew) {
      index.add(*figure, singleRun(value));
    } else if (earlier->second != value && !(std::isnan(value) && std::isnan(earlier->second))) {
      refuseResults(sheet.locate(row), "mixed-results",
                    fmt::format("replication {} already gave another value for {}; keep the output of one experiment, "
                                "or put each into a file of its own in one folder",
                                row[columns[1]], figurePath));
    }
  }
  return side;
}

}  // namespace dpmn
