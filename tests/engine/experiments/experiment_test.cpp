#include "engine/experiment.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <thread>

#include "engine/experiments/block_tree.h"
#include "engine/experiments/student.h"
#include "engine/observer.h"
#include "exporters/results/print.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Estimate estimateOf(const BlockTree& tree) {
  std::vector<FigureResult> figures(1);
  tree.estimate(figures);
  return figures[0].estimate;
}

Results simulatePizza(const RunOptions& options, Diagnostics& diagnostics) {
  static const Loaded pizza = loadFile("fixtures/pizza.bpmn");
  return simulate(pizza.resolved, options, diagnostics);
}

Results simulatePizza(const RunOptions& options) {
  Diagnostics diagnostics;
  return simulatePizza(options, diagnostics);
}

TEST(Student, MatchesThePrintedTables) {
  EXPECT_NEAR(criticalT(1), 12.706, 1e-3);
  EXPECT_NEAR(criticalT(9), 2.262, 1e-3);
  EXPECT_NEAR(criticalT(1e9), 1.960, 1e-3);
  EXPECT_NEAR(upperTailOfT(20, 2.845), 0.005, 1e-5);
}

TEST(BlockTree, GivesTheTextbookEstimateAndSkipsUndefinedValues) {
  const std::vector<double> values = {2, 4, undefined, 4, 4, 5, 5, undefined, 7, 9};
  BlockTree tree;
  for (std::size_t i = 0; i < values.size(); ++i) tree.add(i, {&values[i], 1});
  const Estimate estimate = estimateOf(tree);
  EXPECT_EQ(estimate.count, 8);
  EXPECT_DOUBLE_EQ(estimate.mean, 5);
  EXPECT_DOUBLE_EQ(estimate.sd, std::sqrt(32.0 / 7));
  EXPECT_NEAR(estimate.halfWidth, 2.365 * std::sqrt(32.0 / 7 / 8), 1e-3);
}

TEST(BlockTree, GivesTheSameBitsInAnyOrderAndKeepsFewBlocks) {
  std::mt19937_64 random(1);
  std::vector<double> values(1000);
  for (double& value : values) value = 1e9 + static_cast<double>(random() % 100'000) / 7;
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  BlockTree inOrder;
  for (const std::size_t i : order) inOrder.add(i, {&values[i], 1});
  EXPECT_EQ(inOrder.blocks().size(), 6);  // 1000 has six binary ones.
  for (int trial = 0; trial < 5; ++trial) {
    std::shuffle(order.begin(), order.end(), random);
    BlockTree halves[2];
    for (const std::size_t i : order) halves[random() % 2].add(i, {&values[i], 1});
    halves[0].take(halves[1]);
    EXPECT_EQ(estimateOf(halves[0]).mean, estimateOf(inOrder).mean);
    EXPECT_EQ(estimateOf(halves[0]).sd, estimateOf(inOrder).sd);
  }
}

TEST(Experiment, ThreadsChangeNoByte) {
  RunOptions options;
  options.replications = 77;
  options.threads = 1;
  const std::string alone = printResults(simulatePizza(options), ResultFormat::Json);
  for (const unsigned threads : {2U, 3U, 16U}) {
    options.threads = threads;
    EXPECT_EQ(printResults(simulatePizza(options), ResultFormat::Json), alone);
  }
  options.seed = 2;
  EXPECT_NE(simulatePizza(options).find("process.cycleTime")->mean, simulatePizza({}).find("process.cycleTime")->mean);
}

TEST(Experiment, ConvertsTimesAndNothingElse) {
  RunOptions options;
  options.timeUnit = TimeUnit::Second;
  const Results inSeconds = simulatePizza(options);
  const Results inMinutes = simulatePizza({});
  EXPECT_EQ(inSeconds.find("process.endTime")->mean, 300 * 60);
  for (const char* figure : {"activities.MakePizza.queueLength", "pools.ovens.utilization", "process.started"}) {
    EXPECT_EQ(inSeconds.find(figure)->mean, inMinutes.find(figure)->mean);
  }
}

TEST(Experiment, ListsNodesAlongTheFlow) {
  const Outcome run(bpmn(task("C", "duration = 3") + task("A", "duration = 1") + task("B", "duration = 2") + ends() +
                         flows("Start A B C End")));
  std::vector<std::pair<std::string, double>> durations;
  for (const auto& [figure, estimate] : run.results.figures) {
    if (figure.measure == Measure::ProcessingTime) durations.emplace_back(figure.element, estimate.mean);
  }
  EXPECT_THAT(durations, ElementsAre(std::pair("A", 1), std::pair("B", 2), std::pair("C", 3)));
}

TEST(Experiment, TheObserverSeesOneReplicationOnTheCallingThread) {
  struct Watcher : Observer {
    std::vector<std::thread::id> threads;
    void runEnded(double /*time*/) override { threads.push_back(std::this_thread::get_id()); }
  } watcher;
  RunOptions options;
  options.replications = 20;
  options.threads = 4;
  options.observer = &watcher;
  simulatePizza(options);
  EXPECT_THAT(watcher.threads, ElementsAre(std::this_thread::get_id()));
}

TEST(Experiment, StoppingGivesTheFinishedReplicationsAsPartial) {
  std::atomic<bool> stop = false;
  RunOptions options;
  options.replications = 1'000'000;
  options.threads = 2;
  options.keepRows = true;
  options.stop = &stop;
  options.progress = [&](std::uint64_t done, std::uint64_t /*total*/) { stop = done >= 10; };
  Diagnostics diagnostics;
  const Results results = simulatePizza(options, diagnostics);
  EXPECT_TRUE(results.partial);
  EXPECT_TRUE(diagnostics.hasRule("partial-results"));
  ASSERT_GE(results.replications, 10);
  ASSERT_EQ(results.rows.size(), results.replications);
  double sum = 0;
  for (const Row& row : results.rows) sum += row.values[0];
  EXPECT_NEAR(results.figures[0].estimate.mean, sum / static_cast<double>(results.replications), 1e-9);
  EXPECT_THAT(printResults(results, ResultFormat::Json), HasSubstr(R"("partial": true)"));
  EXPECT_THAT(printResults(results, ResultFormat::Table), HasSubstr("PARTIAL"));
}

TEST(Experiment, ThreadsDoNotChangeWhichErrorIsReported) {
  const Loaded model = load(
      bpmn(ends("recurrence = Exp(1) | maxCount = 20") + task("A", "duration = 1 / DU(0, 99)") + flows("Start A End")));
  const auto errorOn = [&](unsigned threads) -> std::string {
    RunOptions options;
    options.replications = 200;
    options.threads = threads;
    try {
      Diagnostics diagnostics;
      simulate(model.resolved, options, diagnostics);
    } catch (const ModelError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(errorOn(1), HasSubstr("'A'"));
  EXPECT_EQ(errorOn(8), errorOn(1));
}

TEST(Experiment, WarnsOfStuckCasesAndSaysWhere) {
  const Outcome run(
      bpmn(ends("times = [0, 1, 2]") + element("parallelGateway", "Join") + task("Never", "duration = 1") +
           element("exclusiveGateway", "Choice") + flows("Start Choice; Never Join End") +
           flow("Choice", "Join", "probability = 1") + flow("Choice", "Never", "probability = 0")),
      4);
  EXPECT_THAT(toString(run.diagnostics), HasSubstr("3 tokens were stuck at 'Join' at the end of the run in 4 of 4"));
}

TEST(Experiment, WarnsOfAQueueThatGrowsAndOfNoOther) {
  const auto queue = [](std::string_view duration) {
    return Outcome(bpmn(ends("recurrence = Exp(1) | maxCount = 2000") + flows("Start A End") +
                            task("A", "resources = clerks | duration = " + std::string(duration)),
                        "", pool("clerks", "size = 1")),
                   10);
  };
  EXPECT_TRUE(queue("Exp(mean=1.3)").diagnostics.hasRule("growing-queue"));
  EXPECT_FALSE(queue("Exp(mean=0.8)").diagnostics.hasRule("growing-queue"));
}

TEST(Experiment, WarnsOfARunThatEndsBeforeItsFirstCase) {
  const std::string model = bpmn(ends("times = [10]") + task("A", "duration = 1") + flows("Start A End"));
  EXPECT_TRUE(Outcome(model, 2, with({"process.runLength=9"})).diagnostics.hasRule("empty-run"));
  EXPECT_FALSE(Outcome(model, 2, with({"process.runLength=10.5"})).diagnostics.hasRule("empty-run"));
}

TEST(Precision, RunsAboutAsLongAsTheoryAsksWhateverTheThreads) {
  // One exponential time has a deviation equal to its mean, so 5% takes (1.96 / 0.05)² = 1537 runs.
  const Loaded model = load(bpmn(ends() + task("A", "duration = Exp(1)") + flows("Start A End")));
  RunOptions options;
  options.precision = 0.05;
  options.threads = 1;
  Diagnostics diagnostics;
  const Results results = simulate(model.resolved, options, diagnostics);
  const Estimate& cycleTime = *results.find("process.cycleTime");
  EXPECT_LE(cycleTime.halfWidth, 0.05 * cycleTime.mean);
  EXPECT_THAT(results.replications, testing::AllOf(testing::Gt(1200), testing::Lt(2200)));
  EXPECT_TRUE(diagnostics.all().empty());
  options.threads = 3;
  EXPECT_EQ(simulate(model.resolved, options, diagnostics).replications, results.replications);
}

TEST(Precision, WarnsAtTheCapAndHeedsNamedFigures) {
  RunOptions options;
  options.precision = 0.001;
  options.replications = 30;
  Diagnostics diagnostics;
  EXPECT_EQ(simulatePizza(options, diagnostics).replications, 30);
  EXPECT_TRUE(diagnostics.hasRule("precision-missed"));
  options.precisionOf = {"process.endTime"};
  EXPECT_EQ(simulatePizza(options).replications, 20);
  options.precisionOf = {"process.nothing"};
  EXPECT_THROW(simulatePizza(options), UsageError);
}

TEST(RunOptions, ReadsSharesAndShards) {
  EXPECT_EQ(parseShare("1%", "--precision"), 0.01);
  EXPECT_EQ(parseShare(" 0.25", "--precision"), 0.25);
  for (const char* text : {"", "1", "0", "-1%", "100%", "one"})
    EXPECT_THROW(parseShare(text, "--precision"), UsageError);
  EXPECT_EQ(parseShard("2/8").index, 2);
  EXPECT_EQ(parseShard("2/8").count, 8);
  for (const char* text : {"0/8", "9/8", "2", "2/", "-1/2", "1/2/3"}) EXPECT_THROW(parseShard(text), UsageError);
}

}  // namespace
}  // namespace dpmn::test
