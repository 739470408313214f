#include "model/network/lowering/waiting.h"

#include <algorithm>
#include <utility>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"

namespace dpmn::pn {
namespace {

/// Clocks round, JaamSim's to microseconds, so a moment counts as reached this many seconds before it.
constexpr double clockSlack = 1e-5;
/// About 3000 years, which JaamSim's clock can still hold.
constexpr double neverSeconds = 1e11;

BlockIndex checkConditions(const Draft& draft, const std::vector<Outcome>& outcomes, BlockIndex otherwise) {
  std::vector<Choice> choices;
  std::vector<const Cue*> cues;
  for (const Outcome& outcome : outcomes) {
    if (!outcome.cue.condition) continue;
    choices.push_back({*outcome.cue.condition, outcome.target});
    cues.push_back(&outcome.cue);
  }
  if (std::ranges::all_of(cues, [](const Cue* cue) { return cue->consume.empty(); })) {
    return draft.branch(std::move(choices), otherwise);
  }
  // Testing and consuming are one step, so that no other token can come between.
  const Expression chosen = draft.own("Cue");
  Statements test;
  for (std::size_t first = 0; first < choices.size(); first += longestChain) {
    Statements chain = {assignment(chosen, number(0))};
    for (std::size_t i = std::min(first + longestChain, choices.size()); i-- > first;) {
      const Expression code = number(static_cast<double>(i + 1));
      chain = {when(choices[i].condition, joined(cues[i]->consume, {assignment(chosen, code)}), std::move(chain))};
      choices[i].condition = equal(chosen, code);
    }
    test.push_back(first == 0 ? chain.front() : when(equal(chosen, number(0)), chain));
  }
  return draft.assign(std::move(test), draft.branch(std::move(choices), otherwise));
}

/// Without `otherwise`, one of them is known to be due.
BlockIndex checkDues(const Lowering& lowering, const Draft& draft, const std::vector<Outcome>& outcomes,
                     BlockIndex otherwise) {
  const Expression moment = plus(now(), number(clockSlack / secondsPer(lowering.source.timeUnit)));
  std::vector<Choice> choices;
  for (const Outcome& outcome : outcomes) {
    if (outcome.cue.due) choices.push_back({atMost(*outcome.cue.due, moment), outcome.target});
  }
  if (!otherwise) {
    otherwise = choices.back().target;
    choices.pop_back();
  }
  return draft.branch(std::move(choices), otherwise);
}

/// For a token that one of the conditions has woken.
BlockIndex wake(const Draft& draft, std::vector<Outcome> outcomes, BlockIndex waitAgain) {
  std::erase_if(outcomes, [](const Outcome& outcome) { return !outcome.cue.condition; });
  if (waitAgain) return checkConditions(draft, outcomes, waitAgain);
  const BlockIndex last = draft.assign(outcomes.back().cue.consume, outcomes.back().target);
  outcomes.pop_back();
  return checkConditions(draft, outcomes, last);
}

}  // namespace

std::vector<Outcome> interruptions(Lowering& lowering, const Site& site) {
  std::vector<Outcome> outcomes;
  outcomes.reserve(site.frame->guards.size());
  for (const Guard& guard : site.frame->guards) outcomes.push_back({guard.cue, escape(lowering, site, guard.route)});
  return outcomes;
}

bool hasCondition(const std::vector<Outcome>& outcomes) {
  return std::ranges::any_of(outcomes, [](const Outcome& outcome) { return outcome.cue.condition.has_value(); });
}

OptionalExpression timeLeft(const std::vector<Outcome>& outcomes, OptionalExpression limit) {
  std::vector<Expression> dues;
  for (const Outcome& outcome : outcomes) {
    if (outcome.cue.due) dues.push_back(*outcome.cue.due);
  }
  if (dues.empty()) return limit;
  Expression left = greatest(number(0), minus(chained(least, dues), now()));
  return limit ? least(*limit, std::move(left)) : left;
}

OptionalExpression timeLeftInQueue(const Lowering& lowering, std::vector<Outcome> outcomes, OptionalExpression limit) {
  for (Outcome& outcome : outcomes) {
    OptionalExpression& due = outcome.cue.due;
    if (due) due = minus(*due, number(clockSlack / 2 / secondsPer(lowering.source.timeUnit)));
  }
  return timeLeft(outcomes, std::move(limit));
}

BlockIndex check(const Lowering& lowering, const Draft& draft, const std::vector<Outcome>& outcomes,
                 BlockIndex otherwise) {
  if (outcomes.empty()) return otherwise;
  return checkConditions(draft, outcomes, checkDues(lowering, draft, outcomes, otherwise));
}

BlockIndex race(const Lowering& lowering, const Draft& draft, std::vector<Outcome> outcomes,
                OptionalExpression duration, BlockIndex afterDuration, std::optional<Reports> reports) {
  const auto waitingBlock = [&](BlockIndex block) { return reports ? draft.main(block, *reports) : block; };
  if (!hasCondition(outcomes)) {
    const OptionalExpression time = timeLeft(outcomes, std::move(duration));
    if (!time) return draft.sink(truth(false), "Stuck");
    return waitingBlock(draft.delay(*time, checkDues(lowering, draft, outcomes, afterDuration)));
  }
  const bool contested = std::ranges::any_of(outcomes, [](const Outcome& outcome) { return outcome.cue.contested; });
  Statements arm;
  if (contested && duration) {
    // A token that has to wait again must not start its time anew.
    Cue end;
    end.due = draft.remember("Due", plus(now(), *duration), arm);
    outcomes.push_back({std::move(end), std::exchange(afterDuration, {})});
    duration.reset();
  }
  std::vector<Expression> conditions;
  for (const Outcome& outcome : outcomes) {
    if (outcome.cue.condition) conditions.push_back(*outcome.cue.condition);
  }
  const BlockIndex again = draft.junction();
  const BlockIndex hold =
      draft.hold(chained(either, conditions), wake(draft, outcomes, contested ? again : BlockIndex()));
  if (OptionalExpression time = timeLeft(outcomes, std::move(duration))) {
    draft.timeOut(hold, std::move(*time), checkDues(lowering, draft, outcomes, afterDuration));
  }
  draft.connect(again, waitingBlock(hold));
  return draft.assign(std::move(arm), again);
}

BlockIndex await(Lowering& lowering, const Site& site, std::vector<Outcome> outcomes, std::optional<Reports> reports) {
  Statements arm;
  std::vector<Outcome> all = interruptions(lowering, site);
  for (Outcome& outcome : outcomes) {
    arm = joined(std::move(arm), outcome.cue.arm);
    all.push_back(std::move(outcome));
  }
  const Draft draft = lowering.at(site);
  if (all.empty()) return releaseDownTo(lowering, site, {}, draft.sink(truth(false), "Stuck"));
  return draft.assign(std::move(arm), race(lowering, draft, std::move(all), std::nullopt, {}, reports));
}

BlockIndex pause(Lowering& lowering, const Site& site, Expression duration, BlockIndex next) {
  return race(lowering, lowering.at(site), interruptions(lowering, site), std::move(duration), next);
}

Expression never(const Lowering& lowering) { return number(neverSeconds / secondsPer(lowering.source.timeUnit)); }

}  // namespace dpmn::pn
