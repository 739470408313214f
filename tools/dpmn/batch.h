#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "exporters/export.h"
#include "tools/dpmn/manifest.h"
#include "tools/dpmn/model_files.h"

namespace dpmn::cli {

/// The models that a subcommand is given, as files, folders or a list, and the work on them in parallel.
class Batch {
 public:
  /// Does the work on one input and gives its status. It adds to the outcome's diagnostics and outputs, and may throw.
  using Work = std::function<ExitStatus(std::size_t position, const ModelFile& file, Outcome& outcome)>;

  struct Plan {
    std::string command;
    unsigned threads = 0;  ///< 0 is one for each core.
    std::span<const InputFile> parameterFiles;
    bool printsDiagnostics = true;
  };

  /// The operands, `--files-from`, `--manifest` and `--shard`. `shardParts` is for `declareShard`.
  void declare(Options& options, const std::string& shardParts = "the inputs");

  /// Finds the inputs, or this shard's. `outputFolder` is empty if there is none.
  void gather(const std::string& outputFolder);
  const std::vector<ModelFile>& files() const { return files_; }
  /// Whether the command line names exactly one file. Then there is no manifest unless it is asked for.
  bool isSingleFile() const;
  /// Hands over `--shard`, for splitting something else than the inputs.
  std::optional<Shard> takeShard() { return std::exchange(shard_, std::nullopt); }

  /// Works on all inputs, whichever of them fail, prints their diagnostics in order, and writes the manifest.
  Manifest run(const Plan& plan, const Work& work);

  /// Writes all of these files for an input into the output folder; or, if there is no room for one, none.
  void write(const ModelFile& input, const std::vector<OutputFile>& files, Outcome& outcome) const;

 private:
  std::string fingerprint(const Plan& plan) const;
  std::string manifestPath() const;

  const Options* options_ = nullptr;
  std::vector<std::string> operands_;
  std::string listPath_;
  std::string manifestPath_;
  std::optional<Shard> shard_;

  std::string outputFolder_;
  std::vector<std::string> allPaths_;  ///< Of all shards.
  std::vector<ModelFile> files_;
};

}  // namespace dpmn::cli
