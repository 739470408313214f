#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "engine/observer.h"
#include "engine/run/arena.h"
#include "engine/run/event_list.h"
#include "engine/run/graph.h"
#include "engine/run/term.h"

namespace dpmn::run {

/// A state variable with its statistics.
struct StateVariable {
  double value = 0;
  double since = 0;
  double area = 0;
  double max = 0;
  Term* initial = nullptr;
};

/// A change of shift, or a unit's failure or repair. These go on for ever, so they are kept apart from the events
/// and do not keep a run alive.
struct Upkeep {
  double time = 0;
  std::uint64_t order = 0;
  Shift* shift = nullptr;
  Unit* unit = nullptr;
};

/// The value of an attribute that names no object yet.
constexpr double noObject = -1;

struct Turn {
  Token* token = nullptr;
  std::uint64_t number = 0;
};

/// A compiled model and the state of its current replication. The files of this folder are the functions over it.
struct Run {
  explicit Run(const ResolvedModel& resolved) : model(resolved), memory(resolved.nodes.size() * bytesPerNode) {}

  /// About what its terms, flows and histograms take.
  static constexpr std::size_t bytesPerNode = 4096;

  double now = 0;
  double checkpoint = 0;      ///< The first time at which something other than an event is due.
  double end = never;         ///< The run length.
  double statisticsFrom = 0;  ///< The end of the warm-up, once it has passed.
  std::int64_t stepsToPoll = 0;
  Observer* observer = nullptr;
  bool hasChores = false;  ///< `ready`, `touched` or `lenders` is not empty.

  // What the model uses, so that it pays for nothing else.
  bool eager = true;  ///< A task may start as it is enqueued if no other waits to be served.
  bool startsCanWait = false;
  bool unitsCanStop = false;
  bool hasInclusiveJoins = false;
  bool hasConditions = false;
  bool hasScopes = false;  ///< A case may have more than its first instance, or something to compensate.
  bool lends = false;
  bool preempts = false;
  bool limitsQueues = false;

  std::vector<Queue*> candidates;
  std::vector<Token*> newcomers;
  std::uint64_t lastOrder = 0;
  std::uint64_t lastCase = 0;
  Region caseMemory;  ///< Of all the arenas.
  Arena<Token> tokens{caseMemory};
  Arena<Case> cases{caseMemory};
  std::uint64_t casesStarted = 0;
  Tally cycleTime;
  EventList events;

  std::vector<Turn> ready;  ///< Tokens that move on within this step, in order.
  std::vector<Instance*> touched;
  std::vector<Token*> lenders;  ///< Those that have had a unit back.
  std::vector<UnitInUse> unitsInUse;
  std::vector<Token*> victims;
  std::vector<Token*> batchOrder;
  std::vector<std::uint64_t> heldByRole;
  std::vector<Flow*> openFlows;
  std::vector<Flow*> chosenFlows;
  Arena<Instance> instances{caseMemory};
  Arena<Join> joins{caseMemory};
  Arena<Batch> batches{caseMemory};
  std::vector<Upkeep> upkeep;  ///< A heap.
  std::vector<Upkeep> dueUpkeep;
  std::vector<Group*> groupOrder;
  std::uint64_t failedUnits = 0;
  std::size_t openSources = 0;
  std::vector<NodeIndex> growingQueues;
  std::vector<StateVariable> variables;
  std::vector<double> locals;
  std::vector<double> unsetAttributes;

  std::uint64_t replication = 0;
  const std::atomic<bool>* stop = nullptr;
  const std::atomic<std::uint64_t>* lastWanted = nullptr;
  std::unique_lock<std::mutex> crowded;  ///< Held by the one replication at a time that has very many tokens.
  double lastPollTime = 0;
  std::uint64_t stepsAtInstant = 0;
  std::uint64_t endlessRepeats = 0;  ///< Of timers, since the count of completed cases was `completedAtRepeat`.
  double completedAtRepeat = 0;
  std::vector<std::string>* currentEvents = nullptr;  ///< Only while the steps are traced.

  const ResolvedModel& model;
  ResolvedElement process;  ///< Stands for the process in messages.
  Region memory;            ///< Of the tables.
  Terms terms{memory};
  Table<NodeIndex, Node> nodes;
  std::deque<Extras> extras;
  std::pmr::vector<Flow> flows{&memory};  ///< Grouped by source.
  Table<ScopeIndex, Scope> scopes;
  std::pmr::deque<Pool> pools{&memory};  ///< The model's, and then the hidden ones.
  std::pmr::deque<Queue> queues{&memory};
  std::deque<Station> stations;
  std::deque<Shift> shifts;  ///< One for each calendar.
  std::vector<Source> sources;
  std::vector<Node*> conditionalEvents;
  std::vector<Node*> batchingActivities;
};

/// Thrown out of the event loop when `Run::stop` is set, or the replication is past `Run::lastWanted`.
struct Stopped {};

/// Fills the tables.
void compile(Run& run);
void compileResources(Run& run);
void compileMessages(Run& run);

/// Runs one replication. Returns whether the events ran out.
bool replicate(Run& run, std::uint64_t seed, std::uint64_t replication);

/// Looks at the stop flag and at the limit on steps at one instant.
void poll(Run& run, const Node& at);

inline void countStep(Run& run, const Node& at) {
  if (--run.stepsToPoll < 0) [[unlikely]] {
    poll(run, at);
  }
}

/// Stops the run with an error about an element.
[[noreturn]] void failRun(const Run& run, std::string_view rule, const ResolvedElement& element,
                          const std::string& message);

/// Wakes a token later in this step, before any waiting task is served.
inline void makeReady(Run& run, Token& token, State state) {
  token.state = state;
  run.events.cancel(token);
  run.ready.push_back({&token, token.turn = ++run.lastOrder});
  run.hasChores = true;
}

/// Takes back a token's alarm, or its turn in this step.
inline void unschedule(Run& run, Token& token) {
  run.events.cancel(token);
  token.turn = 0;
}

inline void schedule(Run& run, Token& token, State state, double time) {
  token.state = state;
  run.events.schedule(token, time);
}

inline std::uint64_t caseNumber(const Token& token) { return token.instance->owner->number; }

}  // namespace dpmn::run
