#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/results/read.h"

// The reader of each format, and what they share. `readResults` chooses among them.

namespace dpmn {

class ResultSheet;
class XmlDocument;
struct SheetRow;

/// A format of delimited text. `accepts` sees only the opening of the file.
struct SheetFormat {
  bool (*accepts)(const ResultSheet& sheet);
  Measurements (*read)(const ResultSheet& sheet, const ResultOptions& options);
};

Measurements readOwnJson(const std::string& file, std::string_view text, const ResultOptions& options);
bool isOwnCsv(const ResultSheet& sheet);
Measurements readOwnCsv(const ResultSheet& sheet, const ResultOptions& options);

/// Of the lines that an exported AnyLogic model prints; none if the text has no such lines.
std::optional<char> separatorOfPrintedFigures(std::string_view text);
Measurements readPrintedFigures(const ResultSheet& sheet, const ResultOptions& options);
bool isAnylogicLog(const ResultSheet& sheet);
Measurements readAnylogicLog(const ResultSheet& sheet, const ResultOptions& options);

bool isSimioPivot(const ResultSheet& sheet);
Measurements readSimioPivot(const ResultSheet& sheet, const ResultOptions& options);
bool isSimioResponses(const ResultSheet& sheet);
Measurements readSimioResponses(const ResultSheet& sheet, const ResultOptions& options);

bool isJaamsimOutput(const ResultSheet& sheet);
Measurements readJaamsimOutput(const ResultSheet& sheet, const ResultOptions& options);
bool isProsimosStatistics(const ResultSheet& sheet);
Measurements readProsimosStatistics(const ResultSheet& sheet, const ResultOptions& options);
bool isBimpCsv(const ResultSheet& sheet);
Measurements readBimpCsv(const ResultSheet& sheet, const ResultOptions& options);

Measurements readBpsimResults(const XmlDocument& document, const ResultOptions& options);
Measurements readBizagiResults(const XmlDocument& document, const ResultOptions& options);

bool isCsvLog(const ResultSheet& sheet);
Measurements readCsvLog(const ResultSheet& sheet, const ResultOptions& options);
Measurements readXesLog(const XmlDocument& document, const ResultOptions& options);

/// Throws a `UsageError`, so that a file that cannot be read is never taken for results that disagree.
[[noreturn]] void refuseResults(const Location& where, std::string rule, std::string message);

/// A side with nothing in it yet.
Measurements sideFrom(std::string tool, TimeUnit unit, UnitSource source = UnitSource::Stated);

/// Sets `side.scenario` to the one of a file's scenarios that is to be read; `names` may repeat. Notes if there were
/// others, and refuses a wish for one that is not among them.
void chooseScenario(const std::vector<std::string>& names, const std::string& file, const ResultOptions& options,
                    Measurements& side);

/// The rows of the scenario so chosen, whose name is in `column`. A row that is repeated is no further run.
std::vector<SheetRow> rowsOfScenario(const ResultSheet& sheet, std::vector<SheetRow> rows, std::size_t column,
                                     const ResultOptions& options, Measurements& side);

void noteTextColumn(std::string_view heading, Measurements& side);

/// Both throw `UsageError` if it is no such thing.
std::uint64_t runCount(double number, const Location& where);
TimeUnit unitNamed(std::string_view name, const Location& where);

/// The reverse of `path(Figure)`; none if it is no such path.
std::optional<Figure> parseFigurePath(std::string_view text);
std::optional<Section> findSection(std::string_view name);

}  // namespace dpmn
