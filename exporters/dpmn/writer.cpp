#include "exporters/dpmn/writer.h"

#include <fmt/core.h>

#include "exporters/dpmn/document.h"

namespace dpmn {

std::vector<OutputFile> writeDpmn(const ExportRequest& request, Diagnostics& diagnostics) {
  const Model& model = request.model;
  const BpmnDocument document(model, BpmnDocument::Content::WithProperties);
  for (const Node& node : model.nodes) {
    const std::string_view id = document.writtenId(node.id);
    if (id == node.id) continue;
    diagnostics.warning(
        "id-changed", node.id, node.where,
        fmt::format(
            "XML does not allow the id of {}, so it was written as '{}'; use that in parameter files and expressions",
            describe(node), id));
  }
  if (!model.scenario.empty() && model.scenarios.size() > 1) {
    diagnostics.note(
        "scenario-written", model.name, model.where,
        fmt::format("the values of scenario '{}' are the written model's own, and its other scenarios start from them",
                    model.scenario));
  }
  return {{request.stem + ".dpmn.bpmn", document.text()}};
}

}  // namespace dpmn
