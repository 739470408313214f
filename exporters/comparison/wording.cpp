#include "exporters/comparison/wording.h"

#include <fmt/core.h>

#include "exporters/plain_text.h"
#include "exporters/results/print.h"
#include "exporters/results/text_table.h"

namespace dpmn {
namespace {

std::string verdictOnWhole(const Comparison& comparison) {
  const std::size_t agreeing = comparison.count(Verdict::Agree);
  const std::size_t open = comparison.count(Verdict::TooFewRuns);
  const std::size_t differing = comparison.count(Verdict::Differ);
  if (agreeing + open + differing == 0) return "A and B agree: all their figures are zero.";
  const std::string counts = fmt::format("of {} figures, {} differ, {} agree, and {} have too few runs to tell",
                                         agreeing + open + differing, differing, agreeing, open);
  switch (comparison.verdict()) {
    case Verdict::Differ: return fmt::format("A and B differ: {}.", counts);
    case Verdict::TooFewRuns: return fmt::format("No difference is proven, but the runs are too few: {}.", counts);
    case Verdict::Agree: break;
  }
  return fmt::format("A and B agree: {}.", counts);
}

/// Counts, and waits that build up, cannot agree between runs of different lengths.
bool casesDiffer(const Comparison& comparison) {
  for (const Measure measure : {Measure::Started, Measure::Completed}) {
    for (const ComparedFigure& figure : comparison.figures) {
      if (figure.figure.section != Section::Process || figure.figure.measure != measure) continue;
      return figure.verdict == Verdict::Differ;
    }
  }
  return false;
}

}  // namespace

std::array<std::pair<std::string_view, const ComparedSide*>, 2> sidesOf(const Comparison& comparison) {
  return {{{"A", &comparison.a}, {"B", &comparison.b}}};
}

std::string describe(const ComparedSide& side) {
  std::string details = side.tool;
  if (!side.scenario.empty()) details += ", scenario " + tableLabel(side.scenario);
  if (side.replications == 1) details += ", one run";
  if (side.replications > 1) details += fmt::format(", {} replications", side.replications);
  return fmt::format("{} ({})", printable(side.file), details);
}

std::string describe(const Unmatched& element) {
  std::string text = fmt::format("{} '{}'", element.kind, tableLabel(element.name.empty() ? element.id : element.name));
  if (!element.name.empty() && !element.id.empty() && element.id != element.name) {
    text += fmt::format(" ({})", tableLabel(element.id));
  }
  return element.isAmbiguous ? text + ", whose name is not unique" : text;
}

RoundedFigure rounded(const ComparedFigure& compared) {
  const Figure& figure = compared.figure;
  const Dimension kind = compared.isResponse ? Dimension::Number : dimension(figure.measure);
  // Both means get the digits that the difference justifies.
  const auto mean = [&](const Estimate& estimate) {
    return printMean({.mean = estimate.mean, .halfWidth = compared.difference.halfWidth}, kind);
  };
  return {ownerCaption(figure), compared.isResponse ? "response" : measureCaption(figure), mean(compared.a),
          mean(compared.b), printDifference(compared.difference, compared.a.mean, kind)};
}

std::string methodOf(const Comparison& comparison) {
  std::string text = fmt::format("Times in {}; ± is the half-width of a 95% interval.", name(comparison.timeUnit));
  if (comparison.tolerance) text += fmt::format(" Differences up to {:g}% do not count.", 100 * *comparison.tolerance);
  return text;
}

std::vector<std::string> conclusionsOf(const Comparison& comparison) {
  std::vector<std::string> sentences = {verdictOnWhole(comparison)};
  if (comparison.firstDifference) {
    const RoundedFigure first = rounded(comparison.figures[*comparison.firstDifference]);
    sentences.push_back(fmt::format("{} they first part at '{}': {} is {} in A and {} in B.",
                                    comparison.inFlowOrder ? "Along the flow," : "In the order of A,", first.element,
                                    first.measure, first.a, first.b));
  }
  if (casesDiffer(comparison)) {
    sentences.emplace_back("They do not see the same number of cases; check --cases, --run-length and --warm-up.");
  }
  if (const std::size_t alone = comparison.a.unmatched.size() + comparison.b.unmatched.size(); alone > 0) {
    sentences.push_back(fmt::format("{} element{} no partner.", alone, alone == 1 ? " has" : "s have"));
  }
  return sentences;
}

}  // namespace dpmn
