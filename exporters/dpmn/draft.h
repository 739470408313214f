#pragma once

#include <map>
#include <pugixml.hpp>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "exporters/dpmn/xml_editing.h"
#include "model/bpmn_names.h"
#include "model/model.h"

// The state and the steps that the files of the BPMN writer share. The writer edits the model's source, or an empty
// document, until it says what the model says; so all that the model knows nothing of stays where it was.

namespace dpmn::draft {

constexpr std::string_view diagramNamespace = "http://www.omg.org/spec/BPMN/20100524/DI";
constexpr std::string_view boundsNamespace = "http://www.omg.org/spec/DD/20100524/DC";
constexpr std::string_view waypointNamespace = "http://www.omg.org/spec/DD/20100524/DI";
constexpr std::string_view instanceNamespace = "http://www.w3.org/2001/XMLSchema-instance";

/// A document on its way to saying what a model says.
class Draft {
 public:
  /// Loads the source without its simulation data, and with all its prefixes declared.
  Draft(pugi::xml_document& document, const Model& written);

  /// `prefix:tag` for a namespace, which is declared on the root if need be.
  std::string qualified(std::string_view uri, std::string_view usualPrefix, std::string_view tag);
  /// The element that has this id, in the source or since; null if there is none.
  pugi::xml_node find(std::string_view id) const;
  /// The source's element of that id and tag, or else a new one that inherits the extensions of one with another tag.
  /// It becomes the last child of `parent`.
  pugi::xml_node claim(const std::string& id, std::string_view tag, pugi::xml_node parent);
  bool isClaimed(pugi::xml_node element) const { return claimed_.contains(element); }
  /// Takes an element and all in it out of the document.
  void remove(pugi::xml_node element);
  /// Appends an element under an id that nothing else has.
  pugi::xml_node add(pugi::xml_node parent, std::string_view tag, std::string_view idStem);
  std::string newId(std::string_view stem);
  /// The root element, such as a `message`, whose attribute has this value; it is added if there is none.
  pugi::xml_node rootElement(std::string_view tag, const char* attribute, const std::string& value);
  /// Gives an element a formal expression, such as its `loopCondition`.
  void setExpression(pugi::xml_node element, std::string_view tag, std::string_view text);

  const Model& model;
  pugi::xml_node definitions;
  std::unordered_map<std::string, pugi::xml_node> resources;  ///< By pool name.

 private:
  std::unordered_map<std::string, pugi::xml_node> byId_;
  std::unordered_set<std::string> ids_;
  std::unordered_map<std::string, int> lastNumbers_;
  std::set<pugi::xml_node> claimed_;
  std::map<std::string, std::unordered_map<std::string, pugi::xml_node>> rootElements_;
};

/// The labels to write, and the properties that they state.
struct Wording {
  std::unordered_map<std::string, std::string> labels;  ///< By id, where the source's own will not do.
  std::set<std::pair<std::string, Key>> stated;         ///< By `statedName`.
};

/// Tells a pool from a node of the same name.
std::string statedName(Owner owner, std::string_view id);
/// Keeps each line of diagram text that sets what the model holds, if `keepSettings`, and takes out the other settings.
Wording chooseWording(const Draft& draft, bool keepSettings);

/// Writes processes, nodes, flows, lanes, pools and artifacts, and removes those that the model does not have.
void writeStructure(Draft& draft, const Wording& wording);
/// Writes a node's attributes, event definitions and loop.
void writeBehaviour(Draft& draft, const Node& node, pugi::xml_node xml);
void writeProperties(Draft& draft, const Wording& wording);
void writeDiagrams(Draft& draft);
/// Mends what the source had against the schema: the order of elements, missing parts, ids and characters.
void conform(Draft& draft);
/// Replaces the ids that XML does not allow or that are used twice, and lets the references follow.
void mendIds(Draft& draft);

}  // namespace dpmn::draft
