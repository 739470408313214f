#include "model/network/lowering/activities.h"

#include <utility>

#include "model/network/algebra.h"
#include "model/network/lowering/boundaries.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/routing.h"
#include "model/network/lowering/splits.h"
#include "model/network/lowering/tasks.h"
#include "model/network/lowering/traits.h"
#include "model/network/lowering/waiting.h"

namespace dpmn::pn {
namespace {

/// From an activity that has ended.
BlockIndex leaveActivity(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  const OptionalExpression& outputs = lowering.activity(site).outputs;
  if (!outputs || outputs->constant() == 1.0) return depart(lowering, site);
  const Site each = {site.frame, site.node, borrowed(site.holding)};
  const BlockIndex all = fanOut(lowering, each, lowering.translator.count(*outputs, {node.id}), depart(lowering, each));
  const Site leaving = {site.frame, site.node, withoutStations(site.holding)};
  if (holdsStation(site.holding)) {
    lowering.remarks.approximate(node.id, "Its outputs wait for room at the next station without blocking this one.");
  }
  return releaseDownTo(lowering, site, leaving.holding, releaseEarly(lowering, leaving, each.holding, all));
}

/// The exits of a task that is no more than one execution.
TaskExits plainExits(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  const Site bare = {site.frame, site.node, pathUnits(site.holding)};
  TaskExits exits;
  exits.done = [&lowering, site](const Holding& kept) {
    return leaveActivity(lowering, {site.frame, site.node, kept});
  };
  if (losesTasks(lowering.activity(site))) exits.rejected = exits.timedOut = endPath(lowering, bare, Ending::Lost);
  if (const NodeIndex event = lowering.activity(site).timeoutEvent) {
    exits.timedOut = lowering.at(site).assign(countMove(lowering, *site.frame, site.node, event),
                                              enter(lowering, {site.frame, event, bare.holding}));
  }
  for (const FlowIndex flow : node.outgoing) {
    const Wanted& wanted = lowering.wanted[flow];
    exits.wanted.pools.insert(exits.wanted.pools.end(), wanted.pools.begin(), wanted.pools.end());
    exits.wanted.station = exits.wanted.station || (wanted.station && lowering.activity(site).station);
  }
  return exits;
}

/// The executions of an activity within the frame round it.
class Passes {
 public:
  Passes(Lowering& lowering, Frame& frame, const TaskExits& outer)
      : lowering_(lowering),
        draft_(lowering.at(frame)),
        site_{&frame, frame.owner.node, frame.base},
        node_(lowering.node(site_)),
        activity_(lowering.activity(site_)) {
    if (outer.timedOut) exits_.timedOut = escape(lowering, site_, {&frame, outer.timedOut});
    if (outer.rejected) exits_.rejected = escape(lowering, site_, {&frame, outer.rejected});
  }

  BlockIndex entry() {
    switch (activity_.loop) {
      case LoopType::None: return pass(std::nullopt, site_.frame->done);
      case LoopType::InstancesAtOnce: return atOnce();
      default: return inTurn();
    }
  }

 private:
  BlockIndex pass(const OptionalExpression& counter, BlockIndex next) {
    exits_.done = [next](const Holding&) { return next; };
    return execute(lowering_, site_, counter, exits_);
  }

  Expression value(const OptionalExpression& expression, const Expression& counter, bool fallback) const {
    return expression ? lowering_.translator.value(*expression, {node_.id, {}, counter}) : truth(fallback);
  }

  Expression instances(Statements& statements) const {
    return draft_.remember("Instances", lowering_.translator.count(activity_.instances.value(), {node_.id}),
                           statements);
  }

  BlockIndex inTurn() {
    const Expression counter = draft_.own("Passes");
    Statements setup = {assignment(counter, number(0))};
    Expression goesOn = value(activity_.loopCondition, counter, activity_.loopMaximum != unlimited);
    if (activity_.loop == LoopType::InstancesInTurn) {
      goesOn = below(counter, instances(setup));
    } else if (activity_.loopMaximum != unlimited) {
      goesOn = both(below(counter, number(static_cast<double>(activity_.loopMaximum))), std::move(goesOn));
    }
    const BlockIndex done = site_.frame->done;
    const BlockIndex test = draft_.junction();
    const BlockIndex ended = draft_.branch(value(activity_.completionCondition, counter, false), done, test);
    const BlockIndex body = pass(counter, draft_.assign({increase(counter, 1)}, ended));
    draft_.connect(test, draft_.branch(std::move(goesOn), body, done));
    return draft_.assign(std::move(setup), activity_.loop == LoopType::TestAfter ? body : test);
  }

  BlockIndex atOnce() {
    Frame& frame = *site_.frame;
    const Expression counter = draft_.shared("Ended");
    Statements setup = {assignment(counter, number(0))};
    const Expression count = instances(setup);
    const BlockIndex enough =
        activity_.completionCondition ? escape(lowering_, site_, {&frame, frame.after}) : frame.done;
    const BlockIndex ended =
        draft_.decide({increase(counter, 1)}, value(activity_.completionCondition, counter, false), enough, frame.done);
    const BlockIndex all = draft_.assign(countTokens(lowering_, site_, minus(count, number(1))),
                                         draft_.multiply(count, pass(counter, ended)));
    return draft_.assign(std::move(setup), draft_.branch(below(count, number(1)), frame.done, all));
  }

  Lowering& lowering_;
  const Draft draft_;
  const Site site_;
  const ResolvedNode& node_;
  const Activity& activity_;
  TaskExits exits_;
};

/// The wait for a receive task's message.
BlockIndex receive(Lowering& lowering, const Site& site, bool cued, BlockIndex next) {
  return cued ? next : awaitCue(lowering, site, next);
}

BlockIndex lowerFramed(Lowering& lowering, const Visit& visit) {
  const Activity& activity = lowering.activity(visit.site);
  const bool atOnce = activity.loop == LoopType::InstancesAtOnce;
  Site owner = visit.site;
  owner.holding = atOnce ? borrowed(owner.holding) : pathUnits(owner.holding);
  const TaskExits exits = plainExits(lowering, owner);
  if (!exits.wanted.pools.empty() || exits.wanted.station) {
    lowering.remarks.approximate(lowering.node(owner).id,
                                 "With a loop or a boundary event, it frees its units and its station when it ends.");
  }
  Frame& frame = openFrame(lowering, owner, {}, exits.done(owner.holding));
  addBoundaryEvents(lowering, frame);
  ScopeShape shape;
  shape.concurrent = frame.multiplies = atOnce;
  shape.balanced = false;
  shape.throws = activity.completionCondition || activity.timeoutEvent || losesTasks(activity) ||
                 (activity.content && !lowering.shape.scopes[activity.content].uncaught.empty());
  settleFrame(lowering, frame, shape);
  const BlockIndex first =
      receive(lowering, {&frame, owner.node, frame.base}, visit.cued, Passes(lowering, frame, exits).entry());
  return releaseEarly(lowering, visit.site, owner.holding, beginFrame(lowering, frame, first));
}

}  // namespace

BlockIndex lowerActivity(Lowering& lowering, const Visit& visit) {
  const Site& site = visit.site;
  const ResolvedNode& node = lowering.node(site);
  const Activity& activity = lowering.activity(site);
  if (activity.completionCondition && !activity.instances) {
    lowering.remarks.unsupported(node.id, "Its completion condition is left out, so all its activities run.");
  }
  if (holdsStation(site.holding) && (activity.delay || (node.wait.message && !visit.cued))) {
    const Site off = {site.frame, site.node, withoutStations(site.holding)};
    return releaseDownTo(lowering, site, off.holding, enter(lowering, off, visit.cued));
  }
  BlockIndex next;
  if (activity.loop != LoopType::None || !activity.boundaryEvents.empty()) {
    next = lowerFramed(lowering, visit);
  } else {
    next = receive(lowering, site, visit.cued, execute(lowering, site, std::nullopt, plainExits(lowering, site)));
  }
  if (activity.delay) next = pause(lowering, site, lowering.translator.time(*activity.delay, {node.id}), next);
  return lowering.at(site).assign(lowering.translator.statements(node.onEnter, {node.id}), next);
}

}  // namespace dpmn::pn
