#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "engine/run/pools.h"
#include "engine/run/tally.h"
#include "engine/run/term.h"

// The model's control flow as linked tables, with the statistics of each node. What the event loop reads at every
// step comes first in each row; the rest is looked up in `source` when it is needed.

namespace dpmn::run {

struct Flow {
  Node* target = nullptr;
  bool direct = true;  ///< It has no delay and no `forEach`.
  bool isDefault = false;
  std::uint32_t port = 0;  ///< Its position among the target's incoming flows.
  double threshold = 0;    ///< Under `Routing::Weighted`: the share of this flow and those before it.
  Term* condition = nullptr;
  Term* probability = nullptr;
  Term* delay = nullptr;
  Term* copies = nullptr;
  FlowIndex index;
  const ResolvedFlow* source = nullptr;
  std::vector<const Pool*> carried;  ///< Pools whose units a token may need further on.
  std::vector<bool> upstream;        ///< Into an inclusive join: the nodes from which a token can get here.
};

/// What happens to a token that arrives.
enum class Entry : std::uint8_t {
  PlainTask,  ///< Nothing surrounds the task: no loop, lag, message or boundary event.
  PlainEnd,
  PlainEvent,  ///< A start or boundary event, which is only counted.
  PlainGateway,
  Activity,
  Event,
  Gateway,
  ParallelJoin,
  InclusiveJoin,
};

/// How the outgoing flows are chosen.
enum class Routing : std::uint8_t { Single, Weighted, None, Exclusive, Each, All, Inclusive, Race };

/// The parts of a node that few models use.
struct Extras {
  Term* onEnter = nullptr;
  Term* onStart = nullptr;
  Term* fixedCost = nullptr;
  Term* delay = nullptr;
  Term* outputs = nullptr;
  Term* loopCondition = nullptr;
  Term* instances = nullptr;
  Term* completionCondition = nullptr;
  std::vector<std::pair<const Pool*, Term*>> durations;
  std::vector<std::pair<std::uint32_t, Term*>> attributes;
  const Scope* content = nullptr;
  Node* compensationHandler = nullptr;
  std::vector<Flow*> joinedFlows;  ///< Of an inclusive join.

  Term* batchSize = nullptr;
  Term* batchWait = nullptr;
  Term* batchIdle = nullptr;
  Term* batchSetup = nullptr;
  std::optional<OpenHours> batchHours;
  Token* openBatch = nullptr;

  Term* timer = nullptr;
  Term* condition = nullptr;
  Term* probability = nullptr;
  std::vector<Term*> deadlines;  ///< The times at which `condition` may turn without any event.
  bool sharedCondition = false;  ///< It is the same for every case.
  bool anyHeld = false;          ///< Some watcher may last have seen it true.
  bool byCase = false;           ///< It takes only the messages of its own case.
  std::uint64_t letters = 0;     ///< Messages that wait for any case.
  Line listeners;

  double cost = 0;  ///< Time-based costs are added when the run ends.
  std::uint64_t stuck = 0;
};

struct TaskCounts {
  std::uint64_t enqueued = 0;
  std::uint64_t maxWaiting = 0;
  double queueTime = 0;
  double processingTime = 0;
  std::uint64_t timedOut = 0;
  std::uint64_t rejected = 0;
  std::uint64_t aborted = 0;
  std::uint64_t abortedWaiting = 0;
};

struct Node {
  explicit Node(Region& memory) : waitingTime(&memory), cycleTime(&memory) {}

  Entry entry = Entry::Event;
  Routing routing = Routing::None;
  bool carries = false;         ///< Units may stay with the token when the activity ends.
  bool specialEnqueue = false;  ///< It has a station, priority, batches or borrowed units.
  bool specialStart = false;    ///< Its start does more than draw `duration`.
  bool hasEffects = false;      ///< Of an event or gateway: it has statements, costs, messages or signals.
  bool conditional = false;     ///< Some outgoing flow has a condition.
  NodeIndex index;
  Flow* firstFlow = nullptr;
  Queue* queue = nullptr;
  Term* duration = nullptr;
  Term* timeout = nullptr;
  Term* action = nullptr;
  std::uint64_t waiting = 0;
  std::array<std::uint32_t, inlineChoices> firstColumns{};
  std::uint64_t queueCapacity = unlimited;
  double waitingSince = 0;  ///< When its queue was last empty.
  TaskCounts tasks;
  std::uint64_t count = 0;
  Flow* endOfFlows = nullptr;
  Random* random = nullptr;  ///< For its choices.
  Extras* extras = nullptr;
  Tally waitingTime;
  Tally cycleTime;                     ///< Of an activity's tasks, or of the cases that reach an end event.
  std::vector<std::uint32_t> columns;  ///< For each choice of each role: its own position in `Pool::activities`.
  Station* station = nullptr;
  Term* priority = nullptr;
  const ResolvedNode* source = nullptr;

  Flow* begin() const { return firstFlow; }
  Flow* end() const { return endOfFlows; }
};

struct Scope {
  const ResolvedScope* source = nullptr;
  std::vector<Node*> entries;
  std::vector<Node*> eventStarts;  ///< The start events of its event sub-processes.
  bool adHoc = false;
};

/// An exogenous start event.
struct Source : Alarm {
  Node* node = nullptr;
  const Arrivals* arrivals = nullptr;
  const Scope* scope = nullptr;
  Term* recurrence = nullptr;
  Term* first = nullptr;
  Term* batchSize = nullptr;
  std::uint64_t count = 0;
  double due = 0;
  std::uint64_t misses = 0;                      ///< Times drawn in a row that a calendar did away with.
  double clock = 0;                              ///< The last time drawn, before the calendar moved it.
  std::uint64_t position = 0;                    ///< In `times`, or the period of `rates`.
  std::array<double, stockSize> exponentials{};  ///< For `rates`, drawn ahead.
  std::size_t nextExponential = stockSize;
  std::optional<OpenHours> hours;
};

}  // namespace dpmn::run
