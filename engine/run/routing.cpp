#include "engine/run/control.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

Flow& drawFlow(Node& node) {
  const double point = node.random->uniform();
  Flow* chosen = node.begin();
  for (const Flow* flow = node.begin(); flow + 1 < node.end(); ++flow) chosen += point >= flow->threshold;
  return *chosen;
}

bool depart(Run& run, Token& token) {
  Node& node = *token.node;
  if (node.routing == Routing::Single) return follow(run, token, *node.firstFlow);
  if (node.routing == Routing::Weighted) return follow(run, token, drawFlow(node));
  return split(run, token);
}

[[gnu::noinline]] bool arriveElsewhere(Run& run, Token& token) {
  Node& node = *token.node;
  if (node.extras->onEnter && node.source->kind != NodeKind::StartEvent) evaluate(*node.extras->onEnter, run, &token);
  switch (node.entry) {
    case Entry::Activity: beginActivity(run, token); return false;
    case Entry::Event: return reachEvent(run, token);
    case Entry::InclusiveJoin: joinInclusive(run, token); return false;
    case Entry::ParallelJoin:
      if (!joinParallel(run, token)) return false;
      break;
    default: break;
  }
  if (node.hasEffects) applyEffects(run, token);
  return true;
}

bool arrive(Run& run, Token& token) {
  const Entry entry = token.node->entry;
  if (entry == Entry::PlainTask) {
    enqueue(run, token);
    return false;
  }
  if (entry == Entry::PlainEnd) {
    countEvent(run, token);
    countEnd(run, token);
    retire(run, token);
    return false;
  }
  countStep(run, *token.node);
  if (entry == Entry::PlainEvent) countEvent(run, token);
  return entry == Entry::PlainEvent || entry == Entry::PlainGateway || arriveElsewhere(run, token);
}

[[gnu::noinline]] bool followSlowly(Run& run, Token& token, Flow& flow) {
  if (token.units) carryAlong(run, token, flow);
  if (flow.direct) return true;
  if (flow.source->forEach) {
    startPaths(run, token, flow);
    return false;
  }
  // An object sets out only when it is sure of room.
  Station* station = flow.target->station;
  if (station && token.processed && !admit(run, token, *station)) {
    block(token, *station, State::BlockedAtExit);
  } else {
    travel(run, token);
  }
  return false;
}

}  // namespace

bool follow(Run& run, Token& token, Flow& flow) {
  token.flow = &flow;
  token.node = flow.target;
  if (run.observer) run.observer->flowTaken(run.now, caseNumber(token), flow.index);
  if (run.hasInclusiveJoins) touch(run, *token.instance);
  return (flow.direct && !token.units) || followSlowly(run, token, flow);
}

void travel(Run& run, Token& token) {
  leaveBerth(run, token);
  schedule(run, token, State::Travelling, run.now + drawTime(*token.flow->delay, run, &token));
}

void advance(Run& run, Token& token) {
  while (depart(run, token) && arrive(run, token)) {
  }
}

void enter(Run& run, Token& token) {
  if (arrive(run, token)) advance(run, token);
}

}  // namespace dpmn::run
