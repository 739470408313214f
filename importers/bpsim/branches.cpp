
#include <algorithm>

#include "importers/bpsim/translation.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

bool isChoice(const Node& node) {
  return node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::InclusiveGateway ||
         node.kind == NodeKind::ComplexGateway;
}

/// The flows of one split, with what the scenario says of each.
class Split {
 public:
  Split(Translation& translation, const Node& node)
      : translation_(translation), node_(node), flows_(translation.importer.outgoing(node)) {
    for (const Flow* flow : flows_) {
      probabilities_.push_back(translation.take(flow->id, "Probability"));
      conditions_.push_back(translation.take(flow->id, "Condition"));
    }
    whole_ = translation.wholeOf(probabilities_);
  }

  void translate() {
    for (std::size_t i = 0; i < flows_.size(); ++i) {
      if (const Parameter* condition = conditions_[i]) {
        translation_.importer.set(*flows_[i], Key::Condition, translation_.values.plain(*condition, "false"),
                                  condition->element.where());
      }
      if (probabilities_[i] != nullptr) translateProbability(i);
    }
    const bool hasConditions = std::ranges::count(conditions_, nullptr) < std::ssize(conditions_);
    if (isChoice(node_) && flows_.size() > 1 && !hasConditions) shareTheRest();
  }

 private:
  void translateProbability(std::size_t position) {
    const Parameter& probability = *probabilities_[position];
    const Location where = probability.element.where();
    const bool isGatewayChoice = isChoice(node_) || node_.kind == NodeKind::EventBasedGateway;
    const bool isCertain = Values::constant(probability) == whole_;
    if (flows_.size() < 2 || (!isGatewayChoice && (isGateway(node_.kind) || translation_.fromJbpm || isCertain))) {
      if (!isCertain) translation_.importer.ignored("a Probability on a flow that is always taken", where, node_.id);
      return;
    }
    const std::string share = translation_.share(probability, whole_);
    if (conditions_[position] == nullptr) translation_.importer.setProbability(*flows_[position], share, where);
    if (conditions_[position] != nullptr) translation_.importer.set(*flows_[position], Key::Probability, share, where);
  }

  /// By the standard, the flows without a probability share what is left evenly.
  void shareTheRest() {
    double left = 1;
    std::vector<Flow*> open;
    for (std::size_t i = 0; i < flows_.size(); ++i) {
      if (probabilities_[i] == nullptr) {
        // What the diagram or a `dpmn:` attribute says is not overruled by a default.
        for (const Key key : {Key::Condition, Key::Probability}) {
          const Value* own = flows_[i]->properties.find(key);
          if (own != nullptr && own->rank > Rank::Bpmn) return;
        }
        open.push_back(flows_[i]);
        continue;
      }
      const auto stated = Values::constant(*probabilities_[i]);
      if (!stated) return;
      left -= *stated / whole_;
    }
    for (Flow* flow : open) {
      const double share = std::max(left, 0.0) / static_cast<double>(open.size());
      translation_.importer.setProbability(*flow, formatNumber(share), translation_.scenario.where);
    }
    if (open.size() < flows_.size()) return;
    translation_.importer.report({Severity::Note, "format-default", node_.id, node_.where,
                                  "the flows of a split without probabilities are equally likely, as BPSim defines"});
  }

  Translation& translation_;
  const Node& node_;
  const std::vector<Flow*>& flows_;
  std::vector<const Parameter*> probabilities_;
  std::vector<const Parameter*> conditions_;
  double whole_ = 1;
};

}  // namespace

void translateBranches(Translation& translation) {
  for (const Node& node : translation.importer.model().nodes) {
    translation.importer.attempt(node.id, [&] { Split(translation, node).translate(); });
  }
}

}  // namespace dpmn::bpsim
