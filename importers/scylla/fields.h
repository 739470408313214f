#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "importers/dialect/data_element.h"
#include "model/expressions/expression.h"

namespace dpmn::scylla {

/// The fields of data objects, as attributes of the case named `object_field`, and the flow labels that test them.
class Fields {
 public:
  explicit Fields(DataImport& importer);

  /// Reads a `dataObject` or `dataInput`. Its fields are drawn by each node that writes to it, or else at the start.
  void read(const DataElement& object);
  /// A label such as `order.size > 5 && order.kind = A` as a condition; empty if it tests no field.
  std::string condition(const Flow& flow) const;
  /// Sets the properties that declare and draw the fields.
  void declare(const std::vector<Node*>& starts, const Location& where) const;

 private:
  struct Field {
    Type type = Type::Number;
    std::string initial;
    bool isWhole = false;
  };

  std::string comparison(std::string_view text, const Flow& flow) const;

  DataImport& importer_;
  std::unordered_map<std::string, std::string_view> objectNames_;
  std::unordered_map<std::string, std::vector<Node*>> writers_;
  std::map<std::string, Field, std::less<>> fields_;
  std::unordered_map<Node*, std::vector<std::string>> draws_;
};

}  // namespace dpmn::scylla
