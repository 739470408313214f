#include <algorithm>

#include "engine/run/work.h"

namespace dpmn::run {
namespace {

bool isCarried(const Flow& flow, const Unit& unit) {
  return unit.kept || std::find(flow.carried.begin(), flow.carried.end(), unit.pool) != flow.carried.end();
}

/// Puts a unit into the first role of the task that it fits and that has fewer than `Need::*bound`.
bool fillRole(Run& run, Token& task, Unit& unit, std::uint64_t Need::*bound) {
  for (const Need& need : task.node->queue->needs) {
    if (run.heldByRole[need.role] >= need.*bound) continue;
    for (const Choice& choice : need.choices) {
      if (choice.pool != unit.pool) continue;
      unit.role = need.role;
      unit.workMeter = &unit.group->work[task.node->columns[choice.position]];
      ++run.heldByRole[need.role];
      return true;
    }
  }
  return false;
}

void borrow(Run& run, Token& task, Token& lender) {
  const auto fits = [&](Unit& unit) {
    const Loan loan{&lender, unit.workMeter, unit.role};
    if (!unit.pool->index || !fillRole(run, task, unit, &Need::min)) return false;
    unit.loans.push_back(loan);
    return true;
  };
  extractUnits(lender, fits, [&](Unit& unit) { hold(task, unit); });
}

Queue& variantOf(Run& run, Queue& whole) {
  for (Queue* variant : whole.variants) {
    if (variant->held == run.heldByRole) return *variant;
  }
  Queue& variant = run.queues.emplace_back();
  variant.held = run.heldByRole;
  variant.selection = whole.selection;
  variant.preempt = whole.preempt;
  // Tasks move between variants when a loan comes back, and keep their place.
  variant.tasks.ranked = true;
  for (Need need : whole.needs) {
    const std::uint64_t held = variant.held[need.role];
    if (held > 0 && held >= need.min) continue;
    need.min -= held;
    need.max -= held;
    variant.needs.push_back(std::move(need));
  }
  registerQueue(variant);
  whole.variants.push_back(&variant);
  return variant;
}

/// Lets the tasks within an instance that wait for units borrow anew.
void offerWithin(Run& run, Instance& instance) {
  for (Token& token : instance.tokens) {
    if (token.child) offerWithin(run, *token.child);
    if (token.state != State::Queued) continue;
    Queue& queue = queueForRest(run, token);
    if (&queue == token.queue) continue;
    token.queue->tasks.remove(token);
    queue.tasks.add(token);
    nominate(run, *(token.queue = &queue));
  }
}

}  // namespace

void registerQueue(Queue& queue) {
  for (const Need& need : queue.needs) {
    for (const Choice& choice : need.choices) {
      std::pmr::vector<Queue*>& queues = choice.pool->queues;
      if (!queues.empty() && queues.back() == &queue) {
        queue.overlapping = true;
      } else {
        queues.push_back(&queue);
      }
      queue.sharesUnits = queue.sharesUnits || choice.pool->seats > 1;
    }
  }
  const auto isFixed = [](const Need& need) {
    return need.min == need.max && need.min > 0 && need.min < noRole && need.choices.size() == 1 &&
           need.choices[0].position < inlineChoices;
  };
  if (queue.sharesUnits || queue.overlapping || !std::all_of(queue.needs.begin(), queue.needs.end(), isFixed)) return;
  for (const Need& need : queue.needs) {
    queue.takes[queue.takeCount++] = {need.choices[0].pool, static_cast<std::uint32_t>(need.min),
                                      static_cast<std::uint16_t>(need.role),
                                      static_cast<std::uint16_t>(need.choices[0].position)};
  }
}

void carryAlong(Run& run, Token& token, const Flow& flow) {
  const std::vector<PoolIndex>& keep = flow.source->keep;
  extractUnits(
      token, [&](const Unit& unit) { return !isCarried(flow, unit); }, [&](Unit& unit) { release(run, unit); });
  for (Unit* unit = token.units; unit; unit = unit->nextHeld) {
    unit->kept = unit->kept || std::find(keep.begin(), keep.end(), unit->pool->index) != keep.end();
  }
}

void handOver(Token& from, Token& to, const Flow* flow) {
  extractUnits(
      from, [&](const Unit& unit) { return !flow || isCarried(*flow, unit); }, [&](Unit& unit) { hold(to, unit); });
}

Queue& queueForRest(Run& run, Token& task) {
  Queue& whole = *task.node->queue;
  Token* lender = run.lends && task.instance ? task.instance->host : nullptr;
  if (!task.units && !lender) return whole;
  run.heldByRole.assign(whole.needs.size(), 0);
  for (Unit* unit = task.units; unit; unit = unit->nextHeld) {
    if (!fillRole(run, task, *unit, &Need::min) && !fillRole(run, task, *unit, &Need::max)) unit->role = noRole;
  }
  for (; lender; lender = lender->instance->host) borrow(run, task, *lender);
  // What was only handed on in case this task needed it is free again.
  extractUnits(
      task, [](const Unit& unit) { return unit.role == noRole && !unit.kept; },
      [&](Unit& unit) { release(run, unit); });
  updateMeters(run, task);
  const bool bringsNone =
      std::all_of(run.heldByRole.begin(), run.heldByRole.end(), [](std::uint64_t n) { return n == 0; });
  return bringsNone ? whole : variantOf(run, whole);
}

void returnLoan(Run& run, Unit& unit) {
  const Loan loan = unit.loans.back();
  unit.loans.pop_back();
  unit.role = loan.role;
  unit.workMeter = loan.workMeter;
  hold(*loan.lender, unit);
  updateMeter(run, unit);
  run.lenders.push_back(loan.lender);
  run.hasChores = true;
}

void offerLoans(Run& run, Token& lender) {
  if (lender.child && lender.units) offerWithin(run, *lender.child);
}

}  // namespace dpmn::run
