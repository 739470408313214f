#include "engine/results.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/model.h"

namespace dpmn {
namespace {

std::string howOften(const NodeTally& tally, const Results& results) {
  if (results.replications == 1) return "";
  return fmt::format(" in {} of {} replications", tally.replications, results.replications);
}

void warnOfStuckTokens(const NodeTally& tally, const Results& results, Diagnostics& diagnostics) {
  const double each = static_cast<double>(tally.tokens) / static_cast<double>(tally.replications);
  const std::string howMany = tally.tokens % tally.replications == 0 ? std::to_string(tally.tokens / tally.replications)
                                                                     : fmt::format("on average {:.1f}", each);
  diagnostics.warning("stuck-cases", tally.id, tally.where,
                      fmt::format("{} {} stuck at {} at the end of the run{}; stuck cases are left out of the cycle "
                                  "times. Check that what they wait for there can come",
                                  howMany, tally.tokens == tally.replications ? "token was" : "tokens were",
                                  describe(tally.id, tally.name), howOften(tally, results)));
}

void warnOfGrowingQueue(const NodeTally& tally, const Results& results, Diagnostics& diagnostics) {
  // By chance, a busy but stable queue also rises throughout the odd run.
  if (2 * tally.replications < results.replications) return;
  diagnostics.warning("growing-queue", tally.id, tally.where,
                      fmt::format("the queue of {} was still growing at the end of the run{}, so its waiting times "
                                  "depend on the length of the run. Add resources, or let fewer cases arrive",
                                  describe(tally.id, tally.name), howOften(tally, results)));
}

/// Whether no case began, no event occurred and no task was queued or done in any replication.
bool isEmptyRun(const Results& results) {
  const auto showsLife = [](const FigureResult& result) {
    return dimension(result.figure.measure) == Dimension::Count && result.estimate.mean > 0;
  };
  return results.replications > 0 && !results.figures.empty() &&
         std::none_of(results.figures.begin(), results.figures.end(), showsLife);
}

}  // namespace

const Estimate* Results::find(std::string_view figurePath) const {
  for (const FigureResult& result : figures) {
    if (path(result.figure) == figurePath) return &result.estimate;
  }
  return nullptr;
}

void addWarnings(const Results& results, Diagnostics& diagnostics) {
  // A shard sees only a part, so `merge` warns instead.
  if (!results.shard) {
    for (const NodeTally& tally : results.stuck) warnOfStuckTokens(tally, results, diagnostics);
    for (const NodeTally& tally : results.growingQueues) warnOfGrowingQueue(tally, results, diagnostics);
    if (isEmptyRun(results)) {
      diagnostics.warning("empty-run", "", {},
                          "nothing happened in the time that is measured, so all counts are zero. Check --run-length "
                          "and --warm-up, and that --start lies near the hours in which cases arrive");
    }
  }
  if (results.partial) {
    diagnostics.warning(
        "partial-results", "", {},
        fmt::format("the run was interrupted; the results are those of the {} replication{} that had finished",
                    results.replications, results.replications == 1 ? "" : "s"));
  } else if (const auto& precision = results.precision; precision && !(precision->reached <= precision->target)) {
    const std::string reached = precision->reached < std::numeric_limits<double>::infinity()
                                    ? fmt::format("is still {:.3g}% of its mean", 100 * precision->reached)
                                    : "cannot be given as a share of its mean";
    diagnostics.warning("precision-missed", "", {},
                        fmt::format("after {} replications the half-width of {} {}, and {:.3g}% was asked for. Raise "
                                    "--replications, or name the figures that matter with --precision-of",
                                    results.replications, precision->widest, reached, 100 * precision->target));
  }
}

}  // namespace dpmn
