#include "exporters/jaamsim/printer.h"

#include <utility>

#include "exporters/network/traits.h"
#include "model/network/held.h"

namespace dpmn::jaamsim {

Printer::Printer(pn::Network& view)
    : network(view),
      config(view),
      formulas(view, config),
      held(pn::heldOnEntry(view)),
      clusters(view.blocks.size()),
      thresholds(view.schedules.size()),
      unitsHeld(view.pools.size()),
      idlesInUse(view.pools.size()),
      usesPriorities(pn::hasPriorities(view)) {}

Object& Printer::addFor(const pn::Block& block, std::string_view type, std::string_view suffix, Point offset) {
  Object& object =
      suffix.empty() ? config.define(type, block.name) : config.add(type, block.name + std::string(suffix));
  if (suffix.empty() && !block.label.empty() && block.label != block.name)
    object.set("Description", textInQuotes(block.label));
  placeBeside(object, block, offset);
  return object;
}

void Printer::placeBeside(Object& object, const pn::Block& block, Point offset) {
  constexpr Point spacing = {28, 32};
  config.place(object, {block.position.x + offset.x * spacing.x, block.position.y + offset.y * spacing.y});
}

Object* Printer::addAssign(pn::BlockIndex index, std::string_view suffix, Point offset,
                           const std::vector<std::string>& assignments) {
  if (assignments.empty()) return nullptr;
  Object& assign = addFor(network.blocks[index], "Assign", suffix, offset);
  appendAssignments(assign, "AttributeAssignmentList", assignments);
  clusters[index].changers.push_back(assign.name());
  return &assign;
}

void Printer::leadOn(Object& from, const pn::Block& block) {
  connections.push_back({&from, "NextComponent", {&block.exits.front()}});
}

void Printer::approximate(std::string_view element, std::string text) {
  network.fidelity.amend(element, pn::Fidelity::Approximate, std::move(text));
}

void appendAssignments(Object& object, std::string_view keyword, const std::vector<std::string>& assignments) {
  for (const std::string& assignment : assignments) object.append(keyword, inQuotes(assignment));
}

}  // namespace dpmn::jaamsim
