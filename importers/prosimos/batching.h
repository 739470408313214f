#pragma once

#include <string>

#include "importers/prosimos/json.h"

namespace dpmn::prosimos {

/// Sets the `batch...` properties of a task from its entry in `batch_processing`. Returns the factor by which a batch
/// changes each task's duration, as an operand; empty if it is always 1.
std::string readBatching(const Json& entry, Node& task, DataImport& importer);

}  // namespace dpmn::prosimos
