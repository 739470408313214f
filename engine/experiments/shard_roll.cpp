#include "engine/experiments/shard_roll.h"

#include <fmt/format.h>

#include <map>

#include "engine/refusal.h"

namespace dpmn {
namespace {

/// The position of each label, by the number of its shard.
using ShardPositions = std::map<std::uint64_t, std::size_t>;

void checkKinship(const ShardLabel& label, const ShardLabel& first, std::string_view fingerprinted) {
  if (label.fingerprint != first.fingerprint) {
    refuseRequest("shard-foreign", label.file,
                  fmt::format("this shard belongs to another run than {}: {} or the version of dpmn differ. Give all "
                              "shards the same command but for --shard",
                              first.file, fingerprinted));
  }
  if (label.shard.count != first.shard.count) {
    refuseRequest("shard-foreign", label.file,
                  fmt::format("this is one of {} shards, but {} is one of {}; merge the shards of one split",
                              label.shard.count, first.file, first.shard.count));
  }
}

[[noreturn]] void refuseMissing(const ShardPositions& present, std::uint64_t count) {
  std::vector<std::string> gaps;
  std::uint64_t last = 0;
  const auto noteGapUpTo = [&](std::uint64_t end) {
    if (end > last) gaps.push_back(end == last + 1 ? std::to_string(end) : fmt::format("{}-{}", last + 1, end));
  };
  for (const auto& [index, position] : present) {
    noteGapUpTo(index - 1);
    last = index;
  }
  noteGapUpTo(count);
  const bool several = count - present.size() > 1;
  refuseRequest("shard-missing", "",
                fmt::format("shard{} {} of {} {} missing; run {} and merge again", several ? "s" : "",
                            fmt::join(gaps, ","), count, several ? "are" : "is", several ? "them" : "it"));
}

}  // namespace

std::vector<std::size_t> orderOfShards(const std::vector<ShardLabel>& labels, std::string_view fingerprinted) {
  if (labels.empty()) refuseRequest("shard-missing", "", "there is no shard to merge");
  ShardPositions positions;
  for (const ShardLabel& label : labels) {
    checkKinship(label, labels.front(), fingerprinted);
    const auto [index, count] = label.shard;
    if (label.partial) {
      refuseRequest("shard-partial", label.file,
                    fmt::format("the run was interrupted; run --shard {}/{} again", index, count));
    }
    if (index < 1 || index > count) refuseDamagedShard(label.file);
    if (const auto [other, isNew] = positions.emplace(index, positions.size()); !isNew) {
      refuseRequest(
          "shard-repeated", label.file,
          fmt::format("shard {}/{} is also in {}; name each shard once", index, count, labels[other->second].file));
    }
  }
  if (positions.size() < labels.front().shard.count) refuseMissing(positions, labels.front().shard.count);
  std::vector<std::size_t> order;
  order.reserve(positions.size());
  for (const auto& [index, position] : positions) order.push_back(position);
  return order;
}

void refuseDamagedShard(const std::string& file) {
  refuseRequest("shard-broken", file, "the content does not fit the shard's number; run the shard again");
}

}  // namespace dpmn
