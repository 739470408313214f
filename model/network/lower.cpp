#include "model/network/lower.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <unordered_map>

#include "model/network/algebra.h"
#include "model/network/lowering/account.h"
#include "model/network/lowering/attributes.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/nodes.h"
#include "model/network/lowering/placement.h"
#include "model/network/lowering/sources.h"
#include "model/network/lowering/tidy.h"
#include "model/network/lowering/traits.h"
#include "model/network/lowering/wakers.h"
#include "model/network/lowering/walks.h"
#include "model/scanner.h"

namespace dpmn::pn {
namespace {

/// The label, or else the id unless an editor made that up.
Origin originOf(const ResolvedElement& element, std::string_view kind) {
  constexpr std::ptrdiff_t mostDigits = 3;
  std::string stem = identifier(element.name);
  if (stem.empty() && std::ranges::count_if(element.id, isAsciiDigit) <= mostDigits) {
    stem = identifier(element.id);
  }
  return {element.id, element.name, stem.empty() ? identifier(kind) : stem};
}

Network emptyView(const ResolvedModel& source) {
  Network network;
  network.element = source.name;
  network.scenario = source.scenario;
  network.timeUnit = source.timeUnit;
  network.start = source.start;
  network.runLength = source.runLength;
  network.warmUp = source.warmUp;
  network.replications = source.replications.value_or(1);
  network.seed = source.seed.value_or(1);
  return network;
}

/// Adds the attributes by which the last token of a case knows that it is the last, and how the case went.
void planCases(Lowering& lowering) {
  const ResolvedModel& source = lowering.source;
  const Draft draft(lowering.network, lowering.caseOrigin);
  bool forks = planMail(lowering);
  bool hasHandlers = false;
  for (const ScopeIndex index : source.scopes.indices()) {
    const ResolvedScope& scope = source.scopes[index];
    const ScopeShape& shape = lowering.shape.scopes[index];
    hasHandlers = hasHandlers || scope.type == SubProcessType::Event;
    forks = forks || ((!scope.owner || scope.type == SubProcessType::Event) && shape.concurrent && !shape.balanced);
  }
  if (forks) lowering.caseTokens = draft.shared("Tokens");
  lowering.processed = draft.own("Processed", Type::Boolean);
  for (const NodeIndex index : source.nodes.indices()) {
    const ResolvedNode& node = source.nodes[index];
    lowering.hasBatches = lowering.hasBatches || (node.arrivals && node.arrivals->batchSize);
    if (!node.activity) continue;
    lowering.usesPriorities = lowering.usesPriorities || node.activity->priority;
    if (node.activity->compensationHandler) lowering.undoable[index] = lowering.at(index).shared("Done");
    const bool goesOn = forks || hasHandlers || source.scopes[node.scope].owner;
    if (!lowering.losses && goesOn && losesTasks(*node.activity)) {
      lowering.losses = {draft.shared("Lost", Type::Boolean), draft.shared("ReachedEnd", Type::Boolean)};
    }
  }
}

/// Points each `QueueLength` at the blocks that queue for its node.
void linkQueueLengths(Lowering& lowering) {
  Network& network = lowering.network;
  const std::vector<bool> reached = reachedBlocks(network);
  std::unordered_map<std::string_view, std::vector<BlockIndex>> queues;
  for (const BlockIndex index : network.blocks.indices()) {
    const Block& block = network.blocks[index];
    if (reached[index.value] && !block.needs.empty() && block.reports != Reports::Nothing)
      queues[block.element].push_back(index);
  }
  const auto link = [&](Expression& leaf) {
    if (leaf.op != Op::QueueLength) return;
    std::vector<Expression> terms = {number(0)};
    for (const BlockIndex queue : queues[lowering.source.nodes[NodeIndex(leaf.index)].id]) {
      terms.push_back(reference(Op::QueueLength, queue.value));
    }
    leaf = chained(plus, terms);
  };
  changeLeaves(network, link);
}

void settleAttributes(Lowering& lowering) {
  Network& network = lowering.network;
  for (const AttributeIndex torn : shareAttributes(network, lowering.paths)) {
    network.fidelity.amend(network.element, Fidelity::Approximate,
                           fmt::format("All forEach paths of a case share the attribute '{}', because other tokens "
                                       "of the case have to see it change.",
                                       network.attributes[torn].element));
  }
  dropUnreadAttributes(network);
  for (const auto& [flow, attribute] : lowering.namedInTurn) {
    const std::string& name = lowering.source.attributes[attribute].name;
    if (std::ranges::find(network.attributes, name, &Attribute::element) == network.attributes.end()) continue;
    network.fidelity.amend(lowering.source.flows[flow].id, Fidelity::Approximate,
                           fmt::format("'{}' names the members in turn, which is right only if all of them are free "
                                       "whenever the paths start.",
                                       name));
  }
}

}  // namespace

Lowering::Lowering(const ResolvedModel& model)
    : source(model),
      network(emptyView(model)),
      pools(model, network, remarks),
      translator(model, pools, network, remarks),
      shape(shapeOf(model)),
      caseOrigin{model.name, {}, "Case"},
      processes(model.scopes.size()) {
  origins.reserve(model.nodes.size());
  for (const ResolvedNode& node : model.nodes) origins.add(originOf(node, dpmn::name(node.kind)));
  for (const ResolvedScope& scope : model.scopes) {
    scopeOrigins.add(originOf(scope, "ProcessModel"));
    if (scope.id == model.name) network.name = scopeOrigins.back().stem;
  }
}

const Activity& Lowering::activity(const Site& site) const {
  const std::optional<Activity>& activity = node(site).activity;
  if (!activity) throw std::logic_error("not an activity: " + node(site).id);
  return *activity;
}

Network lower(const Model& model, const ResolvedModel& resolved) {
  // Most blocks of a draft are junctions that tidying drops.
  constexpr std::size_t draftBlocksPerNode = 5;
  Lowering lowering(resolved);
  Network& network = lowering.network;
  network.blocks.reserve(draftBlocksPerNode * resolved.nodes.size());
  findWanted(lowering);
  planCases(lowering);
  for (const NodeIndex node : resolved.nodes.indices()) {
    if (resolved.nodes[node].arrivals) addSource(lowering, node);
  }
  for (; !lowering.pending.empty(); lowering.pending.pop_front()) {
    const Visit& visit = lowering.pending.front();
    lowering.at(visit.site).connect(visit.entry, lowerNode(lowering, visit));
  }
  closeFrames(lowering);
  linkQueueLengths(lowering);
  openAccount(model, lowering);
  settleAttributes(lowering);
  dropIdleBlocks(network);
  grantNames(network);
  findWakers(network);
  place(model, network);
  closeAccount(network);
  return std::move(network);
}

}  // namespace dpmn::pn
