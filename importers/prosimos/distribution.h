#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "importers/prosimos/json.h"

namespace dpmn::prosimos {

/// The `distribution_name` and `distribution_params` of an object, as the text of a number that is not negative.
std::string readValue(const Json& holder, DataImport& importer);
/// The same as a time.
std::string readTime(const Json& holder, DataImport& importer);
/// A distribution that an expression calls, such as `norm(5, 1)`; empty if there is none of that name.
std::string calledDistribution(std::string_view name, std::vector<double> arguments, const Location& where,
                               DataImport& importer);

}  // namespace dpmn::prosimos
