#pragma once

#include <vector>

#include "model/network/network.h"

// Which attributes a finished draft needs, and which of them the tokens of a case share.

namespace dpmn::pn {

/// Makes shared those attributes of the source that are set while a case may have several tokens. `paths` are the
/// blocks at which tokens get a copy of their own; it returns the attributes that would need to be both.
std::vector<AttributeIndex> shareAttributes(Network& network, const std::vector<BlockIndex>& paths);

/// Drops the attributes that nothing reads, and the statements that set them.
void dropUnreadAttributes(Network& network);

}  // namespace dpmn::pn
