#pragma once

#include <optional>
#include <string>

#include "importers/dialect/data_element.h"

namespace dpmn::bimp {

/// A `DistributionInfo` as the text of a time. None if the form was left blank.
std::optional<std::string> readTime(const DataElement& distribution, DataImport& importer);

}  // namespace dpmn::bimp
