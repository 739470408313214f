#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/diagnostics.h"

namespace dpmn {

/// The place of a column that is not there. Its cells are empty.
constexpr std::size_t noColumn = static_cast<std::size_t>(-1);

/// A line of a sheet, without the empty cells at its end.
struct SheetRow {
  std::span<const std::string_view> cells;
  int line = 0;

  /// Trimmed; empty past the row's end.
  std::string_view operator[](std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
};

/// Delimited text as people save it: with any line ends and spaces, quotes or none, blank rows, a margin, and decimal
/// commas.
class ResultSheet {
 public:
  /// Takes text from `toUtf8`.
  ResultSheet(std::string file, std::string_view text, char separator);
  ResultSheet(const ResultSheet&) = delete;
  ResultSheet& operator=(const ResultSheet&) = delete;
  ~ResultSheet() = default;

  const std::string& file() const { return file_; }
  /// Without the blank ones.
  const std::vector<SheetRow>& rows() const { return rows_; }
  Location locate(const SheetRow& row) const { return {file_, row.line, 1}; }

  /// NaN for an empty cell and for `NaN` and its like. A per cent sign divides by 100. Throws `UsageError` for other
  /// text, and for `1,234` unless the file's other numbers tell what the comma means.
  double number(const SheetRow& row, std::size_t column) const;
  /// The same, but a cell without a number is refused too.
  double requiredNumber(const SheetRow& row, std::size_t column) const;
  /// A share from a cell that counts in per cent, with or without the sign.
  double percentage(const SheetRow& row, std::size_t column) const;

 private:
  std::size_t readCell(std::size_t at, int& line);
  char decimalMarkOf(std::string_view digits, const SheetRow& row) const;

  std::string file_;
  std::string text_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::vector<SheetRow> rows_;
  /// The marks that some number uses beyond doubt for its decimals. Looked for only if one is in doubt.
  mutable std::optional<std::string> decimalMarks_;
};

/// The spellings of one column's name, as `bareName` gives them.
using ColumnNames = std::initializer_list<std::string_view>;

/// A heading in a sheet, and the rows below it.
class SheetTable {
 public:
  /// The first whose heading has all these columns, if any.
  static std::optional<SheetTable> find(const ResultSheet& sheet, std::initializer_list<ColumnNames> required);

  /// By the first of the names that the heading has; `noColumn` if it has none of them.
  std::size_t column(ColumnNames names) const;
  const SheetRow& heading() const { return sheet_->rows()[heading_]; }
  /// Up to the end of the sheet, without repeats of the heading and without notes that have a single cell. Throws
  /// `UsageError` at a row that is longer than the heading.
  std::vector<SheetRow> rows() const { return rowsUpTo({}); }
  /// The same, but only up to the heading of another table, which is known by having one of these columns.
  std::vector<SheetRow> rowsUpTo(ColumnNames nextHeading) const;
  /// Up to the next row that has a single cell, such as a title. They may have `extra` cells more than the heading.
  std::vector<SheetRow> block(std::size_t extra = 0) const;

 private:
  SheetTable(const ResultSheet& sheet, std::size_t heading);
  void checkLength(const SheetRow& row, std::size_t extra) const;

  const ResultSheet* sheet_;
  std::size_t heading_;
  std::vector<std::string> names_;
};

/// The table that a format cannot do without. Throws `UsageError` if it was not found.
SheetTable required(std::optional<SheetTable> table, const ResultSheet& sheet);

/// Whether the column has words in these rows and no number, as one of remarks has.
bool holdsOnlyText(const std::vector<SheetRow>& rows, std::size_t column);

/// One column of the rows.
std::vector<std::string> cellsOf(const std::vector<SheetRow>& rows, std::size_t column);

}  // namespace dpmn
