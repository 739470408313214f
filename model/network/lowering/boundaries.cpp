#include "model/network/lowering/boundaries.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/routing.h"
#include "model/network/lowering/waiting.h"

namespace dpmn::pn {
namespace {

/// A copy of the token waits for the event until the frame has ended, and sends a further copy to `target` each time.
void addWatcher(Lowering& lowering, Frame& frame, const Catcher& catcher, const std::vector<Cue>& cues) {
  const NodeIndex event = catcher.event;
  const BlockIndex target = catcher.target;
  const ResolvedNode& node = lowering.source.nodes[event];
  const Draft draft = lowering.at(event);
  const BlockIndex begin = draft.junction();
  BlockIndex occur = draft.split({begin, target});
  if (node.wait.duration && node.wait.maxCount != unlimited) {
    const Expression count = node.wait.maxCount > 1 ? draft.own("Count") : number(1);
    if (!count.constant()) frame.setup.push_back(assignment(count, number(1)));
    const BlockIndex again = count.constant() ? target : draft.assign({increase(count, 1)}, occur);
    occur = draft.branch(below(count, number(static_cast<double>(node.wait.maxCount))), again, target);
  } else if (!node.wait.duration && (node.wait.date || node.wait.condition)) {
    occur = target;
    if (node.wait.condition) lowering.remarks.approximate(node.id, "It occurs at most once in each execution.");
  }
  if (node.wait.fromStart) lowering.remarks.approximate(node.id, "Its timer runs from enqueueing, not from the start.");

  Cue end;
  end.condition = hasEnded(lowering, frame);
  std::vector<Outcome> outcomes = {{end, draft.discard()}};
  Statements arm;
  for (const Cue& cue : cues) {
    outcomes.push_back({cue, draft.assign(catcher.count, occur)});
    arm = joined(std::move(arm), cue.arm);
  }
  draft.connect(begin, draft.assign(std::move(arm), race(lowering, draft, std::move(outcomes), std::nullopt, {})));
  frame.watchers.push_back(begin);
}

void addGuard(Lowering& lowering, Frame& frame, NodeIndex event, Cue cue, BlockIndex target) {
  if (lowering.source.nodes[event].wait.fromStart && cue.due && !cue.arm.empty()) {
    frame.setup.push_back(assignment(*cue.due, never(lowering)));
    frame.onStart.push_back(when(atLeast(*cue.due, never(lowering)), cue.arm));
  } else {
    frame.setup = joined(std::move(frame.setup), cue.arm);
  }
  frame.guards.push_back({std::move(cue), {&frame, target}});
}

Catcher boundaryCatcher(Lowering& lowering, const Site& owner, NodeIndex event) {
  if (lowering.source.nodes[event].interrupting) {
    return {event, enterFrom(lowering, *owner.frame, owner.node, event, owner.holding)};
  }
  const Site site = {owner.frame, event, borrowed(owner.holding)};
  return {event, enter(lowering, site), countTokens(lowering, site, number(1))};
}

/// `leave` gives the way to the target of one that interrupts.
template <class Leave>
BlockIndex risk(const Lowering& lowering, const Draft& draft, const std::vector<Mishap>& mishaps, const Leave& leave,
                BlockIndex next) {
  std::vector<Choice> drawn;
  std::vector<Odds> odds;
  double rest = 1;
  for (const auto& [catcher, occurs] : mishaps) {
    if (!lowering.source.nodes[catcher.event].interrupting) continue;
    if (occurs.op == Op::Draw) {
      odds.push_back({std::min(rest, occurs.operands.front().number), leave(catcher.target)});
      rest -= odds.back().weight;
    } else {
      drawn.push_back({occurs, leave(catcher.target)});
    }
  }
  odds.push_back({rest, next});
  next = draft.branch(std::move(drawn), draft.branchByOdds(std::move(odds)));
  for (const auto& [catcher, occurs] : mishaps) {
    if (lowering.source.nodes[catcher.event].interrupting) continue;
    next = draft.branch(occurs, draft.assign(catcher.count, draft.split({next, catcher.target})), next);
  }
  return next;
}

}  // namespace

void addEvent(Lowering& lowering, Frame& frame, const Catcher& catcher, const Expression& occurs) {
  frame.catchers.push_back(catcher);
  if (const OptionalExpression listeners = listenersOf(lowering, catcher.event)) {
    frame.setup.push_back(increase(*listeners, 1));
    frame.cleanup.push_back(increase(*listeners, -1));
  }
  const bool interrupts = lowering.source.nodes[catcher.event].interrupting;
  const std::vector<Cue> cues = cuesOf(lowering, catcher.event, interrupts || frame.overlaps, occurs);
  if (!interrupts && !cues.empty()) return addWatcher(lowering, frame, catcher, cues);
  for (const Cue& cue : cues) addGuard(lowering, frame, catcher.event, cue, catcher.target);
}

void addBoundaryEvents(Lowering& lowering, Frame& frame) {
  const std::vector<NodeIndex>& events = lowering.activity(frame.owner).boundaryEvents;
  const Draft draft = lowering.at(frame);
  // Interrupting events exclude each other, so one draw serves them all. Only a timer needs it before the work ends.
  const bool drawsFirst = std::ranges::any_of(events, [&](NodeIndex event) {
    const ResolvedNode& node = lowering.source.nodes[event];
    return node.interrupting && node.wait.probability &&
           (node.wait.duration || node.wait.date || node.wait.condition || !node.wait.probability->constant());
  });
  const Expression lot = drawsFirst ? draft.remember("Lot", drawShare(), frame.setup) : number(0);
  Expression taken = number(0);

  for (const NodeIndex event : events) {
    const ResolvedNode& node = lowering.source.nodes[event];
    const Catcher catcher = boundaryCatcher(lowering, frame.owner, event);
    Expression occurs = truth(true);
    if (node.wait.probability) {
      Expression probability = lowering.translator.value(*node.wait.probability, {node.id});
      probability = draft.remember("Chance", std::move(probability), frame.setup);
      const bool sharesLot = node.interrupting && drawsFirst;
      occurs = sharesLot ? both(atLeast(lot, taken), below(lot, plus(taken, probability)))
                         : draw(Distribution::Chance, {probability});
      if (sharesLot) taken = draft.remember("Chances", plus(taken, probability), frame.setup);
      if (!node.wait.duration && !node.wait.date && !node.wait.condition) {
        frame.mishaps.push_back({catcher, occurs});
      } else if (!sharesLot) {
        occurs = lowering.at(event).remember("Occurs", occurs, frame.setup);
      }
    }
    addEvent(lowering, frame, catcher, occurs);
  }
  // A loop takes its chance once, after the last pass.
  if (lowering.activity(frame.owner).loop == LoopType::None) return;
  frame.after = risk(lowering, draft, std::exchange(frame.mishaps, {}), std::identity(), frame.after);
}

BlockIndex riskMishaps(Lowering& lowering, const Site& site, BlockIndex next) {
  if (site.frame->mishaps.empty()) return next;
  const auto leave = [&](BlockIndex target) { return escape(lowering, site, {site.frame, target}); };
  return risk(lowering, lowering.at(site), site.frame->mishaps, leave, next);
}

}  // namespace dpmn::pn
