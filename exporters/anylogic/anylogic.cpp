#include "exporters/anylogic/anylogic.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "exporters/anylogic/alp.h"
#include "exporters/anylogic/canvas.h"
#include "exporters/anylogic/translation.h"
#include "exporters/network/companions.h"
#include "exporters/network/traits.h"
#include "model/network/lower.h"

namespace dpmn {
namespace anylogic {

Translation::Translation(const ResolvedModel& model, pn::Network& view, Project& target)
    : source(model), network(view), project(target), fields(defineToken(view, target)), java(view, fields, target) {
  hasPriorities = pn::hasPriorities(network);
  hasShiftsThatPause = std::ranges::any_of(network.pools, pn::pausesWork);
  if (!network.runLength) stopEvent = network.names.claim("stopWhenDone");
}

namespace {

void addVariables(Translation& translation) {
  for (const pn::Variable& variable : translation.network.variables) {
    const bool isBoolean = variable.type == Type::Boolean;
    std::string initial =
        isBoolean ? translation.java.condition(variable.initial) : translation.java.number(variable.initial);
    // Only start-up code is sure to run in order.
    if (!variable.initial.constant() || !variable.initial.text.empty()) {
      appendLines(translation.project.startup, fmt::format("{} = {};", variable.name, std::exchange(initial, "")));
    }
    translation.project.main.fields.push_back(
        {{variable.name, variable.element == variable.name ? "" : variable.element},
         Field::Kind::Variable,
         isBoolean ? "boolean" : "double",
         initial});
  }
  if (pn::hasBlock(translation.network, pn::BlockKind::Hold)) {
    translation.project.use(Support::Gates);
    translation.project.main.fields.push_back({{"gates"}, Field::Kind::Variable, "Gates", "new Gates()"});
  }
}

Project buildProject(pn::Network& network, const ExportRequest& request) {
  Project project;
  project.name = network.name;
  project.title = network.scenario.empty() ? request.stem : fmt::format("{} ({})", request.stem, network.scenario);
  project.description =
      fmt::format("Converted by dpmnkit. {}.anylogic.fidelity.md says where it differs from its source.", request.stem);
  project.timeUnit = network.timeUnit;
  project.start = network.start;
  project.stopTime = network.runLength;
  project.seed = network.seed;
  project.replications = pn::experimentReplications(network);

  for (pn::Block& block : network.blocks) gatherEqualTimes(block.arrivals);
  Translation translation(request.resolved, network, project);
  addVariables(translation);
  addFlowchart(translation);
  addPools(translation);
  addExperiments(translation);
  arrange(project);
  return project;
}

}  // namespace
}  // namespace anylogic

std::vector<OutputFile> writeAnyLogic(const ExportRequest& request, Diagnostics& diagnostics) {
  pn::Network network = pn::lower(request.model, request.resolved);
  network.fidelity.relyOn(
      "AnyLogic opens the file. It has the elements of projects that AnyLogic 8.9 saved, but no export has been opened "
      "in AnyLogic itself.");
  const anylogic::Project project = anylogic::buildProject(network, request);
  anylogic::checkFreeEdition(network, project, request.resolved.where, diagnostics);
  std::vector<OutputFile> files;
  files.push_back({request.stem + ".alp", anylogic::printAlp(project)});
  addCompanions(network, "anylogic", request, files, diagnostics);
  return files;
}

}  // namespace dpmn
