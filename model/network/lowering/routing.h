#pragma once

#include "model/network/lowering/lowering.h"

// From node to node.

namespace dpmn::pn {

/// The block by which a token comes to a node. The node's blocks are made later, and only once.
BlockIndex enter(Lowering& lowering, const Site& site, bool cued = false);

/// As `enter`, for a token that comes from another node of the frame by no flow, or from none.
BlockIndex enterFrom(Lowering& lowering, Frame& frame, NodeIndex from, NodeIndex node, const Holding& holding);

/// Along one flow from the site's node.
BlockIndex follow(Lowering& lowering, const Site& site, FlowIndex flow, bool cued = false);

/// Turns the token at the site into `count` of them, a whole number that may be 0.
BlockIndex fanOut(Lowering& lowering, const Site& site, const Expression& count, BlockIndex next);

}  // namespace dpmn::pn
