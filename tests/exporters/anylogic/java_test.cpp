#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "model/text.h"
#include "tests/exporters/anylogic/exports.h"
#include "tests/support/agreement.h"
#include "tests/support/runs.h"
#include "tests/support/shell.h"

// An export's Java is compiled and run against the declarations in `standin/`.

namespace dpmn::test {
namespace {

class AnyLogicJava : public testing::Test, public Sandbox {
 protected:
  void SetUp() override {
    if (run("command -v javac").status != 0) GTEST_SKIP() << "needs javac";
  }

  /// The figures that each project prints, in their order.
  std::vector<Samples> runProjects(const std::vector<std::string>& projects) {
    std::string files;
    for (std::size_t i = 0; i < projects.size(); ++i) {
      write(fmt::format("{}.alp", i), projects[i]);
      files += fmt::format(" {}.alp", i);
    }
    const ShellResult result =
        run(R"(javac -J-XX:TieredStopAtLevel=1 -d . "$PROJECT"/tests/exporters/anylogic/standin/*.java &&
                                      java -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 standin.RunProjects --run)" +
            files);
    EXPECT_EQ(result.status, 0) << result.err;
    std::vector<Samples> printed;
    for (const std::string_view line : split(result.out, '\n')) {
      const std::vector<std::string_view> cells = split(line, '\t');
      if (cells.at(0) == "dpmn-figures/1") {
        printed.emplace_back();
      } else {
        printed.at(printed.size() - 1)[std::string(cells.at(2))].push_back(
            parseNumber(cells.at(3)).value_or(undefined));
      }
    }
    printed.resize(projects.size());
    return printed;
  }
};

TEST_F(AnyLogicJava, PrintsTheFiguresOfOurEngine) {
  const std::vector<ExportCase> cases = anyLogicCasesAndConstructs();
  std::vector<std::string> projects;
  projects.reserve(cases.size());
  for (const ExportCase& each : cases) projects.push_back(toAnyLogic(each.source).alp);
  const std::vector<Samples> printed = runProjects(projects);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    SCOPED_TRACE(cases[i].name);
    const Samples ours = samplesOf(cases[i].source.resolved, 60);
    for (const auto& figure : printed[i]) EXPECT_TRUE(ours.contains(figure.first)) << figure.first;
    const Agreement found = agreement(ours, printed[i]);
    EXPECT_GE(found.compared, 8U);
    // Its report says that tasks which arrive together may find the queue otherwise than in the source.
    if (cases[i].name == "QueueCapacity") {
      EXPECT_THAT(toAnyLogic(cases[i].source).fidelity, testing::HasSubstr("at the same instant"));
    } else {
      EXPECT_EQ(found.differences, "");
    }
  }
}

TEST_F(AnyLogicJava, ComputesWhatTheNotationSays) {
  const std::string model =
      bpmn(ends("recurrence = 100 | maxCount = 50") +
               task("A", "duration = Erlang(available(p) + 39, 6) | do = x := round(x)") + flows("Start A End"),
           R"(dpmn:variables="x = -2.5")", pool("p", "size = 1"));
  Samples printed = runProjects({toAnyLogic(load(model)).alp}).at(0);
  EXPECT_THAT(printed["variables.x.final"], testing::AllOf(testing::SizeIs(30), testing::Each(-3)));
  // The standard error of a run's mean is 6 / sqrt(40 * 50).
  EXPECT_THAT(printed["activities.A.processingTime"],
              testing::AllOf(testing::SizeIs(30), testing::Each(testing::DoubleNear(6, 0.7))));
}

TEST_F(AnyLogicJava, KeepsHostileLabelsAndNamesAsText) {
  const std::string hostile = R"(*/ ]]&gt; &quot;); System.exit(3); // \u0022 \ &#x1F355; ü)";
  std::string nodes = ends("times = [0, 0, 5]");
  std::string chain = "Start";
  int count = 0;
  for (const std::string& label :
       std::vector<std::string>{hostile, "class", "agent", "Math", "figures", "Figures", "time", "printFigures",
                                "createdAt", "gates", "Serializable", "注文"}) {
    nodes +=
        fmt::format(R"(<task id="T{}" name="{}" dpmn:duration="1" dpmn:resources="`{}`"/>)", ++count, label, hostile);
    chain += fmt::format(" T{}", count);
  }
  const std::string model =
      bpmn(nodes + flows(chain + " End"), R"(name="package" dpmn:variables="int = 1; `a*/b` = 2")",
           fmt::format(R"(<resource id="R" name="{}" dpmn:size="3"/>)", hostile));
  Samples printed = runProjects({toAnyLogic(load(model)).alp}).at(0);
  EXPECT_THAT(printed["process.completed"], testing::AllOf(testing::SizeIs(30), testing::Each(3)));
  EXPECT_THAT(printed["variables.a*/b.final"], testing::Contains(2));
  // Three cases of 12 minutes on three units, in 17 minutes.
  EXPECT_THAT(printed["pools.*/ ]]> \"); System.exit(3); // \\u0022 \\ \U0001F355 ü.utilization"],
              testing::Contains(testing::DoubleNear(12.0 / 17, 1e-6)));
  EXPECT_THAT(run("cat ./*-figures.txt").out,
              testing::StartsWith("dpmn-figures/1\tP\tmin\ndpmn\t1\tprocess.started\t3.0\n"));
}

}  // namespace
}  // namespace dpmn::test
