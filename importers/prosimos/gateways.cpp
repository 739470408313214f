#include "importers/prosimos/gateways.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "importers/dialect/value_text.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

struct Branch {
  Flow* flow = nullptr;
  std::optional<double> probability;
  std::string condition;
  Location where;
};

class GatewayReader {
 public:
  GatewayReader(const Json& root, Attributes& attributes, DataImport& importer)
      : attributes_(attributes), importer_(importer) {
    for (const Json& rule : root["branch_rules"].items) rules_.try_emplace(rule["id"].text, &rule);
  }

  void read(const Json& entry) {
    Node* gateway = importer_.node(entry.id("gateway_id"), entry.where());
    if (gateway == nullptr || importer_.outgoing(*gateway).size() < 2) return;
    if (gateway->kind != NodeKind::ExclusiveGateway && gateway->kind != NodeKind::InclusiveGateway) {
      importer_.ignored(fmt::format("probabilities for a {}", name(gateway->kind)), entry.where(), gateway->id);
      return;
    }
    std::vector<Branch> branches = readBranches(entry.key.empty() ? entry.required("probabilities") : entry, *gateway);
    for (const Branch& branch : branches) {
      importer_.setProbability(*branch.flow, formatNumber(branch.probability.value_or(0)), branch.where);
    }
    if (std::ranges::all_of(branches, [](const Branch& branch) { return branch.condition.empty(); })) return;
    setConditions(*gateway, branches);
  }

 private:
  /// Those without a value share what is left.
  std::vector<Branch> readBranches(const Json& paths, const Node& gateway) {
    std::vector<Branch> branches;
    double left = 1;
    double sharing = 0;
    for (const Json& path : paths.list()) {
      path.expectOnly({"path_id", "value", "condition_id"}, importer_);
      Flow* flow = importer_.flow(path.id("path_id"), path.where());
      if (flow == nullptr) continue;
      if (flow->source != gateway.id)
        refuseData(path.where(), fmt::format("the flow '{}' does not leave it", flow->id));
      const Json& value = path.key.empty() ? path["value"] : path;
      branches.push_back({flow, value ? std::optional(value.number()) : std::nullopt, conditionOf(path), path.where()});
      left -= branches.back().probability.value_or(0);
      sharing += value ? 0 : 1;
    }
    for (Branch& branch : branches) {
      if (!branch.probability) branch.probability = std::max(left, 0.0) / sharing;
    }
    return branches;
  }

  std::string conditionOf(const Json& path) {
    const std::string& id = path["condition_id"].text;
    if (id.empty()) return "";
    const auto rule = rules_.find(id);
    if (rule == rules_.end()) refuseData(path.where(), fmt::format("the branch rule '{}' is not defined", id));
    return attributes_.condition(rule->second->required("rules"));
  }

  /// The rules that hold decide; if none does, the default flow is taken, or else the probabilities alone decide.
  void setConditions(Node& gateway, const std::vector<Branch>& branches) {
    std::vector<std::string> conditions;
    for (const Branch& branch : branches) {
      if (!branch.condition.empty()) conditions.push_back(branch.condition);
    }
    const std::string any = bracketed(conditions, " or ");
    const std::string fallback = gateway.defaultFlow;
    const bool isExclusive = gateway.kind == NodeKind::ExclusiveGateway;
    for (const Branch& branch : branches) {
      Flow& flow = *branch.flow;
      // At an inclusive gateway a flow whose rule holds is taken for certain.
      if (!isExclusive) {
        const std::string drawn = fmt::format("{} ? 1 : {}", any, formatNumber(branch.probability.value_or(0)));
        importer_.set(flow, Key::Probability, fallback.empty() ? drawn : "", branch.where);
      }
      if (flow.id == fallback && branch.condition.empty()) continue;
      // BPMN would ignore the rule of a default flow.
      if (flow.id == fallback) gateway.defaultFlow.clear();
      const bool alsoIfNone = flow.id == fallback || (fallback.empty() && !isExclusive);
      const std::string own = branch.condition.empty() ? "false" : branch.condition;
      importer_.set(flow, Key::Condition, alsoIfNone ? fmt::format("{} or not {}", own, any) : own, branch.where);
    }
    if (isExclusive && fallback.empty()) importer_.set(gateway, Key::IfNone, "draw", branches.front().where);
  }

  Attributes& attributes_;
  DataImport& importer_;
  std::unordered_map<std::string_view, const Json*> rules_;
};

}  // namespace

void readGateways(const Json& root, Attributes& attributes, DataImport& importer) {
  GatewayReader reader(root, attributes, importer);
  for (const Json& entry : root["gateway_branching_probabilities"].items) {
    importer.attempt(entry.idIfAny("gateway_id"), [&] { reader.read(entry); });
  }
}

}  // namespace dpmn::prosimos
