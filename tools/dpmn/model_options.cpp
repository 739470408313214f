#include "tools/dpmn/model_options.h"

#include <fmt/format.h>

#include <array>

#include "engine/refusal.h"
#include "model/text.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

struct NamedLimit {
  std::string_view name;
  std::size_t Limits::*member;
};

constexpr auto namedLimits = std::to_array<NamedLimit>({
    {"fileSize", &Limits::fileSize},
    {"nesting", &Limits::nesting},
    {"expressionDepth", &Limits::expressionDepth},
    {"poolSize", &Limits::poolSize},
    {"liveTokens", &Limits::liveTokens},
    {"eventsPerInstant", &Limits::eventsPerInstant},
});

std::string limitNames() { return fmt::format("{}", fmt::join(namesOf(namedLimits), ", ")); }

void setLimit(Limits& limits, const std::string& text) {
  const std::size_t equals = text.find('=');
  for (const NamedLimit& limit : namedLimits) {
    if (equals == std::string::npos || !equalsIgnoringCase(limit.name, trimmed(text.substr(0, equals)))) continue;
    limits.*limit.member = parseCount(text.substr(equals + 1), fmt::format("--limit {}", limit.name), 1);
    return;
  }
  refuseUsage(fmt::format("--limit takes NAME=VALUE with one of {}, not '{}'", limitNames(), text));
}

}  // namespace

void ModelOptions::declare(Options& options) {
  const auto addSetting = [this](const std::string& text) {
    given_.settings.push_back(parseSettingOption(text, "--set"));
  };
  const auto setCases = [this](const std::string& text) {
    given_.cases = std::to_string(parseCount(text, "--cases", 1));
  };

  options.heading("Model options");
  options.list("--params", "FILE", parameterPaths_, "Parameters as TOML, Prosimos JSON, BPSim or Scylla XML");
  options.text("--scenario", "NAME", given_.scenario, "Apply this scenario of the model or its parameter files");
  options.parsed("--set", "TARGET.KEY=VALUE", addSetting, "Set a property, such as ovens.size=5").repeats = true;
  options.flag("--defaults", given_.defaults, "Assume the parameters that the model lacks, and list them");
  options.parsed("--cases", "N", setCases, "The most arrivals at each start event");
  options.text("--run-length", "TIME", given_.runLength, "When a run stops, such as 480, 8h or P5D");
  options.text("--warm-up", "TIME", given_.warmUp, "The opening part of a run that statistics leave out");
  options.text("--start", "ISO", given_.start, "The date and time of time 0, such as 2025-03-03T08:00+01:00");
  declareLimits(options, given_.limits);
  options.heading("Options");
}

ImportOptions ModelOptions::read() const {
  ImportOptions options = given_;
  for (const std::string& path : parameterPaths_) options.parameterFiles.push_back(readInput(path, options.limits));
  return options;
}

void declareLimits(Options& options, Limits& limits) {
  const auto take = [&limits](const std::string& text) { setLimit(limits, text); };
  options.parsed("--limit", "NAME=VALUE", take, "Change a bound on input: " + limitNames()).repeats = true;
}

Setting parseSettingOption(const std::string& text, const std::string& option) {
  const std::size_t equals = text.find('=');
  const std::size_t dot = equals == std::string::npos ? equals : text.rfind('.', equals);
  if (dot == std::string::npos) {
    refuseUsage(
        fmt::format("{} takes Target.key=value, such as ovens.size=5 or process.runLength=8h, not '{}'", option, text));
  }
  const auto part = [&](std::size_t from, std::size_t to) {
    return std::string(trimmed(text.substr(from, to - from)));
  };
  return {part(0, dot), part(dot + 1, equals), part(equals + 1, text.size()), {option}};
}

std::optional<LoadedModel> loadRunnable(const InputFile& file, const ImportOptions& options) {
  Diagnostics diagnostics;
  std::optional<LoadedModel> loaded;
  try {
    loaded = loadModel(file, options, diagnostics);
  } catch (const ModelError&) {
    printDiagnostics(diagnostics);
    throw;
  }
  printDiagnostics(diagnostics);
  return diagnostics.hasErrors() ? std::nullopt : std::move(loaded);
}

}  // namespace dpmn::cli
