#pragma once

#include "importers/dialect/data_import.h"

namespace dpmn::scylla {

/// Reads the batch activities, which Scylla keeps as extension properties in the BPMN file itself.
void readBatchActivities(DataImport& importer);

}  // namespace dpmn::scylla
