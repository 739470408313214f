#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <unordered_map>

#include "model/model.h"

namespace dpmn {

/// Any model as a schema-valid BPMN document with a diagram, to which a writer adds its own simulation data.
/// What the model's source file holds beyond the model, such as documentation and foreign extensions, is kept. Left out
/// is all simulation data: `dpmn:` attributes, scenarios, settings in diagram text, and BIMP's and BPSim's elements.
/// Timers, conditions and loops that plain BPMN gave (`Rank::Bpmn`) stay. Each pool is a `resource`.
class BpmnDocument {
 public:
  /// Whether the model's properties and scenarios are written too, in DPMN's notation.
  enum class Content : std::uint8_t { Plain, WithProperties };

  explicit BpmnDocument(const Model& model, Content content = Content::Plain);

  pugi::xml_node definitions() const { return document_.document_element(); }
  /// The element written for a process, node or flow of that id; null if there is none.
  pugi::xml_node element(const std::string& id) const;
  /// The id of that element, which differs from the model's where that is no XML name.
  std::string_view writtenId(const std::string& id) const { return element(id).attribute("id").value(); }
  /// The `resource` of the pool of that name.
  pugi::xml_node resource(const std::string& poolName) const;
  /// The element's `extensionElements`, added at the right place if it has none.
  pugi::xml_node extensionsOf(pugi::xml_node element);
  /// Appends an element of BPMN's own namespace, such as `relationship`.
  pugi::xml_node append(pugi::xml_node parent, std::string_view localName);
  /// Declares a namespace on `definitions`.
  void declare(std::string_view prefix, std::string_view uri);

  /// The file, as indented UTF-8.
  std::string text() const;

 private:
  pugi::xml_document document_;
  std::unordered_map<std::string, pugi::xml_node> elements_;
  std::unordered_map<std::string, pugi::xml_node> resources_;
};

}  // namespace dpmn
