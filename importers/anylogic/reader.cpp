#include "importers/anylogic/reader.h"

#include <algorithm>

#include "importers/anylogic/reading.h"
#include "model/network/names.h"

namespace dpmn {
namespace alp {
namespace {

Model readProject(const XmlDocument& document, const Limits& limits, Diagnostics& diagnostics) {
  Obstacles obstacles(document, diagnostics);
  const Project project(document, obstacles);
  Reading reading(project, obstacles, limits);
  reading.network.name = pn::identifier(textIn(project.model, "Name"));
  readExperiment(reading);
  readEvents(reading);
  readFlowchart(reading);
  readStartup(reading);
  giveFirstValues(reading);
  settleUnknownVariables(reading);
  settleQueues(reading);
  if (std::ranges::none_of(project.objects, [](const Object& object) { return object.is("Source"); })) {
    obstacles.add("anylogic-element", project.main->xml, "agent", "it has no Source, so there is no flowchart to read");
  }
  obstacles.stopIfAny();
  settleResources(reading);
  checkHolding(reading);
  obstacles.stopIfAny();

  prune(reading);
  return finishModel(reading);
}

}  // namespace
}  // namespace alp

bool isAnyLogicProject(const XmlDocument& document) { return localName(document.root()) == "AnyLogicWorkspace"; }

Model readAnyLogicProject(const XmlDocument& document, const ImportOptions& options, Diagnostics& diagnostics) {
  return alp::readProject(document, options.limits, diagnostics);
}

}  // namespace dpmn
