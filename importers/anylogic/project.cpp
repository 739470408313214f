#include "importers/anylogic/project.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "importers/anylogic/support_classes.h"
#include "model/text.h"

namespace dpmn::alp {
namespace {

ByName<pugi::xml_node> namedChildren(pugi::xml_node parent) {
  ByName<pugi::xml_node> found;
  for (const pugi::xml_node element : children(parent)) found.emplace(textIn(element, "Name"), element);
  return found;
}

void collectDisplays(pugi::xml_node parent, NameSet& names) {
  for (const pugi::xml_node element : children(parent)) {
    const bool isMarkup = element.child("EmbeddedObject") || element.child("LibraryDescriptors");
    if (element.child("Id") && !isMarkup) names.insert(textIn(element, "Name"));
    collectDisplays(element, names);
  }
}

AgentType readAgentType(pugi::xml_node xml) {
  AgentType type{xml,
                 textIn(xml, "Name"),
                 namedChildren(xml.child("Variables")),
                 namedChildren(xml.child("Functions")),
                 namedChildren(xml.child("Schedules")),
                 {}};
  for (const char* section : {"AnalysisData", "Connectivity", "Presentation", "Shapes", "Charts"}) {
    collectDisplays(xml.child(section), type.displays);
  }
  return type;
}

Object readObject(pugi::xml_node xml) {
  const pugi::xml_node type = xml.child("ActiveObjectClass");
  return {xml,
          textIn(xml, "Name"),
          textIn(type, "ClassName"),
          textIn(type, "PackageName") == "com.anylogic.libraries.processmodeling",
          parameterValues(xml),
          {},
          {}};
}

/// A connector has no direction of its own: that follows from the names of its ports.
void connect(Project& project, pugi::xml_node connector, Obstacles& obstacles) {
  struct End {
    std::string object;
    std::string port;
  };
  const auto endOf = [connector](const char* object, const char* port) {
    return End{textIn(connector.child(object), "ItemName"), textIn(connector.child(port), "ItemName")};
  };
  End from = endOf("SourceEmbeddedObjectReference", "SourceConnectableItemReference");
  End to = endOf("TargetEmbeddedObjectReference", "TargetConnectableItemReference");
  if (from.port.starts_with("in")) std::swap(from, to);
  const auto source = project.positions.find(from.object);
  const auto target = project.positions.find(to.object);
  if (source == project.positions.end() || target == project.positions.end()) {
    return obstacles.add("anylogic-connector", connector, "connector",
                         "it does not join two blocks; connect or delete it");
  }
  project.objects[source->second].exits[from.port].push_back(target->second);
  project.objects[target->second].entrances.push_back(source->second);
  const bool isOfLibrary = project.objects[source->second].ofLibrary && project.objects[target->second].ofLibrary;
  if (isOfLibrary && !to.port.starts_with("in")) {
    obstacles.add("anylogic-connector", connector, "connector",
                  fmt::format("it joins {}.{} and {}.{}, neither of which is an input", from.object, from.port,
                              to.object, to.port));
  }
}

[[noreturn]] void refuseProject(const XmlDocument& document, std::string message) {
  throw ModelError({Severity::Error, "anylogic-project", "", document.locate(document.root()), std::move(message)});
}

}  // namespace

std::string textIn(pugi::xml_node parent, const char* name) { return textOf(parent.child(name)); }

double numberIn(pugi::xml_node parent, const char* name) {
  const std::string text = textIn(parent, name);
  if (const auto number = parseNumber(text)) return *number;
  throw Unreadable(fmt::format("{} '{}', which is no number", name, text));
}

double secondsIn(std::string_view unit) {
  constexpr auto units = std::to_array<std::pair<std::string_view, double>>({{"millisecond", 0.001},
                                                                             {"second", 1},
                                                                             {"minute", 60},
                                                                             {"hour", 3600},
                                                                             {"day", secondsPerDay},
                                                                             {"week", secondsPerWeek},
                                                                             {"month", 30 * secondsPerDay},
                                                                             {"year", 365 * secondsPerDay}});
  constexpr std::string_view per = "PER_";
  for (const auto& [name, seconds] : units) {
    if (equalsIgnoringCase(name, unit.starts_with(per) ? unit.substr(per.size()) : unit)) return seconds;
  }
  throw Unreadable(fmt::format("the unit '{}'", unit));
}

pugi::xml_node firstValueOf(pugi::xml_node variable) {
  const pugi::xml_node properties = variable.child("Properties");
  return properties.child(properties.child("InitialValue") ? "InitialValue" : "DefaultValue");
}

std::string declaredType(pugi::xml_node variable) { return textIn(variable.child("Properties"), "Type"); }

ByName<pugi::xml_node> parameterValues(pugi::xml_node owner) {
  ByName<pugi::xml_node> values;
  for (const pugi::xml_node parameter : owner.child("Parameters").children("Parameter")) {
    const pugi::xml_node value = parameter.child("Value");
    const bool isBlank = value.child("Code") && textIn(value, "Code").empty();
    if (value && !isBlank) values.emplace(textIn(parameter, "Name"), value);
  }
  return values;
}

std::string_view activePart(const AgentType& type) {
  constexpr auto parts = std::to_array<std::pair<const char*, std::string_view>>({{"StatechartElements", "statecharts"},
                                                                                  {"Events", "events"},
                                                                                  {"EmbeddedObjects", "blocks"},
                                                                                  {"StartupCode", "start-up actions"},
                                                                                  {"DestroyCode", "final actions"},
                                                                                  {"AdditionalClassCode", "methods"},
                                                                                  {"ExtendsReference", "supertypes"}});
  for (const auto& [element, name] : parts) {
    if (type.xml.child(element).first_child()) return name;
  }
  return {};
}

Project::Project(const XmlDocument& document, Obstacles& obstacles) : model(document.root().child("Model")) {
  if (document.root().attribute("splitVersion")) {
    refuseProject(document, "this project is spread over several files (.alpx); save it in AnyLogic as one .alp file");
  }
  experiment = model.child("Experiments").child("SimulationExperiment");
  if (!experiment)
    experiment = model.child("Experiments").find_child([](pugi::xml_node node) { return node.child("Id"); });
  if (!experiment) experiment = model.child("RunConfiguration");
  for (const pugi::xml_node xml : model.child("ActiveObjectClasses").children("ActiveObjectClass")) {
    const AgentType& type = agentTypes.emplace(textIn(xml, "Name"), readAgentType(xml)).first->second;
    if (textIn(xml, "Id") == attribute(experiment, "ActiveObjectClassId")) main = &type;
  }
  if (main == nullptr) refuseProject(document, "no experiment names a top-level agent; add a simulation experiment");
  try {
    secondsPerUnit = secondsIn(textIn(model, "ModelTimeUnit"));
  } catch (const Unreadable& problem) {
    refuseProject(document, fmt::format("the model's time is in {}, which is unknown; choose another", problem.what()));
  }
  for (const pugi::xml_node xml : model.child("JavaClasses").children("JavaClass")) {
    const auto& [name, code] = *javaClasses.emplace(textIn(xml, "Name"), textIn(xml, "Text")).first;
    if (isSupportClass(name, code)) supportClasses.insert(name);
  }
  for (const pugi::xml_node xml : main->xml.child("EmbeddedObjects").children("EmbeddedObject")) {
    if (textIn(xml, "ExcludeFromBuild") == "true") continue;
    objects.push_back(readObject(xml));
    if (!positions.emplace(objects.back().name, objects.size() - 1).second) {
      obstacles.add("anylogic-block", xml, "block", "another block has the same name; rename one");
    }
  }
  for (const pugi::xml_node xml : main->xml.child("Connectors").children("Connector")) {
    if (textIn(xml, "ExcludeFromBuild") != "true") connect(*this, xml, obstacles);
  }
}

}  // namespace dpmn::alp
