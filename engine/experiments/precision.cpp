#include "engine/experiments/precision.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/experiments/runner.h"
#include "engine/refusal.h"

namespace dpmn {
namespace {

constexpr std::uint64_t firstRound = 20;
/// A deviation from few runs may be far too high, so no round trusts it beyond this.
constexpr double mostGrowth = 8;
constexpr double leastGrowth = 1.1;
/// A mean near zero would never reach a relative precision. It is measured against this share of the largest mean of
/// its dimension instead.
constexpr double smallShare = 0.05;
constexpr double unreachable = std::numeric_limits<double>::infinity();

bool isMainFigure(const Figure& figure) {
  switch (figure.section) {
    case Section::Process: return figure.measure == Measure::Completed || figure.measure == Measure::CycleTime;
    case Section::Events: return figure.measure == Measure::Count;
    case Section::Activities: return figure.measure == Measure::WaitingTime || figure.measure == Measure::CycleTime;
    case Section::Pools: return figure.measure == Measure::Utilization && figure.member.empty();
    case Section::Variables: break;
  }
  return false;
}

std::vector<std::size_t> mainFigures(const std::vector<FigureResult>& figures) {
  // In an Event Graph, the variables are what queues are elsewhere.
  const bool hasActivities = std::any_of(figures.begin(), figures.end(), [](const FigureResult& result) {
    return result.figure.section == Section::Activities;
  });
  std::vector<std::size_t> chosen;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const Figure& figure = figures[i].figure;
    if (isMainFigure(figure) || (!hasActivities && figure.measure == Measure::TimeAverage)) chosen.push_back(i);
  }
  return chosen;
}

std::vector<std::size_t> namedFigures(const std::vector<FigureResult>& figures, const std::vector<std::string>& paths) {
  std::vector<std::size_t> chosen;
  for (const std::string& wanted : paths) {
    const auto found = std::find_if(figures.begin(), figures.end(),
                                    [&](const FigureResult& result) { return path(result.figure) == wanted; });
    if (found == figures.end()) {
      refuseRequest("unknown-figure", "",
                    fmt::format("--precision-of: the model has no figure '{}'; write its path in the JSON "
                                "results, such as process.cycleTime or activities.ID.waitingTime",
                                wanted));
    }
    chosen.push_back(static_cast<std::size_t>(found - figures.begin()));
  }
  return chosen;
}

double relativeHalfWidth(const Estimate& estimate, double floor) {
  if (estimate.halfWidth == 0) return 0;
  const double share = estimate.halfWidth / std::max(std::abs(estimate.mean), floor);
  return std::isnan(share) ? unreachable : share;
}

PrecisionOutcome assess(const std::vector<FigureResult>& figures, const std::vector<std::size_t>& governed,
                        bool areNamed, double target) {
  std::map<Dimension, double> floors;
  for (const std::size_t i : governed) {
    double& floor = floors[dimension(figures[i].figure.measure)];
    if (!areNamed) floor = std::fmax(floor, smallShare * std::abs(figures[i].estimate.mean));
  }
  PrecisionOutcome outcome{.target = target, .reached = 0, .widest = {}};
  for (const std::size_t i : governed) {
    const auto& [figure, estimate] = figures[i];
    if (!areNamed && estimate.count == 0) continue;
    const double share = relativeHalfWidth(estimate, floors[dimension(figure.measure)]);
    if (share > outcome.reached || outcome.widest.empty()) outcome = {target, share, path(figure)};
  }
  return outcome;
}

}  // namespace

Results runToPrecision(const ResolvedModel& model, const RunOptions& options) {
  const std::uint64_t most = options.replications.value_or(precisionCap);
  std::uint64_t done = 0;
  std::uint64_t expected = std::min(firstRound, most);
  RunOptions rounds = options;
  if (options.progress) {
    rounds.progress = [&](std::uint64_t finished, std::uint64_t /*total*/) {
      options.progress(done + finished, expected);
    };
  }
  Runner runner(model, rounds);
  const bool areNamed = !options.precisionOf.empty();
  const std::vector<std::size_t> governed =
      areNamed ? namedFigures(runner.estimates(), options.precisionOf) : mainFigures(runner.estimates());

  PrecisionOutcome outcome;
  for (std::uint64_t end = expected; done < end;) {
    runner.run({done, end});
    done = end;
    outcome = assess(runner.estimates(), governed, areNamed, options.precision.value_or(0));
    if (runner.wasStopped() || outcome.reached <= outcome.target) break;
    const auto grownBy = [&](double factor) {
      return static_cast<std::uint64_t>(
          std::min(std::ceil(factor * static_cast<double>(done)), static_cast<double>(most)));
    };
    const double excess = outcome.reached / outcome.target;
    expected = grownBy(std::max(excess * excess, leastGrowth));
    end = std::min(expected, grownBy(mostGrowth));
  }
  Results results = runner.results();
  results.precision = outcome;
  return results;
}

}  // namespace dpmn
