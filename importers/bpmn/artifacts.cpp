

#include "importers/bpmn/reading.h"
#include "model/diagram/markup.h"
#include "model/text.h"

namespace dpmn::bpmn {
namespace {

/// The content of an annotation's `text`, with the elements that some editors put into it as markup.
void appendContent(pugi::xml_node text, std::string& content) {
  for (const pugi::xml_node part : text.children()) {
    if (part.type() != pugi::node_element) {
      content += part.value();
      continue;
    }
    const std::string_view tag = localName(part);
    const bool block = tag == "p" || tag == "div" || tag == "li";
    if (tag == "br" || (block && !content.empty() && content.back() != '\n')) content += '\n';
    appendContent(part, content);
    if (block) content += '\n';
  }
}

Artifact& addArtifact(Reading& reading, pugi::xml_node xml, ArtifactKind kind, const std::string& scope) {
  Artifact& artifact = reading.model.artifacts.emplace_back();
  reading.identify(artifact, xml);
  refuseProperties(reading, xml);
  artifact.kind = kind;
  artifact.parent = scope;
  return artifact;
}

void readAssociation(Reading& reading, pugi::xml_node xml, std::string_view source, std::string_view target) {
  Flow& association = reading.model.associations.emplace_back();
  reading.identify(association, xml);
  association.source = source;
  association.target = target;
}

/// A data object that a reference draws is one artifact with it, under the reference's id.
void mergeDataObjects(Reading& reading) {
  std::vector<Artifact>& artifacts = reading.model.artifacts;
  std::unordered_map<std::string, std::string> names;
  for (const Artifact& artifact : artifacts) {
    if (reading.drawnData.contains(artifact.id)) names[artifact.id] = artifact.name;
  }
  std::erase_if(artifacts, [&](const Artifact& artifact) { return names.contains(artifact.id) && !artifact.bounds; });
  for (Artifact& artifact : artifacts) {
    const auto object = names.find(reading.idOf(ownAttribute(reading.firstWithId(artifact.id), "dataObjectRef")));
    if (artifact.name.empty() && object != names.end()) artifact.name = object->second;
  }
}

}  // namespace

bool readArtifact(Reading& reading, pugi::xml_node element, const std::string& scope) {
  const std::string_view name = localName(element);
  if (name == "association") {
    readAssociation(reading, element, ownAttribute(element, "sourceRef"), ownAttribute(element, "targetRef"));
  } else if (name == "textAnnotation") {
    std::string content;
    appendContent(child(element, "text"), content);
    addArtifact(reading, element, ArtifactKind::Annotation, scope).name = trimmed(plainText(content));
  } else if (name == "group") {
    const pugi::xml_node category = reading.definition(ownAttribute(element, "categoryValueRef"));
    addArtifact(reading, element, ArtifactKind::Group, scope).name = plainText(ownAttribute(category, "value"));
  } else if (name == "dataObject" || name == "dataObjectReference") {
    const Artifact& object = addArtifact(reading, element, ArtifactKind::DataObject, scope);
    const std::string_view drawn = ownAttribute(element, "dataObjectRef");
    if (!drawn.empty() && drawn != object.id) reading.drawnData.emplace(drawn, object.id);
  } else if (name == "dataStoreReference") {
    Artifact& store = addArtifact(reading, element, ArtifactKind::DataStore, scope);
    if (store.name.empty())
      store.name = plainText(ownAttribute(reading.definition(ownAttribute(element, "dataStoreRef")), "name"));
  } else {
    return false;
  }
  return true;
}

void readDataAssociation(Reading& reading, pugi::xml_node association, const Node& node) {
  if (localName(association) == "dataInputAssociation") {
    readAssociation(reading, association, textOf(child(association, "sourceRef")), node.id);
  } else {
    readAssociation(reading, association, node.id, textOf(child(association, "targetRef")));
  }
}

void linkArtifacts(Reading& reading) {
  Model& model = reading.model;
  if (!reading.drawnData.empty()) mergeDataObjects(reading);
  std::unordered_set<std::string_view> artifacts;
  for (const Artifact& artifact : model.artifacts) artifacts.insert(artifact.id);
  for (Flow& association : model.associations) {
    for (std::string* end : {&association.source, &association.target}) {
      const auto drawn = reading.drawnData.find(*end);
      if (drawn != reading.drawnData.end() && !artifacts.contains(*end)) *end = drawn->second;
    }
  }
}

}  // namespace dpmn::bpmn
