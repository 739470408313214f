#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/results.h"

namespace dpmn {

/// What a file says of the shard that wrote it.
struct ShardLabel {
  std::string file;
  Shard shard;
  std::string fingerprint;
  bool partial = false;
};

/// The positions of the labels, in the order of their shards. Throws `UsageError` unless they are all the shards of one
/// run, each once and finished. `fingerprinted` says in words what the fingerprints are made of.
std::vector<std::size_t> orderOfShards(const std::vector<ShardLabel>& labels, std::string_view fingerprinted);

/// Throws the `UsageError` for a shard whose content is not what its label says.
[[noreturn]] void refuseDamagedShard(const std::string& file);

}  // namespace dpmn
