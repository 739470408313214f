#pragma once

#include "model/network/network.h"

// From a draft to a network that a person would have built.

namespace dpmn::pn {

/// Drops the blocks that do nothing or are not reached, folds assigns into their neighbours, and puts the rest in the
/// order of the flow.
void dropIdleBlocks(Network& network);

/// Grants the names that were wished for, the source's own first.
void grantNames(Network& network);

}  // namespace dpmn::pn
