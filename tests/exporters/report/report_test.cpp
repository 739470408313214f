#include "exporters/report/report.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <numeric>

#include "engine/simulator.h"
#include "exporters/report/plot.h"
#include "exporters/report/summary.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

double sumOf(const report::Bins& bins) { return std::accumulate(bins.sums().begin(), bins.sums().end(), 0.0); }

Loaded oneClerk(const std::string& arrivals, const std::string& work = "duration = 4") {
  return load(bpmn(ends(arrivals) + task("A", work + " | resources = clerks") + flows("Start A End"), "",
                   pool("clerks", "size = 1")));
}

TEST(Bins, KeepTheirSumsAsTheyWiden) {
  report::Bins bins(4);
  bins.addOver(0.5, 3, 2);
  EXPECT_THAT(bins.sums(), testing::ElementsAre(1, 2, 2, 0));
  bins.add(7, 10);
  EXPECT_EQ(bins.width(), 2);
  EXPECT_THAT(bins.sums(), testing::ElementsAre(3, 2, 0, 10));
}

TEST(Recorder, IntegratesTheQueueAndCountsCycleTimesOverRuns) {
  // The cases wait 0, 3 and 6 minutes, and take 4, 7 and 10.
  const Loaded loaded = oneClerk("times = [0, 1, 2]");
  report::Recorder recorder(loaded.resolved);
  Simulator simulator(loaded.resolved);
  for (std::uint64_t number = 0; number < 2; ++number) simulator.run(1, number, &recorder);
  EXPECT_DOUBLE_EQ(sumOf(recorder.queue(NodeIndex(2))), 2 * 9);
  const report::Bins& times = recorder.cycleTimes();
  for (const double time : {4, 7, 10}) EXPECT_EQ(times.sums()[static_cast<std::size_t>(time / times.width())], 2);
  EXPECT_EQ(recorder.replayEnd(), 12);
  EXPECT_FALSE(recorder.replayIsCut());
}

TEST(Recorder, SeesTasksLeaveTheQueueUnserved) {
  const Loaded loaded = oneClerk("times = [0, 1, 2]", "duration = 4 | waitingTimeout = 1.5 | queueCapacity = 1");
  report::Recorder recorder(loaded.resolved);
  Simulator(loaded.resolved).run(1, 0, &recorder);
  EXPECT_DOUBLE_EQ(sumOf(recorder.queue(NodeIndex(2))), 1.5);
  EXPECT_EQ(sumOf(recorder.cycleTimes()), 1);
}

TEST(Recorder, CutsTheReplayOfALongRunButCountsAllItsCases) {
  const Loaded loaded = oneClerk("recurrence = 5 | maxCount = 20000");
  report::Recorder recorder(loaded.resolved);
  Simulator(loaded.resolved).run(1, 0, &recorder);
  EXPECT_EQ(recorder.moves().size(), report::Recorder::mostMoves);
  EXPECT_TRUE(recorder.replayIsCut());
  EXPECT_EQ(sumOf(recorder.cycleTimes()), 20000);
}

TEST(Plot, TakesRoundSteps) {
  EXPECT_DOUBLE_EQ(report::roundStep(0.13), 0.2);
  EXPECT_DOUBLE_EQ(report::roundStep(50), 50);
  EXPECT_DOUBLE_EQ(report::roundStep(51), 100);
}

TEST(Report, NamesWhereMostTimeIsSpentWaitingAndItsBusiestPool) {
  const Loaded loaded =
      load(bpmn(ends("times = [0, 0, 0]") + task("A", "duration = 1 | resources = clerks") +
                    task("B", "duration = 5 | resources = desks, judges") + flows("Start A B End"),
                "", pool("clerks", "size = 1") + pool("desks", "size = 4") + pool("judges", "size = 1")));
  const Outcome outcome(loaded.resolved, 1);
  const report::Bottleneck bottleneck = report::findBottleneck(loaded.resolved, outcome.results);
  EXPECT_EQ(bottleneck.id, "B");
  EXPECT_EQ(bottleneck.pool, "judges");
  EXPECT_DOUBLE_EQ(bottleneck.wait.mean, 4);
  const std::string page = printReport({"m.bpmn", loaded.model, loaded.resolved, {}, {outcome.results}});
  EXPECT_THAT(page, testing::HasSubstr(R"(class="node task heat5 bottleneck" id="element-B")"));
  EXPECT_THAT(page, testing::HasSubstr(R"(class="node task heat2" id="element-A")"));
}

TEST(Report, WarnsOfAGrowingQueueOnlyWhereTheFindingsDo) {
  const Loaded loaded = oneClerk("times = [0]");
  Results results = Outcome(loaded.resolved, 10).results;
  const auto pageIfItGrewIn = [&](std::uint64_t replications) {
    results.growingQueues = {{NodeIndex(2), "A", "", {}, replications}};
    return printReport({"m.bpmn", loaded.model, loaded.resolved, {}, {results}});
  };
  EXPECT_THAT(pageIfItGrewIn(1), testing::Not(testing::HasSubstr("kept growing")));
  EXPECT_THAT(pageIfItGrewIn(9), testing::HasSubstr("kept growing"));
}

TEST(Report, SaysSoIfOnlyTheChancesOfBranchesWereAssumed) {
  ImportOptions options;
  options.defaults = true;
  const Loaded loaded =
      load(bpmn(ends() + element("exclusiveGateway", "G") + task("A", "duration = 1") + flows("Start G A End; G End")),
           options);
  EXPECT_THAT(printReport({"m.bpmn", loaded.model, loaded.resolved, {}, {Outcome(loaded.resolved, 1).results}}),
              testing::HasSubstr("<code>--defaults</code> assumed"));
}

}  // namespace
}  // namespace dpmn::test
