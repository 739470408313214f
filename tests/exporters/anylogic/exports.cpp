#include "tests/exporters/anylogic/exports.h"

#include <fmt/core.h>

#include "exporters/anylogic/anylogic.h"
#include "model/resolve.h"
#include "tests/support/constructs.h"
#include "tests/support/random_models.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

std::string everyDistribution() {
  std::string nodes = ends("recurrence = 1 | maxCount = 100 | attributes = m = U(2,4)");
  std::string chain = "Start";
  int count = 0;
  for (const char* duration : {"U(1,4)",
                               "DU(1,4) / DU(2,3)",
                               "Tri(1,2,9)",
                               "Exp(mean=3)",
                               "Exp(mean=m)",
                               "N(8,1)",
                               "N(1,3)",
                               "abs(N(1,3)) + U(0,1)",
                               "N(5,2,min=4,max=9)",
                               "LogN(5,2)",
                               "LogN(m,1)",
                               "Gamma(2,5)",
                               "Weibull(2,7)",
                               "Erlang(3,12)",
                               "Erlang(m + 0.5, 12)",
                               "Beta(2,6)",
                               "Pert(1,2,9)",
                               "Poisson(3)",
                               "Binomial(10,0.2)",
                               "Freq({1: 0.7, 5: 0.3})",
                               "Freq({1: 2, 5: 1, U(8,9): 3})",
                               "Seq(1,2,6)",
                               "Exp(mean=5,max=4)",
                               "max(1, round(m), 2.5) - -m % 2",
                               "caseNumber / 7",
                               "60 + round(-caseNumber / 2)",
                               "min(m, 3.5, 9, U(2,5), 3.4)",
                               "U(10,50) s"}) {
    nodes += task(fmt::format("T{}", ++count), fmt::format("duration = {}", duration));
    chain += fmt::format(" T{}", count);
  }
  return bpmn(nodes + flows(chain + " End"));
}

std::string wideSplit(bool byChance) {
  constexpr int branches = 7;
  std::string nodes = ends("recurrence = Exp(1) | maxCount = 200 | attributes = sort = DU(1,9)") +
                      element("exclusiveGateway", "Which", byChance ? "" : "@default = Which_T7") +
                      flows("Start Which");
  for (int i = 1; i <= branches; ++i) {
    const std::string id = fmt::format("T{}", i);
    const std::string rule =
        byChance ? fmt::format("probability = {}", i / 28.0) : fmt::format("condition = sort = {}", i);
    nodes += task(id, fmt::format("duration = {}", i)) + flow("Which", id, byChance || i < branches ? rule : "") +
             flows(id + " End");
  }
  return bpmn(nodes);
}

std::string office(std::string_view rule, std::string_view shiftEnd) {
  return bpmn(ends(fmt::format("recurrence = U(20,100) | first = 0 | maxCount = 100 | calendar = Mon-Sat 06:00-20:00 | "
                               "calendarRule = {}",
                               rule)) +
                  task("Work", "duration = U(30,60) | resources = clerks") + flows("Start Work End"),
              R"(dpmn:start="2024-01-03T07:30:00+02:00")",
              pool("clerks", fmt::format("size = 2 | calendar = Mon-Fri 09:00-17:00; Sun 22:00-02:00 | shiftEnd = {}",
                                         shiftEnd)));
}

std::string stateAtStart() {
  return bpmn(ends("recurrence = Exp(1) | batchSize = DU(1,2) | attributes = urgent = chance(0.3)") +
                  task("Work",
                       "resources = seniors | durations = juniors = U(1,2) | duration = U(0.2,0.4) * inUse | "
                       "onStart = inUse++ | do = inUse-- | priority = urgent ? 1 : 0") +
                  flows("Start Work End"),
              R"(dpmn:variables="inUse = 0" dpmn:runLength="250" dpmn:warmUp="50")",
              pool("seniors", "size = 1 | alternatives = juniors") + pool("juniors", "size = 1"));
}

Loaded generated(std::uint64_t seed) {
  ModelFeatures features;
  features.cases = 60;
  features.failures = features.costs = features.calendars = features.boundaryTimers = false;
  Loaded loaded;
  loaded.model = randomModel(seed, features);
  loaded.resolved = resolve(loaded.model, loaded.diagnostics);
  return loaded;
}

}  // namespace

AnyLogicExport toAnyLogic(const Loaded& source) {
  EXPECT_FALSE(source.diagnostics.hasErrors()) << toString(source.diagnostics);
  AnyLogicExport result;
  const std::vector<OutputFile> files = writeAnyLogic({source.model, source.resolved, "model"}, result.diagnostics);
  result.alp = files.at(0).bytes;
  result.fidelity = files.at(1).bytes;
  return result;
}

std::vector<ExportCase> anyLogicCases() {
  std::vector<ExportCase> cases;
  ImportOptions day;
  day.runLength = "24 h";
  for (const char* name : {"workstation-rdas", "workstation-processing", "workstation-object-graph"}) {
    cases.push_back({name, loadFile(fmt::format("fixtures/{}.bpmn", name), day)});
  }
  for (const char* name : {"pizza", "load-haul-dump"})
    cases.push_back({name, loadFile(fmt::format("fixtures/{}.bpmn", name))});
  ImportOptions variant;
  variant.scenario = "flexible";
  cases.push_back({"pizza-flexible", loadFile("fixtures/pizza.bpmn", variant)});
  variant.scenario = "twoLoaders";
  cases.push_back({"two-loaders", loadFile("fixtures/load-haul-dump.bpmn", variant)});
  cases.push_back({"distributions", load(everyDistribution())});
  cases.push_back({"wide-chance", load(wideSplit(true))});
  cases.push_back({"wide-conditions", load(wideSplit(false))});
  cases.push_back({"office-pause", load(office("pause", "pause"))});
  cases.push_back({"office-defer", load(office("defer", "finish"))});
  cases.push_back({"office-skip", load(office("skip", "pause"))});
  cases.push_back({"state-at-start", load(stateAtStart())});
  constexpr std::uint64_t generatedModels = 8;
  for (std::uint64_t seed = 1; seed <= generatedModels; ++seed) {
    cases.push_back({fmt::format("generated-{}", seed), generated(seed)});
  }
  return cases;
}

std::vector<ExportCase> anyLogicCasesAndConstructs() {
  std::vector<ExportCase> cases = anyLogicCases();
  for (const std::string& name : constructNames()) cases.push_back({name, loadConstruct(name)});
  return cases;
}

}  // namespace dpmn::test
