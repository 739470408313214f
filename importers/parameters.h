#pragma once

#include <optional>
#include <string>
#include <vector>

#include "importers/import.h"

namespace dpmn {

/// What has been typed for a model outside its attributes, beside the options and the model's own scenarios.
struct TypedSettings {
  std::vector<Setting> diagramText;
  std::vector<Setting> parameterFiles;
  std::vector<Scenario> scenarios;  ///< Those of the parameter files.
};

/// The text that `applyParameters` will give to a property of the process, other than by an option of its own such as
/// `--start`. None if nobody has typed one.
std::optional<std::string> typedOnProcess(Key key, const Model& model, const TypedSettings& typed,
                                          const ImportOptions& options);

/// Adds the typed scenarios to the model. Applies the typed settings, the chosen scenario and the options, each at its
/// rank, and adds the drawn roles. Throws `UsageError` if the model has no such scenario.
void applyParameters(Model& model, const TypedSettings& typed, const ImportOptions& options, Diagnostics& diagnostics);

}  // namespace dpmn
