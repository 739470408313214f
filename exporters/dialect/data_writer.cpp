#include "exporters/dialect/data_writer.h"

#include <fmt/core.h>

#include "model/text.h"
#include "model/utf8.h"

namespace dpmn {

DataWriter::DataWriter(pugi::xml_node parent, std::string_view prefix, std::string_view name)
    : prefix_(prefix), node_(parent.append_child(fmt::format("{}:{}", prefix, name).c_str())) {}

const DataWriter& DataWriter::set(const char* attribute, std::string_view value) const {
  pugi::xml_node(node_).append_attribute(attribute).set_value(xmlCharacters(value).c_str());
  return *this;
}

const DataWriter& DataWriter::set(const char* attribute, double value) const {
  return set(attribute, formatNumber(value));
}

void DataWriter::setText(std::string_view text) const { node_.text().set(xmlCharacters(text).c_str()); }

void DataWriter::dropIfEmpty() const {
  if (!node_.first_child()) node_.parent().remove_child(node_);
}

FreshIds::FreshIds(const BpmnDocument& document) {
  document.definitions().find_node([&](pugi::xml_node node) {
    if (const pugi::xml_attribute id = node.attribute("id")) taken_.insert(id.value());
    return false;
  });
}

std::string FreshIds::next(std::string_view stem) {
  std::string id;
  do {
    id = fmt::format("{}_{}", stem, ++count_);
  } while (taken_.contains(id));
  return id;
}

}  // namespace dpmn
