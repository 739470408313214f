#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/anylogic/reading.h"
#include "importers/anylogic/words.h"
#include "model/network/algebra.h"

// What the top-level agent and its experiment have beside the flowchart.

namespace dpmn::alp {
namespace {

/// Whether the code, apart from tests and what only watches, has nothing but calls of these methods.
bool onlyCalls(const Interpreter& java, const Java& code, std::string_view methods) {
  const auto fits = [&](const Java& part) { return onlyCalls(java, part, methods); };
  if (code.kind == Java::Kind::Block) return std::ranges::all_of(code.parts, fits);
  if (code.kind == Java::Kind::If)
    return java.changesNothing(code.parts[0]) && fits(code.parts[1]) && fits(code.parts[2]);
  return (code.kind == Java::Kind::Call && isOneOf(code.text, methods)) || java.onlyWatches(code);
}

bool calls(const Java& code, std::string_view methods) {
  return (code.kind == Java::Kind::Call && isOneOf(code.text, methods)) ||
         std::ranges::any_of(code.parts, [methods](const Java& part) { return calls(part, methods); });
}

void readEvent(Reading& reading, pugi::xml_node event) {
  const Java action = parseAction(textIn(event, "Action"), reading.limits.expressionDepth);
  const pugi::xml_node properties = event.child("Properties");
  const bool isOurs = reading.project.isOurExport();
  const bool occursOnce = attribute(properties, "TriggerType") == "timeout" &&
                          attribute(properties, "Mode") == "occuresOnce" &&
                          textIn(properties, "OccurrenceAtTime") == "true";
  if (occursOnce && calls(action, isOurs ? "reset resetStats" : "resetStats") &&
      onlyCalls(reading.java, action, "resetStats")) {
    const pugi::xml_node time = properties.child("OccurrenceTime");
    reading.network.warmUp = reading.java.constant(reading.java.parse(time)) * secondsIn(textIn(time, "Unit")) /
                             secondsPer(reading.network.timeUnit);
  } else if (reading.java.onlyWatches(action)) {
    return;
  } else if (onlyCalls(reading.java, action, "finishSimulation restart") && calls(action, "finishSimulation")) {
    reading.java.stopEvents.insert(textIn(event, "Name"));
    if (isOurs && textIn(event, "Name").starts_with("stopWhenDone")) return;
    reading.obstacles.warn("anylogic-stop-rule", event, "event",
                           "it ends the run, which is not read; give the time with --run-length");
  } else {
    reading.obstacles.add("anylogic-element", event, "event", "it changes the model from outside the flowchart");
  }
}

void inject(Reading& reading, const Action::Injection& injection) {
  const pn::BlockIndex source(reading.project.positions.at(injection.source));
  pn::Arrivals& arrivals = reading.network.blocks[source].arrivals;
  if (arrivals.maxCount != 0)
    throw Unreadable(fmt::format("`{}.inject`, as that Source has other arrivals,", injection.source));
  arrivals.first = pn::number(0);
  arrivals.maxCount = 1;
  arrivals.batchSize = injection.count;
}

/// Start-up code can give variables their first values, in the order in which they were found.
void setInitialValues(Reading& reading, const Statements& statements) {
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::If) throw Unreadable("an `if`");
    bool readsLater = false;
    pn::forEachLeaf(statement.value, [&](const Expression& leaf) {
      readsLater = readsLater || (leaf.op != Op::Constant && leaf.op != Op::Time && leaf.op != Op::Variable) ||
                   (leaf.op == Op::Variable && leaf.index >= statement.target.index);
    });
    pn::Variable& variable = reading.network.variables[VariableIndex(statement.target.index)];
    if (readsLater)
      throw Unreadable(fmt::format("the value of `{}`, which depends on the order of assignments,", variable.name));
    variable.initial = statement.value;
  }
}

}  // namespace

void readExperiment(Reading& reading) {
  const pugi::xml_node experiment = reading.project.experiment;
  pn::Network& network = reading.network;
  network.timeUnit = TimeUnit::Day;
  for (const TimeUnit unit : {TimeUnit::Millisecond, TimeUnit::Second, TimeUnit::Minute, TimeUnit::Hour}) {
    if (secondsPer(unit) == reading.project.secondsPerUnit) network.timeUnit = unit;
  }
  reading.obstacles.attempt(experiment, "experiment", "its model time", [&] {
    const pugi::xml_node time = experiment.child("ModelTimeProperties");
    const double unit = secondsPer(network.timeUnit);
    if (numberIn(time, "InitialTime") != 0) throw Unreadable("a start time other than 0");
    // The editor shows no milliseconds, though it keeps those of the moment at which the experiment was made.
    const double start = numberIn(time, "InitialDate") / millisecondsPerSecond;
    network.start = {std::floor(start), 0};
    const std::string stop = textIn(time, "StopOption");
    if (stop == "Stop at specified time") {
      network.runLength = numberIn(time, "FinalTime") * (reading.project.secondsPerUnit / unit);
    } else if (stop == "Stop at specified date") {
      network.runLength = (numberIn(time, "FinalDate") / millisecondsPerSecond - start) / unit;
    } else if (stop != "Never") {
      throw Unreadable(fmt::format("the stop option '{}'", stop));
    }
  });
  reading.obstacles.attempt(experiment, "experiment", "its code before a run", [&] {
    const Java before = parseAction(textIn(experiment, "BeforeSimulationRunCode"), reading.limits.expressionDepth);
    for (const Java& statement : before.parts) {
      if (!reading.java.onlyWatches(statement)) cannotRead(statement);
    }
  });
}

void readEvents(Reading& reading) {
  const AgentType& main = *reading.project.main;
  for (const pugi::xml_node event : children(main.xml.child("Events"))) {
    if (textIn(event, "ExcludeFromBuild") == "true") continue;
    reading.obstacles.attempt(event, "event", "its action", [&] { readEvent(reading, event); });
  }
  for (const auto& entry : main.schedules) {
    reading.obstacles.attempt(entry.second, "schedule", "its action", [&] {
      const Java action = parseAction(textIn(entry.second, "Action"), reading.limits.expressionDepth);
      if (!reading.java.onlyWatches(action)) throw Unreadable("code that changes the model");
    });
  }
  if (const pugi::xml_node statechart = main.xml.child("StatechartElements").first_child()) {
    reading.obstacles.add("anylogic-element", statechart, "statechart element", "statecharts are not read");
  }
  if (textIn(main.xml.child("EnvironmentProperties"), "EnableSteps") == "true" || main.xml.child("ExtendsReference")) {
    reading.obstacles.add("anylogic-element", main.xml, "agent", "it has steps or a supertype, which are not read");
  }
}

void settleUnknownVariables(Reading& reading) {
  for (const auto& [name, cause] : reading.java.unknownVariables) {
    const pugi::xml_node variable = reading.project.main->variables.at(name);
    if (reading.java.isUsed(name)) {
      reading.obstacles.add("anylogic-java", variable, "variable", fmt::format("cannot interpret its value {}", cause));
    } else {
      reading.obstacles.warn("anylogic-unread-variable", variable, "variable",
                             fmt::format("it is left out, as the flowchart does not use it and its value {} cannot be "
                                         "interpreted",
                                         cause));
    }
  }
}

void readStartup(Reading& reading) {
  const pugi::xml_node main = reading.project.main->xml;
  reading.obstacles.attempt(main, "agent", "its start-up code", [&] {
    const Action startup = reading.java.action(textIn(main, "StartupCode"), {}, Privilege::Inject);
    setInitialValues(reading, startup.statements);
    for (const Action::Injection& injection : startup.injections) inject(reading, injection);
  });
  for (const pn::BlockIndex index : reading.network.blocks.indices()) {
    const Object& object = *reading.owners[index];
    const pn::Block& block = reading.network.blocks[index];
    if (block.kind != pn::BlockKind::Source || block.arrivals.maxCount != 0 || object.values.contains("maxArrivals"))
      continue;
    reading.obstacles.warn("anylogic-no-arrivals", object.xml, object.type,
                           "it makes no agents here, as neither its rate nor the start-up code asks for any");
  }
}

}  // namespace dpmn::alp
