#include "exporters/results/tidy_csv.h"

#include <fmt/core.h>

#include <cmath>

#include "exporters/csv.h"
#include "exporters/results/elements.h"
#include "model/text.h"

namespace dpmn {

void appendNumberCell(std::string& line, double number) {
  line += ',';
  if (std::isfinite(number)) line += formatNumber(number);
}

void appendFigureCells(std::string& line, const FigureResult& result, const Results& results) {
  const auto& [figure, estimate] = result;
  for (const std::string_view text : std::initializer_list<std::string_view>{
           name(figure.section), figure.element, figure.name, figure.member, figure.activity, name(figure.measure),
           unitOf(figure.measure, results)}) {
    appendCsvCell(line, text);
    line += ',';
  }
  line += std::to_string(estimate.count);
  for (const double number : {estimate.mean, estimate.sd, estimate.halfWidth}) appendNumberCell(line, number);
}

std::string printResultsCsv(const Results& results) {
  std::string text = fmt::format("model,scenario,{},seed,partial\n", figureColumns);
  const std::string opening = fmt::format("{},{},", csvCell(results.model), csvCell(results.scenario));
  const std::string closing = fmt::format(",{},{}\n", results.seed, results.partial);
  for (const FigureResult& result : results.figures) {
    text += opening;
    appendFigureCells(text, result, results);
    text += closing;
  }
  return text;
}

}  // namespace dpmn
