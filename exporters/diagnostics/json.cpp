#include "exporters/diagnostics/json.h"

#include "exporters/diagnostics/print.h"

namespace dpmn {

void writeDiagnostics(JsonWriter& json, const Diagnostics& diagnostics) {
  const auto position = [&](std::string_view key, int value) {
    json.key(key);
    value > 0 ? json.integer(static_cast<std::uint64_t>(value)) : json.stringOrNull("");
  };
  json.beginArray();
  for (const Diagnostic& diagnostic : diagnostics.all()) {
    json.beginObject(JsonWriter::Layout::Line);
    json.key("severity").string(name(diagnostic.severity));
    json.key("rule").string(diagnostic.rule);
    json.key("element").stringOrNull(diagnostic.element);
    json.key("file").stringOrNull(diagnostic.where.file);
    position("line", diagnostic.where.line);
    position("column", diagnostic.where.column);
    json.key("message").string(diagnostic.message);
    json.end();
  }
  json.end();
}

std::string printDiagnosticsAsJson(std::span<const FileDiagnostics> files) {
  JsonWriter json;
  json.beginObject();
  json.key("files").beginArray();
  for (const FileDiagnostics& file : files) {
    json.beginObject();
    json.key("path").string(file.path);
    writeDiagnostics(json.key("diagnostics"), file.diagnostics);
    json.end();
  }
  return json.finish();
}

}  // namespace dpmn
