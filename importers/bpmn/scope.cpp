#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/bpmn/reading.h"
#include "model/labels.h"
#include "model/text.h"

namespace dpmn::bpmn {
namespace {

/// Children of a process or node that are read elsewhere, or that say nothing about how tokens move.
constexpr auto passedOver = std::to_array<std::string_view>({
    "incoming",
    "outgoing",
    "extensionElements",
    "documentation",
    "auditing",
    "monitoring",
    "categoryValueRef",
    "ioSpecification",
    "ioBinding",
    "property",
    "dataInput",
    "dataOutput",
    "inputSet",
    "outputSet",
    "script",
    "rendering",
    "supportedInterfaceRef",
    "supports",
    "correlationSubscription",
    "resourceRole",
    "performer",
    "humanPerformer",
    "potentialOwner",
});

bool isPassedOver(std::string_view name) {
  return std::find(passedOver.begin(), passedOver.end(), name) != passedOver.end();
}

void reportUnknown(Reading& reading, pugi::xml_node xml, const std::string& parent) {
  NearMiss miss(localName(xml));
  for (const NodeName& row : nodeNames) miss.offer(row.name);
  for (const TriggerName& row : triggerNames) miss.offer(row.name);
  for (const std::string_view name :
       {"sequenceFlow", "conditionExpression", "standardLoopCharacteristics", "multiInstanceLoopCharacteristics"}) {
    miss.offer(name);
  }
  const bool mistyped = !miss.best().empty() && miss.best() != localName(xml);
  reading.diagnostics.warning(
      "unknown-element", parent, reading.document.locate(xml),
      fmt::format("<{}> in '{}' is left out of the simulation; {}", xml.name(), parent,
                  mistyped ? fmt::format("did you mean <{}>?", miss.best())
                           : "if it bears on the flow, draw it with BPMN's own process elements"));
}

void readLoop(Reading& reading, pugi::xml_node loop, Node& activity) {
  activity.loop = flag(loop, "testBefore") ? LoopType::TestBefore : LoopType::TestAfter;
  readExpression(reading, child(loop, "loopCondition"), Key::LoopCondition, activity);
  // Some editors write 0 or -1 where the user gave no maximum.
  const std::string_view maximum = ownAttribute(loop, "loopMaximum");
  if (!maximum.empty() && parseNumber(maximum).value_or(1) > 0) {
    activity.properties.set(Key::LoopMaximum, std::string(maximum), Rank::Bpmn, reading.document.locate(loop));
  }
}

void readInstances(Reading& reading, pugi::xml_node loop, Node& activity) {
  activity.loop = flag(loop, "isSequential") ? LoopType::InstancesInTurn : LoopType::InstancesAtOnce;
  readExpression(reading, child(loop, "loopCardinality"), Key::Instances, activity);
  readExpression(reading, child(loop, "completionCondition"), Key::CompletionCondition, activity);
  if (loop.attribute("oneBehaviorEventRef") || loop.attribute("noneBehaviorEventRef") ||
      child(loop, "complexBehaviorDefinition")) {
    reading.ignored(activity,
                    fmt::format("the events that {} throws as its instances end are not simulated; throw them "
                                "inside a sub-process instead",
                                describe(activity)));
  }
}

/// Reads a child that belongs to the node itself; false for any other.
bool readDetail(Reading& reading, pugi::xml_node detail, Node& node, Owner owner) {
  const std::string_view name = localName(detail);
  if (isPassedOver(name)) return true;
  if (name == "dataInputAssociation" || name == "dataOutputAssociation") {
    readDataAssociation(reading, detail, node);
  } else if (isEvent(node.kind) && (name == "eventDefinitionRef" || findByName(triggerNames, name) != nullptr)) {
    readEventDefinition(reading, detail, node, owner);
  } else if (isActivity(node.kind) && name == "standardLoopCharacteristics") {
    readLoop(reading, detail, node);
  } else if (isActivity(node.kind) && name == "multiInstanceLoopCharacteristics") {
    readInstances(reading, detail, node);
  } else if (node.kind == NodeKind::SubProcess && name == "completionCondition") {
    readExpression(reading, detail, Key::CompletionCondition, node);
  } else {
    return node.kind == NodeKind::ComplexGateway && name == "activationCondition";
  }
  return true;
}

void readActivity(Reading& reading, pugi::xml_node xml, Node& activity) {
  activity.forCompensation = flag(xml, "isForCompensation");
  if (activity.taskType == TaskType::Send || activity.taskType == TaskType::Receive) {
    activity.definitions.push_back({Trigger::Message, nameOfDefinition(reading, ownAttribute(xml, "messageRef"))});
  }
  if (activity.kind == NodeKind::CallActivity) {
    activity.calledElement = ownAttribute(xml, "calledElement");
    // Camunda 8 names the process in an extension.
    const pugi::xml_node extension = child(child(xml, "extensionElements"), "calledElement");
    if (activity.calledElement.empty()) activity.calledElement = ownAttribute(extension, "processId");
  }
  if (activity.kind == NodeKind::SubProcess && flag(xml, "triggeredByEvent"))
    activity.subProcessType = SubProcessType::Event;
  if (activity.subProcessType == SubProcessType::AdHocParallel && ownAttribute(xml, "ordering") == "Sequential") {
    activity.subProcessType = SubProcessType::AdHocSequential;
  }
  for (const std::string_view quantity : {"startQuantity", "completionQuantity"}) {
    if (parseNumber(ownAttribute(xml, quantity)).value_or(1) <= 1) continue;
    reading.ignored(activity, fmt::format("{} is simulated with a {} of 1, not {}; draw a parallel gateway instead",
                                          describe(activity), quantity, ownAttribute(xml, quantity)));
  }
  if (!flag(xml, "cancelRemainingInstances", true) && !textOf(child(xml, "completionCondition")).empty()) {
    reading.ignored(activity, fmt::format("{} cancels its remaining work when its condition holds, although "
                                          "cancelRemainingInstances is false",
                                          describe(activity)));
  }
  readPerformers(reading, xml, activity);
}

/// Whether the element only repeats, with the same id, one that has been read in this scope.
bool isRepetition(Reading& reading, pugi::xml_node xml) {
  const pugi::xml_node first = reading.firstWithId(ownAttribute(xml, "id"));
  // A flow is placed by its ends, wherever it is declared.
  const bool samePlace =
      first.parent() == xml.parent() ||
      (localName(xml) == "sequenceFlow" && reading.candidates(ownAttribute(xml, "sourceRef")).size() == 1);
  if (!first || !samePlace || localName(first) != localName(xml)) return false;
  const auto same = [](pugi::xml_attribute a, pugi::xml_attribute b) {
    return std::string_view(a.name()) == b.name() && std::string_view(a.value()) == b.value();
  };
  if (!std::equal(first.attributes_begin(), first.attributes_end(), xml.attributes_begin(), xml.attributes_end(), same))
    return false;
  if (!std::equal(first.begin(), first.end(), xml.begin(), xml.end(), [](pugi::xml_node a, pugi::xml_node b) {
        return localName(a) == localName(b) && textOf(a) == textOf(b);
      })) {
    return false;
  }
  const std::string_view id = ownAttribute(xml, "id");
  reading.diagnostics.warning("bpmn-repaired", id, reading.document.locate(xml),
                              fmt::format("'{}' repeats the element in line {} and was read once; delete one of them",
                                          id, reading.document.locate(first).line));
  return true;
}

void readContent(Reading& reading, pugi::xml_node element, const std::string& scope);

void readNode(Reading& reading, pugi::xml_node xml, const NodeName& type, const std::string& parent) {
  Node node;
  reading.identify(node, xml);
  node.kind = type.kind;
  node.taskType = type.taskType;
  node.subProcessType = type.subProcessType;
  node.parent = parent;
  node.defaultFlow = ownAttribute(xml, "default");
  node.instantiates = flag(xml, "instantiate");
  node.allTriggers = flag(xml, "parallelMultiple") || ownAttribute(xml, "eventGatewayType") == "Parallel";
  Owner owner = ownerOf(node, nullptr);
  if (node.kind == NodeKind::BoundaryEvent) {
    node.attachedTo = ownAttribute(xml, "attachedToRef");
    node.interrupting = flag(xml, "cancelActivity", true);
  } else if (node.kind == NodeKind::StartEvent && flag(xml.parent(), "triggeredByEvent")) {
    owner = Owner::BoundaryEvent;
    node.interrupting = flag(xml, "isInterrupting", true);
  }
  if (isActivity(node.kind)) readActivity(reading, xml, node);

  std::vector<pugi::xml_node> content;
  for (const pugi::xml_node detail : xml.children()) {
    if (detail.type() != pugi::node_element || (reading.isOwn(detail) && readDetail(reading, detail, node, owner)))
      continue;
    if (node.kind == NodeKind::SubProcess) {
      content.push_back(detail);
    } else {
      reportUnknown(reading, detail, node.id);
    }
  }
  readProperties(reading, xml, node, owner);
  const std::string id = content.empty() ? std::string() : node.id;
  reading.model.nodes.push_back(std::move(node));
  reading.nodeElements.push_back(xml);
  for (const pugi::xml_node element : content) readContent(reading, element, id);
}

void readSequenceFlow(Reading& reading, pugi::xml_node xml, const std::string& scope) {
  Flow& flow = reading.model.flows.emplace_back();
  reading.flowScopes.push_back(scope);
  reading.identify(flow, xml);
  flow.source = ownAttribute(xml, "sourceRef");
  flow.target = ownAttribute(xml, "targetRef");
  for (const pugi::xml_node detail : children(xml)) {
    if (localName(detail) == "conditionExpression") {
      readExpression(reading, detail, Key::Condition, flow);
    } else if (!isPassedOver(localName(detail))) {
      reportUnknown(reading, detail, flow.id);
    }
  }
  readProperties(reading, xml, flow, Owner::Flow);
}

void readContent(Reading& reading, pugi::xml_node element, const std::string& scope) {
  const std::string_view name = localName(element);
  if (!reading.isOwn(element)) {
    reportUnknown(reading, element, scope);
  } else if (name == "sequenceFlow") {
    if (!isRepetition(reading, element)) readSequenceFlow(reading, element, scope);
  } else if (const NodeName* type = findByName(nodeNames, name)) {
    if (!isRepetition(reading, element)) readNode(reading, element, *type, scope);
  } else if (name == "laneSet") {
    readLanes(reading, element, scope);
  } else if (!readArtifact(reading, element, scope) && !isPassedOver(name)) {
    reportUnknown(reading, element, scope);
  }
}

}  // namespace

void readScope(Reading& reading, pugi::xml_node scope, const std::string& id) {
  for (const pugi::xml_node element : children(scope)) readContent(reading, element, id);
}

void readExpression(Reading& reading, pugi::xml_node expression, Key key, Element& element) {
  const std::string text = withPlainSpaces(textOf(expression));
  if (!trimmed(text).empty())
    element.properties.set(key, std::string(trimmed(text)), Rank::Bpmn, reading.document.locate(expression));
}

}  // namespace dpmn::bpmn
