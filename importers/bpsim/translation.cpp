#include "importers/bpsim/translation.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.h"

namespace dpmn::bpsim {
namespace {

bool declaresDrools(pugi::xml_node definitions) {
  return std::ranges::any_of(definitions.attributes(), [](pugi::xml_attribute declaration) {
    return std::string_view(declaration.value()) == "http://www.jboss.org/drools";
  });
}

}  // namespace

Translation::Translation(const FlatScenario& flat, DataImport& target)
    : scenario(flat), importer(target), values(flat, target), fromJbpm(declaresDrools(target.document().root())) {
  importer.document().root().find_node([this](pugi::xml_node node) {
    if (const std::string_view id = attribute(node, "id"); !id.empty()) elementsOfFile.try_emplace(id, node);
    return false;
  });
  for (const ParameterSet& set : scenario.elements) {
    // The reference is a qualified name.
    sets_[elementsOfFile.contains(set.elementRef) ? set.elementRef : localName(set.elementRef)] = &set;
  }
}

const ParameterSet* Translation::parametersOf(std::string_view id) const {
  const auto found = sets_.find(id);
  return found == sets_.end() ? nullptr : found->second;
}

const Parameter* Translation::take(std::string_view id, std::string_view name) {
  const ParameterSet* set = parametersOf(id);
  const Parameter* parameter = set == nullptr ? nullptr : set->find(name);
  taken_.insert(parameter);
  return parameter;
}

void Translation::pass(const Node& node, std::string_view name) {
  if (const Parameter* parameter = take(node.id, name)) {
    importer.ignored(fmt::format("{} on this kind of element", name), parameter->element.where(), node.id);
  }
}

void Translation::nameTheRest() {
  for (const ParameterSet& set : scenario.elements) {
    auto element = elementsOfFile.find(set.elementRef);
    if (element == elementsOfFile.end()) element = elementsOfFile.find(localName(set.elementRef));
    bool stale = element == elementsOfFile.end() && !set.properties.empty();
    for (const auto& [name, parameter] : set.byName) {
      if (taken_.contains(&parameter)) continue;
      stale = element == elementsOfFile.end();
      if (stale) break;
      importer.unsupported(fmt::format("{} on a <{}>", name, localName(element->second)), parameter.element.where(),
                           element->first);
    }
    if (stale) importer.staleReference(set.elementRef, set.where);
  }
}

double Translation::wholeOf(const std::vector<const Parameter*>& probabilities) const {
  constexpr double percent = 100;
  const auto exceedsOne = [](const DataElement& value) { return Values::numberOf(value, 1).value_or(0) > 1; };
  const bool inPercent = std::ranges::any_of(probabilities, [&](const Parameter* probability) {
    return probability != nullptr && std::ranges::any_of(probability->values, exceedsOne);
  });
  return fromJbpm || inPercent ? percent : 1;
}

std::string Translation::share(const Parameter& probability, double whole) {
  if (const auto number = Values::constant(probability)) return formatNumber(*number / whole);
  const std::string text = values.plain(probability);
  return whole == 1 ? text : fmt::format("{} / {}", text, formatNumber(whole));
}

double Translation::constantOf(const Parameter& parameter) {
  const DataElement& value = Values::defaultOrFirst(parameter);
  const auto number = Values::numberOf(value, parameter.unitSeconds);
  if (!number) refuseData(value.where(), fmt::format("<{}> has to be a constant", parameter.element.name()));
  if (!Values::constant(parameter)) {
    importer.approximated(fmt::format("{} cannot change by calendar here; {} holds at all times",
                                      parameter.element.name(), formatNumber(*number)),
                          value.where());
  }
  return *number;
}

void Translation::setHourlyCost(Element& element, std::string_view id) {
  const Parameter* cost = take(id, "UnitCost");
  if (cost == nullptr) return;
  // Here a value's own time unit is what the cost is per.
  Parameter perUnit = *cost;
  if (const std::string_view unit = cost->values.front()["timeUnit"]; !unit.empty()) {
    perUnit.unitSeconds = secondsOfUnit(unit, cost->element.where());
  }
  const double perHour = constantOf(perUnit) * secondsPer(TimeUnit::Hour) / perUnit.unitSeconds;
  if (perHour != 0) importer.set(element, Key::CostPerHour, formatNumber(perHour), cost->element.where());
}

void translate(const FlatScenario& scenario, DataImport& importer) {
  Translation translation(scenario, importer);
  translateRun(translation);
  translateResources(translation);
  translateActivities(translation);
  translateEvents(translation);
  translateBranches(translation);
  translateProperties(translation);
  translation.nameTheRest();
  importer.zeroMissingDurations(scenario.where);
  importer.runBareLoopsOnce(scenario.where);
  if (!translation.fromJbpm) return;
  importer.report({Severity::Note, "peer-differs", "", scenario.where,
                   "jBPM shares its cases out among the paths instead of drawing them, cuts times to whole units and "
                   "charges for waiting too, so its numbers will differ"});
}

}  // namespace dpmn::bpsim
