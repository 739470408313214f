#include <algorithm>
#include <cmath>

#include "engine/run/control.h"
#include "engine/run/loop.h"
#include "engine/run/statistics.h"
#include "engine/run/steps.h"
#include "engine/run/work.h"
#include "model/text.h"

namespace dpmn::run {
namespace {

/// Shift changes and failures after which tasks that none of them has helped count as stuck.
constexpr std::uint64_t fruitlessUpkeepLimit = 1'000'000;

/// Tells, when no event is left, whether a shift change or a repair may yet let something go on.
class Patience {
 public:
  bool lasts(Run& run) {
    if (run.upkeep.empty()) return false;
    if (scheduled_ != run.events.scheduled()) renew(run);
    if (!someoneWaits_ || ++steps_ > fruitlessUpkeepLimit) return false;
    return run.failedUnits > 0 || run.now < until_;
  }

 private:
  void renew(Run& run) {
    scheduled_ = run.events.scheduled();
    steps_ = 0;
    until_ = 0;
    const bool watchesShifts = run.terms.uses(Op::During) || run.terms.uses(Op::Available);
    for (const Shift& shift : run.shifts) {
      if (shift.groups.empty() && !watchesShifts) continue;
      const double fortnight = 2 * secondsPerWeek / secondsPer(run.model.timeUnit);
      until_ = std::max(until_, std::max(run.now, shift.hours.regularFrom()) + fortnight);
    }
    someoneWaits_ = false;
    for (std::size_t i = 0; i < run.tokens.size() && !someoneWaits_; ++i) {
      const Token& token = run.tokens[i];
      someoneWaits_ = token.state == State::Queued || token.state == State::Booked || token.state == State::Paused ||
                      (token.state == State::Watching && token.instance && watchesShifts);
    }
  }

  std::uint64_t scheduled_ = unlimited;
  std::uint64_t steps_ = 0;
  double until_ = 0;
  bool someoneWaits_ = false;
};

void resetRun(Run& run) {
  run.now = run.statisticsFrom = 0;
  resetPolling(run);
  run.endlessRepeats = run.lastOrder = run.lastCase = 0;
  run.hasChores = false;
  run.candidates.clear();
  run.newcomers.clear();
  run.ready.clear();
  run.touched.clear();
  run.lenders.clear();
  run.growingQueues.clear();
  run.events.clear();
  run.tokens.reset();
  run.cases.reset();
  run.instances.reset();
  run.joins.reset();
  run.batches.reset();
  std::fill(run.locals.begin(), run.locals.end(), 0);
  for (Node& node : run.nodes) {
    node.waiting = 0;
    node.extras->letters = 0;
    node.extras->anyHeld = false;
    node.extras->listeners.clear();
  }
  for (Node* node : run.batchingActivities) {
    node->extras->openBatch = nullptr;
    if (node->extras->batchHours) node->extras->batchHours->rewind();
  }
  resetPools(run);
  for (StateVariable& variable : run.variables) variable.value = evaluate(*variable.initial, run, nullptr);
  clearStatistics(run);
}

}  // namespace

bool replicate(Run& run, std::uint64_t seed, std::uint64_t replication) {
  const ResolvedModel& model = run.model;
  run.replication = replication;
  run.terms.seed(seed, replication);
  resetRun(run);
  openSources(run);
  watchStartConditions(run);
  if (run.currentEvents) reportStep(run);
  settle(run);

  // Three steps of 0.1 are a little more than 0.3, yet the third is due at exactly that run length.
  constexpr double roundingOfSums = 1e-10;
  const double pastTheEnd = std::nextafter(run.end * (1 + roundingOfSums), never);
  double warmUp = model.warmUp > 0 ? model.warmUp : never;
  bool ranOut = false;
  Patience patience;
  while (true) {
    run.checkpoint = std::min({pastTheEnd, warmUp, run.upkeep.empty() ? never : run.upkeep.front().time});
    const double next = runToCheckpoint(run);
    ranOut = next == never && !patience.lasts(run);
    if (ranOut && flushBatches(run)) {
      settle(run);
      continue;
    }
    if (run.checkpoint > run.end || run.checkpoint == never || (ranOut && !model.runLength)) break;
    run.now = run.checkpoint;
    if (run.now == warmUp) {
      clearStatistics(run);
      warmUp = never;
    }
    doUpkeep(run);
    settle(run);
    if (run.currentEvents && !run.currentEvents->empty()) reportStep(run);
  }
  if (model.runLength) run.now = *model.runLength;
  if (warmUp < never) {
    failRun(run, "warm-up-too-long", run.process,
            "the run ends before its warm-up of " + formatNumber(model.warmUp) +
                " does, so nothing is measured; shorten `warmUp` or run more cases");
  }
  if (run.openSources > 0) findGrowingQueues(run);
  return ranOut;
}

}  // namespace dpmn::run
