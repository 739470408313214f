#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exporters/dialect/branch_shares.h"
#include "exporters/prosimos/sections.h"
#include "model/expressions/analysis.h"
#include "model/expressions/folding.h"
#include "model/expressions/printer.h"
#include "model/reach.h"

namespace dpmn::prosimos {
namespace {

/// The rules of each flow; empty if the split has no conditions or any cannot be written. Prosimos draws among all
/// flows whose rules hold, so where the first wins, each flow's rules exclude those before it.
std::vector<Rules> rulesOfFlows(const ParameterDraft& draft, const ResolvedNode& split) {
  Expression any = constantExpression(0, Type::Boolean);
  bool isWeighted = false;
  for (const FlowIndex index : split.outgoing) {
    const ResolvedFlow& flow = draft.model.flows[index];
    if (flow.condition) any = operation(Op::Or, Type::Boolean, std::move(any), *flow.condition);
    isWeighted = isWeighted || flow.probability;
    if (flow.probability && (!flow.probability->constant() || !takesOneFlow(split))) return {};
  }
  if (!readsState(any)) return {};

  const auto negated = [](const Expression& condition) {
    return operation(Op::Not, Type::Boolean, std::vector{condition});
  };
  std::vector<Rules> all;
  Expression noneBefore = constantExpression(1, Type::Boolean);
  for (const FlowIndex index : split.outgoing) {
    const ResolvedFlow& flow = draft.model.flows[index];
    const Expression own =
        flow.isDefault ? negated(any) : flow.condition.value_or(constantExpression(1, Type::Boolean));
    auto rules = draft.rulesFor(flow.isDefault ? own : operation(Op::And, Type::Boolean, noneBefore, own));
    if (!rules) return {};
    all.push_back(std::move(*rules));
    if (takesOneFlow(split) && !isWeighted)
      noneBefore = operation(Op::And, Type::Boolean, std::move(noneBefore), negated(own));
  }
  return all;
}

/// A flow of an inclusive split that is certain if its rule holds, and drawn if no flow's rule does, as in Prosimos:
/// its condition is `own or not any` and its probability `any ? 1 : p`. Returns `own`.
OptionalExpression ownRuleOf(const ResolvedFlow& flow) {
  if (!flow.condition || !flow.probability || flow.probability->op != Op::Choose) return std::nullopt;
  const std::vector<Expression>& choice = flow.probability->operands;
  const bool hasOwn = flow.condition->op == Op::Or;
  const Expression& none = hasOwn ? flow.condition->operands[1] : *flow.condition;
  if (choice[1].constant() != 1 || !choice[2].constant() || none.op != Op::Not ||
      toString(none.operands[0]) != toString(choice[0])) {
    return std::nullopt;
  }
  return hasOwn ? flow.condition->operands[0] : constantExpression(0, Type::Boolean);
}

struct Branching {
  std::vector<Rules> rules;  ///< Empty, or one for each flow.
  std::vector<double> shares = {1};
};

std::optional<Branching> asInProsimos(const ParameterDraft& draft, const ResolvedNode& split) {
  Branching branching{{}, {}};
  for (const FlowIndex index : split.outgoing) {
    const ResolvedFlow& flow = draft.model.flows[index];
    const OptionalExpression own = takesOneFlow(split) ? std::nullopt : ownRuleOf(flow);
    auto rules = own ? draft.rulesFor(*own) : std::nullopt;
    if (!rules || !flow.probability) return std::nullopt;
    branching.rules.push_back(std::move(*rules));
    branching.shares.push_back(flow.probability->operands[2].number);
  }
  return branching;
}

/// With rules, the probabilities matter only where several hold or none does.
std::vector<double> sharesBesideRules(const ParameterDraft& draft, const ResolvedNode& split) {
  std::vector<double> shares = branchSharesOf(draft.model, split).shares;
  if (draft.model.flows[split.outgoing.front()].probability) return shares;
  const auto isElse = [&](FlowIndex flow) { return !draft.model.flows[flow].condition; };
  const auto otherwise = std::ranges::find_if(split.outgoing, isElse);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shares[i] = otherwise == split.outgoing.end() ? 1 / static_cast<double>(shares.size())
                : *otherwise == split.outgoing[i] ? 1
                                                  : 0;
  }
  return shares;
}

std::vector<double> sharesAlone(ParameterDraft& draft, const ResolvedNode& split) {
  std::vector<double> shares = branchShares(split, draft.losses);
  if (takesOneFlow(split) || std::ranges::count(shares, 1.0) > 0) return shares;
  for (const FlowIndex index : split.outgoing) {
    if (!draft.model.flows[index].isDefault) continue;
    draft.losses.omitted(split,
                         "its default flow: if Prosimos draws none of the flows, it picks one by their probabilities");
  }
  constexpr double rounding = 1e-9;
  if (std::abs(std::accumulate(shares.begin(), shares.end(), 0.0) - 1) > rounding) {
    draft.losses.approximated(
        split,
        "Prosimos stops with an error if it draws none of the flows, because their probabilities do not add up to 1");
  }
  return shares;
}

Branching branchingOf(ParameterDraft& draft, const ResolvedNode& split) {
  if (auto known = asInProsimos(draft, split)) return std::move(*known);
  std::vector<Rules> rules = rulesOfFlows(draft, split);
  std::vector<double> shares = rules.empty() ? sharesAlone(draft, split) : sharesBesideRules(draft, split);
  return {std::move(rules), std::move(shares)};
}

}  // namespace

void writeGateways(ParameterDraft& draft) {
  JsonWriter& json = draft.json;
  std::vector<Rules> branchRules;
  json.key("gateway_branching_probabilities").beginArray();
  for (const FlatProcess::Choice& choice : draft.process.choices) {
    auto [rules, shares] = choice.source ? branchingOf(draft, draft.model.nodes[choice.source]) : Branching();
    json.beginObject();
    json.key("gateway_id").string(draft.document.writtenId(choice.id));
    json.key("probabilities").beginArray();
    for (std::size_t i = 0; i < choice.flows.size(); ++i) {
      json.beginObject(JsonWriter::Layout::Line);
      json.key("path_id").string(draft.document.writtenId(choice.flows[i]));
      json.key("value").number(shares.at(i));
      if (!rules.empty()) {
        branchRules.push_back(std::move(rules[i]));
        json.key("condition_id").string(fmt::format("rule-{}", branchRules.size()));
      }
      json.end();
    }
    json.end();
    json.end();
  }
  json.end();

  json.key("branch_rules").beginArray();
  for (std::size_t i = 0; i < branchRules.size(); ++i) {
    json.beginObject();
    json.key("id").string(fmt::format("rule-{}", i + 1));
    writeRules(json, branchRules[i]);
    json.end();
  }
  json.end();
}

}  // namespace dpmn::prosimos
