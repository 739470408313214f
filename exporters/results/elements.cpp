#include "exporters/results/elements.h"

#include <map>
#include <utility>

namespace dpmn {

const Estimate* ElementFigures::find(Measure measure) const {
  for (const FigureResult* result : own) {
    if (result->figure.measure == measure) return &result->estimate;
  }
  return nullptr;
}

std::vector<ElementFigures> elementsOf(const Results& results, Section section) {
  std::vector<ElementFigures> elements;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> places;
  for (const FigureResult& result : results.figures) {
    const Figure& figure = result.figure;
    if (figure.section != section) continue;
    const auto entry = [&](std::vector<ElementFigures>& list, std::string_view member) -> ElementFigures& {
      const auto [place, isNew] = places.try_emplace({figure.element, member}, list.size());
      if (isNew) list.push_back({section, member.empty() ? figure.element : member, figure.name, {}, {}, {}});
      return list[place->second];
    };
    ElementFigures& element = entry(elements, "");
    ElementFigures& owner = figure.member.empty() ? element : entry(element.members, figure.member);
    (figure.measure == Measure::ByActivity ? owner.byActivity : owner.own).push_back(&result);
  }
  return elements;
}

std::string_view unitOf(Measure measure, const Results& results) {
  if (dimension(measure) == Dimension::Time) return name(results.timeUnit);
  return dimension(measure) == Dimension::Money ? results.currency : std::string_view();
}

}  // namespace dpmn
