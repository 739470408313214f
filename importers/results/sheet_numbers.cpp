#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr std::size_t groupSize = 3;
constexpr std::string_view numberCharacters = "0123456789.,+-eE";

/// With an ASCII minus, and without the spaces and apostrophes that group digits or come before a per cent sign.
std::string compactNumber(std::string_view cell) {
  constexpr std::string_view minusSign = "\u2212";
  std::string digits(cell);
  if (digits.starts_with(minusSign)) digits.replace(0, minusSign.size(), "-");
  std::erase_if(digits, [](char c) { return c == ' ' || c == '\''; });
  return digits;
}

/// The mark that a number's form shows to be decimal; 0 if it has no mark, and `?` for the like of `1,234`.
char evidentDecimalMark(std::string_view digits) {
  const std::size_t last = digits.find_last_of(".,");
  if (last == std::string_view::npos) return 0;
  const std::size_t first = digits.find_first_of(".,");
  const char other = digits[last] == '.' ? ',' : '.';
  if (first != last) return digits[first] == other ? digits[last] : other;
  const std::size_t lead = digits.find_first_not_of("+-");
  const bool mayGroup = last > lead && last - lead <= groupSize && digits[lead] != '0' &&
                        digits.size() - last - 1 == groupSize && digits.find_first_of("eE") == std::string_view::npos;
  return mayGroup ? '?' : digits[last];
}

std::optional<double> numberWithMark(std::string digits, char decimalMark) {
  const char groupMark = decimalMark == ',' ? '.' : ',';
  for (std::size_t at = digits.find(groupMark); at != std::string_view::npos; at = digits.find(groupMark, at + 1)) {
    const std::size_t end = std::min(digits.find_first_not_of("0123456789", at + 1), digits.size());
    if (end - at - 1 != groupSize) return std::nullopt;
  }
  std::erase(digits, groupMark);
  std::replace(digits.begin(), digits.end(), ',', '.');
  return parseNumber(digits);
}

bool meansNoValue(std::string_view cell) {
  constexpr std::string_view words[] = {"",    "nan",  "-nan",      "-",        "na", "n/a",  "#n/a",
                                        "inf", "null", "-infinity", "infinity", "∞",  "none", "-inf"};
  return std::any_of(std::begin(words), std::end(words), [&](auto word) { return equalsIgnoringCase(cell, word); });
}

}  // namespace

char ResultSheet::decimalMarkOf(std::string_view digits, const SheetRow& row) const {
  if (const char evident = evidentDecimalMark(digits); evident != '?') return evident;
  if (!decimalMarks_) {
    decimalMarks_.emplace();
    for (const std::string_view cell : cells_) {
      if (cell.find_first_not_of(numberCharacters) != std::string_view::npos) continue;
      const char mark = evidentDecimalMark(cell);
      const bool isNews = (mark == '.' || mark == ',') && decimalMarks_->find(mark) == std::string_view::npos;
      if (isNews && numberWithMark(std::string(cell), mark)) *decimalMarks_ += mark;
    }
  }
  if (decimalMarks_->size() == 1) return decimalMarks_->front();
  // Only the spreadsheets of countries with a decimal comma part their cells with semicolons.
  const char usual = separator_ == ';' ? ',' : '.';
  if (decimalMarks_->empty() && digits.find(usual) != std::string_view::npos) return usual;
  refuseResults(locate(row), "ambiguous-number",
                fmt::format("the mark in '{}' may part decimals or thousands, and the other numbers do not tell; save "
                            "the file with decimal points and no thousands separators",
                            digits));
}

double ResultSheet::number(const SheetRow& row, std::size_t column) const {
  if (meansNoValue(row[column])) return undefined;
  std::string digits = compactNumber(row[column]);
  const bool inPerCent = digits.ends_with('%');
  if (inPerCent) digits.pop_back();
  const bool isNumeric = digits.find_first_not_of(numberCharacters) == std::string_view::npos;
  const std::optional<double> value = isNumeric ? numberWithMark(digits, decimalMarkOf(digits, row)) : std::nullopt;
  if (!value) {
    refuseResults(locate(row), "bad-results",
                  fmt::format("'{}' in column {} is not a number", row[column], column + 1));
  }
  return inPerCent ? *value / 100 : *value;
}

double ResultSheet::requiredNumber(const SheetRow& row, std::size_t column) const {
  const double value = number(row, column);
  if (std::isnan(value)) {
    refuseResults(locate(row), "bad-results",
                  "a number is missing from this row; the file may have been cut short, or have lost a column");
  }
  return value;
}

double ResultSheet::percentage(const SheetRow& row, std::size_t column) const {
  return number(row, column) / (row[column].ends_with('%') ? 1 : 100);
}

bool holdsOnlyText(const std::vector<SheetRow>& rows, std::size_t column) {
  bool hasText = false;
  for (const SheetRow& row : rows) {
    if (meansNoValue(row[column])) continue;
    std::string digits = compactNumber(row[column]);
    if (digits.ends_with('%')) digits.pop_back();
    if (digits.find_first_not_of(numberCharacters) == std::string::npos) return false;
    hasText = true;
  }
  return hasText;
}

}  // namespace dpmn
