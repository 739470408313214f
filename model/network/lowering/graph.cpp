#include "model/network/lowering/graph.h"

#include <algorithm>
#include <utility>

namespace dpmn::pn {

std::vector<std::size_t> flowOrder(const Graph& graph, const std::vector<std::size_t>& roots) {
  std::vector<std::size_t> order;
  std::vector<bool> seen(graph.size());
  // Each vertex with the number of its successors that are still to be tried. Going through them from the last makes
  // the first come first in the end.
  std::vector<std::pair<std::size_t, std::size_t>> path;
  const auto visit = [&](std::size_t vertex) {
    if (!seen[vertex]) path.emplace_back(vertex, graph[vertex].size());
    seen[vertex] = true;
  };
  for (auto root = roots.rbegin(); root != roots.rend(); ++root) {
    visit(*root);
    while (!path.empty()) {
      auto& [vertex, left] = path.back();
      if (left > 0) {
        visit(graph[vertex][--left]);
      } else {
        order.push_back(vertex);
        path.pop_back();
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

std::vector<bool> reachable(const Graph& graph, const std::vector<std::size_t>& roots) {
  std::vector<bool> reached(graph.size());
  for (const std::size_t vertex : flowOrder(graph, roots)) reached[vertex] = true;
  return reached;
}

Graph reversed(const Graph& graph) {
  Graph result(graph.size());
  for (std::size_t vertex = 0; vertex < graph.size(); ++vertex) {
    for (const std::size_t successor : graph[vertex]) result[successor].push_back(vertex);
  }
  return result;
}

Graph graphOf(const Network& network) {
  Graph graph(network.blocks.size());
  for (const BlockIndex index : network.blocks.indices()) {
    const Block& block = network.blocks[index];
    for (const Link& exit : block.exits) graph[index.value].push_back(exit.target.value);
    if (block.timeout) graph[index.value].push_back(block.timeoutExit.target.value);
  }
  return graph;
}

std::vector<std::size_t> blocksOfKind(const Network& network, BlockKind kind) {
  std::vector<std::size_t> found;
  for (const BlockIndex index : network.blocks.indices()) {
    if (network.blocks[index].kind == kind) found.push_back(index.value);
  }
  return found;
}

std::vector<bool> reachedBlocks(const Network& network) {
  return reachable(graphOf(network), blocksOfKind(network, BlockKind::Source));
}

}  // namespace dpmn::pn
