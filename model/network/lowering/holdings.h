#pragma once

#include "model/network/lowering/lowering.h"

// The units that a token carries from one activity to the next.

namespace dpmn::pn {

/// Fills `Lowering::wanted`.
void findWanted(Lowering& lowering);

/// None for a node that is no station. They are added when they are first asked for.
StationPools stationPools(Lowering& lowering, NodeIndex node);

/// Whether the two have a pool in common.
bool meets(const Need& need, const std::vector<PoolIndex>& pools);
bool isWanted(const Held& held, const Wanted& wanted);
bool holdsStation(const Holding& holding);
Holding withoutStations(Holding holding);
/// Tells holdings apart.
std::vector<std::uint64_t> keyOf(const Holding& holding);

/// Only the units of `forEach` paths.
Holding pathUnits(const Holding& holding);
/// What a copy of a token with this holding has.
Holding borrowed(const Holding& holding);

/// Frees what the token holds beyond `remaining`.
BlockIndex releaseDownTo(Lowering& lowering, const Site& site, const Holding& remaining, BlockIndex next);
/// As `releaseDownTo`, where the source would keep those units.
BlockIndex releaseEarly(Lowering& lowering, const Site& site, const Holding& remaining, BlockIndex next);

}  // namespace dpmn::pn
