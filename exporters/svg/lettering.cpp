#include "exporters/svg/lettering.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "exporters/markup.h"
#include "exporters/svg/geometry.h"
#include "model/text.h"
#include "model/utf8.h"

namespace dpmn::svg {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;
constexpr std::string_view ellipsis = "…";
constexpr double lineSpacing = 1.2;
constexpr double detailScale = 0.85;
constexpr double smallestSize = 7;
constexpr double sizeStep = 0.5;
constexpr std::size_t linesPerDetail = 4;

/// Advance widths from the space to the tilde, in thousandths of the font size.
constexpr std::array<short, 95> asciiWidths = {
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333,  278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667,  611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278,  556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500,  500, 334, 260, 334, 584};

struct Letter {
  char32_t code = 0;
  std::size_t bytes = 1;
};

/// The UTF-8 sequence that starts the text.
Letter firstLetter(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = utf8CharacterLength(text);
  if (bytes == 0) return {replacementCharacter, 1};
  char32_t code = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) code = code << 6 | (static_cast<unsigned char>(text[i]) & 0x3FU);
  return {code, bytes};
}

struct Script {
  char32_t first;
  char32_t last;
  double width;
};

constexpr double ideographWidth = 1;

/// The first match counts. A width of 0 marks what joins the letter before it.
constexpr std::array<Script, 27> scripts = {{
    {0x00A0, 0x00BF, 0.6},   {0x00C0, 0x00DE, 0.78}, {0x00DF, 0x02FF, 0.62},  // Latin
    {0x0300, 0x036F, 0},     {0x0370, 0x03AB, 0.76}, {0x03AC, 0x03FF, 0.62},  // accents, Greek
    {0x0400, 0x042F, 0.8},   {0x0430, 0x058F, 0.63}, {0x0591, 0x05C7, 0},     // Cyrillic, Hebrew points
    {0x064B, 0x065F, 0},     {0x05D0, 0x08FF, 0.62}, {0x093E, 0x094D, 0},     // Hebrew, Arabic, Devanagari vowels
    {0x0900, 0x0DFF, 0.95},  {0x0E31, 0x0E31, 0},    {0x0E34, 0x0E3A, 0},     // Indic, Thai vowels
    {0x0E47, 0x0E4E, 0},     {0x0E00, 0x0EFF, 0.68}, {0x1E00, 0x1FFF, 0.68},  // Thai, Vietnamese
    {0x200B, 0x200F, 0},     {0x2018, 0x201F, 0.4},  {0x2600, 0x27BF, 1.3},   // joiners, quotation marks, symbols
    {0x3099, 0x309A, 0},     {0xFE00, 0xFE0F, 0},    {0x1F3FB, 0x1F3FF, 0},   // voicing, variants, skin tones
    {0x1F000, 0x1FAFF, 1.3}, {0x2264, 0x2265, 0.6},  {0x2013, 0x2013, 0.56},  // emoji, comparisons, dash
}};

double letterWidth(char32_t code) {
  if (code <= '~') return asciiWidths[std::max<char32_t>(code, ' ') - ' '] / 1000.0;
  for (const Script& script : scripts) {
    if (code >= script.first && code <= script.last) return script.width;
  }
  return ideographWidth;
}

bool isIdeograph(char32_t code) {
  return (code >= 0x2E80 && code <= 0x9FFF) || (code >= 0xF900 && code <= 0xFAFF) ||
         (code >= 0xFF00 && code <= 0xFFEF) || (code >= 0x20000 && code <= 0x3FFFF);
}

/// How good a place for a line end lies between two letters.
enum class Break : std::uint8_t { Never, InWord, InName, BetweenWords };

Break breakBetween(char32_t before, char32_t after) {
  constexpr std::u32string_view closing = U"、。，．）」』】！？ー：；)]},.;-";
  constexpr std::u32string_view separators = U"-/,;";
  constexpr std::u32string_view nameSeparators = U"_.:({|";
  constexpr char32_t joiner = 0x200D;
  if (letterWidth(after) == 0 || before == joiner) return Break::Never;
  if (before == ' ' || after == ' ') return Break::BetweenWords;
  if (closing.find(after) != std::u32string_view::npos) return Break::InWord;
  if (isIdeograph(before) || isIdeograph(after)) return Break::BetweenWords;
  const bool digit = after >= '0' && after <= '9';
  if (separators.find(before) != std::u32string_view::npos) return digit ? Break::InName : Break::BetweenWords;
  const bool hump = before >= 'a' && before <= 'z' && after >= 'A' && after <= 'Z';
  return hump || (!digit && nameSeparators.find(before) != std::u32string_view::npos) ? Break::InName : Break::InWord;
}

struct LineEnd {
  std::size_t position = 0;
  Break quality = Break::Never;
};

/// The best and then the latest break among those that keep the first line within `ems`.
LineEnd firstLineEnd(std::string_view text, double ems) {
  LineEnd best;
  double used = 0;
  char32_t before = 0;
  for (std::size_t position = 0; position < text.size();) {
    const Letter letter = firstLetter(text.substr(position));
    if (letter.code == '\n') return {position, Break::BetweenWords};
    const Break quality = position == 0 ? Break::Never : breakBetween(before, letter.code);
    if (quality != Break::Never && quality >= best.quality) best = {position, quality};
    used += letterWidth(letter.code);
    if (used > ems && best.position > 0) return best;
    before = letter.code;
    position += letter.bytes;
  }
  return {text.size(), Break::BetweenWords};
}

struct Wrapped {
  std::vector<std::string> lines;
  bool brokenWord = false;
};

Wrapped wrapLines(std::string_view text, double ems) {
  constexpr std::string_view blanks = " \t\r\n";
  Wrapped wrapped;
  while (text.find_first_not_of(blanks) != std::string_view::npos) {
    text.remove_prefix(text.find_first_not_of(blanks));
    const LineEnd end = firstLineEnd(text, ems);
    const std::string_view line = text.substr(0, end.position);
    wrapped.lines.emplace_back(line.substr(0, line.find_last_not_of(blanks) + 1));
    wrapped.brokenWord |= end.quality == Break::InWord;
    text.remove_prefix(end.position);
  }
  return wrapped;
}

void endWithEllipsis(std::string& line, double width, double fontSize) {
  const double room = width - textWidth(ellipsis, fontSize);
  std::size_t kept = 0;
  for (double ems = 0; kept < line.size();) {
    const Letter letter = firstLetter(std::string_view(line).substr(kept));
    ems += letterWidth(letter.code);
    if (ems * fontSize > room) break;
    kept += letter.bytes;
  }
  line.resize(kept);
  line += ellipsis;
}

void addLines(TextBlock& block, std::vector<std::string> lines, std::size_t most, double width, TextLine style) {
  if (lines.size() > most) {
    lines.resize(most);
    endWithEllipsis(lines.back(), width, style.fontSize);
  }
  for (std::string& line : lines) {
    block.width = std::max(block.width, textWidth(line, style.fontSize));
    block.height += style.fontSize * lineSpacing;
    style.text = std::move(line);
    block.lines.push_back(style);
  }
}

}  // namespace

double textWidth(std::string_view text, double fontSize) {
  double ems = 0;
  while (!text.empty()) {
    const Letter letter = firstLetter(text);
    ems += letterWidth(letter.code);
    text.remove_prefix(letter.bytes);
  }
  return ems * fontSize;
}

std::vector<std::string> wrap(std::string_view text, double width, double fontSize) {
  return wrapLines(text, width / fontSize).lines;
}

double widestWord(std::string_view text, double fontSize) {
  double widest = 0;
  for (const std::string_view line : split(text, '\n')) {
    for (const std::string_view word : split(line, ' ')) widest = std::max(widest, textWidth(word, fontSize));
  }
  return std::ceil(widest);
}

TextBlock typeset(const Caption& caption, double width, double fontSize) {
  TextBlock block;
  addLines(block, wrap(caption.name, width, fontSize), SIZE_MAX, width, {"", fontSize, false});
  const double detailSize = fontSize * detailScale;
  for (const std::string& detail : caption.details) {
    addLines(block, wrap(detail, width, detailSize), linesPerDetail, width, {"", detailSize, true});
  }
  return block;
}

std::optional<TextBlock> fitWhole(const Caption& caption, double width, double height, double smallest) {
  for (int step = 0; nameSize - step * sizeStep >= smallest; ++step) {
    const double size = nameSize - step * sizeStep;
    if (wrapLines(caption.name, width / size).brokenWord) continue;
    TextBlock block = typeset(caption, width, size);
    if (block.height <= height) return block;
  }
  return std::nullopt;
}

TextBlock fit(Caption caption, double width, double height) {
  constexpr double smallestWithDetails = 10;
  for (; !caption.details.empty(); caption.details.pop_back()) {
    if (auto block = fitWhole(caption, width, height, smallestWithDetails)) return *block;
  }
  if (auto block = fitWhole(caption, width, height, smallestSize)) return *block;
  TextBlock block;
  const auto lines = static_cast<std::size_t>(std::max(1.0, height / (smallestSize * lineSpacing)));
  addLines(block, wrap(caption.name, width, smallestSize), lines, width, {"", smallestSize, false});
  return block;
}

std::string printText(const TextBlock& block, const Bounds& box, Align align) {
  constexpr double ascent = 0.93;
  std::string text;
  double top = centre(box).y - block.height / 2;
  for (const TextLine& line : block.lines) {
    text += fmt::format(R"(<text x="{}" y="{}" font-size="{}"{}{}>{}</text>)",
                        tenths(align == Align::Left ? box.x : centre(box).x), tenths(top + line.fontSize * ascent),
                        tenths(line.fontSize), align == Align::Left ? "" : R"( text-anchor="middle")",
                        line.detail ? R"( class="detail")" : "", escapedMarkup(line.text));
    top += line.fontSize * lineSpacing;
  }
  return text;
}

}  // namespace dpmn::svg
