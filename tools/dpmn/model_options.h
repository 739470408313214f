#pragma once

#include <optional>
#include <string>
#include <vector>

#include "importers/load.h"
#include "tools/dpmn/options.h"

namespace dpmn::cli {

/// The options wherever a model is read: `--params`, `--scenario`, `--set`, `--defaults`, `--limit`, and `--cases`,
/// `--run-length`, `--warm-up` and `--start`, which are settings of the model too.
class ModelOptions {
 public:
  void declare(Options& options);
  /// Reads the parameter files, so call it once. Throws `UsageError`.
  ImportOptions read() const;

 private:
  ImportOptions given_;
  std::vector<std::string> parameterPaths_;
};

/// `--limit` alone.
void declareLimits(Options& options, Limits& limits);

/// Reads `Target.key=value`. Throws `UsageError` that names `option`.
Setting parseSettingOption(const std::string& text, const std::string& option);

/// Loads a model and prints its diagnostics. Empty if it has errors, which is `ExitStatus::Failed`.
std::optional<LoadedModel> loadRunnable(const InputFile& file, const ImportOptions& options);

}  // namespace dpmn::cli
