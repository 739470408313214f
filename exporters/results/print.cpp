#include "exporters/results/print.h"

#include <algorithm>
#include <array>

#include "exporters/results/json.h"
#include "exporters/results/table.h"
#include "exporters/results/text_table.h"
#include "exporters/results/tidy_csv.h"

namespace dpmn {
namespace {

constexpr std::array<std::string_view, 3> resultFormatNames = {"table", "json", "csv"};

}  // namespace

std::string_view name(ResultFormat format) { return resultFormatNames[static_cast<std::size_t>(format)]; }

std::optional<ResultFormat> findResultFormat(std::string_view name) {
  const auto* found = std::find(resultFormatNames.begin(), resultFormatNames.end(), name);
  if (found == resultFormatNames.end()) return std::nullopt;
  return static_cast<ResultFormat>(found - resultFormatNames.begin());
}

std::string printResults(const Results& results, ResultFormat format) {
  if (!results.shard && format == ResultFormat::Table) return printResultsTable(results);
  if (!results.shard && format == ResultFormat::Csv) return printResultsCsv(results);
  JsonWriter json;
  json.beginObject();
  if (results.shard) {
    json.key("format").string("dpmn-shard/1");
    json.key("output").string(name(format));
    writeShard(json, results, *results.shard);
  } else {
    writeResults(json, results);
  }
  return json.finish();
}

std::string measureCaption(const Figure& figure) {
  if (!figure.activity.empty()) return "busy at " + tableLabel(figure.activity);
  std::string words;
  for (const char c : name(figure.measure)) {
    const bool beginsWord = c >= 'A' && c <= 'Z';
    if (beginsWord) words += ' ';
    words += beginsWord ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return words;
}

std::string ownerCaption(const Figure& figure) {
  std::string owner = figure.section == Section::Process ? "Cases" : tableLabel(figure.name);
  if (owner.empty()) owner = tableLabel(figure.element);
  return figure.member.empty() ? owner : owner + ", " + tableLabel(figure.member);
}

}  // namespace dpmn
