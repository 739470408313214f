#include "importers/scylla/distribution.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/dialect/value_text.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

struct DistributionElement {
  std::string_view name;
  Distribution distribution;
  std::array<std::string_view, 3> parameters;
};

constexpr std::array<DistributionElement, 8> distributionElements = {{
    {"constantDistribution", Distribution::Uniform, {"constantValue"}},
    {"uniformDistribution", Distribution::Uniform, {"lower", "upper"}},
    {"exponentialDistribution", Distribution::Exponential, {"mean"}},
    {"normalDistribution", Distribution::Normal, {"mean", "standardDeviation"}},
    {"triangularDistribution", Distribution::Triangular, {"lower", "peak", "upper"}},
    {"erlangDistribution", Distribution::Erlang, {"order", "mean"}},
    {"poissonDistribution", Distribution::Poisson, {"mean"}},
    {"binomialDistribution", Distribution::Binomial, {"amount", "probability"}},
}};

struct ReadValue {
  std::string text;
  bool mayBeNegative = false;
};

ReadValue readEntries(const DataElement& distribution, bool isString) {
  ReadValue read;
  std::vector<WeightedText> entries;
  for (const DataElement& entry : distribution.children("entry")) {
    entries.push_back(
        {isString ? quoteString(entry["value"]) : formatNumber(entry.number("value")), entry.number("frequency")});
    read.mayBeNegative = read.mayBeNegative || entries.back().value.starts_with('-');
  }
  read.text = mixtureText(entries);
  if (read.text.empty()) refuseData(distribution.where(), "the distribution has no entry with a frequency above 0");
  return read;
}

ReadValue readDistribution(const DataElement& holder, bool isString, DataImport& importer) {
  const std::vector<DataElement> inner = holder.children();
  if (inner.size() != 1) refuseData(holder.where(), fmt::format("<{}> has to hold one distribution", holder.name()));
  const DataElement& element = inner.front();
  if (element.name() == "arbitraryFiniteProbabilityDistribution") return readEntries(element, isString);
  const auto* const row = std::ranges::find(distributionElements, element.name(), &DistributionElement::name);
  if (row == distributionElements.end() || isString) {
    refuseData(element.where(), fmt::format("<{}> is no distribution that can be used here", element.name()));
  }
  element.expectOnly({row->parameters[0], row->parameters[1], row->parameters[2]}, importer);
  std::vector<double> parameters;
  for (const std::string_view name : row->parameters) {
    if (!name.empty()) parameters.push_back(element.childNumber(name));
  }
  if (row->distribution == Distribution::Erlang && parameters[0] > 1) {
    importer.peerDiffers(fmt::format("the Erlang distribution has its stated mean of {}; Scylla draws {} times that, "
                                     "through a fault in DESMO-J, so its numbers will differ",
                                     formatNumber(parameters[1]), formatNumber(parameters[0])),
                         element.where());
  }
  constexpr double deviationsNeverSeen = 8;
  const double spread = row->distribution == Distribution::Normal ? deviationsNeverSeen * parameters[1] : 0;
  return {drawText(row->distribution, parameters), parameters[0] < spread};
}

}  // namespace

std::string readValue(const DataElement& holder, bool isString, DataImport& importer) {
  return readDistribution(holder, isString, importer).text;
}

std::string readTime(const DataElement& holder, DataImport& importer) {
  const ReadValue value = readDistribution(holder, false, importer);
  const double unit = secondsOfUnit(holder.required("timeUnit"), holder.where());
  if (unit < 1) {
    importer.peerDiffers("a time in a unit below a second is kept; Scylla's clock makes it 0", holder.where());
  }
  return timeText(value.mayBeNegative ? fmt::format("max(0, {})", value.text) : value.text, unit);
}

double secondsOfUnit(std::string_view unit, const Location& where) {
  if (const auto known = parseTimeUnit(unit)) return secondsPer(*known);
  if (equalsIgnoringCase(unit, "MICROSECONDS")) return 1e-6;
  if (equalsIgnoringCase(unit, "NANOSECONDS")) return 1e-9;
  refuseData(where, fmt::format("'{}' is no time unit; use DAYS, HOURS, MINUTES or SECONDS", unit));
}

}  // namespace dpmn::scylla
