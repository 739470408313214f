#include "model/network/lowering/scopes.h"

#include <algorithm>
#include <span>

#include "model/network/algebra.h"
#include "model/network/lowering/boundaries.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/routing.h"
#include "model/network/lowering/traits.h"

namespace dpmn::pn {
namespace {

/// Calls within calls can multiply a small model beyond any use.
constexpr std::size_t mostVisitsPerNode = 20;
constexpr std::size_t spareVisits = 10'000;
/// Event sub-processes within each other are opened by recursion, however far `Limits::nesting` is raised.
constexpr std::size_t deepestHandler = 200;

Frame& openScope(Lowering& lowering, const Site& owner, ScopeIndex scope, BlockIndex after, bool overlaps,
                 std::size_t handlersAround = 0);

/// One that interrupts takes the place of the frame's content, and any other is one more token in it.
BlockIndex runHandler(Lowering& lowering, Frame& frame, NodeIndex start, std::size_t handlersAround) {
  const ResolvedNode& event = lowering.source.nodes[start];
  const NodeIndex handler = lowering.source.scopes[event.scope].owner;
  const Draft draft = lowering.at(handler);
  const Site owner = event.interrupting ? frame.owner : Site{&frame, {}, borrowed(frame.base)};
  const Statements action = lowering.translator.statements(lowering.source.nodes[handler].action, {event.id});
  const BlockIndex after = draft.assign(action, event.interrupting ? frame.after : frame.done);
  const bool once = event.interrupting || (event.wait.duration && event.wait.maxCount == 1);
  Frame& inner = openScope(lowering, owner, event.scope, after, frame.overlaps || !once, handlersAround + 1);
  BlockIndex entry = beginFrame(lowering, inner, enterFrom(lowering, inner, {}, start, inner.base));
  lowering.visits.emplace_back(handler, entry);
  return entry;
}

Frame& openScope(Lowering& lowering, const Site& owner, ScopeIndex scope, BlockIndex after, bool overlaps,
                 std::size_t handlersAround) {
  Frame& frame = openFrame(lowering, owner, scope, after);
  frame.overlaps = frame.overlaps || overlaps;
  const auto addHandlers = [&](bool interrupting) {
    for (const NodeIndex start : handlerStarts(lowering.source, lowering.source.scopes[scope])) {
      const ResolvedNode& event = lowering.source.nodes[start];
      if (event.interrupting != interrupting) continue;
      if (handlersAround == deepestHandler) {
        lowering.remarks.unsupported(frame.origin->element,
                                     "Event sub-processes nest too deeply here, so those in it never start.");
        return;
      }
      Expression occurs = truth(true);
      if (event.wait.probability) {
        const Expression chance =
            draw(Distribution::Chance, {lowering.translator.value(*event.wait.probability, {event.id})});
        occurs = lowering.at(start).remember("Occurs", chance, frame.setup);
        if (!event.wait.duration)
          lowering.remarks.unsupported(
              frame.origin->element, "An event sub-process in it has a probability but no duration, and never starts.");
      }
      const Statements count = interrupting ? Statements{} : countTokens(lowering, {&frame, {}, {}}, number(1));
      addEvent(lowering, frame, {start, runHandler(lowering, frame, start, handlersAround), count}, occurs);
    }
  };
  // Those that interrupt decide what has to be counted, and the others are then counted in.
  addHandlers(true);
  settleFrame(lowering, frame, lowering.shape.scopes[scope]);
  addHandlers(false);
  return frame;
}

bool canExpand(Lowering& lowering, const Site& site) {
  if (lowering.visits.size() < mostVisitsPerNode * lowering.source.nodes.size() + spareVisits) return true;
  lowering.remarks.unsupported(lowering.node(site).id,
                               "Writing out every call would make the network too large, so it does nothing.");
  return false;
}

const Catcher* findCatcher(const Lowering& lowering, const Frame& frame, const EventDefinition& thrown) {
  for (const bool byCode : {true, false}) {
    for (const Catcher& catcher : frame.catchers) {
      if (catches(lowering.source.nodes[catcher.event], thrown, byCode)) return &catcher;
    }
  }
  return nullptr;
}

/// Leaves the frame as if it had come to its end.
BlockIndex cutShort(Lowering& lowering, const Site& site, Frame& frame) {
  constexpr Ending ending = Ending::Reached;
  const Draft draft = lowering.at(site);
  const BlockIndex after = frame.owner.frame != nullptr ? frame.after : endInCase(lowering, draft, ending);
  return draft.assign(noteEnding(lowering, ending), escape(lowering, site, {&frame, after}));
}

BlockIndex throwOne(Lowering& lowering, const Site& site, const EventDefinition& thrown, BlockIndex next) {
  const Draft draft = lowering.at(site);
  Frame* outermost = nullptr;
  for (Frame* frame = site.frame; frame != nullptr; frame = frame->owner.frame) {
    // What an event sub-process throws is not for those beside it.
    const bool fromHandler =
        outermost != nullptr && outermost->scope && isEventScope(lowering.source, outermost->scope) &&
        lowering.source.nodes[lowering.source.scopes[outermost->scope].owner].scope == frame->scope;
    outermost = frame;
    const Catcher* catcher = fromHandler ? nullptr : findCatcher(lowering, *frame, thrown);
    if (catcher == nullptr) continue;
    if (lowering.source.nodes[catcher->event].interrupting) return escape(lowering, site, {frame, catcher->target});
    return draft.assign(catcher->count, draft.split({next, catcher->target}));
  }
  if (thrown.trigger == Trigger::Escalation) return next;
  return cutShort(lowering, site, thrown.trigger == Trigger::Error && outermost != nullptr ? *outermost : *site.frame);
}

/// Runs the paths from these nodes side by side, in one instance of the scope.
BlockIndex runEntries(Lowering& lowering, const Site& site, ScopeIndex scope, std::span<const NodeIndex> entries,
                      const std::vector<PoolIndex>& heldThroughout, BlockIndex after) {
  const Draft draft = lowering.at(site);
  Frame& frame = openScope(lowering, site, scope, after, false);
  std::vector<BlockIndex> firsts;
  Statements counts = countTokens(lowering, {&frame, {}, {}}, number(static_cast<double>(entries.size() - 1)));
  for (const NodeIndex entry : entries) {
    counts = joined(std::move(counts), countMove(lowering, frame, {}, entry));
    firsts.push_back(enter(lowering, {&frame, entry, frame.base}));
  }
  BlockIndex first = draft.assign(std::move(counts), draft.split(firsts));
  if (!heldThroughout.empty()) {
    const BlockIndex holder = draft.hold(hasEnded(lowering, frame), draft.release(heldThroughout, draft.discard()));
    first = draft.split({holder, first});
  }
  return beginFrame(lowering, frame, first);
}

}  // namespace

BlockIndex startProcess(Lowering& lowering, NodeIndex start) {
  const ScopeIndex scope = lowering.source.nodes[start].scope;
  if (lowering.processes[scope] == nullptr) {
    const BlockIndex after = endInCase(lowering, {lowering.network, lowering.scopeOrigins[scope]}, Ending::Quiet);
    lowering.processes[scope] = &openScope(lowering, {}, scope, after, lowering.restarts[scope]);
  }
  Frame& frame = *lowering.processes[scope];
  return beginFrame(lowering, frame, enterFrom(lowering, frame, {}, start, {}));
}

BlockIndex runContent(Lowering& lowering, const Site& site, const std::vector<PoolIndex>& heldThroughout,
                      BlockIndex after) {
  const Draft draft = lowering.at(site);
  const ScopeIndex content = lowering.activity(site).content;
  const ResolvedScope& scope = lowering.source.scopes[content];
  if (scope.entries.empty() || !canExpand(lowering, site)) return draft.release(heldThroughout, after);
  const bool inTurn = scope.type == SubProcessType::AdHocSequential && scope.entries.size() > 1;
  if (!inTurn) return runEntries(lowering, site, content, scope.entries, heldThroughout, after);
  if (!heldThroughout.empty() || lowering.shape.scopes[content].throws || !scope.eventSubProcesses.empty()) {
    lowering.remarks.approximate(lowering.node(site).id,
                                 "Its resources and events apply to its first part, or to each part on its own.");
  }
  for (std::size_t i = scope.entries.size(); i-- > 0;) {
    after = runEntries(lowering, site, content, {&scope.entries[i], 1},
                       i == 0 ? heldThroughout : std::vector<PoolIndex>(), after);
  }
  return after;
}

BlockIndex raise(Lowering& lowering, const Site& site, BlockIndex next) {
  const ResolvedNode& node = lowering.node(site);
  if (node.kind != NodeKind::ThrowEvent && node.kind != NodeKind::EndEvent) return next;
  if (hasTrigger(node, Trigger::Terminate)) return cutShort(lowering, site, *site.frame);
  for (const EventDefinition& thrown : thrownBy(node)) next = throwOne(lowering, site, thrown, next);
  return next;
}

}  // namespace dpmn::pn
