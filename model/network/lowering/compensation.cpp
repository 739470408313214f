#include "model/network/lowering/compensation.h"

#include <set>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/routing.h"
#include "model/reach.h"

namespace dpmn::pn {
namespace {

/// A sub-process without a handler of its own is compensated through those of its parts.
void collectUndoable(const ResolvedModel& source, NodeIndex whole, std::set<ScopeIndex>& seen,
                     std::vector<NodeIndex>& found) {
  for (std::vector<NodeIndex> open = {whole}; !open.empty();) {
    const NodeIndex node = open.back();
    open.pop_back();
    const std::optional<Activity>& activity = source.nodes[node].activity;
    if (!activity) continue;
    if (activity->compensationHandler) {
      found.push_back(node);
    } else if (activity->content && seen.insert(activity->content).second) {
      const std::vector<NodeIndex>& parts = source.scopes[activity->content].nodes;
      open.insert(open.end(), parts.rbegin(), parts.rend());
    }
  }
}

std::vector<NodeIndex> compensatedBy(const ResolvedModel& source, const ResolvedNode& event) {
  // An event in an event sub-process acts for the scope round it.
  std::vector<ScopeIndex> scopes = {event.scope};
  if (isEventScope(source, event.scope)) scopes.push_back(source.nodes[source.scopes[event.scope].owner].scope);
  std::set<ScopeIndex> seen(scopes.begin(), scopes.end());
  std::vector<NodeIndex> found;
  for (const EventDefinition& thrown : event.definitions) {
    if (thrown.trigger != Trigger::Compensation && thrown.trigger != Trigger::Cancel) continue;
    const bool isAimed = thrown.trigger == Trigger::Compensation && !thrown.reference.empty();
    for (const ScopeIndex scope : scopes) {
      for (const NodeIndex node : source.scopes[scope].nodes) {
        if (!isAimed || source.nodes[node].id == thrown.reference) collectUndoable(source, node, seen, found);
      }
    }
  }
  return found;
}

bool isWithin(const Frame* frame, NodeIndex handler) {
  for (; frame != nullptr; frame = frame->owner.frame) {
    if (frame->handler == handler) return true;
  }
  return false;
}

}  // namespace

BlockIndex compensate(Lowering& lowering, const Site& site, BlockIndex next) {
  const ResolvedNode& event = lowering.node(site);
  const bool throws = event.kind == NodeKind::ThrowEvent || event.kind == NodeKind::EndEvent;
  if (lowering.undoable.empty() || !throws) return next;
  const Draft draft = lowering.at(site);
  const std::vector<NodeIndex> activities = compensatedBy(lowering.source, event);
  for (const NodeIndex activity : activities) {
    const NodeIndex handler = lowering.activity({site.frame, activity, {}}).compensationHandler;
    if (isWithin(site.frame, handler)) continue;
    const BlockIndex test = draft.junction();
    Frame& frame = openFrame(lowering, site, {}, test);
    frame.handler = handler;
    const Expression& done = lowering.undoable.at(activity);
    const BlockIndex undo = draft.assign({increase(done, -1)}, enter(lowering, {&frame, handler, frame.base}));
    draft.connect(test, draft.branch(above(done, number(0)), undo, next));
    next = test;
  }
  if (activities.size() > 1) {
    lowering.remarks.approximate(event.id,
                                 "Handlers run in the reverse of the file's order, not of the order of completion.");
  }
  if (!activities.empty() && hasTrigger(event, Trigger::Cancel) && lowering.shape.scopes[event.scope].concurrent) {
    lowering.remarks.approximate(event.id, "The transaction's other tokens stop only when compensation is over.");
  }
  return next;
}

}  // namespace dpmn::pn
