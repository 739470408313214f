#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/results.h"
#include "importers/import.h"
#include "tools/dpmn/subcommand.h"

namespace dpmn::cli {

/// What became of one input.
struct Outcome {
  std::string path;
  ExitStatus status = ExitStatus::Interrupted;
  std::vector<std::string> outputs;  ///< Relative to the output folder.
  Diagnostics diagnostics;
};

/// The record of a batch. Shard I of N has the inputs number I, I + N, I + 2N and so on.
struct Manifest {
  std::string command;
  std::optional<Shard> shard;
  std::string fingerprint;  ///< Of a shard: a digest of all inputs' paths, the options and the parameters.
  std::vector<Outcome> inputs;

  /// The worst of the inputs'.
  ExitStatus status() const;
};

std::string printManifest(const Manifest& manifest);

/// Whether a file begins as `printManifest` does.
bool isManifest(const InputFile& file);
/// Throws `UsageError` if it is damaged, or not the manifest of a shard.
Manifest readShardManifest(const InputFile& file);

}  // namespace dpmn::cli
