#pragma once

#include "model/network/lowering/lowering.h"

// Tokens that wait for cues, while the guards of their frames can take them away.

namespace dpmn::pn {

struct Outcome {
  Cue cue;
  BlockIndex target;
};

/// The ways in which the guards take a token from the site.
std::vector<Outcome> interruptions(Lowering& lowering, const Site& site);
bool hasCondition(const std::vector<Outcome>& outcomes);

/// The time until the first of them is due, but no more than `limit`. None if there is neither.
OptionalExpression timeLeft(const std::vector<Outcome>& outcomes, OptionalExpression limit);

/// A shade less, so that a task has left its queue before the same deadline frees the units that it waits for.
OptionalExpression timeLeftInQueue(const Lowering& lowering, std::vector<Outcome> outcomes, OptionalExpression limit);

/// Goes the way of the first whose cue has come.
BlockIndex check(const Lowering& lowering, const Draft& draft, const std::vector<Outcome>& outcomes,
                 BlockIndex otherwise);

/// Waits for the first cue, which has been armed, or else for `duration` if there is one. The block in which the token
/// waits is the element's main block if `reports` is set.
BlockIndex race(const Lowering& lowering, const Draft& draft, std::vector<Outcome> outcomes,
                OptionalExpression duration, BlockIndex afterDuration, std::optional<Reports> reports = std::nullopt);

/// Arms the outcomes, and races them and the site's guards.
BlockIndex await(Lowering& lowering, const Site& site, std::vector<Outcome> outcomes,
                 std::optional<Reports> reports = std::nullopt);
/// A delay that the site's guards can cut short.
BlockIndex pause(Lowering& lowering, const Site& site, Expression duration, BlockIndex next);

/// A due time that no run reaches.
Expression never(const Lowering& lowering);

}  // namespace dpmn::pn
