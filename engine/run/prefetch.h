#pragma once

#include <cstddef>

#include "engine/run/cache.h"
#include "engine/run/event_list.h"
#include "engine/run/graph.h"
#include "engine/run/term.h"

// A large model or a long queue does not fit the processor's cache, and each event follows a chain of pointers. So
// every link of that chain is fetched one event before the next is needed. This changes no result.

namespace dpmn::run {

inline const Token* tokenAhead(const EventList& events, std::size_t places) {
  const Alarm* alarm = events.peek(places);
  return alarm && !alarm->isSource ? static_cast<const Token*>(alarm) : nullptr;
}

inline const Flow* flowAhead(const EventList& events, std::size_t places) {
  const Token* token = tokenAhead(events, places);
  return token && token->node->routing != Routing::None ? token->node->firstFlow : nullptr;
}

/// What a task touches as it ends or times out.
[[gnu::always_inline]] inline void prefetchLeaving(const EventList& events) {
  if (const Alarm* alarm = events.peek(10)) prefetch(alarm, sizeof(Token));
  if (const Token* token = tokenAhead(events, 7)) {
    prefetch(token->node);
    prefetch(&token->node->tasks);
    prefetch(&token->node->cycleTime);
    prefetch(token->instance);
    if (token->units) {
      prefetch(token->units, sizeof(Unit));
    } else {
      prefetch(token->Link<InLine>::previous);
      prefetch(token->Link<InLine>::next);
    }
  }
  if (const Token* token = tokenAhead(events, 5); token && token->units) {
    prefetch(token->units->pool, 2 * cacheLine);
    prefetch(token->units->group);
    prefetch(token->units->meter);
    prefetch(token->node->queue);
  }
  if (const Token* token = tokenAhead(events, 3); token && token->units) {
    const Pool& pool = *token->units->pool;
    prefetch(pool.queues.data());
    if (!pool.freeUnits.empty()) prefetch(&pool.freeUnits.front(), sizeof(Unit));
  }
}

/// What it touches at its next node.
[[gnu::always_inline]] inline void prefetchArriving(const EventList& events) {
  if (const Flow* flow = flowAhead(events, 5)) prefetch(flow);
  if (const Flow* flow = flowAhead(events, 3)) {
    prefetch(flow->target);
    prefetch(&flow->target->tasks);
    prefetch(&flow->target->waitingTime);
  }
  if (const Flow* flow = flowAhead(events, 1); flow && flow->target->queue) {
    prefetch(flow->target->duration, sizeof(Term::stock) + sizeof(Term::Function) + sizeof(std::size_t));
    prefetch(flow->target->queue, sizeof(TaskLine) + sizeof(Take));
  }
}

[[gnu::always_inline]] inline void prefetchAhead(const EventList& events) {
  prefetchLeaving(events);
  prefetchArriving(events);
}

/// The case of a task that is being served, whose end may come too soon to be seen ahead, and the next in its queue.
[[gnu::always_inline]] inline void prefetchForService(const Token& task, const Queue& queue) {
  prefetch(task.instance);
  if (queue.tasks.empty()) return;
  const Token& next = queue.tasks.front();
  prefetch(&next, sizeof(Token));
  prefetch(next.Link<InLine>::next);
}

}  // namespace dpmn::run
