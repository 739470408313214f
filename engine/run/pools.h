#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <vector>

#include "engine/run/open_hours.h"
#include "engine/run/random.h"
#include "engine/run/region.h"
#include "engine/run/token.h"
#include "model/resolved.h"

// The resources of a run, and the queues that wait for them.

namespace dpmn::run {

struct Group;
struct Pool;
struct Source;
struct Term;

/// The role of a unit that a token holds but does not work with.
constexpr std::uint32_t noRole = NodeIndex::none;

/// Where a unit goes back to: a sub-process or `forEach` path lends its units to the tasks within it.
struct Loan {
  Token* lender = nullptr;
  double* workMeter = nullptr;
  std::uint32_t role = noRole;
};

struct InPool;

/// One resource unit. With `maxParallel` it is one of the unit's seats, each of which serves one task.
struct Unit : Link<InPool> {
  double* meter = nullptr;  ///< The total to which its time has been going since `since`.
  double since = 0;
  double* workMeter = nullptr;  ///< The total for its holder's activity.
  Group* group = nullptr;
  Pool* pool = nullptr;
  Token* holder = nullptr;
  Unit* nextHeld = nullptr;
  double idleSince = 0;
  std::uint32_t role = noRole;
  std::uint32_t number = 0;
  Unit* nextSeat = nullptr;  ///< In a ring; none if the unit has one seat.

  double share = 1;          ///< The part of the unit's time that this seat accounts for.
  std::uint32_t claims = 0;  ///< Of a station's slot: the outputs that have yet to leave it.
  bool listed = false;       ///< In its pool's free list.
  bool failed = false;
  bool offered = false;  ///< Its holder is being tried as a victim of preemption.
  bool kept = false;     ///< A flow with `keep` has carried it since its last activity.
  std::vector<Loan> loans;
};

/// A calendar, and the units that follow it.
struct Shift {
  OpenHours hours;
  bool open = false;
  std::vector<Group*> groups = {};
  std::vector<Source*> sources = {};  ///< Those whose recurrence asks whether it is open.
};

/// Unit-time by what it was spent on.
struct Meters {
  double idle = 0;
  double reserved = 0;
  double blocked = 0;
  double outOfOrder = 0;
  double offDuty = 0;
  double useCost = 0;  ///< Money, unlike the rest.
};

/// Units that are alike, with their statistics.
struct Group {
  Meters meters;
  std::vector<double> work;  ///< For each of `Pool::activities`.
  Pool* pool = nullptr;
  const Shift* shift = nullptr;
  UnitGroup source;
  std::vector<Unit*> units;

  bool onDuty() const { return !shift || shift->open; }
};

/// A resource pool. The slots of a station and an activity's own hourly cost are pools too, which no user sees.
struct Pool {
  explicit Pool(Region& memory) : queues(&memory), groups(&memory) {}

  Chain<Unit, InPool> freeUnits;  ///< The longest idle first.
  std::uint64_t free = 0;
  std::pmr::vector<Queue*> queues;  ///< Those that draw on it.
  /// Its units are free whenever nobody holds them: no calendar, failure, second seat or loan.
  bool plain = true;
  bool endless = false;  ///< Units are made as they are needed.
  bool bookOffDuty = false;
  bool finishesWork = false;
  std::uint32_t seats = 1;
  double costPerUse = 0;
  Term* timeToFailure = nullptr;
  Term* timeToRepair = nullptr;
  Station* station = nullptr;
  PoolIndex index;
  std::pmr::vector<Group> groups;
  std::vector<Node*> activities;
  std::deque<Unit> units;

  // Scratch space for matching roles to pools.
  std::uint64_t unmatched = 0;
  std::uint64_t preemptable = 0;
  bool visited = false;
};

/// One pool that can fill a role.
struct Choice {
  Pool* pool = nullptr;
  std::uint32_t position = 0;  ///< In `Node::columns`.
  std::uint64_t matched = 0;
};

/// What a task still needs for one role.
struct Need {
  std::uint64_t min = 1;
  std::uint64_t max = 1;
  std::uint32_t role = 0;
  std::vector<Choice> choices;
};

/// A fixed number of units of one pool.
struct Take {
  Pool* pool = nullptr;
  std::uint32_t count = 0;
  std::uint16_t role = 0;
  std::uint16_t position = 0;  ///< In `Node::columns`.
};

constexpr std::size_t inlineChoices = 4;

/// Waiting tasks in the order of service.
class TaskLine {
 public:
  /// Without ranks the order is that of joining.
  bool ranked = false;

  bool empty() const { return size_ == 0; }
  Token& front() const { return ranked ? *heap_.front() : line_.front(); }

  void add(Token& task) {
    ++size_;
    ranked ? addRanked(task) : line_.pushBack(task);
  }

  void remove(Token& task) {
    --size_;
    ranked ? removeRanked(task) : unlink<InLine>(task);
  }

  void clear();

 private:
  void addRanked(Token& task);
  void removeRanked(Token& task);
  void sift(Token& task, std::size_t place);

  std::uint32_t size_ = 0;
  Line line_;
  std::vector<Token*> heap_;
};

/// By priority, then by the longer wait.
inline bool servedBefore(const Token& a, const Token& b) {
  return a.priority > b.priority || (a.priority == b.priority && a.order < b.order);
}

/// The tasks of all activities that need the same. If its first cannot start, none can, so a freed unit wakes a few
/// queues however many activities use its pool.
struct Queue {
  TaskLine tasks;
  bool candidate = false;  ///< Its first task may be able to start.
  Preemption preempt = Preemption::None;
  /// If its needs leave no choice and are few, they are also here, where they are quicker to test and to fill.
  std::uint8_t takeCount = 0;
  std::array<Take, inlineChoices> takes{};
  std::vector<Need> needs;
  bool sharesUnits = false;  ///< One of its pools has `maxParallel`.
  bool overlapping = false;  ///< Two roles draw on one pool.
  Selection selection = Selection::Preferred;
  std::vector<std::uint64_t> held;  ///< In a variant: the units, by role, that its tasks bring along.
  std::vector<Queue*> variants;
};

/// The room at a processing node.
struct Station {
  Pool* slots = nullptr;
  std::uint64_t room = unlimited;  ///< Capacity and buffer together.
  std::uint64_t present = 0;       ///< Objects that are on their way, waiting, in work or blocked.
  Line blocked;
};

}  // namespace dpmn::run
