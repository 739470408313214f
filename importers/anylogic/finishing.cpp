#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "importers/anylogic/reading.h"
#include "model/network/to_model.h"

namespace dpmn::alp {
namespace {

/// Gives a name to `target` unless another has it.
void renameIfFree(std::string& target, const std::string& name, NameSet& taken) {
  if (!name.empty() && taken.insert(name).second) target = name;
}

/// Our exports say what each element is called in their source, so that the results of both can be compared.
void restoreNames(Reading& reading) {
  const Project& project = reading.project;
  NameSet taken;
  for (const Object& object : project.objects) taken.insert(object.name);
  for (const auto& [name, variable] : project.main->variables) taken.insert(name);
  // The figures of a process that is called twice are spread over two blocks, neither of which may bear its id.
  ByName<std::size_t> bearers;
  for (const Extras& extras : reading.extras) ++bearers[extras.sourceId];
  for (const pn::BlockIndex index : reading.network.blocks.indices()) {
    std::string& name = reading.network.blocks[index].name;
    if (name != reading.owners[index]->name) {
      while (!taken.insert(name).second) name += '_';
    }
    const std::string& id = reading.extras[index].sourceId;
    if (bearers[id] == 1 && !reading.extras[index].isOnlyTheWait) {
      renameIfFree(name, id, taken);
    } else if (name == id) {
      while (!taken.insert(name).second) name += '_';
    }
  }
  if (!project.isOurExport()) return;
  for (pn::Pool& pool : reading.network.pools) {
    renameIfFree(pool.name, textIn(project.objects[project.positions.at(pool.name)].xml, "Description"), taken);
  }
  for (pn::Variable& variable : reading.network.variables) {
    // An element of a list, or a field of what is now an attribute, could not be spelled.
    const std::string name = textIn(project.main->variables.at(variable.name), "Description");
    const bool isField = name.find('.') != std::string::npos;
    const auto ownsIt = [&](const pn::Attribute& attribute) { return name.starts_with(attribute.name + '.'); };
    if (name.find('[') == std::string::npos && (!isField || std::ranges::none_of(reading.network.attributes, ownsIt))) {
      renameIfFree(variable.name, name, taken);
    }
  }
}

/// Under the activity's own label, the wait for an activity would be taken for all of it.
void markWaits(Reading& reading) {
  for (const pn::BlockIndex index : reading.network.blocks.indices()) {
    if (!reading.extras[index].isOnlyTheWait) continue;
    std::string& label = reading.network.blocks[index].label;
    if (!label.empty()) label += " (wait)";
    const Object& object = *reading.owners[index];
    reading.obstacles.warn("anylogic-split-activity", object.xml, object.type,
                           fmt::format("it is only the wait of '{}', whose work is in the blocks after it; the figures "
                                       "of that activity and its pools are not those of the source model",
                                       reading.extras[index].sourceId));
  }
}

/// An attribute would hide a variable of the same name.
void separateAttributes(pn::Network& network) {
  NameSet taken;
  for (const pn::Variable& variable : network.variables) taken.insert(variable.name);
  for (const pn::Pool& pool : network.pools) taken.insert(pool.name);
  for (pn::Attribute& attribute : network.attributes) {
    while (!taken.insert(attribute.name).second) attribute.name += "OfAgent";
  }
}

void addExtras(const Extras& extras, Properties& properties) {
  if (extras.capacity) properties.set(Key::Capacity, std::to_string(*extras.capacity));
  if (extras.rejects || extras.blocks) {
    properties.set(extras.capacity ? Key::InputBuffer : Key::QueueCapacity, std::to_string(extras.places));
  }
}

/// Adds what the view cannot say, and the place in the file of each element.
void completeModel(const Reading& reading, Model& model) {
  const Project& project = reading.project;
  model.where = model.processes.front().where = reading.obstacles.locate(project.main->xml);
  std::unordered_map<std::string_view, pn::BlockIndex> blocks;
  for (const pn::BlockIndex index : reading.network.blocks.indices())
    blocks.emplace(reading.network.blocks[index].name, index);
  const auto placeOf = [&](const std::string& id) {
    const auto block = blocks.find(id);
    return block == blocks.end() ? model.where : reading.obstacles.locate(reading.owners[block->second]->xml);
  };
  for (Node& node : model.nodes) {
    node.where = placeOf(node.attachedTo.empty() ? node.id : node.attachedTo);
    if (const auto block = blocks.find(node.id); block != blocks.end())
      addExtras(reading.extras[block->second], node.properties);
  }
  for (Flow& flow : model.flows) {
    flow.where = placeOf(flow.source);
    const auto target = blocks.find(flow.target);
    if (target != blocks.end() && reading.extras[target->second].blocks) flow.properties.set(Key::Kind, "processing");
  }
  for (const PoolIndex index : reading.network.pools.indices()) {
    const Object& pool = project.objects[project.positions.at(reading.network.pools[index].element)];
    model.pools.at(index.value).where = reading.obstacles.locate(pool.xml);
  }
}

/// Where a timeout leads straight to a Sink that loses the case, it becomes the activity's own, with no path.
void endTimeoutPaths(const Reading& reading, Model& model) {
  const Table<pn::BlockIndex, pn::Block>& blocks = reading.network.blocks;
  NameSet hosts;
  NameSet removed;
  for (const pn::Block& block : blocks) {
    if (!block.timeout || block.kind == pn::BlockKind::Hold) continue;
    const pn::BlockIndex sink = block.timeoutExit.target;
    if (!reading.extras[sink].losesCases || !blocks[sink].onEnter.empty() || reading.owners[sink]->entrances.size() > 1)
      continue;
    hosts.insert(block.name);
    removed.insert(blocks[sink].name);
  }
  ByName<std::string> timeouts;
  for (const Node& node : model.nodes) {
    if (!hosts.contains(node.attachedTo)) continue;
    timeouts[node.attachedTo] = node.properties.text(Key::WaitingTimeout);
    removed.insert(node.id);
  }
  for (Node& node : model.nodes) {
    if (timeouts.contains(node.id)) node.properties.set(Key::WaitingTimeout, timeouts[node.id]);
  }
  std::erase_if(model.nodes, [&](const Node& node) { return removed.contains(node.id); });
  std::erase_if(model.flows, [&](const Flow& flow) { return removed.contains(flow.source); });
}

Model viewAsModel(const Reading& reading) {
  try {
    return pn::toModel(reading.network);
  } catch (const ModelError& error) {
    Diagnostic located = error.diagnostic();
    const ByName<pugi::xml_node>& schedules = reading.project.main->schedules;
    if (const auto schedule = schedules.find(located.element); schedule != schedules.end()) {
      located.where = reading.obstacles.locate(schedule->second);
    }
    throw ModelError(located);
  }
}

}  // namespace

Model finishModel(Reading& reading) {
  restoreNames(reading);
  markWaits(reading);
  separateAttributes(reading.network);
  Model model = viewAsModel(reading);
  endTimeoutPaths(reading, model);
  completeModel(reading, model);
  return model;
}

}  // namespace dpmn::alp
