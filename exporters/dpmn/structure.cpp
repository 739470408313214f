#include <algorithm>

#include "exporters/dpmn/draft.h"
#include "model/diagram/markup.h"
#include "model/text.h"

namespace dpmn::draft {
namespace {

std::string_view tagFor(const Node& node) {
  const bool adHoc = node.subProcessType == SubProcessType::AdHocSequential;
  const SubProcessType type = adHoc                                          ? SubProcessType::AdHocParallel
                              : node.subProcessType == SubProcessType::Event ? SubProcessType::Embedded
                                                                             : node.subProcessType;
  return std::find_if(nodeNames.begin(), nodeNames.end(),
                      [&](const NodeName& row) {
                        return row.kind == node.kind &&
                               (node.kind != NodeKind::Task || row.taskType == node.taskType) &&
                               (node.kind != NodeKind::SubProcess || row.subProcessType == type);
                      })
      ->name;
}

bool isData(pugi::xml_node element) {
  return isAnyOf(tagOf(element), {"dataObject", "dataObjectReference", "dataStoreReference"});
}

class StructureWriter {
 public:
  StructureWriter(Draft& draft, const Wording& wording) : draft_(draft), model_(draft.model), wording_(wording) {
    for (const Node& node : model_.nodes) {
      nodes_.emplace(node.id, &node);
      contents_[node.parent].push_back(&node);
    }
  }

  void write() {
    for (const Pool& pool : model_.pools) writeResource(pool);
    for (const Participant& participant : model_.participants) {
      setOrRemove(writeInCollaboration(participant, "participant"), "processRef", participant.process);
    }
    for (const Process& process : model_.processes) {
      label(draft_.claim(process.id, "process", draft_.definitions), process);
      writeNodes(process.id);
    }
    for (const Flow& flow : model_.flows) writeSequenceFlow(flow);
    for (const Flow& flow : model_.messageFlows) setEnds(writeInCollaboration(flow, "messageFlow"), flow);
    for (const Lane& lane : model_.lanes) writeLane(lane);
    for (const Artifact& artifact : model_.artifacts) writeArtifact(artifact);
    for (const Flow& association : model_.associations) writeAssociation(association);
    removeUnclaimed(draft_.definitions);
  }

 private:
  /// Null if the source's text stands.
  const std::string* newLabel(const Element& element) const {
    const auto found = wording_.labels.find(element.id);
    return found != wording_.labels.end() ? &found->second : nullptr;
  }

  pugi::xml_node label(pugi::xml_node xml, const Element& element, std::string_view old = {}) {
    if (const std::string* text = newLabel(element)) {
      setOrRemove(xml, "name", *text);
    } else if (!xml.attribute("name")) {
      setOrRemove(xml, "name", old.empty() ? element.name : old);
    }
    return xml;
  }

  static void setEnds(pugi::xml_node xml, const Flow& flow) {
    setAttribute(xml, "sourceRef", flow.source);
    setAttribute(xml, "targetRef", flow.target);
  }

  pugi::xml_node scope(const std::string& id) const {
    const pugi::xml_node found = draft_.find(id);
    if (draft_.isClaimed(found)) return found;
    return model_.processes.empty() ? draft_.definitions : draft_.find(model_.processes.front().id);
  }

  pugi::xml_node scopeOfNode(const std::string& id) const {
    const auto node = nodes_.find(id);
    return node != nodes_.end() ? scope(node->second->parent) : pugi::xml_node();
  }

  /// The collaboration in which the source has the element, or else the first one.
  pugi::xml_node writeInCollaboration(const Element& element, std::string_view tag) {
    pugi::xml_node parent = draft_.find(element.id).parent();
    if (tagOf(parent) != "collaboration") parent = firstIn(draft_.definitions, "collaboration");
    if (!parent) parent = draft_.add(draft_.definitions, "collaboration", "collaboration");
    return label(draft_.claim(element.id, tag, parent), element);
  }

  void writeResource(const Pool& pool) {
    const pugi::xml_node old = draft_.find(pool.id);
    const bool known = tagOf(old) == "resource" && !draft_.isClaimed(old);
    const pugi::xml_node xml = known ? draft_.claim(pool.id, "resource", draft_.definitions)
                                     : draft_.add(draft_.definitions, "resource", pool.name);
    setAttribute(xml, "name", pool.name);
    draft_.resources[pool.name] = xml;
  }

  void writeNodes(const std::string& scopeId) {
    const auto content = contents_.extract(scopeId);
    if (content.empty()) return;
    for (const Node* node : content.mapped()) {
      const std::string oldLabel = draft_.find(node->id).attribute("name").value();
      const pugi::xml_node xml = label(draft_.claim(node->id, tagFor(*node), scope(scopeId)), *node, oldLabel);
      removeAll(xml, "incoming");
      removeAll(xml, "outgoing");
      writeBehaviour(draft_, *node, xml);
      writeNodes(node->id);
    }
  }

  void writeSequenceFlow(const Flow& flow) {
    pugi::xml_node parent = scopeOfNode(flow.source);
    if (!parent) parent = scopeOfNode(flow.target);
    const pugi::xml_node xml = label(draft_.claim(flow.id, "sequenceFlow", parent ? parent : scope({})), flow);
    setEnds(xml, flow);
    if (nodes_.contains(flow.source)) setText(appendBpmn(draft_.find(flow.source), "outgoing"), flow.id);
    if (nodes_.contains(flow.target)) setText(appendBpmn(draft_.find(flow.target), "incoming"), flow.id);
    const Value* condition = flow.properties.find(Key::Condition);
    const bool stated = wording_.stated.contains({statedName(Owner::Flow, flow.id), Key::Condition});
    if (condition != nullptr && condition->rank == Rank::Bpmn && !stated)
      draft_.setExpression(xml, "conditionExpression", condition->text);
  }

  void writeLane(const Lane& lane) {
    const pugi::xml_node owner = scope(lane.parentLane.empty() ? lane.process : lane.parentLane);
    const std::string_view setTag = lane.parentLane.empty() ? "laneSet" : "childLaneSet";
    pugi::xml_node set = draft_.find(lane.id).parent();
    if (set.parent() != owner) set = firstIn(owner, setTag);
    if (!set) set = draft_.add(owner, setTag, "lanes");
    const pugi::xml_node xml = label(draft_.claim(lane.id, "lane", set), lane);
    removeAll(xml, "flowNodeRef");
    for (const std::string& node : lane.nodes) {
      if (nodes_.contains(node)) setText(appendBpmn(xml, "flowNodeRef"), node);
    }
  }

  void writeArtifact(const Artifact& artifact) {
    const pugi::xml_node old = draft_.find(artifact.id);
    const bool besidePools = artifact.parent.empty() && tagOf(old.parent()) == "collaboration" && !isData(old);
    const pugi::xml_node parent = besidePools ? old.parent() : scope(artifact.parent);
    const std::string& text = newLabel(artifact) != nullptr ? *newLabel(artifact) : artifact.name;
    if (artifact.kind == ArtifactKind::Annotation) {
      const pugi::xml_node content = ensureBpmn(draft_.claim(artifact.id, "textAnnotation", parent), "text");
      if (trimmed(plainText(content.text().get())) != text) setText(content, text);
    } else if (artifact.kind == ArtifactKind::Group) {
      const pugi::xml_node group = draft_.claim(artifact.id, "group", parent);
      if (text.empty() || draft_.find(valueOf(group, "categoryValueRef"))) return;
      const pugi::xml_node value =
          draft_.add(draft_.add(draft_.definitions, "category", "category"), "categoryValue", "categoryValue");
      setAttribute(value, "value", text);
      setAttribute(group, "categoryValueRef", valueOf(value, "id"));
    } else {
      const std::string_view objectTag = tagOf(old) == "dataObject" ? "dataObject" : "dataObjectReference";
      const std::string_view tag = artifact.kind == ArtifactKind::DataStore ? "dataStoreReference" : objectTag;
      const pugi::xml_node xml = draft_.claim(artifact.id, tag, parent);
      if (plainText(xml.attribute("name").value()) != text) setAttribute(xml, "name", text);
      if (tagOf(xml) == "dataObjectReference") keepObjectOf(xml);
    }
  }

  void keepObjectOf(pugi::xml_node reference) {
    pugi::xml_node object = draft_.find(valueOf(reference, "dataObjectRef"));
    if (tagOf(object) != "dataObject") {
      object = draft_.add(reference.parent(), "dataObject", std::string(valueOf(reference, "id")) + "_object");
    } else if (!draft_.isClaimed(object)) {
      draft_.claim(std::string(valueOf(object, "id")), "dataObject",
                   draft_.isClaimed(object.parent()) ? object.parent() : reference.parent());
    }
    setAttribute(reference, "dataObjectRef", valueOf(object, "id"));
  }

  void writeAssociation(const Flow& association) {
    const pugi::xml_node source = draft_.find(association.source);
    const pugi::xml_node target = draft_.find(association.target);
    const pugi::xml_node old = draft_.find(association.id);
    const auto isActivityId = [&](const std::string& id) {
      return nodes_.contains(id) && isActivity(nodes_.at(id)->kind);
    };
    const bool mayCarryData = tagOf(old) != "association";
    const bool keptInput = tagOf(old) == "dataInputAssociation" && old.parent() == target;
    const bool keptOutput = tagOf(old) == "dataOutputAssociation" && old.parent() == source;
    if (keptInput || (mayCarryData && isData(source) && isActivityId(association.target))) {
      const pugi::xml_node xml = draft_.claim(association.id, "dataInputAssociation", target);
      if (source) setText(ensureBpmn(xml, "sourceRef"), association.source);
      // The schema wants something inside the activity for the data to go to.
      if (!draft_.find(trimmed(firstIn(xml, "targetRef").text().get()))) {
        setText(ensureBpmn(xml, "targetRef"), valueOf(draft_.add(target, "property", association.id + "_input"), "id"));
      }
    } else if (target && (keptOutput || (mayCarryData && isData(target) && isActivityId(association.source)))) {
      setText(ensureBpmn(draft_.claim(association.id, "dataOutputAssociation", source), "targetRef"),
              association.target);
    } else if (source && target) {
      const bool stays = !mayCarryData && (draft_.isClaimed(old.parent()) || tagOf(old.parent()) == "collaboration");
      const pugi::xml_node beside =
          scopeOfNode(nodes_.contains(association.source) ? association.source : association.target);
      setEnds(draft_.claim(association.id, "association",
                           stays    ? old.parent()
                           : beside ? beside
                                    : scope({})),
              association);
    }
  }

  void removeUnclaimed(pugi::xml_node parent) {
    for (const pugi::xml_node element : elementsIn(parent)) {
      const std::string_view tag = tagOf(element);
      if (isAnyOf(tag, {"extensionElements", "BPMNDiagram", "choreography"})) continue;
      const bool modelled =
          findByName(nodeNames, tag) != nullptr || isData(element) ||
          isAnyOf(tag, {"process", "resource", "sequenceFlow", "participant", "messageFlow", "lane", "textAnnotation",
                        "group", "association", "dataInputAssociation", "dataOutputAssociation"});
      if (modelled && !draft_.isClaimed(element)) {
        draft_.remove(element);
        continue;
      }
      removeUnclaimed(element);
      if (isAnyOf(tag, {"laneSet", "childLaneSet"}) && !element.first_child()) draft_.remove(element);
    }
  }

  Draft& draft_;
  const Model& model_;
  const Wording& wording_;
  std::unordered_map<std::string_view, const Node*> nodes_;
  std::unordered_map<std::string, std::vector<const Node*>> contents_;
};

}  // namespace

void writeStructure(Draft& draft, const Wording& wording) { StructureWriter(draft, wording).write(); }

}  // namespace dpmn::draft
