#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <unordered_set>

#include "exporters/dpmn/document.h"

namespace dpmn {

/// An element of simulation data that is being written. Its children get its prefix.
class DataWriter {
 public:
  /// Appends `prefix:name` to a node of the BPMN document.
  DataWriter(pugi::xml_node parent, std::string_view prefix, std::string_view name);

  DataWriter add(std::string_view name) const { return {node_, prefix_, name}; }
  const DataWriter& set(const char* attribute, std::string_view value) const;
  const DataWriter& set(const char* attribute, double value) const;
  void setText(std::string_view text) const;
  /// Removes it if nothing was put into it.
  void dropIfEmpty() const;
  pugi::xml_node node() const { return node_; }

 private:
  std::string_view prefix_;
  pugi::xml_node node_;
};

/// Hands out XML ids that the document does not have yet.
class FreshIds {
 public:
  explicit FreshIds(const BpmnDocument& document);
  std::string next(std::string_view stem);

 private:
  std::unordered_set<std::string> taken_;
  std::size_t count_ = 0;
};

}  // namespace dpmn
