#include <algorithm>
#include <map>

#include "importers/results/event_log.h"
#include "importers/results/formats.h"
#include "importers/results/sheet.h"
#include "importers/xml.h"
#include "model/text.h"

// CSV columns and XES attributes go by the same names, as most CSV logs are flattened XES.

namespace dpmn {
namespace {

const ColumnNames caseNames = {"caseid",  "caseconceptname",  "case", "casenumber", "caseno",
                               "traceid", "processinstanceid"};
const ColumnNames activityNames = {"activity", "conceptname", "activityname", "task", "taskname", "event", "eventname"};
const ColumnNames timeNames = {"endtime",        "completetimestamp", "endtimestamp", "completetime",
                               "completiontime", "timetimestamp",     "timestamp",    "end",
                               "complete",       "enddate",           "time"};
const ColumnNames transitionNames = {"lifecycletransition", "lifecycle", "transition"};

struct LogField {
  std::string_view LogRecord::*member;
  ColumnNames names;
};

const LogField logFields[] = {
    {&LogRecord::activity, activityNames},
    {&LogRecord::time, timeNames},
    {&LogRecord::elementId, {"elementid", "activityid", "dpmnelement"}},
    {&LogRecord::transition, transitionNames},
    {&LogRecord::instance, {"conceptinstance"}},
    {&LogRecord::enabled, {"enabletime", "enabledtime", "enabletimestamp", "enabledtimestamp", "enabled"}},
    {&LogRecord::started, {"starttime", "starttimestamp", "start", "startdate"}},
};

std::optional<SheetTable> logTable(const ResultSheet& sheet) {
  return SheetTable::find(sheet, {caseNames, activityNames, timeNames});
}

/// XES has standard keys for the activity and the time, so only their standard spelling counts.
std::string_view LogRecord::*memberForKey(std::string_view key) {
  if (key == "concept:name") return &LogRecord::activity;
  if (key == "time:timestamp") return &LogRecord::time;
  const std::string name = bareName(key);
  for (const LogField& field : std::span(logFields).subspan(2)) {
    if (std::count(field.names.begin(), field.names.end(), name) > 0) return field.member;
  }
  return nullptr;
}

}  // namespace

bool isCsvLog(const ResultSheet& sheet) { return logTable(sheet).has_value(); }

Measurements readCsvLog(const ResultSheet& sheet, const ResultOptions& options) {
  const SheetTable table = required(logTable(sheet), sheet);
  const std::vector<SheetRow> rows = table.rows();
  std::vector<LogRecord> records(rows.size());
  const auto fill = [&](std::string_view LogRecord::*member, std::size_t column) {
    for (std::size_t i = 0; i < rows.size(); ++i) records[i].*member = rows[i][column];
  };
  fill(&LogRecord::caseId, table.column(caseNames));
  for (const LogField& field : logFields) fill(field.member, table.column(field.names));
  // In our logs this column says how a task ended. In those of others it is a datum of the case.
  const std::size_t outcome = table.column({"outcome"});
  const auto isOurs = [&](const SheetRow& row) {
    return equalsIgnoringCase(row[outcome], "completed") || equalsIgnoringCase(row[outcome], "aborted");
  };
  const bool hasOurColumns = table.column({"enabletime"}) != noColumn && table.column(transitionNames) == noColumn;
  if (hasOurColumns && std::all_of(rows.begin(), rows.end(), isOurs)) fill(&LogRecord::transition, outcome);
  for (std::size_t i = 0; i < rows.size(); ++i) records[i].line = rows[i].line;
  return summariseLog(records, sheet.file(), options);
}

Measurements readXesLog(const XmlDocument& document, const ResultOptions& options) {
  const std::vector<pugi::xml_node> traces = children(document.root(), "trace");
  // A trace is a case whatever it is called.
  std::vector<std::string> caseIds(traces.size());
  std::map<std::string_view, std::string_view LogRecord::*> members;
  std::vector<LogRecord> records;
  for (std::size_t trace = 0; trace < traces.size(); ++trace) {
    caseIds[trace] = std::to_string(trace);
    for (const pugi::xml_node event : children(traces[trace], "event")) {
      LogRecord& record = records.emplace_back();
      record.caseId = caseIds[trace];
      record.line = document.locate(event).line;
      for (const pugi::xml_node datum : children(event)) {
        const auto [known, isNew] = members.try_emplace(attribute(datum, "key"));
        if (isNew) known->second = memberForKey(known->first);
        if (known->second) record.*known->second = attribute(datum, "value");
      }
    }
  }
  return summariseLog(records, document.fileName(), options);
}

}  // namespace dpmn
