#include "exporters/dialect/case_stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/expressions/analysis.h"
#include "model/network/algebra.h"
#include "model/reach.h"

namespace dpmn {
namespace {

bool isExponential(const Expression& gap) {
  return gap.op == Op::Draw && gap.distribution == Distribution::Exponential;
}

void flattenRates(const Arrivals& arrivals, const ResolvedNode& start, CaseStream& stream, Losses& losses) {
  const double sum = std::accumulate(arrivals.rates.begin(), arrivals.rates.end(), 0.0);
  const auto periods = static_cast<double>(arrivals.rates.size());
  stream.gap = pn::draw(Distribution::Exponential, {pn::number(sum > 0 ? periods / sum : 1)});
  if (!arrivals.ratesRepeat || sum == 0) {
    stream.cases = std::min(stream.cases, static_cast<std::uint64_t>(std::llround(sum * arrivals.ratePeriod)));
  }
  losses.approximated(start, fmt::format("its `rates` become their average{}, which hides any peak",
                                         arrivals.ratesRepeat ? "" : ", for the expected number of cases"));
}

void listGaps(const Arrivals& arrivals, CaseStream& stream) {
  std::vector<Expression> gaps;
  for (std::size_t i = 1; i < arrivals.times.size(); ++i)
    gaps.push_back(pn::number(arrivals.times[i] - arrivals.times[i - 1]));
  stream.gap = gaps.empty() ? pn::number(1) : pn::draw(Distribution::Sequence, std::move(gaps));
  stream.cases = std::min<std::uint64_t>(stream.cases, arrivals.times.size());
}

}  // namespace

CaseStream caseStreamOf(const ResolvedNode& start, CalendarRule rule, Losses& losses) {
  const Arrivals arrivals = start.arrivals.value_or(Arrivals());
  CaseStream stream{arrivals.recurrence.value_or(Expression()), arrivals.maxCount};
  if (!arrivals.rates.empty()) flattenRates(arrivals, start, stream, losses);
  if (!arrivals.recurrence && arrivals.rates.empty()) listGaps(arrivals, stream);

  const bool beginsAtOnce =
      arrivals.first ? arrivals.first->constant() == 0 : !arrivals.times.empty() && arrivals.times.front() == 0;
  if (!beginsAtOnce) losses.approximated(start, "the first case comes at time 0");
  if (!arrivals.calendar) return stream;
  stream.calendar = &losses.model().calendars[arrivals.calendar];
  // To pause a Poisson process is to skip its arrivals.
  const bool isAlike =
      isExponential(stream.gap) && rule != CalendarRule::Defer && arrivals.calendarRule != CalendarRule::Defer;
  if (arrivals.calendarRule != rule && !isAlike) {
    losses.approximated(start, rule == CalendarRule::Defer ? "an arrival outside the calendar moves to the next opening"
                               : rule == CalendarRule::Pause ? "the gap between arrivals counts open time only"
                                                             : "there are no arrivals outside the calendar");
  }
  return stream;
}

std::uint64_t caseCountOf(const CaseStream& stream, const ResolvedNode& start, Losses& losses) {
  constexpr std::uint64_t usualCases = 1000;
  const std::optional<double> runLength = losses.model().runLength;
  if (!runLength && stream.cases != unlimited) return stream.cases;
  const double gap = meanTime(stream.gap).value_or(0);
  std::uint64_t cases = usualCases;
  if (runLength && gap > 0) {
    constexpr double mostCases = 2e9;
    const double open = stream.calendar != nullptr ? openShare(*stream.calendar) : 1;
    cases = static_cast<std::uint64_t>(std::clamp(std::round(*runLength * open / gap), 1.0, mostCases));
  }
  cases = std::min(cases, stream.cases);
  losses.approximated(
      start, fmt::format("the run ends when {} cases have finished{}", cases, runLength ? ", not at `runLength`" : ""));
  return cases;
}

NodeIndex soleSource(Losses& losses) {
  const std::vector<NodeIndex> sources = sourcesOf(losses.model());
  if (sources.empty()) {
    losses.impossible(losses.process(), "no start event has arrivals");
    return {};
  }
  for (std::size_t i = 1; i < sources.size(); ++i) {
    losses.omitted(losses.model().nodes[sources[i]], "its arrivals: there is one stream of cases");
  }
  return sources.front();
}

}  // namespace dpmn
