#pragma once

#include <optional>
#include <string>

#include "engine/experiment.h"
#include "tools/dpmn/options.h"

namespace dpmn::cli {

/// The options wherever a model is run: `--replications`, `--seed`, `--time-unit`, `--threads`, `--precision` and
/// `--precision-of`. Before the run, set `run.stop = &catchInterrupt()` and `run.progress`: see `terminal.h`.
void declareRunOptions(Options& options, RunOptions& run, const std::string& defaultReplications = "the model's, or 1");
/// `--threads` alone.
void declareThreads(Options& options, unsigned& threads);
/// `--shard I/N`. `parts` says what is split, such as "the replications".
void declareShard(Options& options, std::optional<Shard>& shard, const std::string& parts);

/// Reads `min` and the like. Throws `UsageError` that names `option`.
TimeUnit parseUnitOption(const std::string& text, const std::string& option);

}  // namespace dpmn::cli
