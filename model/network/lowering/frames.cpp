#include "model/network/lowering/frames.h"

#include <algorithm>

#include "model/network/algebra.h"
#include "model/network/lowering/holdings.h"

namespace dpmn::pn {
namespace {

bool isProcess(const Frame& frame) { return frame.owner.frame == nullptr; }

bool hasHandlers(const Lowering& lowering, const Frame& frame) {
  return !lowering.source.scopes[frame.scope].eventSubProcesses.empty();
}

const std::vector<NodeIndex>& regionsAt(const Lowering& lowering, const Frame& frame, NodeIndex node) {
  static const std::vector<NodeIndex> none;
  return frame.scope && node && lowering.source.nodes[node].scope == frame.scope ? lowering.shape.nodes[node].regions
                                                                                 : none;
}

/// Takes the token off its node, with no more than every token of the frame holds.
BlockIndex abandon(Lowering& lowering, const Site& site, BlockIndex next) {
  if (!site.node) return next;
  return lowering.at(site).assign(countMove(lowering, *site.frame, site.node, {}),
                                  releaseDownTo(lowering, site, site.frame->base, next));
}

BlockIndex leaveFor(Lowering& lowering, Frame& frame, const Route& route) {
  BlockIndex& entry = frame.routeEntries[route.target];
  if (!entry) {
    entry = lowering.at(frame).junction();
    frame.routes.emplace_back(route, entry);
  }
  return entry;
}

/// For the last token out. If the case was in the frame several times, as many tokens go on.
BlockIndex goOn(Lowering& lowering, const Frame& frame, BlockIndex next) {
  const Draft draft = lowering.at(frame);
  if (!frame.entered) return draft.assign(frame.cleanup, next);
  Statements statements = frame.cleanup;
  const Expression count = draft.remember("Instances", *frame.entered, statements);
  statements.push_back(assignment(*frame.entered, number(0)));
  return draft.assign(std::move(statements), draft.multiply(count, next));
}

BlockIndex goOnBy(Lowering& lowering, const Frame& frame, const Route& route) {
  const bool arrived = route.frame == &frame;
  return goOn(lowering, frame, arrived ? route.target : escape(lowering, frame.owner, route));
}

void closeCounted(Lowering& lowering, Frame& frame, const Expression& tokens) {
  const Draft draft = lowering.at(frame);
  BlockIndex exit = goOn(lowering, frame, frame.after);
  if (!frame.routes.empty()) {
    const Expression cause = frame.cause ? *frame.cause : draft.shared("Cause");
    std::vector<Choice> choices;
    for (const auto& [route, entry] : frame.routes) {
      const Expression code = number(static_cast<double>(choices.size() + 1));
      draft.connect(entry, draft.assign({when(equal(cause, number(0)), {assignment(cause, code)})}, frame.done));
      choices.push_back(
          {equal(cause, code), draft.assign({assignment(cause, number(0))}, goOnBy(lowering, frame, route))});
    }
    exit = draft.branch(std::move(choices), exit);
  }
  draft.connect(frame.done, draft.decide({increase(tokens, -1)}, equal(tokens, number(0)), exit, draft.discard()));
}

void closeFrame(Lowering& lowering, Frame& frame) {
  if (frame.tokens && !frame.countsInCase) return closeCounted(lowering, frame, *frame.tokens);
  const Draft draft = lowering.at(frame);
  draft.connect(frame.done, goOn(lowering, frame, frame.after));
  for (const auto& [route, entry] : frame.routes) {
    const Statements flag = frame.cause ? Statements{assignment(*frame.cause, number(1))} : Statements{};
    draft.connect(entry, draft.assign(flag, goOnBy(lowering, frame, route)));
  }
}

}  // namespace

Frame& openFrame(Lowering& lowering, const Site& owner, ScopeIndex scope, BlockIndex after) {
  Frame& frame = lowering.frames.emplace_back();
  frame.owner = owner;
  frame.scope = scope;
  frame.origin = owner.node ? &lowering.origins[owner.node] : &lowering.scopeOrigins[scope];
  frame.base = owner.holding;
  frame.after = after;
  frame.done = lowering.at(frame).junction();
  if (owner.frame != nullptr) {
    frame.overlaps = overlapsAt(lowering, owner);
    frame.guards = owner.frame->guards;
  }
  return frame;
}

void settleFrame(Lowering& lowering, Frame& frame, const ScopeShape& shape) {
  if (!shape.concurrent || (shape.balanced && frame.guards.empty())) return;
  const Draft draft = lowering.at(frame);
  // A deadline reaches every token by itself. Anything else is seen by one, which has to tell the others.
  const bool drains = shape.throws || (shape.hasInclusiveJoin && !frame.guards.empty()) ||
                      std::ranges::any_of(frame.guards, [](const Guard& guard) { return !guard.cue.due; });
  frame.countsInCase = isProcess(frame) && !hasHandlers(lowering, frame) && !(drains && frame.overlaps);
  frame.tokens = frame.countsInCase ? lowering.caseTokens : draft.shared("Tokens");
  if (frame.overlaps && !frame.countsInCase) {
    frame.entered = draft.shared("Entered");
    lowering.remarks.approximate(frame.origin->element,
                                 "If a case is in it several times at once, these instances end together.");
  }
  if (!drains) return;
  frame.cause = draft.shared("Cause");
  Cue cue;
  cue.condition = above(*frame.cause, number(0));
  // Before the frame's own guards, so that a second message is not used up.
  const auto own = std::ranges::find(frame.guards, &frame, [](const Guard& guard) { return guard.route.frame; });
  frame.guards.insert(own, {std::move(cue), {&frame, frame.done, true}});
}

BlockIndex beginFrame(Lowering& lowering, const Frame& frame, BlockIndex first) {
  Statements statements = frame.setup;
  if (frame.tokens && !frame.countsInCase) statements.push_back(increase(*frame.tokens, 1));
  if (frame.entered) statements.push_back(increase(*frame.entered, 1));
  std::vector<BlockIndex> targets = {first};
  targets.insert(targets.end(), frame.watchers.begin(), frame.watchers.end());
  const Draft draft = lowering.at(frame);
  return draft.assign(std::move(statements), draft.split(targets));
}

void closeFrames(Lowering& lowering) {
  // Closing a frame can add routes to those round it, which were opened before it.
  for (auto frame = lowering.frames.rbegin(); frame != lowering.frames.rend(); ++frame) closeFrame(lowering, *frame);
}

Expression hasEnded(Lowering& lowering, Frame& frame) {
  if (!frame.ended) {
    const Draft draft = lowering.at(frame);
    const Expression ends = draft.shared("Ends");
    frame.ended = above(ends, draft.remember("EndsBefore", ends, frame.setup));
    frame.cleanup.push_back(increase(ends, 1));
    if (frame.overlaps) {
      lowering.remarks.approximate(frame.origin->element,
                                   "If a case is in it several times at once, the first instance to end stops the "
                                   "waiting events and frees the resources of all.");
    }
  }
  return *frame.ended;
}

bool overlapsAt(const Lowering& lowering, const Site& site) {
  const Frame& frame = *site.frame;
  return frame.overlaps || frame.multiplies || (frame.scope && site.node && lowering.shape.nodes[site.node].overlaps);
}

void remarkOnOverlap(Lowering& lowering, const Site& site) {
  if (!overlapsAt(lowering, site)) return;
  lowering.remarks.approximate(lowering.node(site).id,
                               "It keeps one count for each case. Tokens of one case that pass it at the same time "
                               "for different instances are not told apart.");
}

Expression onTheWay(Lowering& lowering, Frame& frame, NodeIndex join) {
  OptionalExpression& count = frame.joins[join].onTheWay;
  if (!count) count = lowering.at(join).shared("OnTheWay");
  return *count;
}

Statements countTokens(Lowering& lowering, const Site& site, const Expression& more) {
  Statements statements;
  if (more.constant() == 0.0) return statements;
  if (site.frame->tokens) statements.push_back(increase(*site.frame->tokens, more));
  for (const NodeIndex join : regionsAt(lowering, *site.frame, site.node)) {
    statements.push_back(increase(onTheWay(lowering, *site.frame, join), more));
  }
  return statements;
}

Statements countMove(Lowering& lowering, Frame& frame, NodeIndex from, NodeIndex to) {
  Statements statements;
  const auto count = [&](NodeIndex here, NodeIndex there, double change) {
    for (const NodeIndex join : regionsAt(lowering, frame, here)) {
      if (join == there && change < 0) continue;  // The join itself counts a token off, in one step with its test.
      if (std::ranges::binary_search(regionsAt(lowering, frame, there), join.value, {}, &NodeIndex::value)) continue;
      statements.push_back(increase(onTheWay(lowering, frame, join), change));
    }
  };
  count(to, from, 1);
  count(from, to, -1);
  return statements;
}

BlockIndex escape(Lowering& lowering, const Site& site, const Route& route) {
  const bool arrived = route.staysInside && site.frame == route.frame;
  return abandon(lowering, site, arrived ? route.target : leaveFor(lowering, *site.frame, route));
}

BlockIndex endPath(Lowering& lowering, const Site& site, Ending ending) {
  const Frame& frame = *site.frame;
  const Draft draft = lowering.at(site);
  const bool hasOwnSink = isProcess(frame) && !hasHandlers(lowering, frame) && (!frame.tokens || frame.countsInCase);
  return draft.assign(noteEnding(lowering, ending),
                      abandon(lowering, site, hasOwnSink ? endInCase(lowering, draft, ending) : frame.done));
}

Statements noteEnding(const Lowering& lowering, Ending ending) {
  if (!lowering.losses || ending == Ending::Quiet) return {};
  return {assignment(ending == Ending::Lost ? lowering.losses->lost : lowering.losses->reachedEnd, truth(true))};
}

BlockIndex endInCase(Lowering& lowering, const Draft& draft, Ending ending) {
  const std::string_view purpose = ending == Ending::Lost ? "Lost" : "End";
  const Expression counts = lowering.losses && ending != Ending::Reached
                                ? either(lowering.losses->reachedEnd, negation(lowering.losses->lost))
                                : truth(ending != Ending::Lost);
  if (!lowering.caseTokens) return draft.sink(counts, purpose);
  const BlockIndex sink = draft.sink(both(equal(*lowering.caseTokens, number(0)), counts), purpose);
  lowering.network.blocks[sink].onEnter = {increase(*lowering.caseTokens, -1)};
  return sink;
}

}  // namespace dpmn::pn
