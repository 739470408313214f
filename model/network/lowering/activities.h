#pragma once

#include "model/network/lowering/lowering.h"

namespace dpmn::pn {

/// Makes the blocks of an activity, with its loop and boundary events, and returns the first.
BlockIndex lowerActivity(Lowering& lowering, const Visit& visit);

}  // namespace dpmn::pn
