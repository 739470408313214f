#pragma once

#include <span>

#include "engine/run/alarm.h"
#include "engine/run/pools.h"

// A large model or a long queue does not fit the processor's cache, and each event follows a chain of pointers. So
// what will be needed is fetched ahead. This changes no result.

namespace dpmn::run {

/// One link of the chain at a time for all the events, so that their waits for memory overlap.
void prefetchFor(std::span<const Event> coming);

/// The case of a task that has just left its queue, and the tasks that are next.
void prefetchForService(const Token& task, const Queue& queue);

}  // namespace dpmn::run
