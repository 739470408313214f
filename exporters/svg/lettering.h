#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.h"

// Text in pictures. SVG does not wrap lines, so they are measured and broken here.

namespace dpmn::svg {

/// The width in Arial and its look-alikes: exact for ASCII, and a generous estimate for other scripts.
double textWidth(std::string_view text, double fontSize);

/// Lines no wider than `width`. It breaks at spaces, after punctuation and between ideographs; failing that between the
/// words of `camelCase`, and last between any two characters.
std::vector<std::string> wrap(std::string_view text, double width, double fontSize);

/// The width of the widest run of letters between two spaces.
double widestWord(std::string_view text, double fontSize);

/// An element's name, and the parameters that stand under it in smaller letters.
struct Caption {
  std::string name;
  std::vector<std::string> details = {};

  bool empty() const { return name.empty() && details.empty(); }
};

struct TextLine {
  std::string text;
  double fontSize = 0;
  bool detail = false;
};

struct TextBlock {
  std::vector<TextLine> lines;
  double width = 0;
  double height = 0;
};

constexpr double nameSize = 12;

/// A caption in lines of at most that width. A long detail is cut short with an ellipsis.
TextBlock typeset(const Caption& caption, double width, double fontSize = nameSize);
/// The largest lettering, down to `smallest`, in which all of the caption fits a box without a broken word.
std::optional<TextBlock> fitWhole(const Caption& caption, double width, double height, double smallest);
/// Always fits: by smaller letters, then without the last details, then by an ellipsis.
TextBlock fit(Caption caption, double width, double height);

enum class Align : std::uint8_t { Left, Centre };

/// A `text` element for each line, centred vertically in the box.
std::string printText(const TextBlock& block, const Bounds& box, Align align = Align::Centre);

}  // namespace dpmn::svg
