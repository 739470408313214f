#include <algorithm>

#include "importers/bpmn/reading.h"

namespace dpmn::bpmn {
namespace {

bool contains(const Bounds& area, const Bounds& shape) {
  const double x = shape.x + shape.width / 2;
  const double y = shape.y + shape.height / 2;
  return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

/// Some editors list no nodes in any lane, and leave it to the picture.
void fillLanesFromDiagram(Model& model) {
  std::unordered_map<std::string_view, std::vector<Lane*>> emptyLanes;
  for (Lane& lane : model.lanes) {
    if (lane.bounds) emptyLanes[lane.process].push_back(&lane);
  }
  for (const Lane& lane : model.lanes) {
    if (!lane.nodes.empty()) emptyLanes.erase(lane.process);
  }
  for (const Node& node : model.nodes) {
    const auto lanes = emptyLanes.find(node.parent);
    if (lanes == emptyLanes.end() || !node.bounds) continue;
    for (Lane* lane : lanes->second) {
      if (lane->diagram == node.diagram && contains(*lane->bounds, *node.bounds)) lane->nodes.push_back(node.id);
    }
  }
}

}  // namespace

void readLanes(Reading& reading, pugi::xml_node laneSet, const std::string& scope, const std::string& outerLane) {
  for (const pugi::xml_node xml : children(laneSet, "lane")) {
    Lane lane;
    reading.identify(lane, xml);
    refuseProperties(reading, xml);
    lane.process = scope;
    lane.parentLane = outerLane;
    for (const pugi::xml_node reference : children(xml, "flowNodeRef")) lane.nodes.push_back(textOf(reference));
    const std::string id = lane.id;
    reading.model.lanes.push_back(std::move(lane));
    for (const pugi::xml_node inner : children(xml, "childLaneSet")) readLanes(reading, inner, scope, id);
  }
}

void linkLanes(Reading& reading) {
  Model& model = reading.model;
  if (model.lanes.empty()) return;
  std::unordered_map<std::string_view, std::string_view> parents;
  for (const Node& node : model.nodes) parents.emplace(node.id, node.parent);
  for (Lane& lane : model.lanes) {
    for (std::string& node : lane.nodes) {
      const std::vector<std::string> ids = reading.candidates(node);
      const auto own = std::find_if(ids.begin(), ids.end(), [&](const std::string& id) {
        return parents.contains(id) && parents.at(id) == lane.process;
      });
      node = own != ids.end() ? *own : reading.idOf(node);
    }
    std::erase_if(lane.nodes, [&](const std::string& id) { return !parents.contains(id); });
  }
  fillLanesFromDiagram(model);
}

}  // namespace dpmn::bpmn
