#pragma once

#include <string_view>
#include <vector>

#include "engine/results.h"

namespace dpmn {

/// The figures of the process, or of one node, pool, member or variable. It points into the results.
struct ElementFigures {
  Section section = Section::Process;
  std::string_view id;
  std::string_view name;
  std::vector<const FigureResult*> own;
  std::vector<const FigureResult*> byActivity;
  std::vector<ElementFigures> members;

  /// Null if it has no such figure.
  const Estimate* find(Measure measure) const;
};

/// The elements of one section, in the order of the results.
std::vector<ElementFigures> elementsOf(const Results& results, Section section);

/// The unit of time or the currency; empty for other measures.
std::string_view unitOf(Measure measure, const Results& results);

}  // namespace dpmn
