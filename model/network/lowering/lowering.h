#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "model/network/lowering/draft.h"
#include "model/network/lowering/pools.h"
#include "model/network/lowering/shape.h"
#include "model/network/lowering/translator.h"

// The state of one lowering. It walks the source as a token would, and makes blocks for each node once for each way in
// which a token can be there: in which call of a process, and with which units in hand.

namespace dpmn::pn {

/// Units that a token has with it.
struct Held {
  enum class Kind : std::uint8_t {
    Kept,      ///< Handed on to the next activity.
    Path,      ///< The unit of a `forEach` path.
    Borrowed,  ///< Likewise, but another token of the path holds it.
    Station,   ///< A place at a station, until the next one has room.
  };
  Kind kind = Kind::Kept;
  Need need;
  Context::Filled filled = {};
  bool pinned = false;  ///< A flow has said `keep`, so it stays until the next activity ends.
};

using Holding = std::vector<Held>;

struct Frame;

/// Where a token is.
struct Site {
  Frame* frame = nullptr;
  NodeIndex node;
  Holding holding;
};

/// What an event waits for: a moment, or a condition.
struct Cue {
  Statements arm;  ///< Runs when the waiting begins.
  OptionalExpression due;
  OptionalExpression condition;
  Statements consume;      ///< Runs when the condition is acted on.
  bool contested = false;  ///< Another token may consume it first.
};

/// A way out of all frames up to `frame`, and out of that too unless `staysInside`.
struct Route {
  Frame* frame = nullptr;
  BlockIndex target;
  bool staysInside = false;
};

/// Interrupts every token in a frame.
struct Guard {
  Cue cue;
  Route route;
};

/// An event that catches errors, escalations or cancellations from within a frame.
struct Catcher {
  NodeIndex event;
  BlockIndex target;      ///< For the token that has left the frame if the event interrupts, and otherwise for a copy.
  Statements count = {};  ///< Counts that copy, before it is made.
};

/// A boundary event that occurs by chance as the work ends.
struct Mishap {
  Catcher catcher;
  Expression occurs;
};

struct JoinState {
  BlockIndex entry;
  OptionalExpression onTheWay;  ///< Counts the tokens in an inclusive join's region.
};

/// Something that tokens enter and leave together: a process, the content of a sub-process, or an activity with its
/// loop and boundary events.
struct Frame {
  Site owner;         ///< Its frame is null for a process.
  ScopeIndex scope;   ///< None for the frame round an activity.
  NodeIndex handler;  ///< Set if it runs this compensation handler.
  const Origin* origin = nullptr;
  Holding base;             ///< What every token in it holds.
  bool overlaps = false;    ///< One case may be in it twice at once.
  bool multiplies = false;  ///< It runs instances side by side.

  std::vector<Guard> guards;  ///< With those of the frames round it, the outermost first.
  std::vector<Catcher> catchers;
  std::vector<Mishap> mishaps;

  std::vector<BlockIndex> watchers;  ///< Each gets a copy of the token that enters.
  Statements setup;
  Statements onStart;  ///< Of its activity's work.
  Statements cleanup;

  OptionalExpression tokens;  ///< Set if its tokens have to be counted.
  bool countsInCase = false;  ///< `tokens` is the case's count, so nothing happens when the last of them leaves.
  OptionalExpression entered;
  OptionalExpression cause;  ///< Which of `routes` it is being left by, from 1.
  OptionalExpression ended;  ///< Whether it has been left since this token or its original entered.

  BlockIndex done;   ///< For each token that ends in it.
  BlockIndex after;  ///< For the token that leaves it in the normal way.
  std::vector<std::pair<Route, BlockIndex>> routes;
  std::map<BlockIndex, BlockIndex> routeEntries;  ///< By the route's target.

  std::map<std::tuple<NodeIndex, bool, std::vector<std::uint64_t>>, BlockIndex> entries;
  std::map<NodeIndex, JoinState> joins;
};

/// A node whose blocks are still to be made.
struct Visit {
  Site site;
  bool cued = false;  ///< What the node waits for has come already, at an event-based gateway.
  BlockIndex entry;
};

/// Counts what has been sent to one event.
struct Mailbox {
  bool byCase = false;
  OptionalExpression messages;
  OptionalExpression signals;
  OptionalExpression listeners;
};

/// What a token has to keep when it takes a flow.
struct Wanted {
  std::vector<PoolIndex> pools;  ///< The network's.
  bool station = false;
};

struct StationPools {
  PoolIndex servers;
  PoolIndex places;  ///< In the buffer and at the servers together, if they are limited.
};

/// Tells cases that were turned away from those that were completed, where no single sink can.
struct Losses {
  Expression lost;
  Expression reachedEnd;
};

struct Lowering {
  explicit Lowering(const ResolvedModel& model);

  Draft at(NodeIndex node) { return {network, origins[node]}; }
  Draft at(const Site& site) { return at(site.node); }
  Draft at(const Frame& frame) { return {network, *frame.origin}; }
  const ResolvedNode& node(const Site& site) const { return source.nodes[site.node]; }

  /// Of a site at an activity.
  const Activity& activity(const Site& site) const;

  const ResolvedModel& source;
  Network network;
  Remarks remarks;
  PoolMap pools;
  Translator translator;
  Shape shape;
  Origin caseOrigin;
  Table<NodeIndex, Origin> origins;
  Table<ScopeIndex, Origin> scopeOrigins;

  Table<FlowIndex, Wanted> wanted;
  Table<NodeIndex, Mailbox> mailboxes;
  Table<ScopeIndex, bool> restarts;  ///< The processes that one case may start more than once.
  std::map<NodeIndex, StationPools> stations;
  Expression processed;  ///< The token has left a station, so a full buffer blocks it instead of turning it away.
  std::map<NodeIndex, Expression> undoable;  ///< How often a case has completed an activity that can be compensated.
  std::map<const Role*, Expression> unitCounts;  ///< How many units each role with a range got.

  bool usesPriorities = false;
  bool hasBatches = false;
  OptionalExpression caseTokens;
  std::optional<Losses> losses;

  std::deque<Frame> frames;
  Table<ScopeIndex, Frame*> processes;
  std::deque<Visit> pending;
  std::vector<std::pair<NodeIndex, BlockIndex>> visits;           ///< The node is reached if the block is.
  std::vector<BlockIndex> paths;                                  ///< Where `forEach` paths begin.
  std::vector<std::pair<FlowIndex, AttributeIndex>> namedInTurn;  ///< Paths whose member is a guess.
};

}  // namespace dpmn::pn
