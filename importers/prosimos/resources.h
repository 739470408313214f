#pragma once

#include "importers/prosimos/json.h"

namespace dpmn::prosimos {

/// Reads the resources, each as a pool with its calendar, and for each task who may do it, in what time and in what
/// batches.
void readResources(const Json& root, DataImport& importer);

}  // namespace dpmn::prosimos
