#pragma once

#include "importers/scylla/fields.h"

namespace dpmn::scylla {

/// Sets the conditions and probabilities of the flows out of a gateway. `entry` is null if it is not configured.
void readGateway(const Node& gateway, const DataElement* entry, const Fields& fields, DataImport& importer);

}  // namespace dpmn::scylla
