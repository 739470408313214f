#pragma once

#include <set>
#include <string>

#include "importers/dialect/data_element.h"

namespace dpmn::scylla {

/// What the simulation configurations need to know of the global one.
struct Global {
  std::set<std::string, std::less<>> resources;  ///< Their ids, which are also the names of their pools.
  bool ordersByPriority = false;
  int offsetSeconds = 0;  ///< In which timetables are read.
};

/// Reads the resources with their timetables and costs, and the seed.
Global readGlobal(const DataElement& configuration, DataImport& importer);

}  // namespace dpmn::scylla
