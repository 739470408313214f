#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// The number of cases that a run will have, if it is fixed.
std::optional<double> plannedCases(const ResolvedModel& model) {
  double cases = 0;
  for (const NodeIndex source : sourcesOf(model)) {
    const std::optional<Arrivals>& arrivals = model.nodes[source].arrivals;
    if (!arrivals) return std::nullopt;
    const std::uint64_t events =
        std::min<std::uint64_t>(arrivals->maxCount, arrivals->times.empty() ? unlimited : arrivals->times.size());
    const auto batch = arrivals->batchSize ? arrivals->batchSize->constant() : 1.0;
    if (events == unlimited || !batch) return std::nullopt;
    cases += static_cast<double>(events) * *batch;
  }
  return cases;
}

}  // namespace

void resolveTrims(Resolution& resolution) {
  constexpr double mostCases = 1e15;
  PropertyReader& process = resolution.process;
  ResolvedModel& model = resolution.result;
  const std::optional<double> cases = plannedCases(model);
  const auto trimmedCases = [&](Key key) {
    const double trim = process.fixedNumber(key, mostCases).value_or(0);
    const bool share = trim < 1;
    if (trim == 0 || cases || (!share && key == Key::TrimStart))
      return std::round(share ? trim * cases.value_or(0) : trim);
    process.report(Severity::Error, "missing-parameter", key,
                   fmt::format("sets {}, which needs a fixed number of cases; use --cases N or maxCount", name(key)));
    return 0.0;
  };
  const double first = std::min(trimmedCases(Key::TrimStart), mostCases);
  const double last = trimmedCases(Key::TrimEnd);
  model.firstCountedCase = static_cast<std::uint64_t>(first) + 1;
  if (!cases || *cases == 0 || first + last == 0) return;
  if (first + last >= *cases) {
    return process.refuse(first > 0 ? Key::TrimStart : Key::TrimEnd,
                          fmt::format("the trims leave none of the {} cases", *cases));
  }
  if (last > 0) model.lastCountedCase = static_cast<std::uint64_t>(std::min(*cases - last, mostCases));
}

}  // namespace dpmn
