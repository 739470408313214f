#include "exporters/results/text_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "exporters/plain_text.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr std::string_view columnGap = "   ";

// fmt knows which characters take two cells, and tells by how much it pads.
std::size_t displayWidth(std::string_view text) {
  const std::size_t field = 2 * text.size() + 1;
  return field - (fmt::formatted_size("{:{}}", text, field) - text.size());
}

std::size_t halfWidthPart(std::string_view cell) {
  const std::size_t sign = cell.find(" ±");
  return sign == std::string_view::npos ? 0 : displayWidth(cell.substr(sign));
}

void alignSigns(std::vector<std::vector<std::string>>& rows, std::size_t column) {
  std::size_t widest = 0;
  for (const auto& row : rows) widest = std::max(widest, halfWidthPart(row[column]));
  for (std::size_t i = 1; i < rows.size(); ++i) rows[i][column].append(widest - halfWidthPart(rows[i][column]), ' ');
}

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace

TextTable::TextTable(std::vector<std::string> heading, std::size_t textColumns)
    : rows_{std::move(heading)}, textColumns_(textColumns) {}

void TextTable::add(std::vector<std::string> row) {
  row.resize(rows_.front().size());
  rows_.push_back(std::move(row));
}

std::string TextTable::print() const {
  std::vector<std::vector<std::string>> rows = rows_;
  std::vector<std::size_t> widths(rows.front().size());
  std::vector<std::string> rules(widths.size());
  for (std::size_t column = 0; column < widths.size(); ++column) {
    if (column >= textColumns_) alignSigns(rows, column);
    for (const auto& row : rows) widths[column] = std::max(widths[column], displayWidth(row[column]));
    for (std::size_t i = 0; i < widths[column]; ++i) rules[column] += "─";
  }
  rows.insert(rows.begin() + 1, std::move(rules));

  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::string padding(widths[column] - displayWidth(row[column]), ' ');
      line.append(column < textColumns_ ? row[column] + padding : padding + row[column]).append(columnGap);
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

std::string tableLabel(std::string_view text) {
  constexpr std::size_t mostCharacters = 44;
  const std::string line = printable(text);
  std::string label;
  std::size_t characters = 0;
  for (const char byte : trimmed(line)) {
    if (byte == ' ' && label.ends_with(' ')) continue;
    if (!continuesCharacter(byte) && ++characters > mostCharacters) return label + "…";
    label += byte;
  }
  return label;
}

}  // namespace dpmn
