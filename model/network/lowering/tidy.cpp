#include "model/network/lowering/tidy.h"

#include <algorithm>

#include "model/network/algebra.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/walks.h"

namespace dpmn::pn {
namespace {

template <class Visit>
void forEachLink(Block& block, const Visit& visit) {
  for (Link& exit : block.exits) visit(exit);
  if (block.timeout) visit(block.timeoutExit);
}

bool isIdle(const Block& block) {
  return block.kind == BlockKind::Assign && block.label.empty() && block.onEnter.empty() && block.exits.size() == 1;
}

/// Leads the link past blocks that do nothing. A loop of nothing but such blocks keeps one of them.
void bypass(Network& network, Link& link, std::vector<bool>& onPath) {
  std::vector<Link*> path = {&link};
  while (isIdle(network.blocks[path.back()->target]) && !onPath[path.back()->target.value]) {
    onPath[path.back()->target.value] = true;
    path.push_back(&network.blocks[path.back()->target].exits.front());
  }
  for (const Link* step : path) onPath[step->target.value] = false;
  for (std::size_t i = path.size() - 1; i-- > 0;) {
    path[i]->target = path[i + 1]->target;
    path[i]->input = path[i + 1]->input;
    if (path[i]->flow.empty()) path[i]->flow = path[i + 1]->flow;
  }
}

/// Takes over the identity of an assign, if that has one.
void inherit(Block& block, const Block& assign) {
  if (assign.label.empty()) return;
  block.name = assign.name;
  block.label = assign.label;
  block.element = assign.element;
  block.reports = assign.reports;
}

/// Moves the statements of an assign into the block after it, if only the assign leads there.
void foldForwards(Network& network, Block& assign, const std::vector<std::size_t>& inflows) {
  Block& next = network.blocks[assign.exits.front().target];
  if (&next == &assign || inflows[assign.exits.front().target.value] != 1 || next.kind == BlockKind::Join) return;
  const bool isPlain = next.kind == BlockKind::Sink || next.kind == BlockKind::Assign;
  if (!assign.label.empty() && (!next.label.empty() || !isPlain || next.element != assign.element)) return;
  next.onEnter = joined(std::move(assign.onEnter), next.onEnter);
  inherit(next, assign);
  assign.onEnter.clear();
  assign.label.clear();
}

/// Moves the statements of an assign into the source before it, if only that leads there.
void foldIntoSource(Network& network, Block& source, const std::vector<std::size_t>& inflows) {
  for (BlockIndex index = source.exits.front().target; inflows[index.value] == 1 && source.label.empty();) {
    Block& assign = network.blocks[index];
    if (assign.kind != BlockKind::Assign) return;
    source.onEnter = joined(std::move(source.onEnter), assign.onEnter);
    inherit(source, assign);
    assign.onEnter.clear();
    assign.label.clear();
    index = assign.exits.front().target;
  }
}

std::vector<std::size_t> bypassAll(Network& network) {
  std::vector<bool> onPath(network.blocks.size());
  for (Block& block : network.blocks) forEachLink(block, [&](Link& link) { bypass(network, link, onPath); });
  return flowOrder(graphOf(network), blocksOfKind(network, BlockKind::Source));
}

}  // namespace

void dropIdleBlocks(Network& network) {
  std::vector<std::size_t> order = bypassAll(network);
  std::vector<std::size_t> inflows(network.blocks.size());
  for (const std::size_t index : order) {
    forEachLink(network.blocks[BlockIndex(index)], [&](const Link& link) { ++inflows[link.target.value]; });
  }
  for (const std::size_t index : order) {
    Block& block = network.blocks[BlockIndex(index)];
    if (block.kind == BlockKind::Source) foldIntoSource(network, block, inflows);
    if (block.kind == BlockKind::Assign) foldForwards(network, block, inflows);
  }
  order = bypassAll(network);
  Table<BlockIndex, Block> kept;
  kept.reserve(order.size());
  std::vector<BlockIndex> newIndex(network.blocks.size());
  for (const std::size_t index : order) newIndex[index] = kept.add(std::move(network.blocks[BlockIndex(index)]));
  network.blocks = std::move(kept);
  for (Block& block : network.blocks)
    forEachLink(block, [&](Link& link) { link.target = newIndex[link.target.value]; });
  changeLeaves(network, [&](Expression& leaf) {
    if (leaf.op == Op::QueueLength) leaf.index = newIndex[leaf.index].value;
  });
}

void grantNames(Network& network) {
  const auto grant = [&](auto& things, std::string_view fallback, const auto& isDue) {
    for (auto& thing : things) {
      if (isDue(thing)) thing.name = network.names.claim(thing.name, fallback);
    }
  };
  for (const bool own : {true, false}) {
    grant(network.blocks, "Block", [own](const Block& block) { return block.label.empty() != own; });
    grant(network.pools, "Pool", [own](const Pool& pool) { return pool.ofStation != own; });
    grant(network.variables, "variable", [own](const Variable& variable) { return variable.element.empty() != own; });
    grant(network.attributes, "attribute", [own](const Attribute& one) { return one.element.empty() != own; });
  }
  for (Pool& pool : network.pools) {
    for (std::string& member : pool.members) member = network.names.claim(member, "Member");
  }
  grant(network.schedules, "Schedule", [](const Schedule&) { return true; });
  network.flowingObject = network.names.claim(network.flowingObject, "WorkItem");
  network.name = network.names.claim(network.name, "ProcessModel");
  changeLeaves(network, [&](Expression& leaf) {
    if (leaf.op == Op::Attribute) leaf.text = network.attributes[AttributeIndex(leaf.index)].name;
    if (leaf.op == Op::Variable) leaf.text = network.variables[VariableIndex(leaf.index)].name;
    if (leaf.op == Op::Available) leaf.text = network.pools[PoolIndex(leaf.index)].name;
    if (leaf.op == Op::QueueLength) leaf.text = network.blocks[BlockIndex(leaf.index)].name;
  });
}

}  // namespace dpmn::pn
