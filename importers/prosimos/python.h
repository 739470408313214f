#pragma once

#include <set>
#include <string>

#include "importers/prosimos/json.h"
#include "model/expressions/expression.h"

namespace dpmn::prosimos {

/// A formula of an event attribute in our own terms.
struct Formula {
  std::string text;  ///< Can stand as an operand.
  Type type = Type::Number;
};

/// Translates the Python-like expression in a JSON string or number, and adds the attributes that it reads to `names`.
Formula readFormula(const Json& formula, std::set<std::string>& names, DataImport& importer);

}  // namespace dpmn::prosimos
