#include "engine/experiments/runner.h"

#include <algorithm>
#include <bit>
#include <chrono>
#include <iterator>
#include <optional>
#include <unordered_map>
#include <utility>

#include "engine/experiments/flow_order.h"
#include "engine/experiments/threads.h"
#include "engine/simulator.h"
#include "model/resolved.h"

namespace dpmn {
namespace {

// Long enough for the lock not to matter, and short enough for the threads to end together.
constexpr std::chrono::milliseconds chunkTime{2};

std::vector<std::size_t> partnersIn(const Results& baseline, const std::vector<FigureResult>& figures) {
  std::unordered_map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < baseline.figures.size(); ++i) places.emplace(path(baseline.figures[i].figure), i);
  std::vector<std::size_t> partners;
  for (const FigureResult& result : figures) {
    const auto found = places.find(path(result.figure));
    partners.push_back(found == places.end() ? baseline.figures.size() : found->second);
  }
  return partners;
}

void moveTallies(std::map<NodeIndex, NodeTally>& from, std::map<NodeIndex, NodeTally>& to) {
  for (auto& [node, tally] : from) {
    to[node].replications += std::exchange(tally.replications, 0);
    to[node].tokens += std::exchange(tally.tokens, 0);
  }
}

}  // namespace

/// What one thread has to itself.
struct Runner::Worker {
  std::optional<Simulator> simulator;
  std::uint64_t current = 0;
  std::vector<double> values;
  BlockTree tree;
  BlockTree differenceTree;
  Tallies stuck;
  Tallies growingQueues;
  std::vector<Row> rows;
};

ReplicationRange partOf(std::uint64_t total, Shard shard) {
  const auto boundary = [&](std::uint64_t parts) {
    return parts * (total / shard.count) + std::min(parts, total % shard.count);
  };
  return {boundary(shard.index - 1), boundary(shard.index)};
}

Runner::Runner(const ResolvedModel& model, const RunOptions& options, const Results* baseline)
    : model_(model), options_(options), baseline_(baseline), observer_(options.observer), lowestFailure_(unlimited) {
  blank_.model = model.name;
  blank_.scenario = model.scenario;
  blank_.timeUnit = options.timeUnit.value_or(model.timeUnit);
  blank_.currency = model.currency;
  blank_.seed = options.seed.value_or(model.seed.value_or(1));
  const double timeScale = secondsPer(model.timeUnit) / secondsPer(blank_.timeUnit);
  const std::vector<Figure>& figures =
      workers_.emplace_back(std::make_unique<Worker>())->simulator.emplace(model).figures();
  sources_ = inFlowOrder(model, figures);
  for (const std::size_t source : sources_) {
    const Figure& figure = figures[source];
    blank_.figures.push_back({figure, {}});
    scales_.push_back(dimension(figure.measure) == Dimension::Time ? timeScale : 1);
  }
  if (baseline) partners_ = partnersIn(*baseline, blank_.figures);
}

Runner::~Runner() = default;

void Runner::run(ReplicationRange range) {
  const unsigned threads = threadsFor(range.size(), options_.threads);
  if (workers_.size() < threads) workers_.resize(threads);
  range_ = range;
  next_ = range.first;
  finished_ = 0;
  // The observer's replication has to stay on this thread.
  const ReplicationRange opening = claim(1);
  runOnThreads(threads, [&](unsigned thread) {
    std::unique_ptr<Worker>& worker = workers_[thread];
    try {
      // Made on its own thread, so that its memory shares no cache line with another's.
      if (!worker) worker = std::make_unique<Worker>();
      if (!worker->simulator) worker->simulator.emplace(model_);
      worker->simulator->stopAbove(lowestFailure_);
      work(*worker, thread == 0 ? opening : claim(1));
    } catch (...) {
      fail(worker ? worker->current : 0);
    }
  });
  observer_ = nullptr;
  if (failure_) std::rethrow_exception(failure_);
  if (finished_ < range.size()) blank_.partial = true;
}

void Runner::work(Worker& worker, ReplicationRange chunk) {
  std::uint64_t wanted = 1;
  while (chunk.size() > 0) {
    const auto began = std::chrono::steady_clock::now();
    runChunk(worker, chunk);
    const bool wasQuick = std::chrono::steady_clock::now() - began < chunkTime;
    if (chunk.size() == wanted) wanted = wasQuick ? 2 * wanted : std::max<std::uint64_t>(wanted / 2, 1);
    collect(worker);
    chunk = claim(wanted);
  }
}

void Runner::runChunk(Worker& worker, ReplicationRange chunk) {
  for (std::uint64_t number = chunk.first; number < chunk.end; ++number) {
    if (number > lowestFailure_.load(std::memory_order_relaxed)) return;
    worker.current = number;
    Observer* observer = number == range_.first ? observer_ : nullptr;
    const Replication* replication = worker.simulator->run(blank_.seed, number, observer, options_.stop);
    if (!replication) return;
    record(worker, number, *replication);
  }
}

void Runner::record(Worker& worker, std::uint64_t number, const Replication& replication) const {
  std::vector<double>& values = worker.values;
  values.resize(scales_.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = replication.values[sources_[i]] * scales_[i];
  worker.tree.add(number, values);
  if (options_.keepRows) worker.rows.push_back({number, values});
  for (const StuckTokens& stuck : replication.stuck) {
    NodeTally& tally = worker.stuck[stuck.node];
    ++tally.replications;
    tally.tokens += stuck.count;
  }
  for (const NodeIndex activity : replication.growingQueues) ++worker.growingQueues[activity].replications;
  if (!baseline_) return;
  const std::vector<double>& base =
      std::partition_point(baseline_->rows.begin(), baseline_->rows.end(), [&](const Row& row) {
        return row.replication < number;
      })->values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] -= partners_[i] < base.size() ? base[partners_[i]] : undefined;
  }
  worker.differenceTree.add(number, values);
}

ReplicationRange Runner::claim(std::uint64_t wanted) {
  const std::lock_guard lock(mutex_);
  if (failure_ || (options_.stop && options_.stop->load())) return {};
  const std::uint64_t left = range_.end - next_;
  const std::uint64_t fairShare = std::max<std::uint64_t>(left / (2 * workers_.size()), 1);
  const std::uint64_t first = next_;
  next_ += std::min({wanted, fairShare, left});
  return {first, next_};
}

void Runner::collect(Worker& worker) {
  const std::lock_guard lock(mutex_);
  finished_ += worker.tree.replications();
  tree_.take(worker.tree);
  differenceTree_.take(worker.differenceTree);
  moveTallies(worker.stuck, stuck_);
  moveTallies(worker.growingQueues, growingQueues_);
  std::move(worker.rows.begin(), worker.rows.end(), std::back_inserter(rows_));
  worker.rows.clear();
  if (options_.progress) options_.progress(finished_, range_.size());
}

void Runner::fail(std::uint64_t replication) {
  const std::lock_guard lock(mutex_);
  if (replication >= lowestFailure_) return;
  lowestFailure_ = replication;
  failure_ = std::current_exception();
}

std::vector<NodeTally> Runner::named(const Tallies& tallies) const {
  std::vector<NodeTally> list;
  for (const auto& [index, tally] : tallies) {
    const ResolvedNode& node = model_.nodes[index];
    list.push_back({index, node.id, node.name, node.where, tally.replications, tally.tokens});
  }
  return list;
}

const std::vector<FigureResult>& Runner::estimates() {
  tree_.estimate(blank_.figures);
  return blank_.figures;
}

Results Runner::results() {
  Results results = blank_;
  results.replications = tree_.replications();
  tree_.estimate(results.figures);
  results.stuck = named(stuck_);
  results.growingQueues = named(growingQueues_);
  results.rows = std::exchange(rows_, {});
  std::sort(results.rows.begin(), results.rows.end(),
            [](const Row& a, const Row& b) { return a.replication < b.replication; });
  return results;
}

Results Runner::differences() const {
  Results results = blank_;
  results.replications = differenceTree_.replications();
  differenceTree_.estimate(results.figures);
  return results;
}

}  // namespace dpmn
