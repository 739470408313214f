#include "importers/results/sheet.h"

#include <algorithm>
#include <utility>

#include "model/labels.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Where the quoted cell that opens at `opening` closes. Nowhere if the quote is mere text, as in console output.
std::size_t closingQuote(std::string_view text, std::size_t opening, char separator) {
  std::size_t at = text.find('"', opening + 1);
  while (at != nowhere && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  if (at == nowhere) return nowhere;
  const std::size_t next = separator == ' ' ? at + 1 : text.find_first_not_of(' ', at + 1);
  return next >= text.size() || text[next] == separator || text[next] == '\n' ? at : nowhere;
}

/// Without white space, and without the apostrophe that keeps a spreadsheet from running it.
std::string_view plainCell(std::string_view cell) {
  cell = trimmed(cell);
  if (cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != nowhere) cell.remove_prefix(1);
  return cell;
}

}  // namespace

ResultSheet::ResultSheet(std::string file, std::string_view text, char separator)
    : file_(std::move(file)), text_(withPlainSpaces(text)), separator_(separator) {
  std::vector<std::size_t> rowEnds;
  std::size_t margin = nowhere;
  int line = 1;
  for (std::size_t at = 0; at < text_.size(); ++line) {
    const std::size_t first = cells_.size();
    const int opening = line;
    at = readCell(at, line);
    while (at < text_.size() && text_[at] == separator_) at = readCell(at + 1, line);
    ++at;
    while (cells_.size() > first && cells_.back().empty()) cells_.pop_back();
    if (cells_.size() == first) continue;
    std::size_t indent = 0;
    while (cells_[first + indent].empty()) ++indent;
    margin = std::min(margin, indent);
    rows_.push_back({{}, opening});
    rowEnds.push_back(cells_.size());
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const std::size_t first = (i == 0 ? 0 : rowEnds[i - 1]) + margin;
    rows_[i].cells = std::span(cells_).subspan(first, rowEnds[i] - first);
  }
}

/// Returns where the cell ends. A quoted one is unescaped in place.
std::size_t ResultSheet::readCell(std::size_t at, int& line) {
  const std::string_view text = text_;
  const std::size_t opening = separator_ == ' ' ? at : text.find_first_not_of(' ', at);
  const bool opensQuote = opening < text.size() && text[opening] == '"';
  const std::size_t closing = opensQuote ? closingQuote(text, opening, separator_) : nowhere;
  std::size_t end = closing == nowhere ? at : closing;
  while (end < text.size() && text[end] != separator_ && text[end] != '\n') ++end;
  std::size_t length = end - at;
  if (closing != nowhere) {
    length = 0;
    for (std::size_t from = opening + 1; from < closing; ++from) {
      if (text[from] == '"') ++from;
      if (text[from] == '\n') ++line;
      text_[at + length++] = text[from];
    }
  }
  cells_.push_back(plainCell(text.substr(at, length)));
  return end;
}

}  // namespace dpmn
