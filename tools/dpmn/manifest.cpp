#include "tools/dpmn/manifest.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "engine/refusal.h"
#include "exporters/diagnostics/json.h"

namespace dpmn::cli {
namespace {

constexpr std::string_view manifestFormat = "dpmn-manifest/1";
constexpr std::array<std::pair<ExitStatus, std::string_view>, 4> outcomeNames = {{
    {ExitStatus::Fine, "ok"},
    {ExitStatus::Failed, "failed"},
    {ExitStatus::Usage, "error"},
    {ExitStatus::Interrupted, "interrupted"},
}};

void writeOutcome(JsonWriter& json, const Outcome& outcome) {
  json.beginObject();
  json.key("path").string(outcome.path);
  for (const auto& [status, word] : outcomeNames) {
    if (status == outcome.status) json.key("outcome").string(word);
  }
  json.key("outputs").beginArray();
  for (const std::string& output : outcome.outputs) json.string(output);
  json.end();
  writeDiagnostics(json.key("diagnostics"), outcome.diagnostics);
  json.end();
}

Diagnostic readDiagnostic(const nlohmann::json& json) {
  const auto valueOr = [&](const char* key, auto fallback) {
    return json.at(key).is_null() ? fallback : json.at(key).get<decltype(fallback)>();
  };
  const Location where{valueOr("file", std::string()), valueOr("line", 0), valueOr("column", 0)};
  Diagnostic diagnostic{Severity::Error, json.at("rule"), valueOr("element", std::string()), where, json.at("message")};
  for (const Severity severity : {Severity::Note, Severity::Warning}) {
    if (json.at("severity").get<std::string>() == name(severity)) diagnostic.severity = severity;
  }
  return diagnostic;
}

Outcome readOutcome(const nlohmann::json& json) {
  Outcome outcome{json.at("path"), ExitStatus::Interrupted, json.at("outputs"), {}};
  for (const auto& [status, word] : outcomeNames) {
    if (json.at("outcome").get<std::string>() == word) outcome.status = status;
  }
  for (const nlohmann::json& diagnostic : json.at("diagnostics")) outcome.diagnostics.add(readDiagnostic(diagnostic));
  return outcome;
}

}  // namespace

ExitStatus Manifest::status() const {
  ExitStatus worst = ExitStatus::Fine;
  for (const Outcome& input : inputs) worst = std::max(worst, input.status);
  return worst;
}

std::string printManifest(const Manifest& manifest) {
  JsonWriter json;
  json.beginObject();
  json.key("format").string(manifestFormat);
  json.key("command").string(manifest.command);
  if (manifest.shard) {
    json.key("shard").beginObject(JsonWriter::Layout::Line);
    json.key("index").integer(manifest.shard->index);
    json.key("count").integer(manifest.shard->count);
    json.key("fingerprint").string(manifest.fingerprint);
    json.end();
  }
  json.key("exitStatus").integer(static_cast<std::uint64_t>(manifest.status()));
  json.key("inputs").beginArray();
  for (const Outcome& input : manifest.inputs) writeOutcome(json, input);
  return json.finish();
}

bool isManifest(const InputFile& file) {
  constexpr std::size_t opening = 100;
  return std::string_view(file.bytes).substr(0, opening).find(manifestFormat) != std::string_view::npos;
}

Manifest readShardManifest(const InputFile& file) {
  try {
    const auto json = nlohmann::json::parse(file.bytes);
    if (!isManifest(file) || !json.contains("shard")) {
      refuseRequest("shard-foreign", file.name, "this is not the manifest of a batch that was run with --shard");
    }
    const nlohmann::json& part = json.at("shard");
    Manifest manifest{json.at("command"), Shard{part.at("index"), part.at("count")}, part.at("fingerprint"), {}};
    for (const nlohmann::json& input : json.at("inputs")) manifest.inputs.push_back(readOutcome(input));
    return manifest;
  } catch (const nlohmann::json::exception& error) {
    refuseRequest("shard-broken", file.name, fmt::format("the manifest is damaged ({}); run it again", error.what()));
  }
}

}  // namespace dpmn::cli
