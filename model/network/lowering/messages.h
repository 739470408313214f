#pragma once

#include "model/network/lowering/lowering.h"

// Messages and signals are counters: sending adds one, and an event waits in a hold until there is one for it.

namespace dpmn::pn {

/// Fills `Lowering::mailboxes` and `Lowering::restarts`. True if a message or signal starts a process within a case.
bool planMail(Lowering& lowering);

/// The count of those who wait for a boundary or start event, if it takes messages from any case. Such a message is
/// lost when nobody waits.
OptionalExpression listenersOf(Lowering& lowering, NodeIndex event);

/// Sends the node's messages and signals.
BlockIndex send(Lowering& lowering, const Site& site, BlockIndex next);

/// What the event or receive task waits for; none if only a throw or chance makes it occur. A timer runs only if
/// `occurs` holds.
std::vector<Cue> cuesOf(Lowering& lowering, NodeIndex event, bool contested, const Expression& occurs);

/// Waits for what a catch event or receive task waits for, if anything.
BlockIndex awaitCue(Lowering& lowering, const Site& site, BlockIndex next);

}  // namespace dpmn::pn
