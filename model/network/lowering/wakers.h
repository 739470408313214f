#pragma once

#include "model/network/network.h"

namespace dpmn::pn {

/// Fills `Block::wakers` of each hold.
void findWakers(Network& network);

}  // namespace dpmn::pn
