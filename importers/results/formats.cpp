#include "importers/results/formats.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "importers/results/sheet.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// Cuts what follows `marker`, and the marker, off the text.
std::string_view cutAfter(std::string_view& text, std::size_t at, std::string_view marker) {
  if (at == std::string_view::npos) return {};
  const std::string_view rest = text.substr(at + marker.size());
  text = text.substr(0, at);
  return rest;
}

}  // namespace

void refuseResults(const Location& where, std::string rule, std::string message) {
  throw UsageError({Severity::Error, std::move(rule), "", where, std::move(message)});
}

Measurements sideFrom(std::string tool, TimeUnit unit, UnitSource source) {
  Measurements side;
  side.tool = std::move(tool);
  side.timeUnit = unit;
  side.unitSource = source;
  return side;
}

void chooseScenario(const std::vector<std::string>& names, const std::string& file, const ResultOptions& options,
                    Measurements& side) {
  std::vector<std::string> distinct;
  std::set<std::string_view> seen;
  for (const std::string& name : names) {
    if (seen.insert(name).second) distinct.push_back(name);
  }
  if (distinct.empty()) return;
  if (distinct.size() > 1 && seen.contains("")) {
    refuseResults({file}, "bad-results", "some rows name no scenario; fill it in, and delete rows of units or totals");
  }
  side.scenario = seen.contains(options.scenario) ? options.scenario : distinct.front();
  if (distinct.size() == 1 || side.scenario == options.scenario) return;
  const std::string list = fmt::format("'{}'", fmt::join(distinct, "', '"));
  if (!options.scenario.empty()) {
    refuseResults({file}, "unknown-scenario",
                  fmt::format("the file has no scenario '{}'; choose one of {}", options.scenario, list));
  }
  side.notes.push_back(fmt::format("'{}' was taken, of the scenarios {}; choose with --scenario-a or --scenario-b",
                                   side.scenario, list));
}

std::vector<SheetRow> rowsOfScenario(const ResultSheet& sheet, std::vector<SheetRow> rows, std::size_t column,
                                     const ResultOptions& options, Measurements& side) {
  chooseScenario(cellsOf(rows, column), sheet.file(), options, side);
  std::set<std::vector<std::string_view>> seen;
  std::erase_if(rows, [&](const SheetRow& row) {
    return row[column] != side.scenario || !seen.emplace(row.cells.begin(), row.cells.end()).second;
  });
  return rows;
}

void noteTextColumn(std::string_view heading, Measurements& side) {
  side.notes.push_back(fmt::format("the column '{}' holds no numbers, and is left out", heading));
}

std::uint64_t runCount(double number, const Location& where) {
  constexpr double mostRuns = 1e15;
  if (!(number >= 0 && number <= mostRuns) || number != std::floor(number)) {
    refuseResults(where, "bad-results", fmt::format("{} is not a number of replications", number));
  }
  return static_cast<std::uint64_t>(number);
}

TimeUnit unitNamed(std::string_view name, const Location& where) {
  const std::optional<TimeUnit> unit = parseTimeUnit(name);
  if (!unit)
    refuseResults(where, "bad-results", fmt::format("'{}' is not a time unit; write ms, s, min, h or d", name));
  return *unit;
}

std::optional<Section> findSection(std::string_view name) {
  for (const Section section : allSections) {
    if (equalsIgnoringCase(dpmn::name(section), name)) return section;
  }
  return std::nullopt;
}

std::optional<Figure> parseFigurePath(std::string_view text) {
  constexpr std::string_view byActivity = ".byActivity.";
  constexpr std::string_view members = ".members.";
  const std::optional<Section> section = findSection(text.substr(0, text.find('.')));
  if (!section) return std::nullopt;
  Figure figure;
  figure.section = *section;
  const bool isPool = section == Section::Pools;
  if (isPool) figure.activity = cutAfter(text, text.find(byActivity), byActivity);
  const std::optional<Measure> measure =
      figure.activity.empty() ? findMeasure(cutAfter(text, text.rfind('.'), ".")) : Measure::ByActivity;
  if (isPool) figure.member = cutAfter(text, text.find(members), members);
  figure.element = cutAfter(text, text.find('.'), ".");
  if (!measure || figure.element.empty() != (section == Section::Process)) return std::nullopt;
  figure.measure = *measure;
  return figure;
}

}  // namespace dpmn
