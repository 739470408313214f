#include "importers/bpsim/bpsim.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/bpsim/translation.h"
#include "importers/dialect/value_text.h"

namespace dpmn::bpsim {
namespace {

constexpr std::string_view formatName = "BPSim";
constexpr std::string_view rootName = "BPSimData";

void addScenarios(const XmlDocument& document, std::vector<DataElement>& scenarios) {
  const std::vector<pugi::xml_node> blocks =
      isBareBpsim(document) ? std::vector{document.root()} : descendants(document.root(), rootName);
  for (const pugi::xml_node block : blocks) {
    for (const DataElement& scenario : DataElement(document, block).children("Scenario")) {
      if (scenario["result"].empty()) scenarios.push_back(scenario);
    }
  }
}

void apply(const DataElement& scenario, std::span<const DataElement> all, DataImport& importer) {
  importer.attempt("", [&] { translate(flatten(scenario, all, importer), importer); });
  importer.finish();
}

void addChanges(std::string_view target, const Properties& from, const Properties& to, Scenario& scenario) {
  for (const Properties* side : {&from, &to}) {
    for (const Value& value : side->all()) {
      const bool seen = side == &to && std::ranges::count(from.all(), value.key, &Value::key) > 0;
      if (seen || from.text(value.key) == to.text(value.key)) continue;
      const Value* changed = to.find(value.key);
      scenario.settings.push_back({std::string(target), std::string(name(value.key)), std::string(to.text(value.key)),
                                   changed != nullptr ? changed->where : scenario.where});
    }
  }
}

/// Adds the settings that turn the applied scenario into `other`.
void addChanges(const Model& other, DataImport& importer, Scenario& scenario) {
  const Model& applied = importer.model();
  addChanges("process", applied.properties, other.properties, scenario);
  for (std::size_t i = 0; i < applied.nodes.size(); ++i) {
    addChanges(applied.nodes[i].id, applied.nodes[i].properties, other.nodes[i].properties, scenario);
  }
  for (std::size_t i = 0; i < applied.flows.size(); ++i) {
    addChanges(applied.flows[i].id, applied.flows[i].properties, other.flows[i].properties, scenario);
  }
  for (const Pool& pool : other.pools) {
    addChanges(pool.name, importer.pool(pool.name, pool.where).properties, pool.properties, scenario);
  }
}

void readScenarios(const std::vector<DataElement>& scenarios, const ImportContext& context, DataImport& importer) {
  if (scenarios.empty()) return;
  const std::string& wanted = context.options.scenario;
  const auto named = std::ranges::find_if(scenarios, [&](const DataElement& scenario) {
    return !wanted.empty() && (scenario["id"] == wanted || scenario["name"] == wanted);
  });
  const DataElement& chosen = named == scenarios.end() ? scenarios.front() : *named;

  const Model bare = scenarios.size() > 1 ? context.model : Model();
  apply(chosen, scenarios, importer);
  std::vector<std::string> others;
  for (const DataElement& element : scenarios) {
    Scenario scenario{std::string(element["id"]), {}, Rank::Imported, element.where()};
    if (&element == &chosen) {
      if (named != scenarios.end()) scenario.name = wanted;
      if (scenarios.size() > 1 || named != scenarios.end()) context.model.scenarios.push_back(std::move(scenario));
      continue;
    }
    Model other = bare;
    Diagnostics findings;
    DataImport otherImporter({context.document, other, context.options, context.typedRun, findings}, formatName);
    apply(element, scenarios, otherImporter);
    others.push_back(scenario.name + (findings.hasErrors() ? " (which has errors)" : ""));
    if (findings.hasErrors()) continue;
    addChanges(other, importer, scenario);
    context.model.scenarios.push_back(std::move(scenario));
  }
  if (named != scenarios.end() || others.empty()) return;
  context.diagnostics.note("format-default", "", chosen.where(),
                           fmt::format("the first BPSim scenario, {}, is used; `--scenario` chooses {}", chosen["id"],
                                       joined(others, " or ")));
}

}  // namespace
}  // namespace dpmn::bpsim

namespace dpmn {

void readBpsim(const ImportContext& context) {
  std::vector<DataElement> scenarios;
  bpsim::addScenarios(context.document, scenarios);
  if (scenarios.empty()) return;
  DataImport importer(context, bpsim::formatName);
  bpsim::readScenarios(scenarios, context, importer);
}

bool isBpsimFile(const ParameterFile& file) {
  return file.xml && (isBareBpsim(*file.xml) || !descendants(file.xml->root(), bpsim::rootName).empty());
}

void readBpsimFiles(std::span<const ParameterFile> files, const ImportContext& context) {
  DataImport importer(context, bpsim::formatName);
  std::vector<DataElement> scenarios;
  for (const ParameterFile& file : files) {
    const std::size_t before = scenarios.size();
    bpsim::addScenarios(*file.xml, scenarios);
    if (scenarios.size() > before) continue;
    context.diagnostics.error("bad-data", "", file.xml->locate(file.xml->root()),
                              "the BPSim data has no scenario to run; one with a `result` only reports on another");
  }
  noteReplacedData(importer, files.front().name);
  bpsim::readScenarios(scenarios, context, importer);
}

bool isBareBpsim(const XmlDocument& document) { return localName(document.root()) == bpsim::rootName; }

Model refuseBareBpsim(const XmlDocument& document, const ImportOptions& /*options*/, Diagnostics& /*diagnostics*/) {
  refuseData(document.locate(document.root()),
             fmt::format("the file holds BPSim data but no process; give the BPMN model that it refers to, with "
                         "`--params {}`",
                         document.fileName()));
}

}  // namespace dpmn
