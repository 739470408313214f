#include "engine/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>
#include <utility>

#include "engine/experiments/digest.h"
#include "engine/experiments/precision.h"
#include "engine/experiments/runner.h"
#include "engine/experiments/threads.h"
#include "engine/refusal.h"

namespace dpmn {
namespace {

/// The replications of one scenario that fall to this run.
struct SweepJob {
  std::size_t scenario = 0;
  ReplicationRange range;
};

class Sweeper {
 public:
  Sweeper(const SweepPlan& plan, const RunOptions& options)
      : plan_(plan), given_(options), options_(options), values_(combinations(plan.factors)) {
    if (plan.baseline < 1 || plan.baseline > values_.size()) {
      refuseUsage(fmt::format("--baseline has to be the number of a scenario, from 1 to {}", values_.size()));
    }
    options_.progress = nullptr;
    for (const Factor& factor : plan.factors) outcome_.factors.push_back(factor.name());
    outcome_.baseline = plan.baseline;
    outcome_.planned = values_.size();
  }

  SweepResults run(Diagnostics& diagnostics) {
    if (!check(diagnostics)) return outcome_;
    if (options_.precision) findReplications();
    if (options_.shard) {
      digest_.add(replications_, plan_.baseline, options_.timeUnit.value_or(TimeUnit::Minute));
      outcome_.shard = {*options_.shard, digest_.text(), replications_, {}};
    }
    const std::vector<SweepJob> jobs = planJobs();
    outcome_.scenarios.resize(jobs.size());
    runBaseline(jobs);
    runOthers(jobs);
    outcome_.partial = std::any_of(outcome_.scenarios.begin(), outcome_.scenarios.end(), [](const auto& scenario) {
      return scenario.results.partial || scenario.results.replications == 0;
    });
    std::erase_if(outcome_.scenarios, [](const auto& scenario) { return scenario.results.replications == 0; });
    addWarnings(outcome_, diagnostics);
    return std::move(outcome_);
  }

 private:
  std::size_t baseline() const { return plan_.baseline - 1; }
  bool isStopped() const { return options_.stop && options_.stop->load(); }

  Diagnostic inScenario(Diagnostic diagnostic, std::size_t scenario) const {
    diagnostic.message =
        fmt::format("with {}: {}", describeScenario(outcome_.factors, values_[scenario]), diagnostic.message);
    return diagnostic;
  }

  Variant load(std::size_t scenario, Diagnostics& diagnostics) const {
    Variation variation;
    for (std::size_t i = 0; i < plan_.factors.size(); ++i) {
      const Factor& factor = plan_.factors[i];
      if (factor.target.empty()) {
        variation.scenario = values_[scenario][i];
      } else {
        variation.settings.push_back({factor.target, factor.key, values_[scenario][i], {"--vary"}});
      }
    }
    return plan_.load(variation, diagnostics);
  }

  ResolvedModel loadChecked(std::size_t scenario) const {
    Diagnostics reportedBefore;
    return load(scenario, reportedBefore).resolved;
  }

  /// Reports each finding once, and takes the time unit and the number of replications from the baseline.
  bool check(Diagnostics& diagnostics) {
    std::set<std::string> reported;
    std::set<std::uint64_t> ownReplications;
    for (std::size_t scenario = 0; scenario < values_.size(); ++scenario) {
      Diagnostics found;
      const Variant variant = load(scenario, found);
      for (const Diagnostic& finding : found.all()) {
        if (reported.insert(toString(finding)).second) diagnostics.add(inScenario(finding, scenario));
      }
      if (found.hasErrors()) return false;
      digest_.add(variant.fingerprint, describeScenario(outcome_.factors, values_[scenario]),
                  options_.seed.value_or(variant.resolved.seed.value_or(1)));
      ownReplications.insert(variant.resolved.replications.value_or(usualSweepReplications));
      if (scenario == baseline() && !options_.timeUnit) options_.timeUnit = variant.resolved.timeUnit;
    }
    // Pairs need the same number on both sides.
    replications_ = options_.replications.value_or(*ownReplications.rbegin());
    return true;
  }

  void findReplications() {
    replications_ = 2;
    for (std::size_t scenario = 0; scenario < values_.size() && !isStopped(); ++scenario) {
      const Results pilot = runToPrecision(loadChecked(scenario), given_);
      replications_ = std::max(replications_, pilot.replications);
      precisions_.push_back(pilot.precision);
    }
  }

  /// Shards split the list of all replications of all scenarios, so that they are even whichever is the longer.
  std::vector<SweepJob> planJobs() const {
    if (replications_ > unlimited / values_.size()) refuseUsage("--replications is too large");
    const ReplicationRange part = partOf(replications_ * values_.size(), options_.shard.value_or(Shard{}));
    std::vector<SweepJob> jobs;
    for (std::uint64_t next = part.first; next < part.end; next += jobs.back().range.size()) {
      const std::uint64_t first = next % replications_;
      jobs.push_back({next / replications_, {first, std::min(replications_, first + (part.end - next))}});
    }
    return jobs;
  }

  /// The replications that the jobs pair with the baseline, in rising order.
  std::vector<ReplicationRange> pairedRanges(const std::vector<SweepJob>& jobs) const {
    if (jobs.empty()) return {};
    if (jobs.size() == 1) return {jobs[0].range};
    if (jobs.size() == 2 && jobs[1].range.end <= jobs[0].range.first) return {jobs[1].range, jobs[0].range};
    return {{0, replications_}};
  }

  void runBaseline(const std::vector<SweepJob>& jobs) {
    baselineRanges_ = pairedRanges(jobs);
    for (const ReplicationRange& range : baselineRanges_) total_ += range.size();
    for (const SweepJob& job : jobs) total_ += isBaselineRun(job) ? 0 : job.range.size();
    RunOptions options = options_;
    options.keepRows = true;
    for (const ReplicationRange& range : baselineRanges_) {
      SweepScenario scenario = runJob({baseline(), range}, options);
      baseline_.figures = scenario.results.figures;
      for (Row& row : std::exchange(scenario.results.rows, {})) baseline_.rows.push_back(std::move(row));
      for (std::size_t i = 0; i < jobs.size(); ++i) {
        if (jobs[i].scenario == baseline() && jobs[i].range == range) outcome_.scenarios[i] = scenario;
      }
    }
  }

  bool isBaselineRun(const SweepJob& job) const {
    return job.scenario == baseline() && std::count(baselineRanges_.begin(), baselineRanges_.end(), job.range) > 0;
  }

  void runOthers(const std::vector<SweepJob>& jobs) {
    // Few replications cannot keep the threads busy, so then the scenarios run side by side.
    constexpr std::uint64_t enoughPerThread = 16;
    const unsigned cores = threadsFor(unlimited, options_.threads);
    const unsigned abreast = replications_ < enoughPerThread * cores ? threadsFor(jobs.size(), cores) : 1;
    RunOptions options = options_;
    options.threads = cores / abreast;
    std::atomic<std::size_t> next = 0;
    std::vector<std::exception_ptr> failures(jobs.size());
    runOnThreads(abreast, [&](unsigned /*thread*/) {
      for (std::size_t i = next++; i < jobs.size() && !isStopped(); i = next++) {
        try {
          if (!isBaselineRun(jobs[i])) outcome_.scenarios[i] = runJob(jobs[i], options);
        } catch (...) {
          failures[i] = std::current_exception();
          next = jobs.size();
        }
      }
    });
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }

  SweepScenario runJob(const SweepJob& job, RunOptions options) {
    options.progress = [this, before = std::uint64_t{0}](std::uint64_t finished, std::uint64_t /*total*/) mutable {
      const std::lock_guard lock(progressMutex_);
      done_ += finished - std::exchange(before, finished);
      if (given_.progress) given_.progress(done_, total_);
    };
    const ResolvedModel model = loadChecked(job.scenario);
    const bool isPaired = job.scenario != baseline();
    Runner runner(model, options, isPaired ? &baseline_ : nullptr);
    try {
      runner.run(job.range);
    } catch (const ModelError& error) {
      throw ModelError(inScenario(error.diagnostic(), job.scenario));
    }
    SweepScenario scenario{job.scenario + 1, values_[job.scenario], runner.results(), {}};
    if (isPaired) scenario.differences = runner.differences();
    if (job.scenario < precisions_.size() && replications_ == given_.replications.value_or(precisionCap)) {
      scenario.results.precision = precisions_[job.scenario];
    }
    if (outcome_.shard) {
      scenario.results.shard = scenario.differences.shard = outcome_.shard;
      scenario.results.shard->blocks = runner.tree().blocks();
      scenario.differences.shard->blocks = runner.differenceTree().blocks();
    }
    return scenario;
  }

  const SweepPlan& plan_;
  const RunOptions& given_;
  RunOptions options_;
  std::vector<std::vector<std::string>> values_;
  std::uint64_t replications_ = 0;
  std::vector<std::optional<PrecisionOutcome>> precisions_;
  Digest digest_;
  std::vector<ReplicationRange> baselineRanges_;
  Results baseline_;
  SweepResults outcome_;
  std::mutex progressMutex_;
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
};

}  // namespace

SweepResults sweep(const SweepPlan& plan, const RunOptions& options, Diagnostics& diagnostics) {
  checkOptions(options);
  return Sweeper(plan, options).run(diagnostics);
}

}  // namespace dpmn
