#include "exporters/comparison/print.h"

#include <fmt/core.h>

#include <array>

#include "exporters/comparison/wording.h"
#include "exporters/diagnostics/junit.h"
#include "exporters/plain_text.h"
#include "exporters/results/text_table.h"
#include "model/labels.h"

namespace dpmn {
namespace {

std::string figuresAsText(const Comparison& comparison) {
  TextTable table({"Element", "Figure", "Verdict", "A", "B", "B - A"}, 3);
  const Figure* previous = nullptr;
  std::size_t zeros = 0;
  for (const ComparedFigure& compared : comparison.figures) {
    if (compared.isZeroOnBothSides()) {
      ++zeros;
      continue;
    }
    const Figure& figure = compared.figure;
    const bool continues = previous && previous->section == figure.section && previous->element == figure.element &&
                           previous->member == figure.member;
    previous = &figure;
    RoundedFigure row = rounded(compared);
    table.add({continues ? "" : row.element, row.measure,
               std::string(compared.verdict == Verdict::Differ ? "DIFFER" : name(compared.verdict)), row.a, row.b,
               row.difference});
  }
  return (previous ? table.print() : "") + (zeros > 0 ? fmt::format("Zero on both sides: {} more.\n", zeros) : "");
}

std::string unmatchedAsText(std::string_view letter, const ComparedSide& side) {
  constexpr std::size_t mostShown = 30;
  if (side.unmatched.empty()) return "";
  std::string text = fmt::format("\nOnly in {}:\n", letter);
  for (std::size_t i = 0; i < side.unmatched.size(); ++i) {
    if (i == mostShown)
      return text + fmt::format("  and {} more, which --format json lists\n", side.unmatched.size() - i);
    text += fmt::format("  {}\n", describe(side.unmatched[i]));
  }
  return text;
}

JunitCase junitCaseOf(const ComparedFigure& figure) {
  if (figure.verdict == Verdict::Agree) return {figure.path(), JunitOutcome::Passed, "", ""};
  const RoundedFigure row = rounded(figure);
  return {figure.path(), figure.verdict == Verdict::Differ ? JunitOutcome::Failed : JunitOutcome::Skipped,
          fmt::format("{}: {} of {} is {} in A and {} in B; the difference is {}", name(figure.verdict), row.measure,
                      row.element, row.a, row.b, row.difference),
          ""};
}

}  // namespace

std::span<const ComparisonFormat> comparisonFormats() {
  static constexpr auto formats = std::to_array<ComparisonFormat>({{"text", printComparisonText},
                                                                   {"json", printComparisonJson},
                                                                   {"junit", printComparisonJunit},
                                                                   {"html", printComparisonHtml}});
  return formats;
}

std::string printComparisonText(const Comparison& comparison) {
  std::string text;
  for (const auto& [letter, side] : sidesOf(comparison)) text += fmt::format("{}: {}\n", letter, describe(*side));
  text += fmt::format("{}\n\n{}", methodOf(comparison), figuresAsText(comparison));
  std::string notes;
  for (const auto& [letter, side] : sidesOf(comparison)) {
    text += unmatchedAsText(letter, *side);
    for (const std::string& note : side->notes)
      notes += fmt::format("Note on {}: {}.\n", letter, printable(oneLine(note)));
  }
  text += notes.empty() ? "\n" : "\n" + notes + "\n";
  for (const std::string& sentence : conclusionsOf(comparison)) text += sentence + '\n';
  return text;
}

std::string printComparisonJunit(const Comparison& comparison) {
  JunitSuite suite{fmt::format("{} against {}", comparison.a.file, comparison.b.file), {}};
  for (const ComparedFigure& figure : comparison.figures) suite.cases.push_back(junitCaseOf(figure));
  for (const auto& [letter, side] : sidesOf(comparison)) {
    for (const Unmatched& element : side->unmatched) {
      suite.cases.push_back({describe(element), JunitOutcome::Skipped, fmt::format("only in {}", letter), ""});
    }
  }
  if (comparison.firstDifference) suite.cases[*comparison.firstDifference].details = conclusionsOf(comparison)[1];
  return printJunit({suite});
}

}  // namespace dpmn
