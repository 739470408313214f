#include "model/checks/flow_shares.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/checks/linear_system.h"
#include "model/expressions/analysis.h"
#include "model/reach.h"

namespace dpmn {
namespace {

double meanOr(const OptionalExpression& expression, double otherwise) {
  return expression ? mean(*expression).value_or(NAN) : otherwise;
}

double totalOf(const std::vector<double>& shares) { return std::accumulate(shares.begin(), shares.end(), 0.0); }

std::vector<double> exclusiveShares(const ResolvedModel& model, const ResolvedNode& node) {
  std::vector<double> shares;
  double left = 1;
  bool weighted = false;
  bool conditional = false;
  for (const FlowIndex index : node.outgoing) {
    const ResolvedFlow& flow = model.flows[index];
    weighted = weighted || flow.probability;
    conditional = conditional || flow.condition;
    const double holds = meanOr(flow.condition, 1);
    shares.push_back(flow.probability ? flow.probability->constant().value_or(NAN) : knownProduct(left, holds));
    left = knownProduct(left, 1 - holds);
  }
  const bool race = node.kind == NodeKind::EventBasedGateway && !weighted && shares.size() > 1;
  const double total = race || (weighted && conditional) ? NAN : weighted ? totalOf(shares) : 1;
  for (double& share : shares) share /= total;
  return shares;
}

std::vector<double> independentShares(const ResolvedModel& model, const ResolvedNode& node) {
  std::vector<double> shares;
  std::optional<std::size_t> fallback;
  double none = 1;
  bool conditional = false;
  for (const FlowIndex index : node.outgoing) {
    const ResolvedFlow& flow = model.flows[index];
    if (flow.isDefault) fallback = shares.size();
    conditional = conditional || flow.condition;
    shares.push_back(knownProduct(meanOr(flow.condition, 1), meanOr(flow.probability, flow.isDefault ? 0 : 1)));
    none = knownProduct(none, 1 - shares.back());
  }
  if (fallback) {
    shares[*fallback] += conditional && shares[*fallback] != 0 ? NAN : none;
  } else if (node.kind == NodeKind::InclusiveGateway) {
    // If no branch is drawn, one is taken by weight.
    const double total = conditional ? NAN : totalOf(shares);
    for (double& share : shares) share += knownProduct(none, share / total);
  }
  return shares;
}

bool losesTasks(const Activity& activity) { return activity.waitingTimeout || hasLimitedRoom(activity); }

}  // namespace

double meanPasses(const ResolvedNode& node) {
  if (!node.activity || node.activity->loop == LoopType::None) return 1;
  const Activity& activity = *node.activity;
  if (activity.instances) return activity.completionCondition ? NAN : meanOr(activity.instances, 1);
  const double again = meanOr(activity.loopCondition, 1);
  const double most = activity.loopMaximum == unlimited ? HUGE_VAL : static_cast<double>(activity.loopMaximum);
  if (again == 1) return std::isinf(most) ? NAN : most;
  return (activity.loop == LoopType::TestBefore ? again : 1) * (1 - std::pow(again, most)) / (1 - again);
}

double boundaryShare(const ResolvedModel& model, const ResolvedNode& event) {
  const std::optional<Activity>& host = model.nodes[event.attachedTo].activity;
  const Wait& wait = event.wait;
  if (!host || host->content || losesTasks(*host) || host->loop != LoopType::None) return NAN;
  const bool timed = wait.duration || wait.date || wait.condition || wait.message || wait.signal;
  return timed ? knownProduct(meanOr(wait.probability, 1), NAN) : meanOr(wait.probability, 0);
}

double completionShare(const ResolvedModel& model, const ResolvedNode& node) {
  if (!node.activity) return 1;
  double share = losesTasks(*node.activity) ? NAN : 1;
  for (const NodeIndex event : node.activity->boundaryEvents) {
    if (model.nodes[event].interrupting) share -= boundaryShare(model, model.nodes[event]);
  }
  return share;
}

std::vector<double> flowShares(const ResolvedModel& model, const ResolvedNode& node) {
  std::vector<double> shares = takesOneFlow(node) ? exclusiveShares(model, node) : independentShares(model, node);
  const double leaving = completionShare(model, node) * (node.activity ? meanOr(node.activity->outputs, 1) : 1);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const std::optional<ForEach>& forEach = model.flows[node.outgoing[i]].forEach;
    shares[i] = knownProduct(shares[i], leaving * (forEach ? meanOr(forEach->count, NAN) : 1));
  }
  return shares;
}

}  // namespace dpmn
