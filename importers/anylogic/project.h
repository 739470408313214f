#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "importers/anylogic/java_syntax.h"
#include "importers/anylogic/obstacles.h"
#include "importers/xml.h"
#include "model/time.h"

// An `.alp` file with its parts found by name, before any of its Java is read.

namespace dpmn::alp {

template <class T>
using ByName = std::map<std::string, T, std::less<>>;
using NameSet = std::set<std::string, std::less<>>;

/// The file gives dates and the times of schedules in milliseconds.
constexpr double millisecondsPerSecond = 1000;

/// The trimmed text of a child element.
std::string textIn(pugi::xml_node parent, const char* name);
/// The same as a number. Throws `Unreadable`.
double numberIn(pugi::xml_node parent, const char* name);
/// Of a unit such as `MINUTE` or `PER_HOUR`, in any case. A month has 30 days and a year 365. Throws `Unreadable`.
double secondsIn(std::string_view unit);

/// A flowchart block, a pool, or any other object embedded in an agent.
struct Object {
  pugi::xml_node xml;
  std::string name;
  std::string type;                        ///< Its class.
  bool ofLibrary = false;                  ///< Whether that is in the Process Modeling Library.
  ByName<pugi::xml_node> values;           ///< The `Value` of each parameter that is set.
  ByName<std::vector<std::size_t>> exits;  ///< By port: the positions of the objects that it is connected to.
  std::vector<std::size_t> entrances;      ///< Those that lead to its `in`.

  bool is(std::string_view libraryClass) const { return ofLibrary && type == libraryClass; }
  /// The first object that a port leads to; none if it is open.
  std::optional<std::size_t> next(std::string_view port) const {
    const auto exit = exits.find(port);
    return exit == exits.end() ? std::nullopt : std::optional(exit->second.front());
  }
};

struct AgentType {
  pugi::xml_node xml;
  std::string name;
  ByName<pugi::xml_node> variables;  ///< Parameters too.
  ByName<pugi::xml_node> functions;
  ByName<pugi::xml_node> schedules;
  NameSet displays;  ///< Statistics, data sets, files, charts and shapes: what is written to and shown.
};

/// What lets an agent of the type act by itself, such as `statecharts`; empty if it only carries values.
std::string_view activePart(const AgentType& type);

struct Project {
  /// Throws `ModelError` if the file has no agent to run.
  Project(const XmlDocument& document, Obstacles& obstacles);

  bool isOurExport() const { return supportClasses.contains("Figures"); }

  pugi::xml_node model;
  pugi::xml_node experiment;  ///< The first simulation experiment, or else the first of any kind.
  double secondsPerUnit = 1;  ///< Of the model's time unit.
  ByName<AgentType> agentTypes;
  const AgentType* main = nullptr;  ///< The experiment's top-level agent.
  std::vector<Object> objects;      ///< Those of `main`.
  ByName<std::size_t> positions;    ///< In `objects`.
  ByName<std::string> javaClasses;
  NameSet supportClasses;  ///< Those of the Java classes that are our exporter's, unchanged.
};

/// The element that holds a variable's initial value or a parameter's default; null if there is none.
pugi::xml_node firstValueOf(pugi::xml_node variable);
/// The Java type of a variable or parameter.
std::string declaredType(pugi::xml_node variable);
/// The values that are set among an element's `Parameters`.
ByName<pugi::xml_node> parameterValues(pugi::xml_node owner);

}  // namespace dpmn::alp
