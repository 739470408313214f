#include <fmt/core.h>
#include <gmock/gmock.h>

#include <array>
#include <cstdlib>
#include <map>

#include "exporters/export.h"
#include "importers/load.h"
#include "model/text.h"
#include "tests/support/dialects.h"
#include "tests/support/random_models.h"
#include "tests/support/shell.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;

/// A model written in another simulator's format, and the way to read it again.
struct Converted {
  Converted(const LoadedModel& loaded, std::string_view format) {
    const std::vector<OutputFile> files =
        findExporter(format)->write({loaded.model, loaded.resolved, "model"}, diagnostics);
    model = {files.back().name, files.back().bytes};
    if (files.size() > 1) options.parameterFiles = {{files.front().name, files.front().bytes}};
  }

  Diagnostics diagnostics;
  InputFile model;
  ImportOptions options;
};

LoadedModel loadedOf(const InputFile& file, const ImportOptions& options = {}) {
  Diagnostics diagnostics;
  LoadedModel loaded = loadModel(file, options, diagnostics);
  EXPECT_FALSE(diagnostics.hasErrors()) << toString(diagnostics);
  return loaded;
}

LoadedModel loadedOf(std::uint64_t seed) {
  Diagnostics diagnostics;
  return loadModel(randomModel(seed), {}, diagnostics);
}

ImportOptions optionsOfPeerLoan() {
  ImportOptions options;
  options.parameterFiles = {readFile(sharedPath("corpus/prosimos/loan/params.json"))};
  options.cases = "300";
  options.start = "2024-01-01T09:00:00Z";
  return options;
}

/// Random sources are seeded by their ids, so a conversion that loses nothing gives the very same figures.
void expectSameFigures(const InputFile& file, const ImportOptions& options, std::string_view format) {
  const Converted converted(loadedOf(file, options), format);
  EXPECT_EQ(toString(converted.diagnostics), "");
  const Results before = resultsInSeconds(file, options, 2);
  const Results after = resultsInSeconds(converted.model, converted.options, 2);
  for (const FigureResult& result : before.figures) {
    const Measure measure = result.figure.measure;
    if (measure != Measure::CycleTime && measure != Measure::WaitingTime && measure != Measure::Cost &&
        measure != Measure::Started)
      continue;
    if (result.figure.section == Section::Events || !result.figure.member.empty()) continue;
    const Estimate* again = after.find(path(result.figure));
    ASSERT_NE(again, nullptr) << path(result.figure);
    EXPECT_THAT(again->mean, testing::NanSensitiveDoubleNear(result.estimate.mean, 1e-6 * result.estimate.mean + 1e-6))
        << path(result.figure);
  }
}

class DialectWriter : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Formats, DialectWriter, testing::Values("bpsim", "bimp", "prosimos"));

TEST_P(DialectWriter, KeepsTheResultsOfProsimosLoanModel) {
  SKIP_WITHOUT_SHARED();
  const InputFile model = readFile(sharedPath("corpus/prosimos/loan/model.bpmn"));
  ImportOptions options = optionsOfPeerLoan();
  if (std::string_view(GetParam()) != "prosimos") {
    const Converted converted(loadedOf(model, options), GetParam());
    EXPECT_THAT(toString(converted.diagnostics), HasSubstr("without its `branchOrder`"));
    const double before = resultsInSeconds(model, options, 20).find("process.cycleTime")->mean;
    EXPECT_TRUE(matches(resultsInSeconds(converted.model, converted.options, 20), "process.cycleTime", before, 20));
    options.settings = with({"process.branchOrder=written"}).settings;
  }
  expectSameFigures(model, options, GetParam());
}

TEST_P(DialectWriter, KeepsCalendarsCostsAndTheClockOfAnotherOffset) {
  const std::string model =
      bpmn(ends("recurrence = Exp(mean=3) | first = 0 | maxCount = 60") + element("exclusiveGateway", "G") +
               task("A", "duration = Gamma(4, 0.5) | resources = clerks") +
               task("B", "duration = LogN(30, 9) min | resources = clerks") +
               element("intermediateCatchEvent", "Wait", "duration = U(1, 2)", "<timerEventDefinition/>") +
               flows("Start G; A Wait End; B End") + flow("G", "A", "probability = 0.3") +
               flow("G", "B", "probability = 0.7"),
           R"(dpmn:timeUnit="h" dpmn:start="2025-03-05T13:00:00+02:00")",
           pool("clerks", "size = 2 | costPerHour = 20 | calendar = Mon-Fri 09:00-17:00; Sat 22:00-02:00"));
  expectSameFigures({"test.bpmn", model}, {}, GetParam());
}

TEST_P(DialectWriter, ReadsBackAnyModelAndSaysWhatItLost) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const LoadedModel loaded = loadedOf(seed);
    const Converted converted(loaded, GetParam());
    EXPECT_FALSE(converted.diagnostics.hasErrors()) << toString(converted.diagnostics);
    const Results results = resultsInSeconds(converted.model, converted.options, 1);
    EXPECT_EQ(results.find("process.completed")->mean, 200) << "seed " << seed;
    for (const ResolvedPool& pool : loaded.resolved.pools) {
      if (pool.timeToFailure) {
        EXPECT_THAT(toString(converted.diagnostics), HasSubstr("without its `timeToFailure`"));
      }
    }
  }
}

TEST_P(DialectWriter, ReplacesAnUnknownDistributionByOneWithItsMeanAndVariance) {
  const Converted converted(loadedOf({"test.bpmn", bpmn(ends("recurrence = 9 | maxCount = 400") +
                                                        task("A", "duration = Pert(1, 2, 9)") + flows("Start A End"))}),
                            GetParam());
  EXPECT_THAT(toString(converted.diagnostics),
              HasSubstr("becomes a gamma distribution with the same mean and variance"));
  EXPECT_TRUE(
      matches(resultsInSeconds(converted.model, converted.options, 10), "activities.A.processingTime", 180, 1e9));
}

TEST(DialectWriters, BpsimKeepsPropertiesShiftsPrioritiesAndSeveralRoles) {
  const std::string model = bpmn(
      ends(
          R"(recurrence = during("Mon-Fri 08:00-12:00") ? 20 : 90 | first = 0 | maxCount = 300 | attributes = n = Freq({1: 0.5, 3: 0.5}); kind = "a")") +
          task("A",
               "duration = n * 10 | resources = nurses, rooms | onEnter = n := n - 1 | priority = n | fixedCost = 3 | "
               "costPerHour = 6 | delay = 2") +
          element("exclusiveGateway", "G") + flows("Start A G End") +
          flow("G", "A", R"(condition = n > 0 and kind = "a")"),
      R"(dpmn:runLength="9 d" dpmn:warmUp="1 d")",
      pool("nurses", "size = 2 | calendar = Mon-Fri 08:00-18:00; except 2024-01-03 | costPerUse = 1") +
          pool("rooms", "size = 1"));
  expectSameFigures({"test.bpmn", model}, {}, "bpsim");
}

TEST(DialectWriters, BpsimKeepsHourlyRates) {
  const Converted converted(
      loadedOf({"test.bpmn",
                bpmn(ends("rates = [1, 0, 4] | ratePeriod = 60") + flows("Start End"), R"(dpmn:runLength="150")")}),
      "bpsim");
  EXPECT_TRUE(matches(resultsInSeconds(converted.model, {}, 40), "process.started", 1 + 60 + 120, 1e9));
}

TEST(DialectWriters, ProsimosKeepsRulesAttributesAndBatches) {
  SKIP_WITHOUT_SHARED();
  for (const std::string_view name :
       {"xor-conditions", "batch-size", "batch-ready-wait", "event-attributes", "loan-batch-sequential", "timer"}) {
    const std::string folder = sharedPath(fmt::format("corpus/prosimos/{}/", name));
    ImportOptions options = optionsOfPeerLoan();
    options.parameterFiles = {readFile(folder + "params.json")};
    const InputFile model = readFile(folder + "model.bpmn");
    const Converted converted(loadedOf(model, options), "prosimos");
    const Results before = resultsInSeconds(model, options, 6);
    EXPECT_TRUE(matches(resultsInSeconds(converted.model, converted.options, 6), "process.cycleTime",
                        before.find("process.cycleTime")->mean, 6, 1e-6))
        << name;
  }
}

TEST(DialectWriters, ProsimosTestsNoValueWhoseChangesAreLeftOut) {
  const std::string model =
      bpmn(ends("recurrence = 9 | maxCount = 5 | attributes = n = 3") + task("A", "duration = 1 | do = n--") +
           element("exclusiveGateway", "G") + flows("Start A G End") + flow("G", "A", "condition = n > 0"));
  const Converted converted(loadedOf({"test.bpmn", model}), "prosimos");
  EXPECT_THAT(toString(converted.diagnostics), HasSubstr("which are a guess"));
  EXPECT_EQ(resultsInSeconds(converted.model, converted.options, 1).find("process.completed")->mean, 5);
}

TEST(DialectWriters, BpsimDropsNoBoundOfAnAttribute) {
  const std::string model = bpmn(ends("recurrence = 1 | first = 0 | maxCount = 9 | attributes = x = U(-5, 5, min=0); y "
                                      "= Tri(-5, 0, 5, min=-1); z = DU(-5, 5, min=0); w = U(-5, 5) - 1") +
                                 flows("Start End"));
  const Converted converted(loadedOf({"test.bpmn", model}), "bpsim");
  EXPECT_THAT(converted.model.bytes, HasSubstr(R"(UniformDistribution min="0" max="5")"));
  const std::string said = toString(converted.diagnostics);
  EXPECT_THAT(said,
              testing::AllOf(HasSubstr("value of 'y'"), HasSubstr("value of 'z'"), HasSubstr("becomes its mean, -1")));
}

TEST(DialectWriters, ProsimosSaysThatADrawnSplitLosesItsDefault) {
  const std::string model =
      bpmn(ends("recurrence = 9 | maxCount = 5") + element("inclusiveGateway", "G", "@default = G_End") +
           task("A", "duration = 1") + task("B", "duration = 1") + flows("Start G End; A End; B End") +
           flow("G", "A", "probability = 0.5") + flow("G", "B", "probability = 0.5"));
  EXPECT_THAT(toString(Converted(loadedOf({"test.bpmn", model}), "prosimos").diagnostics),
              HasSubstr("without its default flow"));
}

TEST(DialectWriters, ProsimosKeepsTheDurationOfALargeBatch) {
  const std::string model =
      bpmn(ends("recurrence = 1 | first = 0 | maxCount = 200") +
               task("A", "duration = 3 | batchSize = 200 | resources = ovens") + flows("Start A End"),
           "", pool("ovens", "size = 1"));
  const Converted converted(loadedOf({"test.bpmn", model}), "prosimos");
  EXPECT_NEAR(resultsInSeconds(converted.model, converted.options, 1).find("activities.A.processingTime")->mean, 180,
              1e-6);
}

TEST(DialectWriters, DataIsValidAgainstItsSchema) {
  SKIP_WITHOUT_SHARED();
  const Sandbox sandbox;
  if (sandbox.run("command -v xmllint").status != 0) GTEST_SKIP() << "needs xmllint";
  std::vector<LoadedModel> models;
  for (const std::string_view name : {"loan", "pizza", "consultation", "workstation-processing"}) {
    models.push_back(loadedOf(readFile(fmt::format("fixtures/{}.bpmn", name))));
  }
  for (std::uint64_t seed = 1; seed <= 4; ++seed) models.push_back(loadedOf(seed));
  for (const auto& [format, root, uri, schema] :
       {std::array<std::string, 4>{"bpsim", "bpsim:BPSimData", "http://www.bpsim.org/schemas/2.0", "bpsim-2.0.xsd"},
        {"bimp", "qbp:processSimulationInfo", "http://www.qbp-simulator.com/Schema201212", "QBPSchema.xsd"}}) {
    for (std::size_t i = 0; i < models.size(); ++i) {
      const std::string text = Converted(models[i], format).model.bytes;
      const std::size_t begin = text.find("<" + root) + root.size() + 1;
      sandbox.write(fmt::format("{}{}.xml", format, i),
                    fmt::format("<{0} xmlns:{1}=\"{2}\"{3}</{0}>", root, root.substr(0, root.find(':')), uri,
                                text.substr(begin, text.find("</" + root) - begin)));
    }
    const ShellResult check = sandbox.run(fmt::format(R"(xmllint --noout --nonet --schema "$PROJECT/{}" {}*.xml)",
                                                      sharedPath("corpus/xsd/" + schema), format));
    EXPECT_EQ(check.status, 0) << check.err;
  }
}

/// The mean time from a case's first enabling to its last end, in a log that Prosimos wrote.
double meanCycleTimeOf(const std::string& log) {
  std::map<std::string, Interval> cases;
  const std::vector<std::string_view> lines = split(log, '\n');
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string_view> cells = split(lines[i], ',');
    const Interval span = {parseDateTime(cells[2]).value_or(DateTime()).utcSeconds,
                           parseDateTime(cells[4]).value_or(DateTime()).utcSeconds};
    Interval& whole = cases.try_emplace(std::string(cells[0]), span).first->second;
    whole = {std::min(whole.begin, span.begin), std::max(whole.end, span.end)};
  }
  double sum = 0;
  for (const auto& [id, span] : cases) sum += span.end - span.begin;
  return sum / static_cast<double>(cases.size());
}

/// PROSIMOS names a program that takes `MODEL PARAMS CASES LOG` and starts at 2024-01-01T09:00:00Z.
TEST(DialectWriters, ProsimosItselfRunsTheLoanModelWithOurResults) {
  SKIP_WITHOUT_SHARED();
  if (std::getenv("PROSIMOS") == nullptr) GTEST_SKIP() << "needs Prosimos, named by the environment variable PROSIMOS";
  const InputFile model = readFile(sharedPath("corpus/prosimos/loan/model.bpmn"));
  ImportOptions options = optionsOfPeerLoan();
  options.cases = "3000";
  const Converted converted(loadedOf(model, options), "prosimos");
  const Sandbox sandbox;
  sandbox.write("model.bpmn", converted.model.bytes);
  sandbox.write("params.json", converted.options.parameterFiles.front().bytes);
  const ShellResult run = sandbox.run(R"("$PROSIMOS" model.bpmn params.json 3000 log.csv)");
  ASSERT_EQ(run.status, 0) << run.err;
  // Prosimos cannot be seeded, so there is some slack beside the sampling error.
  EXPECT_TRUE(matches(resultsInSeconds(model, options, 20), "process.cycleTime",
                      meanCycleTimeOf(sandbox.read("log.csv")), 1, 0.03));
}

}  // namespace
}  // namespace dpmn::test
