#include "model/network/lowering/attributes.h"

#include <algorithm>

#include "model/network/algebra.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/walks.h"

namespace dpmn::pn {
namespace {

void countAttributes(const Expression& expression, std::vector<int>& counts) {
  forEachLeaf(expression, [&](const Expression& leaf) {
    if (leaf.op == Op::Attribute) ++counts[leaf.index];
  });
}

void dropAssignments(Statements& statements, const std::vector<int>& reads) {
  for (Statement& statement : statements) {
    dropAssignments(statement.then, reads);
    dropAssignments(statement.otherwise, reads);
  }
  std::erase_if(statements, [&](const Statement& statement) {
    if (statement.kind == Statement::Kind::If) return statement.then.empty() && statement.otherwise.empty();
    return statement.target.op == Op::Attribute && reads[statement.target.index] == 0;
  });
}

}  // namespace

std::vector<AttributeIndex> shareAttributes(Network& network, const std::vector<BlockIndex>& paths) {
  if (std::ranges::all_of(network.attributes, [](const Attribute& one) { return one.element.empty(); })) return {};
  const Graph graph = graphOf(network);
  std::vector<std::size_t> pathStarts;
  pathStarts.reserve(paths.size());
  for (const BlockIndex start : paths) pathStarts.push_back(start.value);
  std::ranges::sort(pathStarts);
  std::vector<std::size_t> forks = blocksOfKind(network, BlockKind::Split);
  std::erase_if(forks, [&](std::size_t split) { return std::ranges::binary_search(pathStarts, graph[split].back()); });
  const std::vector<bool> forked = reachable(graph, forks);
  const std::vector<bool> onPath = reachable(graph, pathStarts);
  std::vector<bool> setOnPath(network.attributes.size());
  for (const BlockIndex index : network.blocks.indices()) {
    forEachAssignment(network.blocks[index], [&](const Statement& statement) {
      if (statement.target.op != Op::Attribute) return;
      Attribute& attribute = network.attributes[AttributeIndex(statement.target.index)];
      if (forked[index.value] && !attribute.element.empty()) attribute.shared = true;
      if (onPath[index.value] && !attribute.element.empty()) setOnPath[statement.target.index] = true;
    });
  }
  std::vector<AttributeIndex> torn;
  for (const AttributeIndex index : network.attributes.indices()) {
    if (setOnPath[index.value] && network.attributes[index].shared) torn.push_back(index);
  }
  return torn;
}

void dropUnreadAttributes(Network& network) {
  std::vector<int> reads(network.attributes.size());
  const std::vector<bool> reached = reachedBlocks(network);
  for (const BlockIndex index : network.blocks.indices()) {
    Block& block = network.blocks[index];
    if (!reached[index.value]) block = {};
    forEachExpression(block, [&](const Expression& expression) { countAttributes(expression, reads); });
    // Neither setting an attribute nor counting it up is a use of it.
    forEachAssignment(block, [&](const Statement& statement) {
      if (statement.target.op != Op::Attribute) return;
      --reads[statement.target.index];
      forEachLeaf(statement.value, [&](const Expression& leaf) {
        if (leaf.op == Op::Attribute && leaf.index == statement.target.index) --reads[leaf.index];
      });
    });
  }
  for (Block& block : network.blocks) {
    for (Statements* statements : {&block.onEnter, &block.onStart, &block.onExit}) dropAssignments(*statements, reads);
  }
  Table<AttributeIndex, Attribute> kept;
  std::vector<std::uint32_t> newIndex(reads.size());
  for (const AttributeIndex index : network.attributes.indices()) {
    if (reads[index.value] > 0) newIndex[index.value] = kept.add(std::move(network.attributes[index])).value;
  }
  network.attributes = std::move(kept);
  changeLeaves(network, [&](Expression& leaf) {
    if (leaf.op == Op::Attribute) leaf.index = newIndex[leaf.index];
  });
}

}  // namespace dpmn::pn
