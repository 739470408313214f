#pragma once

#include "importers/scylla/global.h"

namespace dpmn::scylla {

/// Reads the duration, resources and boundary events of a task or sub-process.
void readActivity(const DataElement& entry, Node& activity, const Global& global, DataImport& importer);

}  // namespace dpmn::scylla
