#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "importers/bpsim/translation.h"
#include "importers/dialect/value_text.h"
#include "model/expressions/printer.h"

namespace dpmn::bpsim {
namespace {

bool isWhole(const Parameter& property) {
  const std::string_view type = property.element["type"];
  return type == "long" || type == "int" || type == "integer";
}

bool isComputed(const Parameter& property) {
  return std::ranges::any_of(property.values,
                             [](const DataElement& value) { return value.name() == "ExpressionParameter"; });
}

/// A property is a value of the case. It is declared where cases start, and set as a token enters its element.
class PropertyTranslator {
 public:
  explicit PropertyTranslator(Translation& translation) : translation_(translation), importer_(translation.importer) {}

  void translate() {
    for (const ParameterSet& set : translation_.scenario.elements) {
      importer_.attempt(set.elementRef, [&] { learnTypes(set); });
    }
    importer_.attempt("", [&] { declareVariables(); });
    for (const Process& process : importer_.model().processes) {
      for (const Node* start : importer_.caseStarts(process.id)) assign(process.id, *start);
    }
    for (const Flow& flow : importer_.model().flows) assignOnFlow(flow);
    for (const Flow& flow : importer_.model().messageFlows) assignOnFlow(flow);
    for (const Node& node : importer_.model().nodes) assign(node.id, node);
    declareAttributes();
    for (Node& node : importer_.model().nodes) {
      if (const auto found = statements_.find(node.id); found != statements_.end()) {
        importer_.set(node, Key::OnEnter, joined(found->second.lines, "; "), found->second.where);
      }
    }
  }

 private:
  struct Assignments {
    std::vector<std::string> lines;
    Location where;
  };

  void learnTypes(const ParameterSet& set) {
    for (const Parameter& property : set.properties) {
      Type& type = types_[std::string(property.element.required("name"))];
      if (type == Type::Unknown) type = translation_.values.typeOf(property);
    }
  }

  std::string valueOf(const Parameter& property) {
    const std::string value = translation_.values.plain(property, zeroText(translation_.values.typeOf(property)));
    return isWhole(property) ? fmt::format("round({})", value) : value;
  }

  /// The scenario's own properties are shared by all cases.
  void declareVariables() {
    std::vector<std::string> declarations;
    for (const Parameter& property : translation_.scenario.run.properties) {
      const std::string_view name = property.element.required("name");
      declarations.push_back(fmt::format("{} = {}", quoteName(name), valueOf(property)));
      shared_.emplace(name);
    }
    if (!declarations.empty())
      importer_.setOnProcess(Key::Variables, joined(declarations, "; "), translation_.scenario.where);
  }

  void assign(std::string_view id, const Node& at) {
    const ParameterSet* set = translation_.parametersOf(id);
    if (set == nullptr) return;
    const bool startsCase = at.properties.has(Key::Recurrence) && at.kind == NodeKind::StartEvent;
    importer_.attempt(id, [&] {
      for (const Parameter& property : set->properties) {
        const std::string name(property.element["name"]);
        if (startsCase && !isComputed(property) && !shared_.contains(name)) {
          initial_[at.id][name] = valueOf(property);
          continue;
        }
        statements_[at.id].lines.push_back(fmt::format("{} := {}", quoteName(name), valueOf(property)));
        statements_[at.id].where = property.element.where();
      }
    });
  }

  void assignOnFlow(const Flow& flow) {
    const ParameterSet* set = translation_.parametersOf(flow.id);
    if (set == nullptr || set->properties.empty()) return;
    const Node* target = importer_.targets().node(flow.target);
    const bool isOnlyWayIn =
        target != nullptr && importer_.incoming(*target).size() == 1 && importer_.incoming(*target).front() == &flow;
    if (isOnlyWayIn) {
      assign(flow.id, *target);
    } else {
      importer_.unsupported("a Property on a flow that is not the only way into its target", set->where, flow.id);
    }
  }

  void declareAttributes() {
    for (const std::string& name : translation_.values.propertiesRead()) {
      if (shared_.contains(name) || !types_.try_emplace(name, Type::Number).second) continue;
      importer_.report({Severity::Warning, "format-default", "", translation_.scenario.where,
                        fmt::format("the BPSim property '{}' is read but never set, so it is always 0", name)});
    }
    for (Node* start : importer_.caseStarts()) {
      std::map<std::string, std::string>& own = initial_[start->id];
      std::vector<std::string> declarations;
      for (const auto& [name, type] : types_) {
        if (shared_.contains(name)) continue;
        declarations.push_back(
            fmt::format("{} = {}", quoteName(name), own.try_emplace(name, zeroText(type)).first->second));
      }
      if (!declarations.empty())
        importer_.set(*start, Key::Attributes, joined(declarations, "; "), translation_.scenario.where);
    }
  }

  Translation& translation_;
  DataImport& importer_;
  std::map<std::string, Type> types_;
  std::set<std::string> shared_;
  std::unordered_map<std::string_view, std::map<std::string, std::string>> initial_;
  std::unordered_map<std::string_view, Assignments> statements_;
};

}  // namespace

void translateProperties(Translation& translation) { PropertyTranslator(translation).translate(); }

}  // namespace dpmn::bpsim
