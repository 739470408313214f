#include "model/network/lowering/tasks.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/network/algebra.h"
#include "model/network/lowering/boundaries.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/scopes.h"
#include "model/network/lowering/waiting.h"

namespace dpmn::pn {
namespace {

class Execution {
 public:
  Execution(Lowering& lowering, const Site& site, const OptionalExpression& loopCounter, const TaskExits& exits)
      : lowering_(lowering),
        draft_(lowering.at(site)),
        node_(lowering.node(site)),
        activity_(lowering.activity(site)),
        exits_(exits),
        arriving_(site),
        queued_{site.frame, site.node, withoutStations(site.holding)},
        context_{node_.id, {}, loopCounter} {
    for (const Role& role : activity_.roles) fill(role);
    for (Held& held : queued_.holding) held.pinned = false;
    addStation();
    working_ = queued_;
    working_.holding.insert(working_.holding.end(), taken_.begin(), taken_.end());
    remarkOnNeeds();
  }

  BlockIndex entry() { return admit(activity_.content ? withContent() : withWork()); }

 private:
  std::vector<Need> needs() const {
    std::vector<Need> all;
    all.reserve(taken_.size());
    for (const Held& held : taken_) all.push_back(held.need);
    return all;
  }

  OptionalExpression onlyMember(const Role& role) const {
    if (role.pools.size() != 1) return std::nullopt;
    const ResolvedPool& pool = lowering_.source.pools[role.pools.front()];
    if (!pool.individual || pool.groups.size() != 1) return std::nullopt;
    return number(pool.groups.front().object.value);
  }

  /// From the units that the token brings, or else by a need.
  void fill(const Role& role) {
    Context::Filled& filled = context_.roles.emplace_back();
    filled = {number(static_cast<double>(role.max == unlimited ? role.min : role.max)), onlyMember(role)};
    std::optional<Need> need = lowering_.pools.needOf(role);
    if (!need) {
      if (role.pools.size() > 1) remark("It can draw on an unlimited pool, so the view takes no unit of the others.");
      return;
    }
    const auto brought = std::ranges::find_if(queued_.holding, [&](const Held& held) {
      return meets(held.need, need->pools) && std::ranges::find(used_, &held - queued_.holding.data()) == used_.end();
    });
    if (brought != queued_.holding.end()) {
      used_.push_back(brought - queued_.holding.begin());
      if (brought->need.min != need->min || brought->need.max != need->max) {
        remark("It works with the units that are handed on to it, adding only what it lacks of the least it needs.");
      }
      if (brought->need.min >= need->min) {
        filled = {brought->filled.count, brought->filled.member ? brought->filled.member : filled.member};
        return;
      }
      filled.count = number(static_cast<double>(need->min));
      need->min = need->max = need->min - brought->need.min;
    } else if (need->min == need->max) {
      filled.count = number(static_cast<double>(need->min));
    } else {
      Expression& count = lowering_.unitCounts.try_emplace(&role, draft_.own("Units")).first->second;
      counting_.push_back(assignment(count, reference(Op::Count, static_cast<std::uint32_t>(taken_.size()))));
      filled.count = count;
    }
    taken_.push_back({Held::Kind::Kept, *need, filled});
  }

  void addStation() {
    const auto [servers, places] = stationPools(lowering_, arriving_.node);
    if (places && !taken_.empty()) remark("While it lacks resources, its idle servers count as places in its buffer.");
    if (servers) taken_.push_back({Held::Kind::Station, {{servers}}});
    if (places) queued_.holding.push_back({Held::Kind::Station, {{places}}});
    places_ = places;
  }

  void remark(std::string text) { lowering_.remarks.approximate(node_.id, std::move(text)); }

  void remarkOnNeeds() {
    const bool hasChoice = std::ranges::any_of(taken_, [](const Held& held) { return held.need.pools.size() > 1; });
    if (activity_.selection == Selection::LongestIdle && hasChoice) {
      remark("It takes units from the first pool that has them free, not those that have been idle longest.");
    }
    if (resourceSets(lowering_.network, needs()).size() > maxResourceSets) {
      lowering_.remarks.unsupported(
          node_.id, fmt::format("Its roles can be filled in more than {} ways; not all are kept.", maxResourceSets));
    }
    if (activity_.batching) lowering_.remarks.unsupported(node_.id, "Its tasks run one by one, not in batches.");
    if (activity_.preempt != Preemption::None) {
      lowering_.remarks.unsupported(node_.id, "It waits for work of lower priority instead of preempting it.");
    }
  }

  /// Turns a task away, or blocks it, if there is no room for it.
  BlockIndex admit(BlockIndex next) {
    const BlockIndex rejected = releaseDownTo(lowering_, arriving_, pathUnits(arriving_.holding), exits_.rejected);
    const Holding brought = withoutStations(arriving_.holding);
    if (places_ && holdsStation(arriving_.holding)) {
      const auto isHere = [&](const Held& held) { return meets(held.need, {places_}); };
      if (std::ranges::any_of(arriving_.holding, isHere)) {
        return releaseDownTo(lowering_, arriving_, queued_.holding, next);
      }
      next = draft_.seize({{{places_}}}, releaseDownTo(lowering_, arriving_, brought, next));
    } else if (places_) {
      const Expression blocks = lowering_.shape.nodes[arriving_.node].afterStation ? lowering_.processed : truth(false);
      const Expression hasRoom = either(above(reference(Op::Available, places_.value), number(0)), blocks);
      next = oneByOne(draft_.branch(hasRoom, draft_.seize({{{places_}}}, next), rejected));
    } else {
      next = releaseDownTo(lowering_, arriving_, brought, next);
    }
    if (activity_.queueCapacity == unlimited || taken_.empty()) return next;
    const Expression waiting = reference(Op::QueueLength, arriving_.node.value);
    std::vector<Expression> startsAtOnce = {equal(waiting, number(0))};
    for (const Held& held : taken_) {
      std::vector<Expression> free = {number(0)};
      for (const PoolIndex pool : held.need.pools) free.push_back(reference(Op::Available, pool.value));
      startsAtOnce.push_back(atLeast(chained(plus, free), number(static_cast<double>(held.need.min))));
    }
    const Expression places = number(static_cast<double>(activity_.queueCapacity));
    return oneByOne(draft_.branch(activity_.queueCapacity == 0 ? chained(both, startsAtOnce) : below(waiting, places),
                                  next, rejected));
  }

  /// Of tokens that come together, each has to find the one before it started or queued.
  BlockIndex oneByOne(BlockIndex test) const {
    const bool comeTogether = lowering_.hasBatches || overlapsAt(lowering_, arriving_);
    return comeTogether ? draft_.delay(number(0), test) : test;
  }

  Statements onStart() const {
    return joined(joined(counting_, queued_.frame->onStart),
                  lowering_.translator.statements(activity_.onStart, context_));
  }

  /// Makes a service or seize wait for this task's needs.
  void addQueue(BlockIndex index) {
    const std::vector<Outcome> guards = interruptions(lowering_, queued_);
    OptionalExpression patience;
    if (activity_.waitingTimeout) patience = lowering_.translator.time(*activity_.waitingTimeout, {node_.id});
    if (OptionalExpression timeout = timeLeftInQueue(lowering_, guards, patience)) {
      const BlockIndex gaveUp =
          patience ? releaseDownTo(lowering_, queued_, pathUnits(queued_.holding), exits_.timedOut) : BlockIndex();
      draft_.timeOut(index, std::move(*timeout), check(lowering_, draft_, guards, gaveUp));
    }
    if (hasCondition(guards)) {
      remark("If it is cancelled while it waits for resources, it leaves only when its turn comes.");
    }
    Block& block = lowering_.network.blocks[index];
    block.needs = needs();
    block.missesRejected = places_ || activity_.queueCapacity != unlimited;
    block.onStart = onStart();
    if (activity_.priority)
      block.priority = lowering_.translator.value(*activity_.priority, {node_.id, {}, context_.loopCounter});
  }

  /// Takes the units, or only runs `onStart` if none are needed.
  BlockIndex acquire(BlockIndex next) {
    if (taken_.empty()) return draft_.assign(onStart(), next);
    const BlockIndex seize = draft_.seize({}, next);
    lowering_.network.blocks[seize].reports = Reports::Waiting;
    addQueue(seize);
    return seize;
  }

  /// From the end of the work, with the units in `site`.
  BlockIndex finish(const Site& site, const Statements& action) {
    Holding kept = site.holding;
    std::erase_if(kept, [&](const Held& held) { return !isWanted(held, exits_.wanted); });
    for (const Held& held : kept) {
      for (const PoolIndex pool : held.need.pools) lowering_.network.pools[pool].held = true;
    }
    const BlockIndex leave = releaseDownTo(lowering_, site, kept, send(lowering_, site, exits_.done(kept)));
    return riskMishaps(lowering_, site, draft_.assign(action, leave));
  }

  Statements action() const {
    Statements statements = lowering_.translator.statements(node_.action, context_);
    if (activity_.station) statements.push_back(assignment(lowering_.processed, truth(true)));
    if (activity_.compensationHandler) statements.push_back(increase(lowering_.undoable.at(arriving_.node), 1));
    return statements;
  }

  BlockIndex withContent() {
    Site inside = queued_;
    const bool forks = lowering_.shape.scopes[activity_.content].concurrent || !taken_.empty();
    inside.holding = forks ? borrowed(queued_.holding) : pathUnits(queued_.holding);
    std::vector<PoolIndex> pools;
    for (const Held& held : taken_) pools.insert(pools.end(), held.need.pools.begin(), held.need.pools.end());
    Site lending = inside;
    for (const Held& held : taken_) lending.holding.push_back({Held::Kind::Borrowed, held.need, held.filled});
    const BlockIndex content = runContent(lowering_, lending, pools, finish(inside, action()));
    if (!pools.empty() && lowering_.shape.scopes[activity_.content].concurrent) {
      remark("Tasks in it that run side by side do not take turns with the resources that it holds.");
    }
    const Site brought = std::exchange(queued_, inside);
    return releaseEarly(lowering_, brought, inside.holding, acquire(content));
  }

  BlockIndex withWork() {
    const bool keeps = std::ranges::any_of(taken_, [&](const Held& held) { return isWanted(held, exits_.wanted); });
    const bool cancellable =
        std::ranges::any_of(queued_.frame->guards, [](const Guard& guard) { return guard.cue.condition.has_value(); });
    const bool isService = !taken_.empty() && !keeps && !cancellable;
    const Site& site = isService ? queued_ : working_;
    remarkOnShifts(isService);
    const std::vector<Outcome> guards = interruptions(lowering_, site);
    const bool alwaysCompletes = guards.empty() && std::ranges::none_of(site.frame->mishaps, [&](const Mishap& mishap) {
                                   return lowering_.source.nodes[mishap.catcher.event].interrupting;
                                 });
    const BlockIndex done = finish(site, alwaysCompletes ? Statements{} : action());
    const BlockIndex work = isService ? asService(guards, done) : asDelay(guards, done, alwaysCompletes);
    if (isService) draft_.main(work, alwaysCompletes ? Reports::Activity : Reports::Waiting);
    if (alwaysCompletes) lowering_.network.blocks[work].onExit = action();
    return isService ? work : acquire(cancellable && !taken_.empty() ? check(lowering_, draft_, guards, work) : work);
  }

  void remarkOnShifts(bool isService) {
    const auto pauses = [&](const Held& held) { return lowering_.pools.pauses(held.need); };
    if (std::ranges::any_of(isService ? queued_.holding : working_.holding, pauses)) {
      remark("Work with units that are held across blocks goes on when their shift ends.");
    }
    if (isService && !queued_.frame->guards.empty() && std::ranges::any_of(taken_, pauses)) {
      remark("If its timer runs out while the work is paused off duty, it is interrupted only after work resumes.");
    }
  }

  BlockIndex asService(const std::vector<Outcome>& guards, BlockIndex done) {
    const BlockIndex service = draft_.add(BlockKind::Service, "Service", check(lowering_, draft_, guards, done));
    addQueue(service);
    Context context = context_;
    for (Context::Filled& role : context.roles) {
      for (const Statement& count : counting_) {
        if (role.count.op == Op::Attribute && role.count.index == count.target.index) role.count = count.value;
      }
    }
    const auto cut = [&](const Expression& time) {
      return timeLeft(guards, lowering_.translator.time(time, context)).value();
    };
    Block& block = lowering_.network.blocks[service];
    block.duration = cut(activity_.duration);
    for (const PoolDuration& special : activity_.durations) {
      const std::vector<PoolIndex>& parts = lowering_.pools.partsOf(special.pool);
      if (!meets(block.needs.front(), parts)) remarkOnDurations();
      for (const PoolIndex part : parts) {
        if (meets(block.needs.front(), {part})) block.durations.push_back({part, cut(special.duration)});
      }
    }
    return service;
  }

  BlockIndex asDelay(const std::vector<Outcome>& guards, BlockIndex done, bool alwaysCompletes) {
    const bool hasOneChoice = !activity_.roles.empty() && activity_.roles.front().pools.size() == 1;
    const Expression* duration = &activity_.duration;
    for (const PoolDuration& special : activity_.durations) {
      if (special.pool == activity_.roles.front().pools.front()) duration = &special.duration;
      if (!hasOneChoice) remarkOnDurations();
    }
    Reports reports = taken_.empty() ? Reports::Activity : Reports::Work;
    if (!alwaysCompletes) reports = taken_.empty() && !hasCondition(guards) ? Reports::Waiting : Reports::Nothing;
    return race(lowering_, draft_, guards, lowering_.translator.time(*duration, context_), done, reports);
  }

  void remarkOnDurations() { remark("Its duration does not follow the pool that serves it."); }

  Lowering& lowering_;
  const Draft draft_;
  const ResolvedNode& node_;
  const Activity& activity_;
  const TaskExits& exits_;
  const Site arriving_;
  Site queued_;
  Site working_;
  Context context_;
  Holding taken_;                     ///< What it waits for.
  std::vector<std::ptrdiff_t> used_;  ///< Positions in the holding of the units that fill a role.
  Statements counting_;               ///< Record how many units each range got.
  PoolIndex places_;
};

}  // namespace

BlockIndex execute(Lowering& lowering, const Site& site, const OptionalExpression& loopCounter,
                   const TaskExits& exits) {
  return Execution(lowering, site, loopCounter, exits).entry();
}

}  // namespace dpmn::pn
