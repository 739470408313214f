#include <fmt/core.h>

#include <algorithm>

#include "exporters/anylogic/java_text.h"
#include "exporters/anylogic/translation.h"
#include "model/expressions/analysis.h"
#include "model/network/algebra.h"
#include "model/network/schedules.h"

namespace dpmn::anylogic {
namespace {

std::optional<double> poissonMean(const pn::Arrivals& arrivals) {
  const Expression& gap = *arrivals.gap;
  const bool isPoisson = gap.op == Op::Draw && gap.distribution == Distribution::Exponential;
  return isPoisson && !arrivals.first && !arrivals.opening ? gap.operands[0].constant() : std::nullopt;
}

/// Whether a time is exactly 0 now and then. A Source stops with an error at such a gap.
bool canBeZero(const Expression& time) {
  if (range(time).min > 0) return false;
  if (time.op == Op::Truncate) return canBeZero(time.operands[0]);
  if (time.op != Op::Draw) return true;
  switch (time.distribution) {
    case Distribution::DiscreteUniform:
    case Distribution::Poisson:
    case Distribution::Binomial:
    case Distribution::Sequence: return true;
    case Distribution::Frequency: return std::ranges::any_of(time.operands, canBeZero);
    default: return range(time).max <= 0;
  }
}

std::string gapCode(Translation& translation, const pn::Block& source) {
  const pn::Arrivals& arrivals = source.arrivals;
  std::string gap = translation.java.number(*arrivals.gap);
  if (canBeZero(*arrivals.gap)) {
    gap = fmt::format("max(1e-9, {})", gap);
    translation.network.fidelity.amend(source.element, pn::Fidelity::Exact,
                                       "A gap of 0, which AnyLogic refuses, becomes a billionth of a time unit.");
  }
  if (!arrivals.opening) return gap;
  translation.project.use(Support::Sampling);
  const std::string_view rule = arrivals.openingRule == CalendarRule::Pause   ? "paused"
                                : arrivals.openingRule == CalendarRule::Defer ? "deferred"
                                                                              : "skipped";
  return fmt::format("Sampling.{}Gap({}, time(), () -> {})", rule,
                     scheduleName(translation, arrivals.opening, Schedule::Values::OnOff), gap);
}

void setFirstArrival(Translation& translation, const pn::Block& source, LibraryBlock& block) {
  const pn::Arrivals& arrivals = source.arrivals;
  Expression first = *arrivals.first;
  if (arrivals.opening && first.constant()) {
    const double due = first.number;
    first.number = pn::nextOpening(translation.network.schedules[arrivals.opening], due).value_or(due);
    if (first.number != due && arrivals.openingRule == CalendarRule::Skip) {
      translation.network.fidelity.amend(source.element, pn::Fidelity::Approximate,
                                         "The first arrival is due while closed; it comes at the next opening.");
    }
  } else if (arrivals.opening) {
    translation.network.fidelity.amend(source.element, pn::Fidelity::Approximate,
                                       "The first arrival, whose time is drawn, ignores the opening hours.");
  }
  if (first.constant() == 0) return block.add("firstArrivalMode", "self.AT_START");
  block.add("firstArrivalMode", "self.AT_TIME");
  block.add("firstArrivalTime", translation.java.number(first));
}

}  // namespace

void gatherEqualTimes(pn::Arrivals& arrivals) {
  constexpr std::uint64_t mostTimes = 1'000'000;
  if (!arrivals.gap || !arrivals.first || arrivals.batchSize || arrivals.opening || arrivals.maxCount > mostTimes)
    return;
  const bool isList = arrivals.gap->op == Op::Draw && arrivals.gap->distribution == Distribution::Sequence;
  const std::vector<Expression> given = isList ? arrivals.gap->operands : std::vector{*arrivals.gap};
  if (std::ranges::none_of(given, [](const Expression& gap) { return gap.constant() == 0; })) return;
  std::vector<Expression> gaps;
  std::vector<Expression> sizes = {pn::number(1)};
  for (std::uint64_t i = 0; i + 1 < arrivals.maxCount; ++i) {
    const Expression& gap = given[i % given.size()];
    if (!gap.constant()) return;
    if (gap.number > 0) {
      gaps.push_back(gap);
      sizes.push_back(pn::number(0));
    }
    ++sizes.back().number;
  }
  if (sizes.size() >= arrivals.maxCount) return;
  arrivals.maxCount = sizes.size();
  arrivals.gap = gaps.empty() ? pn::number(1) : pn::draw(Distribution::Sequence, std::move(gaps));
  arrivals.batchSize = pn::draw(Distribution::Sequence, std::move(sizes));
}

void setArrivals(Translation& translation, const pn::Block& source, LibraryBlock& block) {
  const pn::Arrivals& arrivals = source.arrivals;
  if (arrivals.rates) {
    block.add("arrivalType", "self.RATE_SCHEDULE");
    block.add("rateSchedule", scheduleName(translation, arrivals.rates, Schedule::Values::Rate));
    translation.network.fidelity.relyOn("A rate schedule gives Poisson arrivals that are exact across its steps.");
  } else if (const auto mean = poissonMean(arrivals)) {
    block.add("rate", javaReciprocal(*mean));
  } else {
    block.add("arrivalType", "self.INTERARRIVAL_TIME");
    block.add("interarrivalTime", gapCode(translation, source));
    if (arrivals.first) setFirstArrival(translation, source, block);
  }
  if (arrivals.maxCount != unlimited) {
    block.add("limitArrivals", "true");
    block.add("maxArrivals",
              fmt::format("{}{}", arrivals.maxCount, isJavaInt(static_cast<double>(arrivals.maxCount)) ? "" : "L"));
  }
  if (arrivals.batchSize) {
    block.add("multipleEntitiesPerArrival", "true");
    block.add("entitiesPerArrival", translation.java.integer(*arrivals.batchSize));
  }
  block.add("newEntity", translation.project.token.name);
}

}  // namespace dpmn::anylogic
