#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "importers/bpsim/pools.h"
#include "importers/bpsim/xpath.h"
#include "importers/dialect/formula.h"
#include "importers/dialect/value_text.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

/// So many units of any of these pools, the first preferred.
struct Demand {
  std::vector<std::string> pools;
  std::uint64_t units = 1;
};

class ResourceTranslator {
 public:
  explicit ResourceTranslator(Translation& translation) : translation_(translation), importer_(translation.importer) {}

  void translate() {
    for (const ParameterSet& set : translation_.scenario.elements) {
      importer_.attempt(set.elementRef, [&] { declare(set); });
    }
    for (Node& node : importer_.model().nodes) {
      if (isActivity(node.kind)) importer_.attempt(node.id, [&] { translateActivity(node); });
    }
    for (Pool& pool : importer_.model().pools) {
      if (const auto id = resourceOfPool_.find(pool.name); id != resourceOfPool_.end()) {
        importer_.attempt(pool.name, [&] { translatePool(translation_, id->second, pool); });
      } else if (!pool.properties.has(Key::Size) && !pool.properties.has(Key::Members)) {
        importer_.set(pool, Key::Size, "unlimited", translation_.scenario.where);
        if (!performers_.contains(pool.name)) continue;
        importer_.report(
            {Severity::Note, "format-default", pool.name, pool.where,
             "a performer that the BPSim scenario neither sizes nor selects holds up no work, as in L-Sim"});
      }
    }
  }

 private:
  /// Bizagi gives parameters to resources that only its own file defines.
  void declare(const ParameterSet& set) {
    std::string_view id = set.elementRef;
    if (!translation_.elementsOfFile.contains(id)) id = localName(id);
    const bool isKnown = importer_.targets().pool(id) != nullptr;
    const bool isSized = set.find("Quantity") != nullptr || set.find("Availability") != nullptr;
    const bool hasCost = set.find("UnitCost") != nullptr || set.find("FixedCost") != nullptr;
    if (!isKnown && (translation_.elementsOfFile.contains(id) || !isSized || translation_.fromJbpm)) return;
    if (!isSized && !hasCost && set.roles.empty()) return;
    const std::string name = isKnown ? importer_.targets().pool(id)->name : importer_.pool(id, set.where).name;
    resourceOfPool_[name] = id;
    for (const Parameter& role : set.roles) poolsOfRole_[std::string(role.values.front()["value"])].push_back(name);
  }

  std::string poolOf(std::string_view id, const Location& where) {
    const Pool* pool = importer_.targets().pool(id);
    if (pool == nullptr) {
      refuseData(where, fmt::format("the resource '{}' is not defined; add a BPMN <resource> with that id", id));
    }
    resourceOfPool_.try_emplace(pool->name, pool->id);
    return pool->name;
  }

  void translateActivity(Node& activity) {
    if (translation_.fromJbpm) return translateStaff(activity);
    std::vector<Demand> demands;
    Location where = translation_.scenario.where;
    const auto addSelection = [&](std::string_view id) {
      const Parameter* selection = translation_.take(id, "Selection");
      if (selection == nullptr) return false;
      where = selection->element.where();
      addDemands(*selection, demands);
      return true;
    };
    // The standard puts the selection on the activity's resource roles, and most tools on the activity.
    bool selects = addSelection(activity.id);
    std::vector<std::string> unselected;
    const auto element = translation_.elementsOfFile.find(activity.id);
    if (element != translation_.elementsOfFile.end() && !selects) {
      for (const pugi::xml_node role : children(element->second)) {
        if (!attribute(role, "id").empty() && addSelection(attribute(role, "id"))) {
          selects = true;
        } else if (const pugi::xml_node reference = child(role, "resourceRef")) {
          unselected.emplace_back(localName(textOf(reference)));
        }
      }
    }
    if (!selects) return keepPerformers(activity, unselected);
    for (const std::string& id : unselected) demands.push_back({{poolOf(id, where)}});
    std::vector<std::string> roles;
    for (Demand& demand : demands) {
      if (demand.units > 0) roles.push_back(roleText(std::move(demand.pools), demand.units));
    }
    importer_.set(activity, Key::Resources, joined(roles, ", "), where);
  }

  /// Performers stay, but lanes mean nothing in BPSim.
  void keepPerformers(Node& activity, const std::vector<std::string>& resourceIds) {
    std::vector<std::string> roles;
    for (const std::string& id : resourceIds) {
      const Pool* pool = importer_.targets().pool(id);
      if (pool != nullptr && std::ranges::count(roles, roleText({pool->name})) == 0) {
        performers_.insert(pool->name);
        roles.push_back(roleText({pool->name}));
      }
    }
    importer_.set(activity, Key::Resources, joined(roles, ", "), translation_.scenario.where);
  }

  /// jBPM gives each task a staff of its own.
  void translateStaff(Node& task) {
    if (const Parameter* hours = translation_.take(task.id, "Availability")) {
      importer_.ignored("jBPM's working hours per day, by which it only scales the utilization it reports",
                        hours->element.where(), task.id);
    }
    const Parameter* quantity = translation_.take(task.id, "Quantity");
    const Location where = quantity != nullptr ? quantity->element.where() : translation_.scenario.where;
    const double staff = quantity != nullptr ? translation_.constantOf(*quantity) : 0;
    if (staff == 0) {
      if (quantity != nullptr) importer_.ignored("a staff of 0, jBPM's mark for none given", where, task.id);
      importer_.set(task, Key::Resources, "", where);
      return;
    }
    const std::string name = importer_.addPool(task.id, (task.name.empty() ? task.id : task.name) + " staff", where);
    importer_.set(importer_.pool(name), Key::Size, formatNumber(staff), where);
    importer_.set(task, Key::Resources, roleText({name}), where);
  }

  void addDemands(const Parameter& selection, std::vector<Demand>& demands) {
    const DataElement& value = Values::defaultOrFirst(selection);
    const Location where = value.where();
    if (selection.values.size() > 1) importer_.unsupported("a Selection that changes by calendar", where);
    const std::string_view text = value["value"];
    if (text.empty()) return;
    if (text.find('(') != std::string_view::npos && importer_.targets().pool(text) == nullptr) {
      addDemands(parseXPath(text, where, importer_.options().limits), where, demands);
    } else if (const auto role = poolsOfRole_.find(std::string(text));
               role != poolsOfRole_.end() && importer_.targets().pool(text) == nullptr) {
      demands.push_back({role->second});
    } else {
      demands.push_back({{poolOf(text, where)}});
    }
  }

  void addDemands(const Expression& selection, const Location& where, std::vector<Demand>& demands) {
    if (selection.op != Op::And && (selection.op != Op::Call || selection.text != "|")) {
      demands.push_back(demandOf(selection, where));
      return;
    }
    for (const Expression& part : selection.operands) addDemands(part, where, demands);
  }

  Demand demandOf(const Expression& call, const Location& where) {
    if (call.op == Op::Or || (call.op == Op::Call && call.text == "orResource" && !call.operands.empty())) {
      return anyOf(call.operands, where);
    }
    const bool byRoles = call.text == "getResourceByRoles";
    if (call.op != Op::Call || (!byRoles && call.text != "getResource") || call.operands.size() < 2 ||
        call.operands.back().op != Op::Constant || isStringLiteral(call.operands.back())) {
      refuseData(where,
                 "a Selection is supported as getResource('id', units), getResourceByRoles('role', ..., units) or "
                 "orResource of those, with a constant number of units; join several with `|`");
    }
    const auto units = readCount(formatNumber(call.operands.back().number), "units", where);
    if (!byRoles) return {{poolOf(call.operands.front().text, where)}, units};
    const bool listed = call.operands.front().op == Op::List;
    return {holdersOf(listed ? std::span(call.operands.front().operands)
                             : std::span(call.operands).first(call.operands.size() - 1),
                      where),
            units};
  }

  Demand anyOf(const std::vector<Expression>& alternatives, const Location& where) {
    Demand all = demandOf(alternatives.front(), where);
    for (const Expression& alternative : std::span(alternatives).subspan(1)) {
      const Demand other = demandOf(alternative, where);
      if (other.units != 1 || all.units != 1) {
        importer_.approximated(fmt::format("orResource takes all units from one alternative; here {} may come from any "
                                           "of them",
                                           all.units),
                               where);
      }
      for (const std::string& pool : other.pools) {
        if (std::ranges::count(all.pools, pool) == 0) all.pools.push_back(pool);
      }
    }
    return all;
  }

  /// The pools that have all these roles.
  std::vector<std::string> holdersOf(std::span<const Expression> roles, const Location& where) {
    std::vector<std::string> holders = roles.empty() ? std::vector<std::string>() : poolsOfRole_[roles.front().text];
    for (const Expression& role : roles) {
      std::erase_if(holders,
                    [&](const std::string& pool) { return std::ranges::count(poolsOfRole_[role.text], pool) == 0; });
    }
    if (holders.empty()) refuseData(where, "no resource has all the roles that the Selection asks for");
    return holders;
  }

  Translation& translation_;
  DataImport& importer_;
  std::map<std::string, std::string> resourceOfPool_;  ///< The pools that the scenario sizes or selects.
  std::map<std::string, std::vector<std::string>> poolsOfRole_;
  std::set<std::string> performers_;
};

}  // namespace

void translateResources(Translation& translation) { ResourceTranslator(translation).translate(); }

}  // namespace dpmn::bpsim
