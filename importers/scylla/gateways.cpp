#include "importers/scylla/gateways.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "model/text.h"

namespace dpmn::scylla {
namespace {

using Probabilities = std::map<std::string_view, double>;

/// At an exclusive gateway, what is left of 1 goes to the default flow.
Probabilities readProbabilities(const Node& gateway, const DataElement& entry, DataImport& importer) {
  entry.expectOnly({"outgoingSequenceFlow"}, importer);
  Probabilities probabilities;
  double left = 1;
  for (const DataElement& branch : entry.children("outgoingSequenceFlow")) {
    const Flow* flow = importer.flow(branch.required("id"), branch.where());
    if (flow == nullptr) continue;
    if (flow->source != gateway.id)
      refuseData(branch.where(), fmt::format("the flow '{}' does not leave it", flow->id));
    probabilities[flow->id] = branch.childNumber("branchingProbability");
    left -= probabilities[flow->id];
  }
  constexpr double rounding = 1e-9;
  const bool takesRest = gateway.kind == NodeKind::ExclusiveGateway && !gateway.defaultFlow.empty();
  if (takesRest && !probabilities.empty() && left > rounding) probabilities[gateway.defaultFlow] += left;
  return probabilities;
}

}  // namespace

void readGateway(const Node& gateway, const DataElement* entry, const Fields& fields, DataImport& importer) {
  const std::vector<Flow*>& flows = importer.outgoing(gateway);
  if (flows.size() < 2) return;
  const Location where = entry != nullptr ? entry->where() : gateway.where;
  Probabilities probabilities = entry != nullptr ? readProbabilities(gateway, *entry, importer) : Probabilities();
  const bool isDrawn = !probabilities.empty();

  std::vector<std::string> conditions(flows.size());
  if (gateway.kind == NodeKind::ExclusiveGateway) {
    std::ranges::transform(flows, conditions.begin(), [&](const Flow* flow) { return fields.condition(*flow); });
  } else {
    importer.peerDiffers(
        "Scylla takes every flow out of an inclusive gateway and lets every token through its join; here they work as "
        "BPMN defines, so its numbers will differ",
        where, gateway.id);
  }
  const bool isTested = std::ranges::any_of(conditions, [](const std::string& text) { return !text.empty(); });

  // The first label that holds decides; then the probabilities; then the default flow.
  for (std::size_t i = 0; i < flows.size(); ++i) {
    Flow& flow = *flows[i];
    const std::string& own = conditions[i];
    std::string probability = formatNumber(probabilities[flow.id]);
    if (isDrawn) {
      for (std::size_t j = flows.size(); j-- > 0;) {
        if (!conditions[j].empty())
          probability = fmt::format("{} ? {} : {}", conditions[j], i == j ? 1 : 0, probability);
      }
      importer.setProbability(flow, probability, where);
    } else if (isTested && (!own.empty() || flow.id != gateway.defaultFlow)) {
      importer.set(flow, Key::Condition, own.empty() ? "false" : own, flow.where);
    }
  }
}

}  // namespace dpmn::scylla
