#include "engine/run/loop.h"

#include <algorithm>
#include <cmath>

#include "engine/run/control.h"
#include "engine/run/prefetch.h"
#include "engine/run/steps.h"
#include "engine/run/work.h"
#include "model/reach.h"
#include "model/text.h"

namespace dpmn::run {
namespace {

constexpr std::size_t stepsBetweenPolls = 1 << 16;

std::size_t pollInterval(const Run& run) {
  return std::clamp<std::size_t>(run.model.limits.eventsPerInstant, 1, stepsBetweenPolls);
}

[[gnu::noinline]] void wakeOther(Run& run, Token& token, State state) {
  switch (state) {
    case State::Travelling:
    case State::Arriving: return enter(run, token);
    case State::Leaving: return advance(run, token);
    case State::Occurring:
    case State::Compensating:
      if (state == State::Occurring ? occur(run, token) : endCompensation(run, token)) advance(run, token);
      return;
    case State::Watching: token.state = state; return;
    case State::Timing:
    case State::Triggered: return trigger(run, token);
    case State::Lagging: return openActivity(run, token);
    case State::BlockedAtExit: return travel(run, token);
    case State::BlockedAtDoor: return enqueue(run, token);
    case State::Gathering: return closeBatch(run, token);
    case State::Batched:
    case State::Queued:
    case State::Booked: token.state = state; return dropTask(run, token, TaskOutcome::TimedOut);
    case State::Starting: return start(run, token);
    case State::Working:
    case State::Hosting: return complete(run, token);
    case State::Multiplying: return closeActivity(run, token);
    case State::Leading: return retire(run, token);
    default: return;
  }
}

void wake(Run& run, Token& token) {
  const State state = token.state;
  token.state = State::Idle;
  countStep(run, *token.node);
  state == State::Working ? complete(run, token) : wakeOther(run, token, state);
}

[[gnu::noinline]] void doChores(Run& run) {
  while (!run.ready.empty() || !run.touched.empty()) {
    for (std::size_t i = 0; i < run.ready.size(); ++i) {
      const auto [token, number] = run.ready[i];
      if (token->turn == number) {
        token->turn = 0;
        wake(run, *token);
      }
      if (i == stepsBetweenPolls) {
        run.ready.erase(run.ready.begin(), run.ready.begin() + static_cast<std::ptrdiff_t>(i));
        i = 0;
      }
    }
    run.ready.clear();
    while (run.ready.empty() && !run.touched.empty()) {
      Instance& instance = *run.touched.back();
      run.touched.pop_back();
      if (instance.touched) testInclusiveJoins(run, instance);
    }
  }
  while (!run.lenders.empty()) {
    Token& lender = *run.lenders.back();
    run.lenders.pop_back();
    offerLoans(run, lender);
  }
  run.hasChores = !run.ready.empty();
}

void handle(Run& run, Alarm& alarm) {
  const bool isSource = alarm.isSource;
  isSource ? fireSource(run, static_cast<Source&>(alarm)) : wake(run, static_cast<Token&>(alarm));
  settle(run);
  if (isSource) scheduleArrival(run, static_cast<Source&>(alarm));
}

/// A build that compiles this folder as one unit inlines the whole common path here; what lies off that path is marked
/// `noinline`.
[[gnu::flatten]] [[gnu::noinline]] double runEvents(Run& run) {
  while (true) {
    const auto [time, alarm] = run.events.first([](std::span<const Event> coming) { prefetchFor(coming); });
    if (time >= run.checkpoint) return time;
    run.now = std::min(time, run.end);
    run.events.pop();
    handle(run, *alarm);
  }
}

/// One step at a time. A step is all the events that are due at the next time as it begins.
double runTracedEvents(Run& run) {
  Event event = run.events.first();
  while (event.time < run.checkpoint) {
    const double time = event.time;
    run.now = std::min(time, run.end);
    const std::uint64_t known = run.events.scheduled();
    for (; event.time == time && event.alarm->ticket <= known; event = run.events.first()) {
      run.events.pop();
      run.currentEvents->push_back(describeEvent(run, *event.alarm));
      handle(run, *event.alarm);
    }
    reportStep(run);
  }
  return event.time;
}

}  // namespace

void failRun(const Run& run, std::string_view rule, const ResolvedElement& element, const std::string& message) {
  const std::string when = "at time " + formatNumber(std::round(run.now * 1e6) / 1e6) + ", ";
  throw ModelError({Severity::Error, std::string(rule), element.id, element.where, when + message});
}

[[gnu::noinline]] void poll(Run& run, const Node& at) {
  if (run.stop && run.stop->load(std::memory_order_relaxed)) throw Stopped();
  if (run.lastWanted && run.replication > run.lastWanted->load(std::memory_order_relaxed)) throw Stopped();
  run.stepsToPoll = static_cast<std::int64_t>(pollInterval(run));
  run.stepsAtInstant = run.now == run.lastPollTime ? run.stepsAtInstant + pollInterval(run) : 0;
  run.lastPollTime = run.now;
  if (run.stepsAtInstant < run.model.limits.eventsPerInstant) return;
  failRun(run, "limit-exceeded", *at.source,
          "the clock has stood still for " + std::to_string(run.model.limits.eventsPerInstant) +
              " steps, the last at " + describe(*at.source) +
              "; give the loop there a duration or a way out, or raise the limit with --limit eventsPerInstant=N");
}

void resetPolling(Run& run) {
  run.stepsToPoll = static_cast<std::int64_t>(pollInterval(run));
  run.stepsAtInstant = 0;
  run.lastPollTime = 0;
}

void settle(Run& run) {
  do {
    if (run.hasChores) doChores(run);
    if (!run.candidates.empty()) serve(run);
    if (!run.newcomers.empty() && !run.hasChores) confirmNewcomers(run);
  } while (run.hasChores || !run.candidates.empty() || (run.hasConditions && testConditions(run)));
}

double runToCheckpoint(Run& run) { return run.currentEvents ? runTracedEvents(run) : runEvents(run); }

}  // namespace dpmn::run
