#include <algorithm>
#include <cmath>
#include <map>

#include "engine/simulator.h"
#include "model/resolve.h"
#include "tests/support/random_models.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

constexpr std::uint64_t generatedModels = 60;

ResolvedModel generated(std::uint64_t seed) {
  Diagnostics diagnostics;
  ResolvedModel model = resolve(randomModel(seed), diagnostics);
  EXPECT_FALSE(diagnostics.hasErrors()) << toString(diagnostics);
  return model;
}

/// Keeps its own books of a run, from what an observer is told.
struct Auditor : Observer {
  std::map<std::uint32_t, double> waited;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::pair<double, double>>> uses;

  void taskLeft(const TaskRecord& task) override {
    waited[task.activity.value] += (task.hasStarted ? task.started : task.ended) - task.enqueued;
    for (const UnitInUse& unit : task.units) uses[{unit.pool.value, unit.unit}].emplace_back(task.started, task.ended);
  }
};

TEST(Invariants, TasksAreConservedAndSharesSumToOne) {
  for (std::uint64_t seed = 1; seed <= generatedModels; ++seed) {
    SCOPED_TRACE(seed);
    const ResolvedModel model = generated(seed);
    const Outcome run(model, 1);
    EXPECT_EQ(run["process.completed"], 200);
    EXPECT_EQ(run["process.stuck"], 0);
    for (const ResolvedNode& node : model.nodes) {
      if (!node.activity) continue;
      const auto of = [&](const char* measure) { return run["activities." + node.id + "." + measure]; };
      EXPECT_EQ(of("enqueued"), of("completed") + of("timedOut") + of("rejected") + of("aborted"));
      EXPECT_EQ(of("enqueued"), of("dequeued") + of("rejected"));
    }
    for (const ResolvedPool& pool : model.pools) {
      const auto of = [&](const char* measure) { return run["pools." + pool.name + "." + measure]; };
      EXPECT_NEAR(of("busy") + of("idle") + of("outOfOrder") + of("offDuty"), 1, 1e-9);
      double byActivity = 0;
      for (const auto& [figure, estimate] : run.results.figures) {
        if (figure.element == pool.name && figure.member.empty() && figure.measure == Measure::ByActivity)
          byActivity += estimate.mean;
      }
      EXPECT_NEAR(byActivity, of("utilization"), 1e-9);
    }
  }
}

TEST(Invariants, LittlesLawHoldsAndNoUnitWorksTwiceAtOnce) {
  for (std::uint64_t seed = 1; seed <= generatedModels; ++seed) {
    SCOPED_TRACE(seed);
    const ResolvedModel model = generated(seed);
    const Outcome run(model, 1);
    Auditor auditor;
    Simulator(model).run(1, 0, &auditor);
    for (const auto& [node, waited] : auditor.waited) {
      const double length = run["activities." + model.nodes[NodeIndex(node)].id + ".queueLength"];
      EXPECT_NEAR(length * run["process.endTime"], waited, 1e-6 * (1 + waited));
    }
    for (auto& [unit, spans] : auditor.uses) {
      EXPECT_LT(unit.second, model.pools[PoolIndex(unit.first)].size);
      std::sort(spans.begin(), spans.end());
      for (std::size_t i = 1; i < spans.size(); ++i) ASSERT_GE(spans[i].first, spans[i - 1].second);
    }
  }
}

struct StepCounter : Observer {
  std::size_t steps = 0;
  bool wantsSteps() const override { return true; }
  void step(const Step& /*step*/) override { ++steps; }
};

TEST(Invariants, AReplicationDependsNeitherOnEarlierOnesNorOnBeingWatched) {
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    ResolvedModel model = generated(seed);
    // Cut short, so that the earlier replication leaves work under way.
    model.runLength = Outcome(model, 1)["process.endTime"] / 4;
    const std::vector<double> fresh = Simulator(model).run(7, 3)->values;
    Simulator used(model);
    used.run(7, 0);
    StepCounter counter;
    const std::vector<double> again = used.run(7, 3, &counter)->values;
    EXPECT_TRUE(std::equal(fresh.begin(), fresh.end(), again.begin(), same)) << seed;
    EXPECT_GT(counter.steps, 20);
  }
}

TEST(Invariants, AChangeElsewhereLeavesTheArrivalsAlone) {
  const Outcome base(loadFile("fixtures/pizza.bpmn").resolved, 5);
  const Outcome other(loadFile("fixtures/pizza.bpmn", with({"ovens.size=1", "TakeOrder.duration=Exp(1)"})).resolved, 5);
  EXPECT_EQ(base["events.OrderCall.count"], other["events.OrderCall.count"]);
}

Diagnostic faultOf(const std::string& children, const ImportOptions& options = {}) {
  try {
    const Outcome run(bpmn(ends() + children, R"(dpmn:variables="n = 0")"), 1, options);
  } catch (const ModelError& error) {
    return error.diagnostic();
  }
  return {};
}

TEST(RunFaults, ABadValueNamesItsElementAndProperty) {
  for (const std::string duration : {"1 / n", "n - 1", "U(1, n)", "[1, 2][n + 2]"}) {
    const Diagnostic fault = faultOf(task("A", "duration = " + duration) + flows("Start A End"));
    EXPECT_EQ(fault.element, "A") << duration;
    EXPECT_NE(fault.message.find("`duration`"), std::string::npos) << fault.message;
    EXPECT_GT(fault.where.line, 0);
  }
}

TEST(RunFaults, ATimerThatRepeatsOnAStuckActivityDoesNotRunForEver) {
  const std::string stuck =
      element("intermediateCatchEvent", "Wait", "condition = n > 0", "<conditionalEventDefinition/>");
  EXPECT_EQ(faultOf(element("subProcess", "Sub", "", stuck) + flows("Start Sub End") +
                    element("boundaryEvent", "Remind",
                            "@attachedToRef = Sub | @cancelActivity = false | duration = 1 | maxCount = unlimited",
                            "<timerEventDefinition/>"))
                .element,
            "Remind");
}

TEST(RunFaults, AnObjectThatTheCaseWasNotGivenIsNotGuessed) {
  const std::string other = element("startEvent", "Other", "times = [1] | attributes = ws = ws1");
  const Diagnostic fault = faultOf(other + task("A", "duration = ws.speed") + flows("Start A End; Other A"),
                                   with({"process.objects=ws1:Station{speed = 2}"}));
  EXPECT_NE(fault.message.find("has not been given"), std::string::npos) << fault.message;
}

TEST(RunFaults, ARunawayStopsAtItsLimit) {
  ImportOptions options;
  options.limits.eventsPerInstant = options.limits.liveTokens = 1000;
  EXPECT_NE(faultOf(task("A", "duration = n") + flows("Start A A"), options).message.find("eventsPerInstant"),
            std::string::npos);
  EXPECT_NE(faultOf(task("A", "duration = 1 | outputs = 2") + flows("Start A A"), options).message.find("liveTokens"),
            std::string::npos);
  EXPECT_EQ(faultOf(flows("Start End"), with({"process.warmUp=5"})).rule, "warm-up-too-long");
}

TEST(RunFaults, CasesWithManyAttributesReachTheLimitOnTokensSooner) {
  std::string attributes = "Start.attributes=";
  for (int i = 0; i < 100; ++i) attributes += "a" + std::to_string(i) + " = 1; ";
  const auto tokensAtRefusal = [](ImportOptions options) {
    options.limits.liveTokens = 30'000;
    const std::string message = faultOf(task("A", "duration = 1 | outputs = 2") + flows("Start A A"), options).message;
    return std::stoi(message.substr(message.find(", ") + 2));
  };
  EXPECT_EQ(tokensAtRefusal({}), 30'000);
  // Their 800 bytes are about twice what a case takes without them.
  EXPECT_NEAR(tokensAtRefusal(with({attributes})), 10'000, 1000);
}

}  // namespace
}  // namespace dpmn::test
