#include "exporters/log/log_names.h"

#include <unordered_map>

#include "model/labels.h"

namespace dpmn {

Table<NodeIndex, std::string> loggedActivities(const ResolvedModel& model) {
  Table<NodeIndex, std::string> names;
  // A reader of XES sees a line break in a name as a space.
  std::unordered_map<std::string, int> uses;
  for (const ResolvedNode& node : model.nodes) {
    names.push_back(node.kind != NodeKind::Task ? "" : node.name.empty() ? node.id : node.name);
    ++uses[oneLine(names.back())];
  }
  for (const NodeIndex node : model.nodes.indices()) {
    if (!names[node].empty() && uses[oneLine(names[node])] > 1) names[node] += " (" + model.nodes[node].id + ")";
  }
  return names;
}

std::string loggedResources(const ResolvedModel& model, std::span<const UnitInUse> units) {
  std::string text;
  for (const auto [index, unit] : units) {
    const ResolvedPool& pool = model.pools[index];
    if (!text.empty()) text += "; ";
    text += pool.individual ? pool.groups[unit].member : pool.name + "-" + std::to_string(unit + 1);
  }
  return text;
}

}  // namespace dpmn
