#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "model/expressions/folding.h"
#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// Halving keeps the tree shallow however many terms there are.
Expression sumByHalves(std::span<const Expression> terms) {
  if (terms.size() == 1) return terms.front();
  const std::size_t half = terms.size() / 2;
  return operation(Op::Add, Type::Number, sumByHalves(terms.first(half)), sumByHalves(terms.subspan(half)));
}

/// Reads what decides between one node's outgoing flows.
class SplitReader {
 public:
  SplitReader(Resolution& resolution, NodeIndex index)
      : resolution_(resolution), model_(resolution.result), index_(index), node_(model_.nodes[index]) {}

  void read() {
    if (isGateway(node_.kind)) node_.drawIfNone = resolution_.nodes[index_].choice(Key::IfNone, {"stop", "draw"}) == 1U;
    if (node_.kind == NodeKind::ParallelGateway) return ignoreDecisions();
    if (takesOneFlow(node_)) {
      settleRivals(node_.outgoing);
    } else {
      for (const FlowIndex& flow : node_.outgoing) settleRivals({&flow, 1});
    }
    for (const FlowIndex flow : node_.outgoing) readFlow(flow);
    if (takesOneFlow(node_) && anyHas(Key::Probability)) {
      shareTheRest();
    } else if (node_.kind == NodeKind::ExclusiveGateway) {
      orderConditions();
    } else if (node_.kind == NodeKind::EventBasedGateway) {
      checkRace();
    } else {
      findOpenBranches();
    }
  }

 private:
  PropertyReader& reader(FlowIndex flow) const { return resolution_.flows[flow]; }

  bool anyHas(Key key) const {
    return std::any_of(node_.outgoing.begin(), node_.outgoing.end(),
                       [&](FlowIndex flow) { return reader(flow).has(key); });
  }

  void ignoreDecisions() {
    for (const FlowIndex flow : node_.outgoing) {
      model_.flows[flow].isDefault = false;
      for (const Key key : {Key::Condition, Key::Probability}) {
        const Value* value = reader(flow).find(key);
        if (value == nullptr) continue;
        if (value->text != "true" && value->text != "1") {
          reader(flow).report(
              Severity::Warning, "ignored-property", key,
              fmt::format("has a {}, but a parallel gateway takes all its flows; use an inclusive gateway", name(key)));
        }
        reader(flow).drop(key);
      }
    }
  }

  /// The lowest and highest rank at which any of the flows has the property.
  std::optional<std::pair<Rank, Rank>> ranks(std::span<const FlowIndex> flows, Key key) const {
    std::optional<std::pair<Rank, Rank>> span;
    for (const FlowIndex flow : flows) {
      const Value* value = reader(flow).find(key);
      if (value == nullptr) continue;
      const auto [lowest, highest] = span.value_or(std::pair{value->rank, value->rank});
      span = {std::min(lowest, value->rank), std::max(highest, value->rank)};
    }
    return span;
  }

  /// Conditions and probabilities that were written together both apply; otherwise the stronger replace the weaker.
  void settleRivals(std::span<const FlowIndex> flows) const {
    const auto conditions = ranks(flows, Key::Condition);
    const auto probabilities = ranks(flows, Key::Probability);
    if (!conditions || !probabilities || probabilities->second == Rank::Assumed) return;
    const bool conditionsLose = conditions->second < probabilities->first;
    if (!conditionsLose && probabilities->second >= conditions->first) return;
    const Key loser = conditionsLose ? Key::Condition : Key::Probability;
    for (const FlowIndex flow : flows) {
      const Value* value = reader(flow).find(loser);
      if (value != nullptr && value->rank > Rank::Bpmn) {
        reader(flow).report(
            Severity::Note, "overridden", loser,
            fmt::format("loses its {} to a {} that was set later; set both in one place to combine them", name(loser),
                        name(conditionsLose ? Key::Probability : Key::Condition)));
      }
      reader(flow).drop(loser);
    }
  }

  void readFlow(FlowIndex index) const {
    ResolvedFlow& flow = model_.flows[index];
    PropertyReader& properties = reader(index);
    const Context context = {.hasCase = true, .locals = &resolution_.locals[index_]};
    // BPMN has a default flow's condition ignored, and none after an event-based gateway.
    const bool race = node_.kind == NodeKind::EventBasedGateway && !anyHas(Key::Probability);
    if (!flow.isDefault && !race) flow.condition = properties.condition(Key::Condition, context);
    flow.probability = takesOneFlow(node_) ? properties.amount(Key::Probability, context)
                                           : properties.probability(Key::Probability, context);
  }

  void shareTheRest() const {
    std::vector<FlowIndex> without;
    std::vector<Expression> given;
    for (const FlowIndex flow : node_.outgoing) {
      if (const OptionalExpression& probability = model_.flows[flow].probability) {
        given.push_back(*probability);
      } else {
        without.push_back(flow);
      }
    }
    if (without.empty()) return;
    const Expression share = scaled(remainder(given), 1, static_cast<double>(without.size()));
    for (const FlowIndex flow : without) model_.flows[flow].probability = share;
  }

  /// What the probabilities leave of 1.
  static Expression remainder(const std::vector<Expression>& probabilities) {
    constexpr double roundingError = 1e-12;
    double fixed = 1;
    std::vector<Expression> varying;
    for (const Expression& probability : probabilities) {
      fixed -= probability.constant().value_or(0);
      if (!probability.constant()) varying.push_back(probability);
    }
    Expression rest = constantExpression(fixed < roundingError ? 0 : fixed);
    if (!varying.empty()) rest = operation(Op::Subtract, Type::Number, std::move(rest), sumByHalves(varying));
    return operation(Op::Max, Type::Number, constantExpression(0), std::move(rest));
  }

  /// A flow without a condition is the "else", so it is tested after those that have one.
  void orderConditions() {
    std::vector<FlowIndex>& flows = node_.outgoing;
    const auto open = std::stable_partition(flows.begin(), flows.end(), [&](FlowIndex flow) {
      return !model_.flows[flow].isDefault && reader(flow).has(Key::Condition);
    });
    std::stable_partition(flows.begin(), open,
                          [&](FlowIndex flow) { return reader(flow).find(Key::Condition)->rank != Rank::Assumed; });
    std::stable_partition(open, flows.end(), [&](FlowIndex flow) { return !model_.flows[flow].isDefault; });
    if (flows.end() - open > 1) reportUndecided({open, flows.end()});
  }

  /// A branch that does not begin by waiting would win every race.
  void checkRace() const {
    const auto waits = [&](FlowIndex flow) {
      const NodeIndex index = model_.flows[flow].target;
      const ResolvedNode& next = model_.nodes[index];
      return next.wait.message || next.wait.duration || resolution_.nodes[index].has(Key::Date) ||
             next.wait.condition || (next.kind == NodeKind::CatchEvent && !next.definitions.empty());
    };
    const std::vector<FlowIndex>& flows = node_.outgoing;
    if (flows.size() > 1 && !std::all_of(flows.begin(), flows.end(), waits)) reportUndecided(flows);
  }

  void findOpenBranches() const {
    const bool undecided = node_.kind == NodeKind::InclusiveGateway && node_.outgoing.size() > 1 &&
                           !anyHas(Key::Condition) && !anyHas(Key::Probability);
    // A gateway's only flow is taken whatever its condition said.
    const bool onlyWay = isGateway(node_.kind) && node_.outgoing.size() == 1;
    std::vector<FlowIndex> open;
    for (const FlowIndex flow : node_.outgoing) {
      const bool lost = reader(flow).wasForeign(Key::Condition) && !reader(flow).has(Key::Probability) && !onlyWay;
      if ((undecided || lost) && !model_.flows[flow].isDefault) open.push_back(flow);
    }
    if (!open.empty()) reportUndecided(std::move(open));
  }

  void reportUndecided(std::vector<FlowIndex> flows) const {
    resolution_
        .addGap(
            Gap::Kind::Split, index_, Severity::Error, "missing-probability",
            fmt::format("has nothing that decides which way a token goes; give its flows conditions, or probabilities "
                        "as in --set '{}.probability=0.5', or use --defaults",
                        model_.flows[flows.front()].id))
        .flows = flows;
  }

  Resolution& resolution_;
  ResolvedModel& model_;
  NodeIndex index_;
  ResolvedNode& node_;
};

}  // namespace

void resolveSplits(Resolution& resolution) {
  for (const NodeIndex node : resolution.result.nodes.indices()) SplitReader(resolution, node).read();
}

}  // namespace dpmn
