#include <fmt/core.h>

#include <algorithm>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"
#include "importers/anylogic/words.h"
#include "model/text.h"

namespace dpmn::alp {
namespace {

/// BPMN's shapes are larger than AnyLogic's blocks. Our own exports keep the distances of their source.
constexpr double foreignScale = 2;

/// The id in a call of one of these methods, such as `figures.complete("TakeOrder", agent)`.
std::string idInFigures(const Object& object, std::string_view methods) {
  for (const auto& [name, value] : object.values) {
    if (!name.starts_with("on")) continue;
    const std::string code = textIn(value, "Code");
    const std::vector<JavaToken> tokens = tokenize(code);
    constexpr std::size_t callLength = 5;
    for (std::size_t i = 0; i + callLength < tokens.size(); ++i) {
      const JavaToken& argument = tokens[i + callLength - 1];
      if (tokens[i].text == "figures" && isOneOf(tokens[i + 2].text, methods) &&
          argument.kind == JavaToken::Kind::String) {
        return stringValue(argument.text);
      }
    }
  }
  return {};
}

void addBlockFor(Reading& reading, const Object& object) {
  constexpr double toCentre = 20;
  const bool isOurs = reading.project.isOurExport();
  const bool isTall =
      isOneOf(object.type, "Delay Service Seize Release Queue Wait MoveTo TimeMeasureStart TimeMeasureEnd");
  const double scale = isOurs ? 1 : foreignScale;
  pn::Block& block = reading.network.blocks.emplace_back();
  block.name = object.name;
  block.position = {(parseNumber(textIn(object.xml, "X")).value_or(0) + toCentre) * scale,
                    (parseNumber(textIn(object.xml, "Y")).value_or(0) + (isTall ? toCentre : toCentre / 2)) * scale};
  const std::string description = textIn(object.xml, "Description");
  const bool isShown = textIn(object.xml, "ShowLabel") == "true";
  block.label = !isOurs ? object.name : !isShown ? "" : description.empty() ? object.name : description;
  reading.owners.push_back(&object);
  Extras& extras = reading.extras.emplace_back();
  const auto onEnter = object.values.find("onEnter");
  extras.losesCases =
      isOurs && object.is("Sink") &&
      (onEnter == object.values.end() || textIn(onEnter->second, "Code").find("figures.") == std::string::npos);
  try {
    if (!isOurs) return;
    extras.sourceId = idInFigures(object, "occur complete enqueue");
    extras.isOnlyTheWait = !extras.sourceId.empty() && idInFigures(object, "occur complete").empty();
  } catch (const Unreadable&) {
    extras.sourceId.clear();  // The action is refused when it is read.
  }
}

/// Whether a block takes every agent at once.
bool alwaysAccepts(Reading& reading, const Object& object, std::size_t depth = 0) {
  constexpr std::size_t farthest = 4;
  if (isOneOf(object.type, "Sink Exit MoveTo")) return true;
  if (isOneOf(object.type, "Delay Service Seize Queue Wait"))
    return Parameters(reading, object).flag("maximumCapacity", false);
  return depth < farthest && std::ranges::all_of(object.exits, [&](const auto& exit) {
           return alwaysAccepts(reading, reading.project.objects[exit.second.front()], depth + 1);
         });
}

/// Says where the agents are that code can count.
void findQueues(Reading& reading) {
  const std::vector<Object>& objects = reading.project.objects;
  for (std::size_t position = 0; position < objects.size(); ++position) {
    const Object& object = objects[position];
    pn::Block& block = reading.network.blocks[pn::BlockIndex(position)];
    if (object.is("Service") || object.is("Seize")) {
      Parameters parameters(reading, object);
      block.needs = readNeeds(reading, parameters);
      reading.java.queues[object.name] = block.needs.empty() ? pn::BlockIndex() : pn::BlockIndex(position);
    } else if (const auto delay = delayBehind(reading, object)) {
      reading.java.queues[object.name] = pn::BlockIndex(*delay);
    } else if (const auto next = object.next("out");
               object.is("Queue") && next && alwaysAccepts(reading, objects[*next])) {
      reading.java.queues[object.name] = {};
    }
  }
}

/// How agents that come from one object to another have been counted for a join, if they have.
std::optional<Action::JoinArrival> joinArrival(const Reading& reading, std::size_t from, std::size_t to) {
  const Object& before = reading.project.objects[from];
  const bool comesByOut = before.next("out") == to && before.next("outTimeout") != to;
  return comesByOut ? reading.extras[pn::BlockIndex(from)].joinArrival : std::nullopt;
}

/// A SelectOutput at which every agent has been counted by `Joins.arrive` lets only the last of each case go on.
void readJoin(Reading& reading, std::size_t position) {
  const Object& object = reading.project.objects[position];
  Parameters parameters(reading, object);
  const auto arrivalFrom = [&](std::size_t before) { return joinArrival(reading, before, position); };
  const std::uint32_t inputs = arrivalFrom(object.entrances.front()).value_or(Action::JoinArrival()).inputs;
  const bool allAreCounted = std::ranges::all_of(object.entrances, [&](std::size_t before) {
    const auto arrival = arrivalFrom(before);
    return arrival && arrival->join == object.name && arrival->inputs == inputs && arrival->input < inputs;
  });
  pn::Block& block = reading.network.blocks[pn::BlockIndex(position)];
  const bool testsTheCount = block.kind == pn::BlockKind::Branch && block.exits.size() == 2 &&
                             block.exits[0].condition && block.exits[0].condition->op == Op::Attribute &&
                             reading.network.attributes[AttributeIndex(block.exits[0].condition->index)].name ==
                                 arrivalFrom(object.entrances.front()).value_or(Action::JoinArrival()).field;
  if (!allAreCounted || !testsTheCount)
    return parameters.refuse("not all agents that reach it are counted as at a join");
  const pn::Block& rest = reading.network.blocks[block.exits[1].target];
  if (rest.kind != pn::BlockKind::Sink || !rest.onEnter.empty()) {
    return parameters.refuse("the agents that it does not let on have to go straight to a Sink with no action");
  }
  block.kind = pn::BlockKind::Join;
  block.inputs = inputs;
  block.exits.pop_back();
  block.exits[0].condition.reset();
}

/// An object of another library or an agent type of the project, which matters if it can act by itself.
void checkForeignObject(Reading& reading, const Object& object) {
  const auto type = reading.project.agentTypes.find(object.type);
  const bool isConnected = !object.entrances.empty() || !object.exits.empty();
  if (type == reading.project.agentTypes.end() || isConnected) {
    Parameters(reading, object).refuse("only blocks of the Process Modeling Library are read");
  } else if (const std::string_view part = activePart(type->second); !part.empty()) {
    Parameters(reading, object).refuse(fmt::format("its agents have {} of their own, which are not read", part));
  }
}

void checkNewAgents(Reading& reading, const Object& object) {
  for (const char* parameter : {"newEntity", "newUnit"}) {
    const auto value = object.values.find(parameter);
    if (value == object.values.end()) continue;
    const auto type = reading.project.agentTypes.find(madeType(reading, value->second));
    const std::string_view part = type == reading.project.agentTypes.end() ? "" : activePart(type->second);
    if (part.empty()) continue;
    Parameters(reading, object)
        .refuse(fmt::format("its agents of type {} have {} of their own, which are not read", type->first, part));
  }
}

}  // namespace

void readFlowchart(Reading& reading) {
  const std::vector<Object>& objects = reading.project.objects;
  for (const Object& object : objects) addBlockFor(reading, object);
  findTokenTypes(reading);
  readPools(reading);
  findQueues(reading);
  for (std::size_t position = 0; position < objects.size(); ++position) {
    const Object& object = objects[position];
    if (!object.ofLibrary) {
      checkForeignObject(reading, object);
      continue;
    }
    if (textIn(object.xml, "ReplicationFlag") == "true") Parameters(reading, object).refuse("it is replicated");
    checkNewAgents(reading, object);
    // A block that no agent can reach changes nothing, unless it is of a kind that acts by itself.
    const bool isIdle = object.entrances.empty() && isOneOf(object.type,
                                                            "Sink Delay Queue Service Seize Release Hold "
                                                            "SelectOutput SelectOutput5 Split MoveTo Exit");
    if (!object.is("ResourcePool") && !isIdle) readBlock(reading, position);
  }
  for (std::size_t position = 0; position < objects.size(); ++position) {
    const auto isCounted = [&](std::size_t before) { return joinArrival(reading, before, position).has_value(); };
    if (std::ranges::any_of(objects[position].entrances, isCounted)) readJoin(reading, position);
    checkDecisionOrder(reading, position);
  }
}

}  // namespace dpmn::alp
