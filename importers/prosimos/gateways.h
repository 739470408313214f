#pragma once

#include "importers/prosimos/attributes.h"

namespace dpmn::prosimos {

/// Reads `gateway_branching_probabilities` with its `branch_rules`.
void readGateways(const Json& root, Attributes& attributes, DataImport& importer);

}  // namespace dpmn::prosimos
