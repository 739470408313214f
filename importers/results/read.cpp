#include "importers/results/read.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/encoding.h"
#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "importers/xml.h"
#include "model/text.h"

namespace dpmn {
namespace {

// An event log comes last, as its headings are the least distinct.
constexpr auto sheetFormats = std::to_array<SheetFormat>({
    {isOwnCsv, readOwnCsv},
    {isProsimosStatistics, readProsimosStatistics},
    {isBimpCsv, readBimpCsv},
    {isSimioPivot, readSimioPivot},
    {isJaamsimOutput, readJaamsimOutput},
    {isSimioResponses, readSimioResponses},
    {isAnylogicLog, readAnylogicLog},
    {isCsvLog, readCsvLog},
});

std::optional<Measurements> readXmlResults(const XmlDocument& document, const ResultOptions& options) {
  const std::string_view root = localName(document.root());
  if (root == "log") return readXesLog(document, options);
  if (root == "ScenarioResults") return readBizagiResults(document, options);
  if (root == "BPSimData") return readBpsimResults(document, options);
  return std::nullopt;
}

// A title or a decimal comma can mislead a count of separators, so the one is taken under which a heading is known.
Measurements readSheet(const std::string& name, std::string_view text, const ResultOptions& options) {
  if (const std::optional<char> separator = separatorOfPrintedFigures(text)) {
    return readPrintedFigures(ResultSheet(name, text, *separator), options);
  }
  constexpr std::size_t openingBytes = std::size_t{1} << 18;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const ResultSheet opening(name, text.substr(0, openingBytes), separator);
    for (const SheetFormat& format : sheetFormats) {
      if (format.accepts(opening)) return format.read(ResultSheet(name, text, separator), options);
    }
  }
  refuseResults({name}, "unknown-results",
                "this is neither a model nor results that dpmn knows. It reads its own JSON and CSV; the tables of "
                "AnyLogic, Simio, JaamSim, Prosimos and BIMP; BPSim results; and event logs in XES, or in CSV with "
                "columns named case_id, activity and end_time");
}

void refuseArchives(const InputFile& file) {
  const bool isZip = file.bytes.starts_with("PK\x03\x04");
  if (isZip || file.bytes.starts_with("\x1f\x8b")) {
    refuseResults({file.name}, "unknown-results",
                  isZip ? "this is a workbook or a zip archive; save the sheet as CSV, or unpack the file"
                        : "this file is compressed; unpack it with gunzip");
  }
}

bool hasFigures(const Measurements& side) {
  return !side.responses.empty() || std::any_of(side.elements.begin(), side.elements.end(),
                                                [](const MeasuredElement& element) { return !element.values.empty(); });
}

}  // namespace

std::optional<Measurements> readResults(const InputFile& file, const ResultOptions& options, Diagnostics& diagnostics) {
  refuseArchives(file);
  Diagnostics found;
  std::string text = toUtf8(file, found);
  if (trimmed(text).empty()) refuseResults({file.name}, "unknown-results", "the file is empty; save the results again");
  std::optional<Measurements> side;
  if (looksLikeXml(text)) {
    side = readXmlResults(XmlDocument(file.name, std::move(text), options.limits, found), options);
  } else if (trimmed(text).starts_with('{')) {
    side = readOwnJson(file.name, text, options);
  } else {
    side = readSheet(file.name, text, options);
  }
  // The importer will say the same of a model.
  if (!side) return std::nullopt;
  diagnostics.add(found);
  side->file = file.name;
  if (!hasFigures(*side)) {
    refuseResults({file.name}, "no-figures",
                  fmt::format("read as {}, the file holds no figure to compare", side->tool));
  }
  if (options.timeUnit && side->unitSource != UnitSource::Stated) {
    side->timeUnit = *options.timeUnit;
    side->unitSource = UnitSource::Stated;
  }
  return side;
}

}  // namespace dpmn
