#include "model/network/lowering/messages.h"

#include <algorithm>
#include <set>
#include <utility>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/scopes.h"
#include "model/network/lowering/waiting.h"
#include "model/reach.h"

namespace dpmn::pn {
namespace {

bool listens(const ResolvedModel& source, NodeIndex receiver) {
  const Wait& wait = source.nodes[receiver].wait;
  return !startsProcess(source, receiver) && !wait.duration && !wait.date && !wait.condition && !wait.probability;
}

/// A message goes to its own case if one case can be in the scopes of both its sender and its receiver.
void findMailboxes(Lowering& lowering, const Graph& starts) {
  const ResolvedModel& source = lowering.source;
  for (const ResolvedNode& node : source.nodes) lowering.mailboxes.add({!node.wait.signal, {}, {}, {}});
  if (std::ranges::all_of(source.nodes, [](const ResolvedNode& node) { return node.messageReceivers.empty(); })) return;
  std::set<std::size_t> exogenous;
  for (const NodeIndex start : sourcesOf(source)) exogenous.insert(source.nodes[start].scope.value);
  Graph origins(source.scopes.size());
  for (const std::size_t origin : exogenous) {
    for (const std::size_t scope : flowOrder(starts, {origin})) origins[scope].push_back(origin);
  }
  for (const ResolvedNode& sender : source.nodes) {
    const std::vector<std::size_t>& from = origins[sender.scope.value];
    for (const NodeIndex receiver : sender.messageReceivers) {
      const std::vector<std::size_t>& to = origins[source.nodes[receiver].scope.value];
      if (!from.empty() && std::ranges::find_first_of(from, to) == from.end())
        lowering.mailboxes[receiver].byCase = false;
    }
  }
}

bool mayRunTwice(const Lowering& lowering, NodeIndex index) {
  const ResolvedNode& node = lowering.source.nodes[index];
  return lowering.shape.nodes[index].repeats || lowering.shape.nodes[index].overlaps ||
         (node.activity && node.activity->loop != LoopType::None) ||
         lowering.source.scopes[node.scope].type == SubProcessType::Event;
}

Expression messagesFor(Lowering& lowering, NodeIndex receiver) {
  Mailbox& mailbox = lowering.mailboxes[receiver];
  const Draft draft = lowering.at(receiver);
  if (!mailbox.messages) mailbox.messages = mailbox.byCase ? draft.shared("Messages") : draft.global("Messages");
  return *mailbox.messages;
}

Expression signalsFor(Lowering& lowering, NodeIndex receiver) {
  Mailbox& mailbox = lowering.mailboxes[receiver];
  if (!mailbox.signals) mailbox.signals = lowering.at(receiver).global("Signals");
  return *mailbox.signals;
}

Cue timerCue(Lowering& lowering, NodeIndex event, const Expression& moment, const Expression& occurs) {
  Cue cue;
  cue.due = lowering.at(event).remember("Due", choose(occurs, moment, never(lowering)), cue.arm);
  return cue;
}

std::vector<Cue> conditionCues(Lowering& lowering, const ResolvedNode& node, const Expression& condition) {
  Cue cue;
  cue.condition = condition;
  for (const Op op : {Op::Time, Op::Draw, Op::QueueLength, Op::Available}) {
    if (!contains(*cue.condition, op)) continue;
    lowering.remarks.unsupported(node.id,
                                 "Its condition reads the clock, a queue or a pool, or draws. The view can wait only "
                                 "for variables and attributes, so the event never occurs.");
    return {};
  }
  return {cue};
}

}  // namespace

bool planMail(Lowering& lowering) {
  const ResolvedModel& source = lowering.source;
  Graph starts(source.scopes.size());
  std::vector<std::size_t> timesStarted(source.scopes.size());
  std::vector<std::size_t> restarted;
  bool startsWithinCase = false;
  for (const NodeIndex index : source.nodes.indices()) {
    const ResolvedNode& node = source.nodes[index];
    const auto start = [&](ScopeIndex scope) {
      starts[node.scope.value].push_back(scope.value);
      if (++timesStarted[scope.value] > 1 || mayRunTwice(lowering, index)) restarted.push_back(scope.value);
    };
    if (node.activity && node.activity->content) start(node.activity->content);
    for (const NodeIndex receiver : receiversOf(node)) {
      if (!startsProcess(source, receiver)) continue;
      start(source.nodes[receiver].scope);
      startsWithinCase = true;
    }
  }
  const std::vector<bool> restarts = reachable(starts, restarted);
  lowering.restarts.assign(restarts.begin(), restarts.end());

  findMailboxes(lowering, starts);
  return startsWithinCase;
}

OptionalExpression listenersOf(Lowering& lowering, NodeIndex event) {
  const ResolvedNode& node = lowering.source.nodes[event];
  Mailbox& mailbox = lowering.mailboxes[event];
  if (!node.wait.message || mailbox.byCase || node.kind == NodeKind::CatchEvent || node.activity) return std::nullopt;
  if (!mailbox.listeners) mailbox.listeners = lowering.at(event).global("Listeners");
  return mailbox.listeners;
}

BlockIndex send(Lowering& lowering, const Site& site, BlockIndex next) {
  const ResolvedNode& node = lowering.node(site);
  Statements statements;
  std::vector<BlockIndex> targets = {next};
  for (const NodeIndex receiver : receiversOf(node)) {
    if (!startsProcess(lowering.source, receiver)) continue;
    statements.push_back(increase(lowering.caseTokens.value(), 1));
    targets.push_back(startProcess(lowering, receiver));
  }
  for (const NodeIndex receiver : node.messageReceivers) {
    if (!listens(lowering.source, receiver)) continue;
    const Expression messages = messagesFor(lowering, receiver);
    const OptionalExpression listeners = listenersOf(lowering, receiver);
    statements.push_back(listeners ? when(below(messages, *listeners), {increase(messages, 1)})
                                   : increase(messages, 1));
  }
  for (const NodeIndex receiver : node.signalReceivers) {
    if (listens(lowering.source, receiver)) statements.push_back(increase(signalsFor(lowering, receiver), 1));
  }
  const Draft draft = lowering.at(site);
  return draft.assign(std::move(statements), draft.split(targets));
}

std::vector<Cue> cuesOf(Lowering& lowering, NodeIndex event, bool contested, const Expression& occurs) {
  const ResolvedNode& node = lowering.source.nodes[event];
  const Wait& wait = node.wait;
  if (wait.duration) {
    return {timerCue(lowering, event, plus(now(), lowering.translator.time(*wait.duration, {node.id})), occurs)};
  }
  if (wait.date) return {timerCue(lowering, event, number(*wait.date), occurs)};
  if (wait.condition)
    return conditionCues(lowering, node, both(occurs, lowering.translator.value(*wait.condition, {node.id})));
  std::vector<Cue> cues;
  if (wait.probability) return cues;
  if (wait.message) {
    const Expression messages = messagesFor(lowering, event);
    Cue& cue = cues.emplace_back();
    cue.condition = above(messages, number(0));
    cue.consume = {increase(messages, -1)};
    cue.contested = contested || !lowering.mailboxes[event].byCase;
  }
  if (wait.signal) {
    const Expression signals = signalsFor(lowering, event);
    Cue& cue = cues.emplace_back();
    cue.condition = above(signals, lowering.at(event).remember("SignalsBefore", signals, cue.arm));
  }
  return cues;
}

BlockIndex awaitCue(Lowering& lowering, const Site& site, BlockIndex next) {
  const ResolvedNode& node = lowering.node(site);
  if (node.wait.duration) {
    return pause(lowering, site, lowering.translator.time(*node.wait.duration, {node.id}), next);
  }
  std::vector<Outcome> outcomes;
  for (Cue& cue : cuesOf(lowering, site.node, overlapsAt(lowering, site), truth(true))) {
    outcomes.push_back({std::move(cue), next});
  }
  if (outcomes.empty() && !node.wait.condition) return next;
  return await(lowering, site, std::move(outcomes));
}

}  // namespace dpmn::pn
