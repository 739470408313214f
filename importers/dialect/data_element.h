#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "importers/dialect/data_import.h"
#include "importers/xml.h"

namespace dpmn {

/// A text as a number. Refuses anything else, and names it `what`.
double readNumber(std::string_view text, std::string_view what, const Location& where);
/// Likewise a whole number from 0, which may be written `2.0`.
std::uint64_t readCount(std::string_view text, std::string_view what, const Location& where);
/// Likewise an ISO 8601 date and time.
DateTime readDateTime(std::string_view text, std::string_view what, const Location& where);
/// Java's `long` as the text of a `seed`, which has no sign and fewer digits.
std::string readSeed(std::string_view text, const Location& where);

/// An element of simulation data in XML. Names are matched whatever their prefix, and a bad value is refused by name.
class DataElement {
 public:
  DataElement(const XmlDocument& document, pugi::xml_node node) : document_(&document), node_(node) {}

  explicit operator bool() const { return !node_.empty(); }
  pugi::xml_node node() const { return node_; }
  std::string_view name() const { return localName(node_); }
  Location where() const { return document_->locate(node_); }
  std::string text() const { return textOf(node_); }

  DataElement child(std::string_view name) const { return {*document_, dpmn::child(node_, name)}; }
  /// All of them if the name is empty.
  std::vector<DataElement> children(std::string_view name = {}) const;

  /// An attribute; empty if there is none.
  std::string_view operator[](std::string_view name) const { return attribute(node_, name); }
  /// An attribute that has to be there.
  std::string_view required(std::string_view name) const;
  double number(std::string_view name) const { return readNumber(required(name), name, where()); }
  /// None if it is missing, empty or `NaN`, which is how forms save a field that was not filled in.
  std::optional<double> optionalNumber(std::string_view name) const;
  /// The number in a child that has to be there.
  double childNumber(std::string_view name) const;
  bool isTrue(std::string_view name) const;

  /// Reports all other attributes and child elements as not supported. Any element may have an `id` and a `name`.
  void expectOnly(std::initializer_list<std::string_view> known, DataImport& importer) const;

 private:
  const XmlDocument* document_;
  pugi::xml_node node_;
};

}  // namespace dpmn
