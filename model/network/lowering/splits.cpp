#include "model/network/lowering/splits.h"

#include <algorithm>
#include <utility>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/routing.h"
#include "model/network/lowering/traits.h"
#include "model/network/lowering/waiting.h"

namespace dpmn::pn {
namespace {

Expression conditionOf(const Lowering& lowering, const ResolvedFlow& flow) {
  return flow.condition ? lowering.translator.value(*flow.condition, {flow.id}) : truth(true);
}

Expression weightOf(const Lowering& lowering, const ResolvedFlow& flow) {
  return flow.probability ? lowering.translator.value(*flow.probability, {flow.id}) : number(1);
}

/// Whether a flow is taken, where each is decided on its own.
Expression takes(const Lowering& lowering, const ResolvedFlow& flow) {
  if (!flow.probability) return conditionOf(lowering, flow);
  const Expression probability = weightOf(lowering, flow);
  return both(conditionOf(lowering, flow), probability.constant() >= 1.0   ? truth(true)
                                           : probability.constant() == 0.0 ? truth(false)
                                                                           : draw(Distribution::Chance, {probability}));
}

struct Weighted {
  Expression weight;
  BlockIndex target;
};

/// `otherwise` is for when all weights are 0.
BlockIndex byWeight(const Draft& draft, const std::vector<Weighted>& options, BlockIndex otherwise) {
  if (std::ranges::all_of(options, [](const Weighted& option) { return option.weight.op == Op::Constant; })) {
    std::vector<Odds> odds;
    for (const Weighted& option : options) {
      if (option.weight.number > 0) odds.push_back({option.weight.number, option.target});
    }
    return odds.empty() ? otherwise : draft.branchByOdds(std::move(odds));
  }
  Statements statements;
  std::vector<Choice> choices;
  const Expression lot = draft.own("Lot");
  Expression sum = number(0);
  for (const Weighted& option : options) {
    sum = draft.remember("Weight", plus(sum, option.weight), statements);
    choices.push_back({below(lot, sum), option.target});
  }
  statements.push_back(assignment(lot, times(drawShare(), sum)));
  return draft.assign(std::move(statements), draft.branch(std::move(choices), otherwise));
}

/// Where the token goes from a gateway at which no flow is open.
BlockIndex lastResort(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  std::vector<Weighted> options;
  for (const FlowIndex index : node.outgoing) {
    const ResolvedFlow& flow = lowering.source.flows[index];
    if (flow.isDefault) return follow(lowering, site, index);
    if (node.drawIfNone) options.push_back({weightOf(lowering, flow), follow(lowering, site, index)});
  }
  if (!isGateway(node.kind)) return endPath(lowering, site, Ending::Reached);
  return byWeight(lowering.at(site), options, await(lowering, site, {}));
}

BlockIndex splitExclusively(Lowering& lowering, const Site& site) {
  const Draft draft = lowering.at(site);
  std::vector<Choice> choices;
  std::vector<Weighted> options;
  bool weighted = false;
  for (const FlowIndex index : lowering.node(site).outgoing) {
    const ResolvedFlow& flow = lowering.source.flows[index];
    if (isFallback(lowering.source, flow)) continue;
    const Choice choice = {conditionOf(lowering, flow), follow(lowering, site, index)};
    const Expression weight = weightOf(lowering, flow);
    weighted = weighted || flow.probability;
    options.push_back({choose(choice.condition, weight, number(0)), choice.target});
    // A flow whose condition holds is taken even without weight, if no open flow has any.
    if (!flow.probability || (flow.condition && range(weight).min <= 0)) choices.push_back(choice);
  }
  const BlockIndex unweighted = draft.branch(std::move(choices), lastResort(lowering, site));
  return weighted ? byWeight(draft, options, unweighted) : unweighted;
}

BlockIndex splitByEvent(Lowering& lowering, const Site& site) {
  std::vector<Outcome> outcomes;
  for (const FlowIndex flow : lowering.node(site).outgoing) {
    const NodeIndex event = lowering.source.flows[flow].target;
    std::vector<Cue> cues = cuesOf(lowering, event, overlapsAt(lowering, site), truth(true));
    if (cues.empty()) {
      Cue& atOnce = cues.emplace_back();
      atOnce.due = lowering.at(event).remember("Due", now(), atOnce.arm);
    }
    const BlockIndex target = follow(lowering, site, flow, true);
    for (Cue& cue : cues) outcomes.push_back({std::move(cue), target});
  }
  return await(lowering, site, std::move(outcomes), Reports::Nothing);
}

/// The flows in order, but one that keeps units first, since only the original token can hold any.
std::vector<FlowIndex> holderFirst(Lowering& lowering, const Site& site) {
  std::vector<FlowIndex> flows = lowering.node(site).outgoing;
  const auto keeps = [&](FlowIndex flow) {
    return std::ranges::any_of(site.holding, [&](const Held& held) {
      return held.kind != Held::Kind::Borrowed && isWanted(held, lowering.wanted[flow]);
    });
  };
  std::stable_partition(flows.begin(), flows.end(), keeps);
  if (keeps(flows[1])) {
    lowering.remarks.approximate(lowering.node(site).id,
                                 "Units that stay allocated go with only the first of the flows that leave it.");
  }
  return flows;
}

/// Every flow that is taken gets a token. All are decided before the first token moves.
BlockIndex splitInclusively(Lowering& lowering, const Site& site, BlockIndex ifNone) {
  const Draft draft = lowering.at(site);
  const bool testsFlows = lowering.node(site).kind != NodeKind::ParallelGateway;
  const Site copy = {site.frame, site.node, borrowed(site.holding)};
  Statements statements;
  std::vector<BlockIndex> targets;
  std::vector<Expression> takings = {truth(false)};
  std::vector<Expression> more = {number(-1)};
  for (const FlowIndex index : holderFirst(lowering, site)) {
    const ResolvedFlow& flow = lowering.source.flows[index];
    if (testsFlows && isFallback(lowering.source, flow)) continue;
    const Site& from = targets.empty() ? site : copy;
    const Expression taken = draft.remember("Takes", testsFlows ? takes(lowering, flow) : truth(true), statements);
    takings.push_back(taken);
    more.push_back(choose(taken, number(1), number(0)));
    targets.push_back(
        draft.branch(taken, follow(lowering, from, index), releaseDownTo(lowering, from, {}, draft.discard())));
  }
  const BlockIndex split = draft.assign(countTokens(lowering, site, chained(plus, more)), draft.split(targets));
  return draft.assign(std::move(statements), draft.branch(chained(either, takings), split, ifNone));
}

/// Where the token goes if no flow is taken on its own account.
BlockIndex whenNoneTaken(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  const auto isDefault = [&](FlowIndex flow) { return lowering.source.flows[flow].isDefault; };
  std::vector<Weighted> options;
  if (isGateway(node.kind) && std::ranges::none_of(node.outgoing, isDefault)) {
    for (const FlowIndex index : node.outgoing) {
      const ResolvedFlow& flow = lowering.source.flows[index];
      if (!flow.probability) continue;
      options.push_back(
          {choose(conditionOf(lowering, flow), weightOf(lowering, flow), number(0)), follow(lowering, site, index)});
    }
  }
  return byWeight(lowering.at(site), options, lastResort(lowering, site));
}

}  // namespace

BlockIndex depart(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  const Draft draft = lowering.at(site);
  if (node.linkTarget) {
    return draft.assign(countMove(lowering, *site.frame, site.node, node.linkTarget),
                        enter(lowering, {site.frame, node.linkTarget, site.holding}));
  }
  if (node.outgoing.empty()) return endPath(lowering, site, Ending::Reached);
  const ResolvedFlow& first = lowering.source.flows[node.outgoing.front()];
  if (node.kind == NodeKind::EventBasedGateway && !first.probability) return splitByEvent(lowering, site);
  if (node.outgoing.size() == 1 && (!isConditional(first) || node.kind == NodeKind::ParallelGateway)) {
    return follow(lowering, site, node.outgoing.front());
  }
  if (takesOneFlow(node)) return splitExclusively(lowering, site);
  if (node.kind == NodeKind::ParallelGateway) return splitInclusively(lowering, site, {});
  const BlockIndex ifNone = whenNoneTaken(lowering, site);
  if (!takesAtMostOneFlow(lowering.source, node)) return splitInclusively(lowering, site, ifNone);
  const FlowIndex only = isFallback(lowering.source, first) ? node.outgoing.back() : node.outgoing.front();
  return draft.branch(takes(lowering, lowering.source.flows[only]), follow(lowering, site, only), ifNone);
}

}  // namespace dpmn::pn
