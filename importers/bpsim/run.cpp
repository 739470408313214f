#include <fmt/core.h>

#include "importers/bpsim/translation.h"
#include "importers/dialect/value_text.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

void translateSettings(const FlatScenario& scenario, DataImport& importer) {
  for (const auto& [setting, holder] : scenario.settings) {
    const std::string_view value = holder[setting];
    const Location where = holder.where();
    if (setting == "replication") {
      const auto runs = readCount(value, setting, where);
      if (runs > 0) importer.setOnProcess(Key::Replications, std::to_string(runs), where);
    } else if (setting == "seed") {
      importer.setOnProcess(Key::Seed, readSeed(value, where), where);
    } else if (setting == "baseCurrencyUnit") {
      importer.setOnProcess(Key::Currency, std::string(value), where);
    } else if (setting == "baseTimeUnit") {
      importer.setOnProcess(Key::TimeUnit, std::string(name(parseTimeUnit(value).value_or(TimeUnit::Day))), where);
    } else if (setting == "baseResultFrequency") {
      importer.ignored("a `baseResultFrequency` for interim results", where);
    } else if (setting == "traceOutput" && holder.isTrue(setting)) {
      importer.ignored("a `traceOutput` (`--log FILE.xes` writes the log)", where);
    }
  }
}

/// Sets a span of the run, and returns it in seconds.
std::optional<double> translateSpan(const Parameter* span, Key key, DataImport& importer) {
  if (span == nullptr) return std::nullopt;
  const Location where = span->element.where();
  const auto units = Values::constant(*span);
  if (!units) refuseData(where, fmt::format("<{}> of a scenario has to be one constant time", span->element.name()));
  const double seconds = *units * span->unitSeconds;
  importer.setOnProcess(key, timeText(formatNumber(seconds)), where);
  return seconds;
}

}  // namespace

void translateRun(Translation& translation) {
  const ParameterSet& run = translation.scenario.run;
  DataImport& importer = translation.importer;
  importer.attempt("", [&] { translateSettings(translation.scenario, importer); });
  Horizon horizon;
  importer.attempt("", [&] {
    if (const Parameter* start = run.find("Start")) {
      const DataElement& value = start->values.front();
      importer.setOnProcess(Key::Start, toString(readDateTime(value["value"], "Start", value.where())), value.where());
    }
    translateSpan(run.find("Warmup"), Key::WarmUp, importer);
    horizon.length = translateSpan(run.find("Duration"), Key::RunLength, importer);
  });
  horizon.start = importer.startOfRun();
  horizon.startIsGiven = importer.model().properties.has(Key::Start) || importer.typedRun().start;
  if (importer.typedRun().runLength) horizon.length.reset();
  translation.values.setHorizon(horizon);
}

}  // namespace dpmn::bpsim
