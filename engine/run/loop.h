#pragma once

#include "engine/run/run.h"

namespace dpmn::run {

/// Runs the events before `Run::checkpoint`, and gives the time of the next.
double runToCheckpoint(Run& run);
/// Lets all that an event has set off happen: tokens move, then waiting tasks are served.
void settle(Run& run);
void resetPolling(Run& run);

}  // namespace dpmn::run
