#include <algorithm>

#include "model/checks/rules.h"
#include "model/expressions/analysis.h"

namespace dpmn {
namespace {

/// Whether the moment at which a condition turns can be worked out: each comparison is linear in the clock.
bool isLinearInTime(const Expression& part) {
  const auto readsTime = [](const Expression& operand) { return contains(operand, Op::Time); };
  const std::vector<Expression>& operands = part.operands;
  const auto clocks = std::count_if(operands.begin(), operands.end(), readsTime);
  if (clocks == 0) return true;
  const bool logical = part.op == Op::And || part.op == Op::Or || part.op == Op::Not;
  const bool comparison = part.op >= Op::Equal && part.op <= Op::GreaterOrEqual;
  const bool scaling = (part.op == Op::Multiply && operands[0].constant()) ||
                       ((part.op == Op::Multiply || part.op == Op::Divide) && operands[1].constant());
  const bool linear = clocks == 1 && (comparison || scaling || part.op == Op::Add || part.op == Op::Subtract);
  return (logical || linear) && std::all_of(operands.begin(), operands.end(), isLinearInTime);
}

/// Empty if the node runs as BPMN says.
std::string_view departure(const ResolvedModel& model, const ResolvedNode& node) {
  const Wait& wait = node.wait;
  if (node.definitions.size() > 1 && node.kind != NodeKind::ThrowEvent && node.kind != NodeKind::EndEvent &&
      !node.arrivals) {
    if (node.allTriggers) return "occurs on the first of its triggers, not when all have come; draw one event for each";
    if (wait.duration || wait.date || wait.condition) {
      return "has several triggers, but waits only for its timer or else its condition; draw one event for each";
    }
  }
  if (wait.condition && !isLinearInTime(*wait.condition)) {
    return "has a condition on the clock that is tested only when another event occurs; compare time or time - t0 "
           "directly, or use during(...)";
  }
  if (node.activity && node.activity->content && node.activity->instances && node.activity->completionCondition &&
      isAdHoc(model.scopes[node.activity->content].type)) {
    return "is both ad-hoc and multi-instance, and its completionCondition ends only the instances; nest one in the "
           "other";
  }
  return {};
}

}  // namespace

void checkApproximated(const Inspection& inspection) {
  for (const NodeIndex node : inspection.model.nodes.indices()) {
    const std::string_view message =
        inspection.reached[node] ? departure(inspection.model, inspection.model.nodes[node]) : "";
    if (!message.empty()) inspection.report(Severity::Warning, "approximated", node, std::string(message));
  }
}

}  // namespace dpmn
