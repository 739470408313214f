#include "model/network/lowering/account.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "model/elements.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/traits.h"

namespace dpmn::pn {
namespace {

bool hasCosts(const ResolvedModel& source) {
  const auto nodeCosts = [](const ResolvedNode& node) {
    return (node.fixedCost && node.fixedCost->constant() != 0.0) || (node.activity && node.activity->costPerHour != 0);
  };
  const auto poolCosts = [](const ResolvedPool& pool) {
    return pool.costPerUse != 0 ||
           std::ranges::any_of(pool.groups, [](const UnitGroup& one) { return one.costPerHour != 0; });
  };
  return std::ranges::any_of(source.nodes, nodeCosts) || std::ranges::any_of(source.pools, poolCosts);
}

void remarkOnProcess(const ResolvedModel& source, Remarks& remarks) {
  if (hasCosts(source)) remarks.approximate(source.name, "Costs are left out. They change no time or count.");
  if (source.nextMoment > 0) {
    remarks.approximate(source.name, "What is scheduled at once happens at once, without the delay of nextMoment.");
  }
  const auto forks = [&](const ResolvedNode& node) { return !takesAtMostOneFlow(source, node); };
  if (source.shufflesBranches && std::ranges::any_of(source.nodes, forks)) {
    remarks.approximate(source.name, "Tokens leave a split in the written order, not in a random one.");
  }
  if (source.firstCountedCase > 1 || source.lastCountedCase != unlimited) {
    remarks.approximate(source.name, "The figures count all cases, without trimStart and trimEnd.");
  }
  for (const NodeIndex index : source.nodes.indices()) {
    const ResolvedNode& node = source.nodes[index];
    if (startsProcess(source, index) && !node.arrivals && node.wait.condition) {
      remarks.unsupported(source.name,
                          fmt::format("No case is started by the condition of {}.", describe(node.id, node.name)));
    }
  }
}

}  // namespace

void openAccount(const Model& model, Lowering& lowering) {
  const ResolvedModel& source = lowering.source;
  FidelityReport& report = lowering.network.fidelity;
  const std::vector<bool> reachedBlock = reachedBlocks(lowering.network);
  Table<NodeIndex, bool> reached(source.nodes.size());
  for (const auto& [node, block] : lowering.visits) reached[node] = reached[node] || reachedBlock[block.value];

  std::unordered_set<std::string_view> leftOut;
  const auto add = [&](const ResolvedElement& element, std::string_view kind, bool isReached) {
    FidelityEntry entry = {element.id, element.name, std::string(kind), element.where, {}, {}};
    if (!isReached) {
      entry.remarks.push_back({Fidelity::Exact, "No token can reach it, so it is left out."});
      leftOut.insert(element.id);
    }
    report.add(std::move(entry));
  };
  add({source.name, {}, source.where}, "process", true);
  for (const ResolvedScope& scope : source.scopes) {
    if (!scope.owner) add(scope, "process", true);
  }
  for (const ResolvedPool& pool : source.pools) add({pool.name, {}, pool.where}, "pool", true);
  for (const NodeIndex index : source.nodes.indices()) {
    add(source.nodes[index], dpmn::name(model.nodes[source.nodes[index].original].kind), reached[index]);
  }
  for (const ResolvedFlow& flow : source.flows) add(flow, "sequence flow", reached[flow.source]);
  for (const Flow& flow : model.messageFlows) {
    add({flow.id, flow.name, flow.where}, "message flow", true);
    report.became(flow.id, "part of the blocks of its sender and its receiver");
  }
  remarkOnProcess(source, lowering.remarks);
  for (const auto& [element, remark] : lowering.remarks.all()) {
    if (!leftOut.contains(element)) report.amend(element, remark.fidelity, remark.text);
  }
}

void closeAccount(Network& network) {
  FidelityReport& report = network.fidelity;
  report.became(network.element, "a network through which objects of type " + network.flowingObject + " flow");
  for (const Block& block : network.blocks) {
    report.became(block.element, fmt::format("{} {}", name(block.kind), block.name));
    for (const Link* link : linksFrom(block)) {
      if (link->flow.empty()) continue;
      report.became(link->flow, fmt::format("link from {} to {}", block.name, network.blocks[link->target].name));
    }
  }
  const auto has = [&](const auto& test) { return std::ranges::any_of(network.blocks, test); };
  if (has([](const Block& block) { return block.priority.has_value(); }) &&
      has([](const Block& block) { return block.kind == BlockKind::Hold; })) {
    report.amend(network.element, Fidelity::Approximate,
                 "A task that comes from a hold at the very moment when units are freed may find them given to a "
                 "task of lower priority.");
  }
  for (const Pool& pool : network.pools) {
    report.became(pool.element, "pool " + pool.name);
    if (pool.held && !pool.ofStation) {
      report.amend(pool.element, Fidelity::Exact,
                   "Its units stay seized between activities, so the share in use is utilization plus reserved.");
    }
  }
}

}  // namespace dpmn::pn
