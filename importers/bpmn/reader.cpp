#include "importers/bpmn/reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/bpmn/reading.h"

namespace dpmn::bpmn {
namespace {

[[noreturn]] void refuseFile(const XmlDocument& document, std::string rule, std::string message) {
  throw ModelError({Severity::Error, std::move(rule), "", document.locate(document.root()), std::move(message)});
}

void requireBpmn(const XmlDocument& document, Diagnostics& diagnostics) {
  const std::string_view root = localName(document.root());
  const std::string_view uri = document.namespaceOf(document.root());
  if (root != "definitions" || (uri.find("BPMN") == std::string_view::npos && !child(document.root(), "process"))) {
    const std::string_view what = root == "Package"                            ? "XPDL"
                                  : root == "mxfile" || root == "mxGraphModel" ? "a draw.io drawing"
                                  : root == "definitions"                      ? "another of OMG's notations"
                                                                               : "another kind of XML";
    refuseFile(document, "unknown-format",
               fmt::format("this is {} (its root is <{}>), not a BPMN model; export the diagram as BPMN 2.0 XML", what,
                           document.root().name()));
  }
  if (uri != bpmnNamespace) {
    diagnostics.warning("bpmn-repaired", "", document.locate(document.root()),
                        fmt::format("the file was read as BPMN 2.0, though its namespace is {}; declare '{}'",
                                    uri.empty() ? "not declared" : fmt::format("'{}'", uri), bpmnNamespace));
  }
}

void readParticipant(Reading& reading, pugi::xml_node xml) {
  Participant& participant = reading.model.participants.emplace_back();
  reading.identify(participant, xml);
  participant.process = ownAttribute(xml, "processRef");
  readProcessProperties(reading, xml);
  if (child(xml, "participantMultiplicity") && !participant.process.empty()) {
    reading.diagnostics.note("bpmn-ignored", participant.id, participant.where,
                             fmt::format("the multiplicity of pool {} is not simulated; its process starts once for "
                                         "each arrival or message",
                                         describe(participant.id, participant.name)));
  }
}

void readCollaboration(Reading& reading, pugi::xml_node collaboration) {
  readProcessProperties(reading, collaboration);
  for (const pugi::xml_node element : children(collaboration)) {
    if (!reading.isOwn(element)) continue;
    if (localName(element) == "participant") {
      readParticipant(reading, element);
    } else if (localName(element) == "messageFlow") {
      Flow& flow = reading.model.messageFlows.emplace_back();
      reading.identify(flow, element);
      flow.source = ownAttribute(element, "sourceRef");
      flow.target = ownAttribute(element, "targetRef");
      readProperties(reading, element, flow, Owner::Flow);
    } else if (localName(element) == "laneSet") {
      readLanes(reading, element, "");
    } else {
      readArtifact(reading, element, "");
    }
  }
}

void readProcess(Reading& reading, pugi::xml_node xml) {
  Process& process = reading.model.processes.emplace_back();
  reading.identify(process, xml);
  readProcessProperties(reading, xml);
  readScope(reading, xml, process.id);
}

/// In this order, so that the elements that a simulation names keep an id that the file uses twice.
void readRootElements(Reading& reading) {
  const pugi::xml_node root = reading.document.root();
  readProcessProperties(reading, root);
  const auto readAll = [&](std::string_view name, auto read) {
    for (const pugi::xml_node element : children(root, name)) {
      if (reading.isOwn(element)) read(reading, element);
    }
  };
  readAll("resource", readResource);
  readAll("process", readProcess);
  readAll("collaboration", readCollaboration);
  readAll("choreography", [](Reading& state, pugi::xml_node xml) {
    Element choreography;
    state.identify(choreography, xml);
    state.ignored(choreography, fmt::format("choreography {} is not simulated; draw each partner's part as a process",
                                            describe(choreography.id, choreography.name)));
  });
}

/// The first process with content that no other calls.
void chooseMainProcess(Model& model) {
  std::unordered_set<std::string_view> filled;
  std::unordered_set<std::string_view> called;
  for (const Node& node : model.nodes) {
    filled.insert(node.parent);
    if (node.calledElement != node.parent) called.insert(node.calledElement);
  }
  const auto merit = [&](const Process& process) {
    return filled.contains(process.id) ? called.contains(process.id) ? 1 : 2 : 0;
  };
  const Process& main = *std::max_element(model.processes.begin(), model.processes.end(),
                                          [&](const Process& a, const Process& b) { return merit(a) < merit(b); });
  model.name = main.id;
  model.where = main.where;
}

}  // namespace
}  // namespace dpmn::bpmn

namespace dpmn {

Model readBpmn(const XmlDocument& document, Diagnostics& diagnostics) {
  bpmn::requireBpmn(document, diagnostics);
  bpmn::Reading reading(document, diagnostics);
  bpmn::readRootElements(reading);
  if (reading.model.processes.empty()) {
    bpmn::refuseFile(document, "no-process", "the file holds no process; draw one, with its events and activities");
  }
  bpmn::readDiagrams(reading);
  bpmn::linkFlows(reading);
  bpmn::linkEvents(reading);
  bpmn::linkArtifacts(reading);
  bpmn::linkLanes(reading);
  bpmn::chooseMainProcess(reading.model);
  bpmn::addImplicitStarts(reading);
  reading.model.source = document.text();
  return std::move(reading.model);
}

}  // namespace dpmn
