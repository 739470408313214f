#include "model/network/lowering/wakers.h"

#include <algorithm>

#include "model/network/algebra.h"
#include "model/network/lowering/graph.h"
#include "model/network/lowering/walks.h"

namespace dpmn::pn {

void findWakers(Network& network) {
  Graph variableWriters(network.variables.size());
  Graph attributeWriters(network.attributes.size());
  const auto writersOf = [&](const Expression& leaf) -> std::vector<std::size_t>* {
    if (leaf.op == Op::Variable) return &variableWriters[leaf.index];
    const bool isShared = leaf.op == Op::Attribute && network.attributes[AttributeIndex(leaf.index)].shared;
    return isShared ? &attributeWriters[leaf.index] : nullptr;
  };
  for (const BlockIndex index : network.blocks.indices()) {
    forEachAssignment(network.blocks[index], [&](const Statement& statement) {
      if (std::vector<std::size_t>* writers = writersOf(statement.target)) writers->push_back(index.value);
    });
  }
  for (Block& hold : network.blocks) {
    if (hold.kind != BlockKind::Hold) continue;
    forEachLeaf(hold.until, [&](const Expression& leaf) {
      if (const std::vector<std::size_t>* writers = writersOf(leaf)) {
        for (const std::size_t writer : *writers) hold.wakers.emplace_back(writer);
      }
    });
    std::sort(hold.wakers.begin(), hold.wakers.end());
    hold.wakers.erase(std::unique(hold.wakers.begin(), hold.wakers.end()), hold.wakers.end());
  }
}

}  // namespace dpmn::pn
