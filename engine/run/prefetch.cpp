#include "engine/run/prefetch.h"

#include "engine/run/cache.h"
#include "engine/run/graph.h"

namespace dpmn::run {
namespace {

template <class Visit>
void forEachToken(std::span<const Event> events, Visit visit) {
  for (const Event& event : events) {
    if (!event.alarm->isSource) visit(*static_cast<const Token*>(event.alarm));
  }
}

const Flow* likelyFlow(const Token& token) {
  return token.node->routing == Routing::None ? nullptr : token.node->firstFlow;
}

}  // namespace

[[gnu::noinline]] [[gnu::flatten]] void prefetchFor(std::span<const Event> coming) {
  forEachToken(coming, [](const Token& token) { prefetch(&token, sizeof(Token)); });
  forEachToken(coming, [](const Token& token) {
    prefetch(token.node);
    prefetch(&token.node->tasks);
    prefetch(&token.node->cycleTime);
    prefetch(token.instance);
    if (token.units) {
      prefetch(token.units, sizeof(Unit));
    } else {
      prefetch(token.Link<InLine>::previous);
      prefetch(token.Link<InLine>::next);
    }
  });
  forEachToken(coming, [](const Token& token) {
    prefetch(likelyFlow(token));
    if (!token.units) return;
    prefetch(token.units->pool, 2 * cacheLine);
    prefetch(token.units->group);
    prefetch(token.units->meter);
    prefetch(token.node->queue);
  });
  forEachToken(coming, [](const Token& token) {
    if (const Flow* flow = likelyFlow(token)) {
      prefetch(flow->target);
      prefetch(&flow->target->tasks);
      prefetch(&flow->target->waitingTime);
    }
    if (!token.units) return;
    const Pool& pool = *token.units->pool;
    prefetch(pool.queues.data());
    if (!pool.freeUnits.empty()) prefetch(&pool.freeUnits.front(), sizeof(Unit));
    const TaskLine& line = token.node->queue->tasks;
    if (!line.empty()) prefetch(&line.front(), sizeof(Token));
  });
  forEachToken(coming, [](const Token& token) {
    const Flow* flow = likelyFlow(token);
    if (!flow || !flow->target->queue) return;
    prefetch(flow->target->duration, sizeof(Term::stock) + sizeof(Term::Function) + sizeof(std::size_t));
    prefetch(flow->target->queue, sizeof(TaskLine) + sizeof(Take));
  });
}

[[gnu::noinline]] void prefetchForService(const Token& task, const Queue& queue) {
  prefetch(task.instance);
  if (queue.tasks.empty()) return;
  const Token& next = queue.tasks.front();
  prefetch(&next, sizeof(Token));
  prefetch(next.Link<InLine>::next);
}

}  // namespace dpmn::run
