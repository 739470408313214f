#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

/// The best catcher among those offered: one that names the code comes before one that takes any.
struct Catcher {
  const EventDefinition& thrown;
  Node* node = nullptr;
  bool exact = false;

  void offer(Node& candidate) {
    for (const EventDefinition& caught : candidate.source->definitions) {
      if (caught.trigger != thrown.trigger || exact) continue;
      exact = caught.reference == thrown.reference;
      // An error without a code is caught by whatever catches errors.
      if (exact || (!node && (caught.reference.empty() || thrown.reference.empty()))) node = &candidate;
    }
  }
};

/// Hands an error, escalation or cancellation to the nearest event that catches it. Returns whether there was one.
bool propagate(Run& run, Instance& from, const EventDefinition& thrown) {
  const Node* within = nullptr;
  for (Instance* instance = &from;; instance = instance->host->instance) {
    // An event sub-process does not catch what it throws itself.
    const bool fromHandler =
        within && within->extras->content && within->extras->content->source->type == SubProcessType::Event;
    if (instance->scope && !fromHandler && instance->watchers) {
      Catcher catcher{thrown};
      for (Node* start : instance->scope->eventStarts) catcher.offer(*start);
      if (catcher.node) {
        startEventSubProcess(run, *instance, *catcher.node);
        return true;
      }
    }
    Token* host = instance->host;
    if (!host) return false;
    within = host->node;
    if (host->purpose == Purpose::Part || (host->state != State::Hosting && host->state != State::Multiplying))
      continue;
    Catcher catcher{thrown};
    for (const NodeIndex event : host->node->source->activity->boundaryEvents) catcher.offer(run.nodes[event]);
    if (catcher.node) {
      raiseBoundaryEvent(run, *host, *catcher.node);
      return true;
    }
  }
}

/// Ends all that runs in an instance, the token included, so that the instance completes.
void terminate(Run& run, Instance& instance, Token& token) {
  Token& last = token.instance == &instance ? token : spawn(run, instance, *token.node);
  cancelTokens(run, instance, &last);
  retire(run, last);
}

Instance& enclosingProcess(Instance& instance) {
  Instance* found = &instance;
  while (found->host) found = found->host->instance;
  return *found;
}

bool throws(const ResolvedNode& node) { return node.kind == NodeKind::ThrowEvent || node.kind == NodeKind::EndEvent; }

}  // namespace

bool reachEvent(Run& run, Token& token) {
  const ResolvedNode& source = *token.node->source;
  const bool wonRace = token.triggered;
  token.triggered = false;
  if (source.kind == NodeKind::CatchEvent && !wonRace) {
    leaveBerth(run, token);
    if (await(run, token)) return false;
  }
  const bool intermediate = source.kind == NodeKind::CatchEvent || source.kind == NodeKind::ThrowEvent;
  if (!intermediate || wonRace || source.linkTarget || !token.flow || token.flow->delay) return occur(run, token);
  schedule(run, token, State::Occurring, run.now + run.model.nextMoment);
  return false;
}

void countEvent(Run& run, Token& token) {
  token.node->count += token.counted;
  if (run.observer) run.observer->eventOccurred(run.now, caseNumber(token), token.node->index);
}

void countEnd(Run& run, Token& token) {
  Case& owner = *token.instance->owner;
  owner.reachedEnd = true;
  if (token.counted) token.node->cycleTime.add(run.now - owner.began);
}

[[gnu::noinline]] void applyEffects(Run& run, Token& token) {
  Node& node = *token.node;
  Extras& extras = *node.extras;
  for (const auto& [attribute, value] : extras.attributes)
    token.instance->values[attribute] = evaluate(*value, run, &token);
  if (extras.onEnter && node.source->kind == NodeKind::StartEvent) evaluate(*extras.onEnter, run, &token);
  if (extras.fixedCost) extras.cost += evaluate(*extras.fixedCost, run, &token);
  if (node.action) evaluate(*node.action, run, &token);
  sendMessagesAndSignals(run, token);
}

bool occur(Run& run, Token& token) {
  Node& node = *token.node;
  countEvent(run, token);
  if (node.source->kind == NodeKind::EndEvent) countEnd(run, token);
  if (node.hasEffects) applyEffects(run, token);
  if (!throws(*node.source)) return true;
  for (const EventDefinition& thrown : node.source->definitions) {
    if (thrown.trigger == Trigger::Cancel) cancelTokens(run, *token.instance, &token);
  }
  return !compensateNext(run, token) && throwResult(run, token);
}

bool throwResult(Run& run, Token& token) {
  const ResolvedNode& source = *token.node->source;
  if (source.linkTarget) {
    token.node = &run.nodes[source.linkTarget];
    token.flow = nullptr;
    makeReady(run, token, State::Arriving);
    return false;
  }
  for (const EventDefinition& thrown : source.definitions) {
    const Trigger kind = thrown.trigger;
    const bool travels = kind == Trigger::Error || kind == Trigger::Escalation || kind == Trigger::Cancel;
    if (travels) {
      // The catcher may cancel this token, which takes back its turn.
      const std::uint64_t turn = token.turn = ++run.lastOrder;
      const bool caught = propagate(run, *token.instance, thrown);
      if (token.turn != turn) return false;
      token.turn = 0;
      if (caught || kind == Trigger::Escalation) continue;
    }
    if (travels || kind == Trigger::Terminate) {
      terminate(run, kind == Trigger::Error ? enclosingProcess(*token.instance) : enclosingScope(*token.instance),
                token);
      return false;
    }
  }
  return true;
}

void raiseBoundaryEvent(Run& run, Token& host, Node& event) {
  Token& token = spawn(run, *host.instance, event);
  token.processed = host.processed;
  makeReady(run, token, State::Arriving);
  if (!event.source->interrupting) return;
  withdraw(run, host);
  retire(run, host);
}

void startEventSubProcess(Run& run, Instance& instance, Node& start) {
  const Scope& content = run.scopes[start.source->scope];
  if (start.source->interrupting) cancelTokens(run, instance);
  Token& host = spawn(run, instance, run.nodes[content.source->owner]);
  host.planned = static_cast<std::uint32_t>(std::find(content.entries.begin(), content.entries.end(), &start) -
                                            content.entries.begin());
  makeReady(run, host, State::Arriving);
}

}  // namespace dpmn::run
