#pragma once

#include <set>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "importers/bpsim/values.h"

namespace dpmn::bpsim {

/// The state that the steps of `translate` share. It remembers which parameters they took, so that the rest is named.
class Translation {
 public:
  Translation(const FlatScenario& flat, DataImport& target);

  /// All that the scenario says of an element; null if nothing.
  const ParameterSet* parametersOf(std::string_view id) const;
  /// One parameter of an element, which then counts as dealt with; null if it is not given.
  const Parameter* take(std::string_view id, std::string_view name);
  /// Takes a parameter that means nothing on this element, and says so.
  void pass(const Node& node, std::string_view name);
  /// Warns of the parameters that were not taken, and of entries for elements that do not exist.
  void nameTheRest();
  /// What the stated probabilities are shares of: 100 if any of them is above 1 or jBPM wrote them, or else 1.
  double wholeOf(const std::vector<const Parameter*>& probabilities) const;
  /// A probability as a share of 1.
  std::string share(const Parameter& probability, double whole);
  /// The number of a parameter whose counterpart cannot vary. Of several values, the default is used, with a warning.
  double constantOf(const Parameter& parameter);
  /// Sets `costPerHour` from the `UnitCost` that is given for `id`.
  void setHourlyCost(Element& element, std::string_view id);

  const FlatScenario& scenario;
  DataImport& importer;
  Values values;
  bool fromJbpm = false;
  /// Every element of the model's file that has an id.
  std::unordered_map<std::string_view, pugi::xml_node> elementsOfFile;

 private:
  std::unordered_map<std::string_view, const ParameterSet*> sets_;
  std::set<const Parameter*> taken_;
};

/// Sets the model's properties from a scenario.
void translate(const FlatScenario& scenario, DataImport& importer);

// Its steps.
void translateRun(Translation& translation);
void translateResources(Translation& translation);
void translateActivities(Translation& translation);
void translateEvents(Translation& translation);
void translateBranches(Translation& translation);
/// Comes last, because it declares what the others' expressions read.
void translateProperties(Translation& translation);

}  // namespace dpmn::bpsim
