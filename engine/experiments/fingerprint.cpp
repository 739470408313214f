#include "engine/experiment.h"
#include "engine/experiments/digest.h"
#include "model/model.h"
#include "model/version.h"

namespace dpmn {
namespace {

void digestProperties(Digest& digest, const Properties& properties) {
  digest.add(properties.all().size());
  for (const Value& value : properties.all()) digest.add(name(value.key), value.text);
}

void digestElement(Digest& digest, const Element& element) {
  digest.add(element.id, element.name);
  digestProperties(digest, element.properties);
}

void digestElement(Digest& digest, const Flow& flow) {
  digestElement(digest, static_cast<const Element&>(flow));
  digest.add(flow.source, flow.target);
}

void digestElement(Digest& digest, const Node& node) {
  digestElement(digest, static_cast<const Element&>(node));
  digest.add(node.kind, node.parent, node.taskType, node.subProcessType, node.loop, node.attachedTo, node.compensatedBy,
             node.calledElement, node.defaultFlow, node.interrupting, node.forCompensation, node.instantiates,
             node.allTriggers, node.definitions.size());
  for (const EventDefinition& definition : node.definitions) digest.add(definition.trigger, definition.reference);
}

template <class Kind>
void digestElements(Digest& digest, const std::vector<Kind>& elements) {
  digest.add(elements.size());
  for (const Kind& element : elements) digestElement(digest, element);
}

}  // namespace

std::string fingerprint(const Model& model) {
  Digest digest;
  digest.add(version(), model.name, model.scenario);
  digestProperties(digest, model.properties);
  digestElements(digest, model.processes);
  digestElements(digest, model.nodes);
  digestElements(digest, model.flows);
  digestElements(digest, model.messageFlows);
  digestElements(digest, model.pools);
  for (const Participant& participant : model.participants) digest.add(participant.id, participant.process);
  return digest.text();
}

}  // namespace dpmn
