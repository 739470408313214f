#include "importers/bimp/distribution.h"

#include <fmt/core.h>

#include <cmath>

#include "importers/dialect/value_text.h"
#include "model/text.h"

namespace dpmn::bimp {
namespace {

std::optional<std::string> readSeconds(const DataElement& distribution, DataImport& importer);

/// Apromore also saves what was typed. A stored value that is not that in seconds hints at a file edited by hand.
void compareWithTyped(const DataElement& distribution, std::string_view slot, double stored, DataImport& importer) {
  const std::string_view rawSlot = slot == "mean" ? "rawMean" : slot == "arg1" ? "rawArg1" : "rawArg2";
  const auto typed = parseNumber(distribution[rawSlot]);
  const auto unit = parseTimeUnit(distribution.child("timeUnit").text());
  constexpr double roundingOfForm = 0.01;
  if (!typed || !unit || std::abs(*typed - stored / secondsPer(*unit)) <= roundingOfForm * (1 + *typed)) return;
  importer.report({Severity::Warning, "ambiguous-data", "", distribution.where(),
                   fmt::format("`{}` is {} s, but `{}` says that {} {} was typed; the seconds are used, as BIMP does",
                               slot, formatNumber(stored), rawSlot, formatNumber(*typed), name(*unit))});
}

/// The values of the slots that the type uses. The other slots hold leftovers of an earlier choice in the form.
std::optional<std::vector<double>> readSlots(const DataElement& distribution,
                                             std::initializer_list<std::string_view> slots, DataImport& importer) {
  std::vector<double> values;
  std::string_view blank;
  for (const std::string_view slot : slots) {
    if (const auto value = distribution.optionalNumber(slot)) {
      if (*value < 0) refuseData(distribution.where(), fmt::format("`{}` is negative", slot));
      compareWithTyped(distribution, slot, *value, importer);
      values.push_back(*value);
    } else {
      blank = slot;
    }
  }
  if (values.empty()) return std::nullopt;
  if (!blank.empty()) {
    refuseData(distribution.where(), fmt::format("a {} distribution needs `{}`", distribution["type"], blank));
  }
  return values;
}

std::optional<std::string> readHistogram(const DataElement& distribution, DataImport& importer) {
  std::vector<WeightedText> bins;
  for (const DataElement& bin : distribution.child("histogramDataBins").children("histogramData")) {
    const auto value = readSeconds(bin.child("distribution"), importer);
    if (!value) refuseData(bin.where(), "a bin of the histogram has no distribution");
    bins.push_back({*value, bin.number("probability")});
  }
  const std::string mixture = mixtureText(bins);
  return mixture.empty() ? std::nullopt : std::optional(mixture);
}

std::optional<std::string> readExactValues(const DataElement& distribution) {
  std::vector<std::string> values;
  for (const DataElement& value : distribution.child("exactValues").children("value")) {
    values.push_back(formatNumber(readNumber(value.text(), "value", value.where())));
  }
  return values.empty() ? std::nullopt : std::optional(sequenceText(values));
}

std::optional<std::string> readSeconds(const DataElement& distribution, DataImport& importer) {
  if (!distribution) return std::nullopt;
  distribution.expectOnly({"type", "mean", "arg1", "arg2", "rawMean", "rawArg1", "rawArg2", "timeUnit", "timetableId",
                           "histogramDataBins", "exactValues"},
                          importer);
  const auto draw = [&](Distribution kind, std::initializer_list<std::string_view> slots) {
    const auto values = readSlots(distribution, slots, importer);
    if (!values) return std::optional<std::string>();
    const bool byMoments = kind == Distribution::Gamma || kind == Distribution::LogNormal;
    return std::optional(byMoments ? drawTextByMoments(kind, values->front(), values->back())
                                   : drawText(kind, *values));
  };
  const std::string type = lowerCase(distribution["type"]);
  if (type.empty()) return std::nullopt;
  if (type == "fixed") return draw(Distribution::Uniform, {"mean"});
  if (type == "uniform") return draw(Distribution::Uniform, {"arg1", "arg2"});
  if (type == "exponential") return draw(Distribution::Exponential, {"arg1"});
  if (type == "normal") return draw(Distribution::Normal, {"mean", "arg1"});
  if (type == "triangular") return draw(Distribution::Triangular, {"arg1", "mean", "arg2"});
  if (type == "lognormal") return draw(Distribution::LogNormal, {"mean", "arg1"});
  if (type == "gamma") return draw(Distribution::Gamma, {"mean", "arg1"});
  if (type == "histogram") return readHistogram(distribution, importer);
  if (type == "exact") return readExactValues(distribution);
  refuseData(distribution.where(),
             fmt::format("the distribution type '{}' is unknown; use FIXED, UNIFORM, EXPONENTIAL, NORMAL, TRIANGULAR, "
                         "LOGNORMAL, GAMMA, HISTOGRAM or EXACT",
                         distribution["type"]));
}

}  // namespace

std::optional<std::string> readTime(const DataElement& distribution, DataImport& importer) {
  const auto seconds = readSeconds(distribution, importer);
  return seconds ? std::optional(timeText(*seconds)) : std::nullopt;
}

}  // namespace dpmn::bimp
