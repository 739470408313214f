#pragma once

#include <vector>

#include "model/reach.h"

// Small questions about one element of the source.

namespace dpmn::pn {

/// Whether a flow is taken only when no other is. A default flow with a weight is an ordinary one, unless there are
/// conditions for it to be the default of.
bool isFallback(const ResolvedModel& model, const ResolvedFlow& flow);
/// Whether at most one of the node's outgoing flows is taken.
bool takesAtMostOneFlow(const ResolvedModel& model, const ResolvedNode& node);
/// Whether a flow is only taken by a condition or by chance.
bool isConditional(const ResolvedFlow& flow);
/// Whether a task can be turned away or time out here with no path to go on.
bool losesTasks(const Activity& activity);
/// The start events of a scope's event sub-processes.
std::vector<NodeIndex> handlerStarts(const ResolvedModel& model, const ResolvedScope& scope);

}  // namespace dpmn::pn
