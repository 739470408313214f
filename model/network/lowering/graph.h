#pragma once

#include <cstddef>
#include <vector>

#include "model/network/network.h"

namespace dpmn::pn {

/// The successors of each vertex.
using Graph = std::vector<std::vector<std::size_t>>;

/// The vertices that can be reached from the roots, each before its successors unless a loop leads back to them.
std::vector<std::size_t> flowOrder(const Graph& graph, const std::vector<std::size_t>& roots);

/// Which vertices can be reached from the roots.
std::vector<bool> reachable(const Graph& graph, const std::vector<std::size_t>& roots);

Graph reversed(const Graph& graph);

/// The blocks and their links.
Graph graphOf(const Network& network);
std::vector<std::size_t> blocksOfKind(const Network& network, BlockKind kind);

/// Which blocks a token can get to.
std::vector<bool> reachedBlocks(const Network& network);

}  // namespace dpmn::pn
