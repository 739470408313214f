#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "importers/anylogic/interpreter.h"
#include "importers/anylogic/project.h"
#include "model/model.h"
#include "model/network/network.h"

// The steps that turn a project into a PN view, from which `pn::toModel` makes the model. Each object becomes the
// block at its own position; blocks that only run statements follow those.

namespace dpmn::alp {

class Parameters;

/// What a block of the view needs beside what the view can say.
struct Extras {
  std::optional<std::uint64_t> capacity;  ///< Of a Delay that holds only so many agents.
  std::uint64_t places = unlimited;       ///< For agents that wait.
  bool rejects = false;                   ///< An agent that finds no place is lost.
  bool blocks = false;                    ///< An agent that finds no place stays in the Delay before.
  bool discards = false;                  ///< Of a Source whose agents are lost if they cannot leave.
  bool pausesForShifts = false;           ///< Of a Service or Seize.
  bool mayPreempt = false;
  std::vector<pn::BlockIndex> releasedSeizes;  ///< Of a Release that names Seize blocks.
  Statements lateStatements;  ///< They run as the agent leaves, when the next blocks have already decided.
  std::optional<Action::JoinArrival> joinArrival;
  bool losesCases = false;     ///< Of a Sink in our export that counts no case as completed.
  std::string sourceId;        ///< The id under which our export prints its figures.
  bool isOnlyTheWait = false;  ///< The work of that activity is in other blocks.
};

/// A new agent, whose attributes get their first values once it is known which of them are used.
struct Birth {
  pn::BlockIndex block;  ///< Whose `onEnter` begins with those values.
  const Object* maker = nullptr;
  const AgentType* type = nullptr;  ///< Null for a plain `Agent`.
  ByName<Java> arguments;           ///< For its parameters.
  NameSet copied;                   ///< The fields that it has from its original.
};

/// What the steps share.
struct Reading {
  Reading(const Project& source, Obstacles& found, const Limits& bounds)
      : project(source), obstacles(found), limits(bounds), java(source, network, bounds) {}

  const Project& project;
  Obstacles& obstacles;
  const Limits& limits;
  pn::Network network;
  Interpreter java;
  Table<pn::BlockIndex, Extras> extras;
  Table<pn::BlockIndex, const Object*> owners;  ///< The object that each block comes from.
  std::vector<Birth> births;
};

/// In `schedules.cpp`. These throw `Unreadable`.
pn::ScheduleIndex readSchedule(Reading& reading, const Java& name);
/// Sets the gaps and batch sizes from a schedule of moments.
void readMoments(Reading& reading, const Java& name, pn::Arrivals& arrivals);

/// In `resources.cpp`.
void readPools(Reading& reading);
/// Of a Service or Seize; none if it takes no units.
std::vector<pn::Need> readNeeds(Reading& reading, Parameters& parameters);
void readReleases(Reading& reading, Parameters& parameters, pn::BlockIndex block);
/// Decides what happens to work at the end of a shift, and refuses preemption.
void settleResources(Reading& reading);

/// In `holding.cpp`. Checks that agents hold units in a way that the model can follow.
void checkHolding(Reading& reading);

/// In `sources.cpp`.
void readArrivals(Reading& reading, Parameters& parameters, pn::BlockIndex block);

/// In `births.cpp`. The name of the agent type that a `newEntity` or `newUnit` makes; empty if it is not plain to see.
std::string madeType(const Reading& reading, pugi::xml_node value);
/// Finds the agent types that Sources and Splits make.
void findTokenTypes(Reading& reading);
/// Notes what a Source or Split makes, for `giveFirstValues`.
Birth readBirth(Reading& reading, Parameters& parameters);
void giveFirstValues(Reading& reading);

/// In `queues.cpp`. The Delay of limited capacity whose only entrance is this Queue; the two become one block.
std::optional<std::size_t> delayBehind(Reading& reading, const Object& queue);
/// Decides what each limit on waiting places means here.
void settleQueues(Reading& reading);

/// In `blocks.cpp`. Reads the library block at that position of the objects.
void readBlock(Reading& reading, std::size_t position);
/// Refuses a decision that depends on an action which, in AnyLogic, comes after it.
void checkDecisionOrder(Reading& reading, std::size_t position);

/// In `flowchart.cpp`.
void readFlowchart(Reading& reading);

/// In `surroundings.cpp`. The time unit, the start and the stop.
void readExperiment(Reading& reading);
/// Events may end the warm-up or the run, or watch; any other is an obstacle.
void readEvents(Reading& reading);
void readStartup(Reading& reading);
/// A variable whose value cannot be followed is left out if nothing uses it, and is otherwise an obstacle.
void settleUnknownVariables(Reading& reading);

/// In `pruning.cpp`. Removes the attributes that nothing depends on, and then the blocks that do nothing.
void prune(Reading& reading);

/// In `finishing.cpp`. The view as a model, with what the view cannot say.
Model finishModel(Reading& reading);

}  // namespace dpmn::alp
