#pragma once

#include <string>
#include <string_view>

#include "importers/dialect/data_element.h"

namespace dpmn::scylla {

/// The distribution inside an element, as the text of a number or, if `isString`, of a string.
std::string readValue(const DataElement& holder, bool isString, DataImport& importer);

/// The distribution inside an element with a `timeUnit`, as the text of a time. A negative draw counts as 0.
std::string readTime(const DataElement& holder, DataImport& importer);

/// Of one of Java's time units, such as `MINUTES`. Refuses anything else.
double secondsOfUnit(std::string_view unit, const Location& where);

}  // namespace dpmn::scylla
