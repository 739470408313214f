#include "engine/merge.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <map>

#include "engine/experiments/block_tree.h"
#include "engine/experiments/shard_roll.h"
#include "engine/refusal.h"

namespace dpmn {
namespace {

/// The part of one scenario's results that one file holds.
struct ShardPart {
  const std::string* file;
  const Results* results;
};

const ShardState& stateIn(const std::optional<ShardState>& state, const std::string& file) {
  if (!state) refuseDamagedShard(file);
  return *state;
}

const ShardState& stateOf(const ShardFile& file) {
  return std::visit([&](const auto& content) -> const ShardState& { return stateIn(content.shard, file.name); },
                    file.content);
}

/// In the order of their shards, if each is there once.
std::vector<const ShardFile*> completeSet(const std::vector<ShardFile>& files) {
  std::vector<ShardLabel> labels;
  for (const ShardFile& file : files) {
    const ShardState& state = stateOf(file);
    // A run and a sweep are foreign to each other, whatever their fingerprints.
    labels.push_back({file.name, state.shard, fmt::format("{} {}", file.content.index(), state.fingerprint),
                      std::visit([](const auto& content) { return content.partial; }, file.content)});
  }
  std::vector<const ShardFile*> set;
  for (const std::size_t position :
       orderOfShards(labels, "the model, its settings, the seed, the replications, the time unit")) {
    set.push_back(&files[position]);
  }
  return set;
}

std::vector<NodeTally> joinTallies(const std::vector<ShardPart>& parts, std::vector<NodeTally> Results::*list) {
  std::map<NodeIndex, NodeTally> sums;
  for (const ShardPart& part : parts) {
    for (const NodeTally& tally : part.results->*list) {
      const auto [sum, isNew] = sums.emplace(tally.node, tally);
      if (isNew) continue;
      sum->second.replications += tally.replications;
      sum->second.tokens += tally.tokens;
    }
  }
  std::vector<NodeTally> tallies;
  tallies.reserve(sums.size());
  for (auto& [node, tally] : sums) tallies.push_back(std::move(tally));
  return tallies;
}

bool haveSameFigures(const Results& a, const Results& b) {
  return std::equal(a.figures.begin(), a.figures.end(), b.figures.begin(), b.figures.end(),
                    [](const FigureResult& x, const FigureResult& y) { return path(x.figure) == path(y.figure); });
}

/// The parts come in the order of their replications.
Results joinParts(const std::vector<ShardPart>& parts, std::uint64_t planned) {
  Results joined = *parts.front().results;
  BlockTree tree;
  std::uint64_t next = 0;
  for (const auto& [file, results] : parts) {
    if (!haveSameFigures(*results, joined)) {
      refuseRequest(
          "shard-foreign", *file,
          fmt::format("its figures are not those of {}; run all shards with one version of dpmn", *parts.front().file));
    }
    for (const Block& block : stateIn(results->shard, *file).blocks) {
      const bool fits = block.first == next && std::has_single_bit(block.span) && block.first % block.span == 0 &&
                        block.span <= planned - next && block.moments.size() == joined.figures.size();
      if (!fits) refuseDamagedShard(*file);
      tree.add(block);
      next += block.span;
    }
  }
  if (next != planned) refuseDamagedShard(*parts.back().file);
  joined.shard.reset();
  joined.replications = planned;
  tree.estimate(joined.figures);
  joined.stuck = joinTallies(parts, &Results::stuck);
  joined.growingQueues = joinTallies(parts, &Results::growingQueues);
  return joined;
}

Results mergeRuns(const std::vector<const ShardFile*>& set) {
  std::vector<ShardPart> parts;
  parts.reserve(set.size());
  for (const ShardFile* file : set) parts.push_back({&file->name, &std::get<Results>(file->content)});
  return joinParts(parts, stateOf(*set.front()).planned);
}

SweepResults mergeSweeps(const std::vector<const ShardFile*>& set) {
  struct Parts {
    std::vector<std::string> values;
    std::vector<ShardPart> results;
    std::vector<ShardPart> differences;
  };
  const ShardFile& first = *set.front();
  SweepResults joined = std::get<SweepResults>(first.content);
  std::map<std::uint64_t, Parts> scenarios;
  for (const ShardFile* file : set) {
    for (const SweepScenario& scenario : std::get<SweepResults>(file->content).scenarios) {
      if (scenario.values.size() != joined.factors.size()) refuseDamagedShard(file->name);
      Parts& parts = scenarios[scenario.number];
      parts.values = scenario.values;
      parts.results.push_back({&file->name, &scenario.results});
      parts.differences.push_back({&file->name, &scenario.differences});
    }
  }
  if (scenarios.size() != joined.planned || !scenarios.contains(joined.baseline)) refuseDamagedShard(first.name);
  const std::uint64_t replications = stateOf(first).planned;
  joined.shard.reset();
  joined.scenarios.clear();
  for (const auto& [number, parts] : scenarios) {
    SweepScenario scenario{number, parts.values, joinParts(parts.results, replications), {}};
    if (number != joined.baseline) {
      scenario.differences = joinParts(parts.differences, replications);
      if (!haveSameFigures(scenario.results, scenario.differences)) refuseDamagedShard(*parts.results.front().file);
    }
    joined.scenarios.push_back(std::move(scenario));
  }
  return joined;
}

}  // namespace

std::variant<Results, SweepResults> merge(const std::vector<ShardFile>& files, Diagnostics& diagnostics) {
  const std::vector<const ShardFile*> set = completeSet(files);
  std::variant<Results, SweepResults> joined;
  if (std::holds_alternative<Results>(files.front().content)) {
    joined = mergeRuns(set);
  } else {
    joined = mergeSweeps(set);
  }
  std::visit([&](const auto& content) { addWarnings(content, diagnostics); }, joined);
  return joined;
}

}  // namespace dpmn
