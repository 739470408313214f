#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "importers/xml.h"
#include "model/bpmn_names.h"
#include "model/settings.h"

// The state and the steps that the files of the BPMN reader share.

namespace dpmn::bpmn {

/// One file on its way to a model.
class Reading {
 public:
  Reading(const XmlDocument& xml, Diagnostics& findings);

  /// Whether the element is BPMN's own, not an extension. An undeclared prefix counts as BPMN's.
  bool isOwn(pugi::xml_node element) const;
  /// The child of `definitions`, or a category's value, that a reference names; null if there is none.
  pugi::xml_node definition(std::string_view reference) const;
  /// Reads the id, label and place. An element whose id is missing or taken gets a new one.
  void identify(Element& element, pugi::xml_node xml);
  /// An id that nothing in the file has.
  std::string newId(const std::string& stem);
  /// The element that first had this id; null if none has been identified.
  pugi::xml_node firstWithId(std::string_view id) const;
  /// The ids in the model of what a reference may mean, with or without its prefix: several if the file repeats the id.
  std::vector<std::string> candidates(std::string_view reference) const;
  /// The first candidate, or else the reference as it is.
  std::string idOf(std::string_view reference) const;

  /// Warns of a fault of the file that has been mended.
  void repaired(const Element& element, std::string message);
  /// Warns that something with a meaning in BPMN has none in the simulation.
  void ignored(const Element& element, std::string message);

  const XmlDocument& document;
  Diagnostics& diagnostics;
  Model model;
  std::vector<pugi::xml_node> nodeElements;  ///< One for each node that is in the file.
  std::vector<std::string> flowScopes;       ///< For each sequence flow, where it was declared.
  /// For the id of a data object, that of the first reference that draws it.
  std::unordered_map<std::string, std::string> drawnData;
  std::unordered_map<std::string, std::string> poolNames;  ///< By the id of the `resource`.
  std::unordered_set<std::string> takenPoolNames;
  std::unordered_set<std::string> reportedPrefixes;

 private:
  std::unordered_map<std::string_view, pugi::xml_node> definitions_;
  std::unordered_map<std::string_view, pugi::xml_node> identified_;
  std::unordered_map<std::string_view, std::vector<std::string>> renamed_;
  std::unordered_set<std::string> takenIds_;  ///< Filled when an id is first made up.
  std::unordered_map<std::string, int> lastNumbers_;
};

/// An `xsd:boolean` attribute.
bool flag(pugi::xml_node element, std::string_view name, bool fallback = false);
/// The trimmed value of an attribute without a prefix. Vendors reuse BPMN's attribute names in their own namespaces.
std::string_view ownAttribute(pugi::xml_node element, std::string_view name);

/// Reads the content of a process or sub-process.
void readScope(Reading& reading, pugi::xml_node scope, const std::string& id);
void readLanes(Reading& reading, pugi::xml_node laneSet, const std::string& scope, const std::string& outerLane = {});
/// Reads an annotation, group, data object or association; false if the element is none of these.
bool readArtifact(Reading& reading, pugi::xml_node element, const std::string& scope);
void readDataAssociation(Reading& reading, pugi::xml_node association, const Node& node);

/// Adds what the element says the event catches or throws, with its time or condition.
void readEventDefinition(Reading& reading, pugi::xml_node definition, Node& event, Owner owner);
/// The name by which a `messageRef` or `signalRef` is matched.
std::string nameOfDefinition(const Reading& reading, std::string_view reference);
void readTimer(Reading& reading, pugi::xml_node definition, Node& event, Owner owner);
/// Sets a property from the text of a BPMN expression, if it has any.
void readExpression(Reading& reading, pugi::xml_node expression, Key key, Element& element);

void readResource(Reading& reading, pugi::xml_node resource);
void readPerformers(Reading& reading, pugi::xml_node xml, Node& activity);

/// Reads an element's `dpmn:` attributes and extension elements into the properties of `element`.
void readProperties(Reading& reading, pugi::xml_node xml, Element& element, Owner owner);
/// The same for an element whose properties are the model's.
void readProcessProperties(Reading& reading, pugi::xml_node xml);
/// Reports `dpmn:` attributes on an element that can have none.
void refuseProperties(Reading& reading, pugi::xml_node xml);

void readDiagrams(Reading& reading);
/// Turns references into the model's ids, and mends those that editors are known to get wrong.
void linkFlows(Reading& reading);
void linkEvents(Reading& reading);
void linkArtifacts(Reading& reading);
void linkLanes(Reading& reading);
/// Gives a start event to each process that is started in another way or in none.
void addImplicitStarts(Reading& reading);

}  // namespace dpmn::bpmn
