#pragma once

#include <vector>

#include "model/reach.h"

// Whether tokens can get on, and whether they ever finish.

namespace dpmn {

/// The nodes that wait for a message or signal which cannot be sent before they have occurred. Of those that wait for
/// each other, only enough are listed to set the rest going.
std::vector<NodeIndex> starvedWaits(const ResolvedModel& model);

/// The nodes after which there will be tokens for ever, whatever is drawn and whatever the state.
NodeSet endlessNodes(const ResolvedModel& model);
/// The start events that their own process, or a ring of processes, sets off again each time, unless a terminate event
/// or an error comes first. One for each ring.
std::vector<NodeIndex> selfStarters(const ResolvedModel& model);
/// Whether nothing but the end of the run stops them.
bool arrivesForEver(const ResolvedModel& model, const Arrivals& arrivals);
/// Whether its own loop never ends.
bool repeatsForEver(const ResolvedModel& model, const Activity& activity);

}  // namespace dpmn
