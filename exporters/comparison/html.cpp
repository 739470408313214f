#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "exporters/comparison/print.h"
#include "exporters/comparison/wording.h"
#include "exporters/markup.h"
#include "exporters/report/page.h"

namespace dpmn {
namespace {

std::string_view toneOf(Verdict verdict) {
  if (verdict == Verdict::Agree) return "fine";
  return verdict == Verdict::Differ ? "error" : "warning";
}

/// The interval of the difference against a line at zero, from half the larger mean below to as much above.
std::string intervalPicture(const ComparedFigure& figure) {
  constexpr double middle = 60;
  constexpr double reach = 56;
  const double scale = std::max(std::abs(figure.a.mean), std::abs(figure.b.mean)) / 2;
  const auto place = [&](double difference) { return middle + reach * std::clamp(difference / scale, -1.0, 1.0); };
  const double mean = figure.difference.mean;
  const double halfWidth = std::fmax(figure.difference.halfWidth, 0);
  return fmt::format(R"svg(<svg class="{}" width="120" height="14" aria-hidden="true">)svg"
                     R"svg(<path d="M60 0V14" stroke="var(--faint)"/>)svg"
                     R"svg(<path d="M{:.1f} 7H{:.1f}" stroke="var(--tone)" stroke-width="2"/>)svg"
                     R"svg(<circle cx="{:.1f}" cy="7" r="3" fill="var(--tone)"/></svg>)svg",
                     toneOf(figure.verdict), place(mean - halfWidth), place(mean + halfWidth), place(mean));
}

std::string figuresAsHtml(const Comparison& comparison, bool differing) {
  std::vector<std::vector<std::string>> rows;
  for (const ComparedFigure& figure : comparison.figures) {
    if (figure.isZeroOnBothSides() || (figure.verdict == Verdict::Differ) != differing) continue;
    const RoundedFigure row = rounded(figure);
    rows.push_back({escapedMarkup(row.element), escapedMarkup(row.measure), row.a, row.b, row.difference,
                    intervalPicture(figure),
                    fmt::format(R"(<span class="chip {}">{}</span>)", toneOf(figure.verdict), name(figure.verdict))});
  }
  return report::printTable("", {"Element", "Figure", "A", "B", "B − A", "−50% to +50%", "Verdict"}, rows);
}

template <class Entry, class Describe>
std::string listOfBothSides(const Comparison& comparison, std::vector<Entry> ComparedSide::*entries, Describe text) {
  std::string items;
  for (const auto& [letter, side] : sidesOf(comparison)) {
    for (const Entry& entry : side->*entries)
      items += fmt::format("<li>{}: {}</li>\n", letter, escapedMarkup(text(entry)));
  }
  return items.empty() ? "" : "<ul>\n" + items + "</ul>\n";
}

}  // namespace

std::string printComparisonHtml(const Comparison& comparison) {
  std::string lead = fmt::format(R"(<p class="banner {}">)", toneOf(comparison.verdict()));
  for (const std::string& sentence : conclusionsOf(comparison)) lead += escapedMarkup(sentence) + '\n';
  lead += "</p>\n";
  for (const auto& [letter, side] : sidesOf(comparison)) {
    lead += fmt::format("<div><b>{}</b>: {}</div>\n", letter, escapedMarkup(describe(*side)));
  }
  const std::vector<report::PageSection> sections = {
      {"differences", "Differences", figuresAsHtml(comparison, true)},
      {"unmatched", "Without a partner",
       listOfBothSides(comparison, &ComparedSide::unmatched,
                       [](const Unmatched& element) { return describe(element); })},
      {"notes", "Notes",
       listOfBothSides(comparison, &ComparedSide::notes, [](const std::string& note) { return note; })},
      {"figures", "No difference found", figuresAsHtml(comparison, false)}};
  return printPage("Comparison", report::printBody("Comparison", methodOf(comparison), lead, sections));
}

}  // namespace dpmn
