#pragma once

#include <functional>

#include "model/network/network.h"

namespace dpmn::pn {

/// Calls `visit` with each assignment of a block, those within an `if` included.
void forEachAssignment(const Block& block, const std::function<void(const Statement&)>& visit);
/// Calls `change` with each leaf of every expression in the network.
void changeLeaves(Network& network, const std::function<void(Expression&)>& change);

}  // namespace dpmn::pn
