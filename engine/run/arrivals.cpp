#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/samplers.h"
#include "engine/run/statistics.h"
#include "model/reach.h"

namespace dpmn::run {
namespace {

constexpr std::uint64_t missLimit = 10'000'000;

[[gnu::noinline]] [[gnu::flatten]] void drawExponentials(Source& source) {
  for (double& value : source.exponentials) value = standardExponential(*source.node->random);
  source.nextExponential = 0;
}

double nextExponential(Source& source) {
  if (source.nextExponential == stockSize) drawExponentials(source);
  return source.exponentials[source.nextExponential++];
}

/// Spends one exponential draw on the periods in turn, which is exact across their boundaries.
double nextByRates(Source& source) {
  const Arrivals& arrivals = *source.arrivals;
  const std::size_t periods = arrivals.rates.size();
  double left = nextExponential(source);
  double time = source.clock;
  for (std::size_t empty = 0; empty <= periods; ++source.position) {
    if (source.position >= periods && !arrivals.ratesRepeat) break;
    const double rate = arrivals.rates[source.position < periods ? source.position : source.position % periods];
    const double end = static_cast<double>(source.position + 1) * arrivals.ratePeriod;
    if (left < rate * (end - time)) return time + left / rate;
    left -= rate * (end - time);
    time = end;
    empty = rate > 0 ? 0 : empty + 1;
  }
  return never;
}

/// The next time, were there no calendar.
double nextRawTime(Run& run, Source& source) {
  if (source.recurrence) return source.clock + drawTime(*source.recurrence, run, nullptr);
  const Arrivals& arrivals = *source.arrivals;
  if (!arrivals.rates.empty()) return nextByRates(source);
  return source.position < arrivals.times.size() ? arrivals.times[source.position++] : never;
}

void countMiss(Run& run, Source& source) {
  if (++source.misses < missLimit) return;
  const ResolvedNode& start = *source.node->source;
  failRun(run, "run-time-error", start,
          "no arrival of " + describe(start) + " ever falls within its calendar; change one of them");
}

/// Applies the calendar to the time in `clock`, which is `gap` after `from`.
[[gnu::noinline]] double withinHours(Run& run, Source& source, double from, double gap) {
  OpenHours& hours = *source.hours;
  const CalendarRule rule = source.arrivals->calendarRule;
  if (source.clock == never) return never;
  // Poisson arrivals that pause are Poisson arrivals that are skipped.
  if (rule == CalendarRule::Skip || (rule == CalendarRule::Pause && !source.arrivals->rates.empty())) {
    const double last = run.model.runLength.value_or(never);
    while (source.clock <= last && hours.firstOpen(source.clock) != source.clock) {
      if (hours.opens() == never) return never;
      countMiss(run, source);
      source.clock = nextRawTime(run, source);
    }
    return source.clock;
  }
  const double time = rule == CalendarRule::Defer ? hours.firstOpen(source.clock) : hours.afterOpenTime(from, gap);
  if (source.recurrence) source.clock = time;
  return time;
}

void setArrival(Run& run, Source& source, double time) {
  source.due = time;
  if (time < never) [[likely]] {
    return run.events.schedule(source, time);
  }
  run.events.cancel(source);
  if (--run.openSources == 0) findGrowingQueues(run);
}

void drawArrival(Run& run, Source& source) {
  const double before = source.clock;
  source.clock = nextRawTime(run, source);
  setArrival(run, source, source.hours ? withinHours(run, source, run.now, source.clock - before) : source.clock);
}

void startCase(Run& run, Source& source) {
  Token& token = openCase(run, *source.node, *source.scope);
  countEvent(run, token);
  if (source.node->hasEffects) applyEffects(run, token);
  if (!source.scope->eventStarts.empty()) armEventSubProcesses(run, *token.instance);
  advance(run, token);
}

}  // namespace

void openSources(Run& run) {
  run.openSources = run.sources.size();
  for (Source& source : run.sources) {
    source.count = source.position = source.misses = 0;
    source.clock = 0;
    source.nextExponential = stockSize;
    source.tier = Alarm::Tier::None;
    if (source.hours) source.hours->rewind();
    if (!source.first || !source.recurrence || source.arrivals->maxCount == 0) {
      scheduleArrival(run, source);
      continue;
    }
    source.clock = drawTime(*source.first, run, nullptr);
    setArrival(run, source, source.hours ? withinHours(run, source, source.clock, 0) : source.clock);
  }
}

void scheduleArrival(Run& run, Source& source) {
  source.count < source.arrivals->maxCount ? drawArrival(run, source) : setArrival(run, source, never);
}

void redrawArrival(Run& run, Source& source) {
  if (source.due <= run.now || source.due == never || (source.first && source.count == 0)) return;
  countMiss(run, source);
  source.clock = run.now;
  if (source.hours) source.hours->rewind(run.now);
  drawArrival(run, source);
}

void fireSource(Run& run, Source& source) {
  ++source.count;
  source.misses = 0;
  countStep(run, *source.node);
  for (std::uint32_t left = source.batchSize ? drawCount(*source.batchSize, run, nullptr) : 1; left > 0; --left) {
    startCase(run, source);
  }
}

Token& openCase(Run& run, Node& start, const Scope& scope) {
  Case& owner = run.cases.take();
  owner.began = run.now;
  owner.number = ++run.lastCase;
  owner.processes = 1;
  owner.counted = owner.number >= run.model.firstCountedCase && owner.number <= run.model.lastCountedCase;
  owner.reachedEnd = owner.lost = false;
  run.casesStarted += owner.counted;
  Instance& instance = owner.first;
  instance.owner = &owner;
  instance.scope = &scope;
  if (!run.unsetAttributes.empty()) copyAttributes(run, instance, run.unsetAttributes.data());
  if (run.observer) run.observer->caseStarted(run.now, owner.number);
  return spawn(run, instance, start);
}

}  // namespace dpmn::run
