#include "engine/merge.h"

#include "engine/experiments/shard_roll.h"
#include "exporters/results/sweep.h"
#include "importers/results/shard.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/manifest.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

/// The manifest of the unsplit batch.
Manifest mergeManifests(const std::vector<InputFile>& files) {
  std::vector<Manifest> shards;
  std::vector<ShardLabel> labels;
  for (const InputFile& file : files) {
    const Manifest& shard = shards.emplace_back(readShardManifest(file));
    labels.push_back(
        {file.name, shard.shard.value_or(Shard{}), shard.fingerprint, shard.status() == ExitStatus::Interrupted});
  }
  const std::vector<std::size_t> order = orderOfShards(labels, "the inputs, the options, the parameter files");
  std::size_t inputs = 0;
  for (const Manifest& shard : shards) inputs += shard.inputs.size();
  Manifest whole{shards.front().command, std::nullopt, "", {}};
  for (std::size_t position = 0; position < inputs; ++position) {
    const std::size_t owner = order[position % order.size()];
    const std::size_t round = position / order.size();
    if (round >= shards[owner].inputs.size()) refuseDamagedShard(files[owner].name);
    whole.inputs.push_back(std::move(shards[owner].inputs[round]));
  }
  return whole;
}

class MergeCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    options.operands("FILE", paths_, "What each --shard run wrote, in any order");
    options.choice("--format", "FORMAT", format_, {"table", "json", "csv"}, "Of the results (default: the shards')");
    options.text("-o,--output", "FILE", output_, "Write the results to this file");
    declareLimits(options, limits_);
  }

  ExitStatus run() override {
    std::vector<InputFile> files;
    files.reserve(paths_.size());
    for (const std::string& path : paths_) files.push_back(readInput(path, limits_));
    return isManifest(files.front()) ? mergeBatch(files) : mergeExperiment(files);
  }

 private:
  ExitStatus mergeBatch(const std::vector<InputFile>& files) const {
    const Manifest whole = mergeManifests(files);
    writeOutput(output_, printManifest(whole));
    return whole.status();
  }

  ExitStatus mergeExperiment(const std::vector<InputFile>& files) const {
    std::vector<ShardFile> shards;
    shards.reserve(files.size());
    for (const InputFile& file : files) shards.push_back(readShard(file, limits_));
    Diagnostics diagnostics;
    const std::variant<Results, SweepResults> joined = merge(shards, diagnostics);
    printDiagnostics(diagnostics);
    const ResultFormat format =
        findResultFormat(format_.empty() ? shards.front().output : format_).value_or(ResultFormat::Json);
    writeOutput(output_, std::visit([&](const auto& results) { return printResults(results, format); }, joined));
    return ExitStatus::Fine;
  }

  std::vector<std::string> paths_;
  std::string format_;
  std::string output_ = "-";
  Limits limits_;
};

}  // namespace

std::unique_ptr<Subcommand> makeMerge() { return std::make_unique<MergeCommand>(); }

}  // namespace dpmn::cli
