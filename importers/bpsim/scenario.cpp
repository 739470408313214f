#include "importers/bpsim/scenario.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "model/text.h"

namespace dpmn::bpsim {
namespace {

/// The scenario and its ancestors, the oldest first.
std::vector<DataElement> lineOf(const DataElement& scenario, std::span<const DataElement> all) {
  std::vector<DataElement> line = {scenario};
  for (std::string_view id = scenario["inherits"]; !id.empty(); id = line.back()["inherits"]) {
    const auto parent = std::ranges::find_if(all, [&](const DataElement& other) { return other["id"] == id; });
    if (parent == all.end()) {
      refuseData(line.back().where(), fmt::format("the scenario inherits from '{}', which is not defined", id));
    }
    if (line.size() > all.size()) refuseData(scenario.where(), "the scenarios inherit from each other in a circle");
    line.push_back(*parent);
  }
  std::ranges::reverse(line);
  return line;
}

class Merger {
 public:
  explicit Merger(DataImport& importer) : importer_(importer) {}

  void add(const DataElement& scenario) {
    scenario.expectOnly({"description", "author", "vendor", "version", "created", "modified", "inherits",
                         "ScenarioParameters", "ElementParameters", "Calendar", "VendorExtension"},
                        importer_);
    flat_.where = scenario.where();
    for (const DataElement& run : scenario.children("ScenarioParameters")) addRun(run);
    for (const DataElement& entry : scenario.children("ElementParameters")) addElement(entry);
    for (const DataElement& calendar : scenario.children("Calendar")) {
      flat_.calendars.insert_or_assign(calendar["id"], calendar);
    }
    for (const DataElement& extension : scenario.children("VendorExtension")) nameExtension(extension);
  }

  FlatScenario result() { return std::move(flat_); }

 private:
  void addRun(const DataElement& run) {
    run.expectOnly(
        {"replication", "seed", "baseTimeUnit", "baseCurrencyUnit", "baseResultFrequency", "baseResultFrequencyCumul",
         "traceOutput", "traceFormat", "Start", "Duration", "Warmup", "PropertyParameters"},
        importer_);
    for (const pugi::xml_attribute setting : run.node().attributes()) {
      if (!run[setting.name()].empty()) flat_.settings.insert_or_assign(setting.name(), run);
    }
    if (!run["baseTimeUnit"].empty()) flat_.unitSeconds = secondsOfUnit(run["baseTimeUnit"], run.where());
    for (const std::string_view name : {"Start", "Duration", "Warmup"}) addParameter(run.child(name), flat_.run);
    addGroup(run.child("PropertyParameters"), flat_.run);
  }

  void addElement(const DataElement& entry) {
    entry.expectOnly({"elementRef", "bpmnElementRef", "TimeParameters", "ControlParameters", "ResourceParameters",
                      "PriorityParameters", "CostParameters", "PropertyParameters", "VendorExtension"},
                     importer_);
    const auto [position, isNew] = positionOfElement_.try_emplace(entry["elementRef"], flat_.elements.size());
    if (isNew) flat_.elements.push_back({entry["elementRef"], entry.where(), {}, {}, {}});
    for (const DataElement& group : entry.children()) {
      if (group.name() == "VendorExtension") nameExtension(group);
      if (group.name().ends_with("Parameters")) addGroup(group, flat_.elements[position->second]);
    }
  }

  void addGroup(const DataElement& group, ParameterSet& set) const {
    if (group.child("Role")) set.roles.clear();
    for (const DataElement& parameter : group.children()) addParameter(parameter, set);
  }

  void addParameter(const DataElement& element, ParameterSet& set) const {
    Parameter parameter{element, element.children(), flat_.unitSeconds};
    std::erase_if(parameter.values,
                  [](const DataElement& value) { return value.name() == "ResultRequest" || !value["result"].empty(); });
    if (parameter.values.empty()) return;
    if (element.name() == "Role") {
      set.roles.push_back(std::move(parameter));
    } else if (element.name() == "Property") {
      std::erase_if(set.properties, [&](const Parameter& old) { return old.element["name"] == element["name"]; });
      set.properties.push_back(std::move(parameter));
    } else {
      set.byName.insert_or_assign(element.name(), std::move(parameter));
    }
  }

  void nameExtension(const DataElement& extension) {
    importer_.unsupported(fmt::format("the vendor extension '{}'", extension["name"]), extension.where());
  }

  DataImport& importer_;
  FlatScenario flat_;
  std::unordered_map<std::string_view, std::size_t> positionOfElement_;
};

}  // namespace

const Parameter* ParameterSet::find(std::string_view name) const {
  const auto found = byName.find(name);
  return found == byName.end() ? nullptr : &found->second;
}

FlatScenario flatten(const DataElement& scenario, std::span<const DataElement> all, DataImport& importer) {
  Merger merger(importer);
  for (const DataElement& member : lineOf(scenario, all)) merger.add(member);
  return merger.result();
}

double secondsOfUnit(std::string_view unit, const Location& where) {
  constexpr double daysPerYear = 365;
  if (equalsIgnoringCase(unit, "year")) return daysPerYear * secondsPerDay;
  if (const auto known = parseTimeUnit(unit)) return secondsPer(*known);
  refuseData(where, fmt::format("'{}' is no time unit; use ms, s, min, hour, day or year", unit));
}

}  // namespace dpmn::bpsim
