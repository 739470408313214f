#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "exporters/diagnostics/print.h"
#include "exporters/json_writer.h"
#include "model/version.h"

namespace dpmn {
namespace {

constexpr auto onOneLine = JsonWriter::Layout::Line;

/// Code scanning services match a relative path against the repository, so it stays relative.
std::string uriOf(std::string_view path) {
  while (path.starts_with("./")) path.remove_prefix(2);
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool isPlain = std::isalnum(byte) != 0 || std::string_view("-._~/").find(c) != std::string_view::npos;
    uri += isPlain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

void writeSarifTool(JsonWriter& json, std::span<const FileDiagnostics> files) {
  std::set<std::string_view> rules;
  for (const FileDiagnostics& file : files) {
    for (const Diagnostic& diagnostic : file.diagnostics.all()) rules.insert(diagnostic.rule);
  }
  json.key("tool").beginObject();
  json.key("driver").beginObject();
  json.key("name").string("dpmn");
  json.key("version").string(version());
  json.key("rules").beginArray();
  for (const std::string_view rule : rules) {
    json.beginObject(onOneLine);
    json.key("id").string(rule);
    json.end();
  }
  json.end();
  json.end();
  json.end();
}

void writeSarifLocation(JsonWriter& json, const Diagnostic& diagnostic, const std::string& path) {
  const Location& where = diagnostic.where;
  json.beginObject(onOneLine);
  json.key("physicalLocation").beginObject();
  json.key("artifactLocation").beginObject();
  // A finding with no line, such as one on `--set`, is shown at the top of its model.
  json.key("uri").string(uriOf(where.line > 0 ? where.file : path));
  json.end();
  json.key("region").beginObject();
  json.key("startLine").integer(static_cast<std::uint64_t>(std::max(where.line, 1)));
  json.key("startColumn").integer(static_cast<std::uint64_t>(std::max(where.column, 1)));
  json.end();
  json.end();
  if (!diagnostic.element.empty()) {
    json.key("logicalLocations").beginArray();
    json.beginObject();
    json.key("name").string(diagnostic.element);
    json.key("kind").string("element");
    json.end();
    json.end();
  }
  json.end();
}

void writeSarifResult(JsonWriter& json, const Diagnostic& diagnostic, const std::string& path) {
  json.beginObject();
  json.key("ruleId").string(diagnostic.rule);
  json.key("level").string(name(diagnostic.severity));
  json.key("message").beginObject(onOneLine);
  json.key("text").string(diagnostic.message);
  json.end();
  json.key("locations").beginArray();
  writeSarifLocation(json, diagnostic, path);
  json.end();
  json.end();
}

}  // namespace

std::string printDiagnosticsAsSarif(std::span<const FileDiagnostics> files) {
  JsonWriter json;
  json.beginObject();
  json.key("$schema").string("https://json.schemastore.org/sarif-2.1.0.json");
  json.key("version").string("2.1.0");
  json.key("runs").beginArray();
  json.beginObject();
  writeSarifTool(json, files);
  json.key("columnKind").string("unicodeCodePoints");
  json.key("results").beginArray();
  for (const FileDiagnostics& file : files) {
    for (const Diagnostic& diagnostic : file.diagnostics.all()) writeSarifResult(json, diagnostic, file.path);
  }
  return json.finish();
}

}  // namespace dpmn
