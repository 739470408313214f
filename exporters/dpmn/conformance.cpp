#include <algorithm>
#include <array>

#include "exporters/dpmn/draft.h"
#include "model/labels.h"
#include "model/text.h"
#include "model/utf8.h"

namespace dpmn::draft {
namespace {

/// The schema's order of children, for the kinds of element in which editors get it wrong. `*` is the place of all
/// children that are not named; where there is none, they are not allowed.
constexpr std::array<std::pair<std::string_view, std::string_view>, 11> childOrders = {{
    {"definitions", "import extension * BPMNDiagram relationship"},
    {"process",
     "documentation extensionElements supportedInterfaceRef ioSpecification ioBinding auditing monitoring property "
     "laneSet flowElement artifact resourceRole correlationSubscription supports"},
    {"flowElement",
     "documentation extensionElements auditing monitoring categoryValueRef incoming outgoing ioSpecification property "
     "dataInput dataOutput dataInputAssociation dataOutputAssociation inputSet outputSet eventDefinition resourceRole "
     "standardLoopCharacteristics multiInstanceLoopCharacteristics script rendering laneSet flowElement artifact "
     "completionCondition activationCondition conditionExpression dataState"},
    {"collaboration", "documentation extensionElements participant messageFlow artifact *"},
    {"lane", "documentation extensionElements partitionElement flowNodeRef childLaneSet"},
    {"ioSpecification", "documentation extensionElements dataInput dataOutput inputSet outputSet"},
    {"dataAssociation", "documentation extensionElements sourceRef targetRef transformation assignment"},
    {"standardLoopCharacteristics", "documentation extensionElements loopCondition"},
    {"multiInstanceLoopCharacteristics",
     "documentation extensionElements loopCardinality loopDataInputRef loopDataOutputRef inputDataItem outputDataItem "
     "complexBehaviorDefinition completionCondition"},
    {"picture", "extension Bounds waypoint BPMNLabel"},
    {"*", "documentation extensionElements *"},
}};

std::string_view familyOf(std::string_view tag) {
  if (findByName(nodeNames, tag) != nullptr ||
      isAnyOf(tag, {"sequenceFlow", "dataObject", "dataObjectReference", "dataStoreReference"}))
    return "flowElement";
  if (findByName(triggerNames, tag) != nullptr) return "eventDefinition";
  if (isAnyOf(tag, {"association", "group", "textAnnotation"})) return "artifact";
  if (isAnyOf(tag, {"performer", "humanPerformer", "potentialOwner"})) return "resourceRole";
  if (isAnyOf(tag, {"BPMNShape", "BPMNEdge"})) return "picture";
  return tag;
}

/// The attributes without a prefix that the schema gives to one or another element of the family, each between spaces.
/// Empty for the kinds that are left as they are.
std::string_view attributesOf(std::string_view tag) {
  if (tag == "import") return " namespace location importType ";
  if (tag == "process") return " id name processType isClosed isExecutable definitionalCollaborationRef ";
  if (tag.starts_with("global") && tag.ends_with("Task"))
    return " id name implementation scriptLanguage initiatingParticipantRef ";
  if (familyOf(tag) != "flowElement") return {};
  return " id name default isForCompensation startQuantity completionQuantity cancelRemainingInstances ordering "
         "cancelActivity attachedToRef implementation calledElement parallelMultiple itemSubjectRef isCollection "
         "dataObjectRef dataStoreRef instantiate eventGatewayType gatewayDirection messageRef operationRef "
         "scriptFormat sourceRef targetRef isImmediate isInterrupting triggeredByEvent method ";
}

void orderChildren(pugi::xml_node parent) {
  const std::string_view tag = tagOf(parent);
  const std::string_view family =
      isAnyOf(tag, {"dataInputAssociation", "dataOutputAssociation"}) ? "dataAssociation" : familyOf(tag);
  const auto row =
      std::find_if(childOrders.begin(), childOrders.end() - 1, [&](const auto& each) { return each.first == family; });
  const std::vector<std::string_view> order = split(row->second, ' ');
  std::vector<std::pair<std::ptrdiff_t, pugi::xml_node>> places;
  for (const pugi::xml_node inner : elementsIn(parent)) {
    auto place = std::find(order.begin(), order.end(), familyOf(tagOf(inner)));
    if (place == order.end()) place = std::find(order.begin(), order.end(), "*");
    if (place == order.end()) {
      parent.remove_child(inner);
    } else {
      places.emplace_back(place - order.begin(), inner);
    }
  }
  const auto earlier = [](const auto& a, const auto& b) { return a.first < b.first; };
  if (std::is_sorted(places.begin(), places.end(), earlier)) return;
  std::stable_sort(places.begin(), places.end(), earlier);
  for (const auto& [place, inner] : places) parent.append_move(inner);
}

/// Foreign elements belong in `extensionElements`, and BPMN's own do not. `definitions` can hold neither these nor
/// documentation, so the first process takes them.
void fileExtensions(pugi::xml_node element) {
  const bool root = tagOf(element) == "definitions";
  pugi::xml_node home = root ? firstIn(element, "process") : element;
  for (const pugi::xml_node inner : elementsIn(element)) {
    const std::string_view uri = uriOf(inner);
    if (uri != bpmnNamespace && uri != diagramNamespace) {
      if (uri.empty() || !ensureBpmn(home, "extensionElements").append_move(inner)) element.remove_child(inner);
    } else if (tagOf(inner) == "documentation" && root) {
      home.append_move(inner);
    } else if (tagOf(inner) == "extensionElements") {
      const pugi::xml_node extensions = ensureBpmn(home, "extensionElements");
      for (const pugi::xml_node extension : elementsIn(inner)) {
        if (uriOf(extension) == bpmnNamespace || uriOf(extension).empty()) {
          pugi::xml_node(inner).remove_child(extension);
        } else if (inner != extensions) {
          pugi::xml_node(extensions).append_move(extension);
        }
      }
      if (inner != extensions) element.remove_child(inner);
    }
  }
}

void supplyRequiredParts(const Draft& draft, pugi::xml_node element) {
  const std::string_view tag = tagOf(element);
  if (tag == "definitions" && !element.attribute("targetNamespace"))
    setAttribute(element, "targetNamespace", "urn:dpmnkit:models");
  const pugi::xml_attribute locations = element.attribute("xsi:schemaLocation");
  if (split(oneLine(locations.value()), ' ').size() % 2 != 0) element.remove_attribute(locations);
  if (isAnyOf(tag, {"linkEventDefinition", "interface", "operation"}) && !element.attribute("name"))
    setAttribute(element, "name", "");
  if (tag == "conditionalEventDefinition") ensureBpmn(element, "condition");
  if (tag == "ioSpecification") {
    ensureBpmn(element, "inputSet");
    ensureBpmn(element, "outputSet");
  }
  if (firstIn(element, "resourceRef") && firstIn(element, "resourceAssignmentExpression")) {
    const bool known = draft.find(trimmed(firstIn(element, "resourceRef").text().get()));
    removeAll(element, known ? "resourceAssignmentExpression" : "resourceRef");
  }
  if (tag == "interface") {
    for (const pugi::xml_node operation : elementsIn(element, "operation")) {
      if (!firstIn(operation, "inMessageRef")) element.remove_child(operation);
    }
  }
}

void removeUnknownAttributes(pugi::xml_node element) {
  const std::string_view allowed = attributesOf(tagOf(element));
  for (pugi::xml_attribute next, each = element.first_attribute(); each && !allowed.empty(); each = next) {
    next = each.next_attribute();
    const std::string name = each.name();
    if (name == withoutPrefix(name) && name != "xmlns" && allowed.find(' ' + name + ' ') == std::string_view::npos)
      element.remove_attribute(each);
  }
}

void conformElement(const Draft& draft, pugi::xml_node element) {
  if (isOpaque(element)) return;
  if (uriOf(element) == bpmnNamespace) fileExtensions(element);
  supplyRequiredParts(draft, element);
  removeUnknownAttributes(element);
  for (const pugi::xml_node inner : elementsIn(element)) {
    conformElement(draft, inner);
    if (tagOf(inner) == "interface" && !firstIn(inner, "operation")) element.remove_child(inner);
  }
  if (element.first_child()) orderChildren(element);
}

}  // namespace

void conform(Draft& draft) {
  conformElement(draft, draft.definitions);
  mendIds(draft);
  draft.definitions.root().find_node([](pugi::xml_node node) {
    if (*node.value() != 0) node.set_value(xmlCharacters(node.value()).c_str());
    for (pugi::xml_attribute each : node.attributes()) each.set_value(xmlCharacters(each.value()).c_str());
    return false;
  });
}

}  // namespace dpmn::draft
