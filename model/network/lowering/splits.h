#pragma once

#include "model/network/lowering/lowering.h"

// Which of a node's outgoing flows a token takes.

namespace dpmn::pn {

/// Sends the token on from a node that it is done with.
BlockIndex depart(Lowering& lowering, const Site& site);

}  // namespace dpmn::pn
