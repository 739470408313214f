#pragma once

#include <cstdint>
#include <vector>

#include "engine/run/alarm.h"
#include "engine/run/cache.h"
#include "engine/run/chain.h"

// What comes and goes during a replication: cases, the instances of their scopes, and tokens.

namespace dpmn::run {

struct Batch;
struct Case;
struct Flow;
struct Instance;
struct Node;
struct Queue;
struct Scope;
struct Station;
struct Unit;

/// What a token waits for, and so what it does when it is woken.
enum class State : std::uint8_t {
  Spare,
  Idle,        ///< Nothing: it is being moved, or is a watcher that has fired.
  Arriving,    ///< Its turn to enter `node`.
  Leaving,     ///< Its turn to leave `node`.
  Travelling,  ///< The end of its flow's delay.
  Occurring,   ///< The moment at which its event occurs.
  Stuck,       ///< Nothing ever: no flow of its gateway could be taken.
  Joining,
  Racing,  ///< One of the events after its event-based gateway.

  Timing,     ///< A timer.
  Listening,  ///< A message or signal.
  Watching,   ///< A condition.
  Deferred,   ///< The end of the work that it watches.
  Triggered,  ///< Its turn, now that what it waited for has happened.

  Lagging,        ///< The end of its activity's `delay`.
  BlockedAtExit,  ///< Room at the station to which it will travel.
  BlockedAtDoor,  ///< Room at the station that it has reached.
  Batched,        ///< Its batch, which its `host` carries.
  Gathering,      ///< As a carrier, more tasks.
  Queued,
  Booked,    ///< The shift of a unit that it holds.
  Starting,  ///< The next moment.
  Working,
  Paused,

  Hosting,       ///< The content of its sub-process.
  Multiplying,   ///< The instances of its multi-instance activity.
  Leading,       ///< The end of one `forEach` path.
  Compensating,  ///< A compensation handler.
};

/// Why a token exists. The watchers, from `Boundary` on, are not among their instance's tokens and never keep it alive.
enum class Purpose : std::uint8_t {
  Path,
  Part,     ///< One instance of a multi-instance activity.
  Carrier,  ///< Queues and works for a batch. It has no instance.
  Boundary,
  RaceArm,
  SubProcessStart,
  ProcessStart,  ///< Watches a conditional start event. It has no instance.
};

struct InLine;
struct InInstance;

/// A thread of control. At an activity it is also the task.
struct alignas(cacheLine) Token : Link<InLine>, Link<InInstance>, Alarm {
  State state = State::Spare;
  Purpose purpose = Purpose::Path;
  bool counted = true;         ///< Its case is not trimmed.
  bool isTask = false;         ///< It has been enqueued and has not yet left.
  bool waits = false;          ///< It counts toward the queue length.
  bool hasStarted = false;     ///< Of a task.
  bool newcomer = false;       ///< It joined its queue in this step.
  bool processed = false;      ///< It has left a station, so a full buffer blocks it rather than rejects it.
  bool triggered = false;      ///< It has won a race, so its next node need not wait again.
  bool conditionHeld = false;  ///< When it was last tested.
  std::uint32_t heapPlace = 0;
  Node* node = nullptr;
  Instance* instance = nullptr;
  Unit* units = nullptr;      ///< Those that it holds, linked by `Unit::nextHeld`.
  Token* watchers = nullptr;  ///< Linked by `nextWatcher`.
  double enqueued = 0;
  double started = 0;
  /// When its work ends; while that is paused, how much is left; before the start, how long it will wait.
  double due = 0;
  double priority = 0;
  std::uint64_t order = 0;  ///< Of joining a queue.
  union {
    Queue* queue = nullptr;
    Token* nextWatcher;
    Token* nextSpare;
  };
  Unit* berth = nullptr;  ///< The slot that it blocks in the station where it was last worked on.

  std::uint64_t turn = 0;  ///< Matches its entry in `Run::ready` while it is to move on within this step.
  union {
    Flow* flow = nullptr;  ///< By which it came, or is coming.
    Batch* batch;          ///< Of a carrier.
  };
  Station* place = nullptr;  ///< Where it has been given room.
  Token* host = nullptr;     ///< Of a watcher, or of a task in a batch.
  Instance* child = nullptr;
  std::uint32_t passes = 0;   ///< Of a loop, that have ended; of a watcher, times fired.
  std::uint32_t planned = 0;  ///< Instances of a multi-instance activity; the entry of an event sub-process.

  void wipe() {
    tier = Tier::None;
    turn = 0;
    isTask = waits = newcomer = false;
    units = berth = nullptr;
    watchers = host = nullptr;
    place = nullptr;
    child = nullptr;
  }

  bool isCarrier() const { return purpose == Purpose::Carrier; }
  /// The token that holds a task's units: the carrier of its batch, or else itself.
  const Token& holder() const { return host && host->isCarrier() ? *host : *this; }
};

using Line = Chain<Token, InLine>;

/// The tokens of one instance that wait at one converging gateway.
struct Join {
  Node* node = nullptr;
  std::vector<std::uint32_t> waiting;  ///< For each incoming flow.
  std::uint32_t filled = 0;            ///< Flows with a token.
  Line tokens;
  Join* next = nullptr;
  Join* nextSpare = nullptr;

  void wipe() { tokens.clear(); }
};

/// Tasks that are done together on one set of resources.
struct Batch {
  Line tasks;
  std::uint32_t size = 0;
  std::uint32_t fullSize = 0;
  double worked = 0;  ///< Up to the end of the stretch under way. Each task's `due` is on the same scale.
  Batch* nextSpare = nullptr;

  void wipe() { tasks.clear(); }
};

/// Work that was completed and can be undone.
struct Compensable {
  const Node* activity = nullptr;
  Node* handler = nullptr;
  const Scope* scope = nullptr;  ///< Whose compensation events reach it.
};

/// Tokens that end, join and are cancelled together: those of one run of a process or sub-process, of one `forEach`
/// path, or of a multi-instance activity.
struct Instance {
  Chain<Token, InInstance> tokens;
  Case* owner = nullptr;
  const Scope* scope = nullptr;  ///< Only if it is a run of that scope.
  Token* host = nullptr;         ///< Waits for it to end; none for a process.
  union {
    double* values = nullptr;  ///< The attributes that its tokens see.
    Instance* nextSpare;
  };
  Token* watchers = nullptr;  ///< Of its event sub-processes.
  Join* joins = nullptr;
  std::uint32_t nextEntry = 0;  ///< Of a sequential ad-hoc sub-process.
  bool touched = false;         ///< Its inclusive joins have to be tested.
  double* ownValues = nullptr;  ///< Room for attributes, which it keeps from one use to the next.
  std::vector<Compensable> compensables;

  void wipe() {
    tokens.clear();
    host = watchers = nullptr;
    joins = nullptr;
    touched = false;
    compensables.clear();
  }
};

/// All that follows from one occurrence of a start event, in whichever process. A plain case uses one cache line.
struct alignas(cacheLine) Case {
  union {
    double began = 0;
    Case* nextSpare;
  };
  std::uint64_t number = 0;
  std::uint32_t processes = 0;  ///< Instances that are under way.
  bool counted = true;
  bool reachedEnd = false;
  bool lost = false;     ///< One of its tasks was rejected, timed out or aborted.
  bool canMove = false;  ///< This and the next are worked out when the run ends.
  bool foundStuck = false;
  Instance first;
  Line listeners;
  std::vector<const Node*> letters;  ///< The receivers of messages that came before anyone listened.

  void wipe() {
    first.wipe();
    listeners.clear();
    letters.clear();
  }
};

}  // namespace dpmn::run
