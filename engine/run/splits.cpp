#include "engine/run/control.h"
#include "engine/run/work.h"

namespace dpmn::run {
namespace {

bool isOpenTo(Run& run, Token& token, const Flow& flow) {
  return !flow.condition || holds(*flow.condition, run, &token);
}

/// A default flow with a weight is an ordinary branch where there are no conditions for it to be the default of.
bool isFallback(const Node& node, const Flow& flow) {
  return flow.isDefault && (node.conditional || !flow.probability);
}

Flow* defaultFlow(Node& node) {
  for (Flow& flow : node) {
    if (flow.isDefault) return &flow;
  }
  return nullptr;
}

/// Null if all weights are 0. A flow without one has 1.
Flow* chooseByWeight(Run& run, Token& token, const std::vector<Flow*>& flows) {
  double total = 0;
  double place = token.node->random->uniform();
  Flow* chosen = nullptr;
  for (Flow* flow : flows) {
    if (replacesChoice(flow->probability ? drawWeight(*flow->probability, run, &token) : 1, total, place))
      chosen = flow;
  }
  return chosen;
}

Flow* lastResort(Run& run, Token& token) {
  Node& node = *token.node;
  if (Flow* flow = defaultFlow(node)) return flow;
  if (!node.source->drawIfNone) return nullptr;
  run.openFlows.clear();
  for (Flow& flow : node) run.openFlows.push_back(&flow);
  return chooseByWeight(run, token, run.openFlows);
}

Flow* chooseExclusive(Run& run, Token& token) {
  Node& node = *token.node;
  std::vector<Flow*>& open = run.openFlows;
  open.clear();
  for (Flow& flow : node) {
    if (isFallback(node, flow) || !isOpenTo(run, token, flow)) continue;
    if (!flow.probability && open.empty()) return &flow;
    open.push_back(&flow);
  }
  if (Flow* flow = chooseByWeight(run, token, open)) return flow;
  for (Flow* flow : open) {
    if (flow->condition) return flow;
  }
  return lastResort(run, token);
}

void chooseEach(Run& run, Token& token) {
  Node& node = *token.node;
  run.openFlows.clear();
  for (Flow& flow : node) {
    if (isFallback(node, flow) || !isOpenTo(run, token, flow)) continue;
    run.openFlows.push_back(&flow);
    if (!flow.probability || node.random->uniform() < drawWeight(*flow.probability, run, &token)) {
      run.chosenFlows.push_back(&flow);
    }
  }
  if (!run.chosenFlows.empty()) return;
  Flow* flow = defaultFlow(node);
  if (!flow && node.routing == Routing::Inclusive) {
    flow = run.openFlows.empty() ? lastResort(run, token) : chooseByWeight(run, token, run.openFlows);
  }
  if (flow) run.chosenFlows.push_back(flow);
}

bool fork(Run& run, Token& token) {
  std::vector<Flow*>& flows = run.chosenFlows;
  if (flows.size() == 1) return follow(run, token, *flows[0]);
  // Not std::shuffle, whose results differ between standard libraries.
  for (std::size_t left = flows.size(); run.model.shufflesBranches && left > 1; --left) {
    std::swap(flows[left - 1],
              flows[static_cast<std::size_t>(token.node->random->uniform() * static_cast<double>(left))]);
  }
  for (Flow* flow : flows) {
    Token& branch = flow == flows.back() ? token : duplicate(run, token);
    if (token.units && &branch != &token) handOver(token, branch, flow);
    if (follow(run, branch, *flow)) makeReady(run, branch, State::Arriving);
  }
  return false;
}

/// A path is an instance of its own, so that it has its own attributes and its joins wait only for its own tokens.
void startPath(Run& run, Token& token, Flow& flow, Pool* pool) {
  Token& leader = spawn(run, *token.instance, *flow.target);
  leader.flow = &flow;
  Instance& path = openChild(run, leader, State::Leading);
  if (!run.unsetAttributes.empty()) copyAttributes(run, path, path.values);
  if (pool) {
    Unit& unit = takeUnit(run, *pool, leader);
    unit.role = noRole;
    relist(run, unit);
    updateMeter(run, unit);
    const AttributeIndex attribute = flow.source->forEach->attribute;
    const ObjectIndex object = unit.group->source.object;
    if (attribute) path.values[attribute.value] = object ? object.value : unit.number + 1;
  }
  Token& first = spawn(run, path, *flow.target);
  first.flow = &flow;
  first.processed = token.processed;
  handOver(token, first, nullptr);
  flow.delay ? travel(run, first) : makeReady(run, first, State::Arriving);
}

}  // namespace

[[gnu::noinline]] bool split(Run& run, Token& token) {
  Node& node = *token.node;
  run.chosenFlows.clear();
  switch (node.routing) {
    case Routing::Race: startRace(run, token); return false;
    case Routing::Exclusive:
      if (Flow* flow = chooseExclusive(run, token)) return follow(run, token, *flow);
      break;
    case Routing::All:
      for (Flow& flow : node) run.chosenFlows.push_back(&flow);
      break;
    case Routing::Each:
    case Routing::Inclusive: chooseEach(run, token); break;
    default: break;
  }
  if (!run.chosenFlows.empty()) return fork(run, token);
  if (node.routing == Routing::Exclusive || node.routing == Routing::Inclusive) {
    withdraw(run, token);
    token.state = State::Stuck;
  } else {
    token.instance->owner->reachedEnd = true;
    retire(run, token);
  }
  return false;
}

void startPaths(Run& run, Token& token, Flow& flow) {
  const PoolIndex index = flow.source->forEach->pool;
  Pool* pool = index ? &run.pools[index.value] : nullptr;
  if (pool && pool->endless) {
    failRun(run, "run-time-error", *flow.source,
            "flow '" + flow.source->id + "' starts a path for each unit of the unlimited pool '" +
                run.model.pools[index].name + "'; give the pool a size");
  }
  for (std::uint64_t left = pool ? pool->free : drawCount(*flow.copies, run, &token); left > 0; --left) {
    startPath(run, token, flow, pool);
  }
  retire(run, token);
}

}  // namespace dpmn::run
