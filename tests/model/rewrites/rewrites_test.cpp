#include "model/rewrites/rewrites.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "engine/experiment.h"
#include "engine/simulator.h"
#include "exporters/export.h"
#include "model/resolve.h"
#include "tests/support/random_models.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;

const std::vector<std::string> eventLayers = {"object-graph", "event-graph"};
const std::vector<std::string> allLayers = {"object-graph", "event-graph", "processing-network"};

/// The rewritten model as a user gets it: written to a file and read again.
Loaded rewritten(const Model& model, const std::string& layer) {
  Diagnostics diagnostics;
  const std::optional<Model> result = findRewrite(layer)->apply(model, diagnostics, {});
  if (!result) throw std::runtime_error(toString(diagnostics));
  const ResolvedModel resolved = resolve(*result, diagnostics);
  Loaded again = load(findExporter("dpmn")->write({*result, resolved, "m"}, diagnostics).front().bytes);
  again.diagnostics.add(diagnostics);
  if (again.diagnostics.hasErrors()) throw std::runtime_error(toString(again.diagnostics));
  return again;
}

/// By BPMN id, the times at which activities start and end and events occur, in millionths.
using Timeline = std::map<std::string, std::vector<long long>>;

class TimelineObserver : public Observer {
 public:
  explicit TimelineObserver(const ResolvedModel& model) : model_(model) { Simulator(model).run(1, 0, this); }
  void eventOccurred(double time, std::uint64_t, NodeIndex event) override { note(event, "", time); }
  void taskStarted(double time, std::uint64_t, NodeIndex activity) override { note(activity, "Start", time); }
  void taskLeft(const TaskRecord& task) override {
    if (task.outcome == TaskOutcome::Completed) note(task.activity, "End", task.ended);
    if (task.outcome == TaskOutcome::Rejected) note(task.activity, "Rejected", task.ended);
  }
  Timeline timeline;

 private:
  void note(NodeIndex node, const char* suffix, double time) {
    timeline[model_.nodes[node].id + suffix].push_back(std::llround(time * 1e6));
  }
  const ResolvedModel& model_;
};

/// For a model without chance: all that happens in the source happens at the same time in each layer.
void expectSameTimes(const Loaded& source, const std::vector<std::string>& layers = allLayers,
                     std::string_view except = "") {
  ASSERT_FALSE(source.diagnostics.hasErrors()) << toString(source.diagnostics);
  const Timeline expected = TimelineObserver(source.resolved).timeline;
  ASSERT_GT(expected.size(), 2);
  for (const std::string& layer : layers) {
    const Loaded result = rewritten(source.model, layer);
    Timeline actual = TimelineObserver(result.resolved).timeline;
    for (const auto& [id, times] : expected) {
      if (id == except) continue;
      EXPECT_EQ(actual[id], times) << id << " as " << layer;
    }
  }
}

/// Within about four standard errors of the difference.
void expectAlike(const Outcome& source, std::string_view sourcePath, const Outcome& result,
                 std::string_view resultPath) {
  const Estimate& a = source.estimate(sourcePath);
  const Estimate& b = result.estimate(resultPath);
  EXPECT_NEAR(b.mean, a.mean, 2 * std::hypot(a.halfWidth, b.halfWidth) + 1e-9) << resultPath;
}

std::string refusal(const std::string& text, const std::string& layer) {
  const Loaded source = load(text);
  EXPECT_FALSE(source.diagnostics.hasErrors()) << toString(source.diagnostics);
  Diagnostics diagnostics;
  EXPECT_FALSE(findRewrite(layer)->apply(source.model, diagnostics, {}));
  EXPECT_TRUE(diagnostics.hasRule("rewrite-stopped"));
  return toString(diagnostics);
}

/// Irregular, so that no two things happen at one instant by chance.
const std::string unevenArrivals = "recurrence = Seq(1.013, 0.271, 2.437, 0.119, 0.733, 3.301, 0.557) | maxCount = 60";
const std::string unevenWork = "duration = Seq(3.1007, 1.7003, 4.9001, 0.6011, 2.3019)";

Loaded oneTask(const std::string& properties, const std::string& pools, const std::string& process = "") {
  return load(bpmn(ends(unevenArrivals) + task("A", properties) + flows("Start A End"), process, pools));
}

TEST(Rewrites, KeepWagnersWorkstationLogs) {
  for (const char* scenario : {"threeQueued", "threeApart"}) {
    ImportOptions options;
    options.scenario = scenario;
    expectSameTimes(loadFile("fixtures/workstation-rdas.bpmn", options));
  }
}

TEST(Rewrites, KeepTheWorkstationOfEachLayer) {
  const std::string_view arrivals = "PartArrival.recurrence=Seq(1.1, 2.03, 9.7, 14.9)";
  expectSameTimes(
      loadFile("fixtures/workstation-activity.bpmn", with({arrivals, "Processing.duration=Seq(5.31, 7.007)"})));
  expectSameTimes(loadFile("fixtures/workstation-object-graph.bpmn",
                           with({arrivals, "ProcessingStart_ProcessingEnd.delay=Seq(5.31, 7.007)"})),
                  eventLayers);
  expectSameTimes(loadFile("fixtures/workstation-processing.bpmn",
                           with({"partEntry.recurrence=Seq(1.1, 2.03, 14.9)", "workStation.duration=5.31"})));
}

TEST(Rewrites, KeepSeveralServersAndRoles) {
  expectSameTimes(
      oneTask(unevenWork + " | resources = clerks[2], desks", pool("clerks", "size = 5") + pool("desks", "size = 3")));
}

TEST(Rewrites, KeepTimeoutsAndQueueLimits) {
  expectSameTimes(oneTask(
      unevenWork + " | resources = clerks | queueCapacity = 2 | waitingTimeout = Seq(1.5, 6.2, 0.4) | delay = 0.3",
      pool("clerks", "size = 1")));
  expectSameTimes(oneTask(unevenWork + " | capacity = 2 | inputBuffer = 1", ""));
}

TEST(Rewrites, KeepDurationsThatReadTheState) {
  expectSameTimes(oneTask(
      "duration = 0.3001 + 2 / (1 + queueLength(A)) + busy | resources = clerks | onStart = busy++ | do = busy--",
      pool("clerks", "size = 2"), R"(dpmn:variables="busy = 0")"));
}

TEST(Rewrites, KeepRolesWithARange) {
  expectSameTimes(oneTask("duration = 3.7001 / count(clerks) | resources = clerks[2..3]", pool("clerks", "size = 5")),
                  allLayers, "AStart");
}

TEST(Rewrites, KeepTheOrderAcrossQueues) {
  for (const std::string priority : {"0", "1", "-1"}) {
    expectSameTimes(load(bpmn(ends(unevenArrivals) + task("A", unevenWork + " | resources = clerks") +
                                  task("B", "duration = 0.9103 | resources = clerks | priority = " + priority) +
                                  flows("Start A B End"),
                              "", pool("clerks", "size = 2"))));
  }
}

TEST(Rewrites, KeepUnitsThatAreHandedOn) {
  for (const auto& [arrow, roles] : {std::pair("keep = rooms", "rooms, doctors"), {"kind = event", "rooms"}}) {
    expectSameTimes(load(
        bpmn(ends(unevenArrivals) + task("A", "duration = 0.9103 | resources = rooms, nurses") +
                 task("B", unevenWork + " | resources = " + roles) + flow("A", "B", arrow) + flows("Start A; B End"),
             "", pool("rooms", "size = 3") + pool("nurses", "size = 1") + pool("doctors", "size = 2"))));
  }
}

TEST(Rewrites, KeepCasesAndTheirAttributesThroughGatewaysAndTimers) {
  const Loaded source =
      load(bpmn(ends(unevenArrivals + " | attributes = size = Seq(1, 2, 3, 2)") +
                    task("A", "duration = 0.7001 * size | resources = clerks") +
                    element("exclusiveGateway", "G", "@default = G_H") +
                    element("exclusiveGateway", "H", "@default = H_M") + element("exclusiveGateway", "M") +
                    element("intermediateCatchEvent", "T", "duration = size", "<timerEventDefinition/>") +
                    task("B", unevenWork) + flow("G", "T", "condition = size > 2") +
                    flow("H", "B", "condition = size = 1") + flows("Start A G H M End; T M; B M"),
                "", pool("clerks", "size = 1")));
  expectSameTimes(source);
  for (const std::string& layer : allLayers) {
    EXPECT_NEAR(Outcome(rewritten(source.model, layer).resolved, 1)["process.cycleTime"],
                Outcome(source.resolved, 1)["process.cycleTime"], 1e-9);
  }
}

TEST(Rewrites, KeepTwoTokensOfOneCaseInOneQueue) {
  expectSameTimes(load(bpmn(ends(unevenArrivals) + element("parallelGateway", "G") + task("A", "duration = 0.1003") +
                                task("B", unevenWork + " | resources = clerks") + flows("Start G A B End; G B"),
                            "", pool("clerks", "size = 3"))));
}

TEST(Rewrites, KeepTheMessagesThatActivitiesSend) {
  const std::string other =
      R"(<collaboration id="C"><messageFlow id="M" sourceRef="A" targetRef="Told"/></collaboration><process id="Q">)" +
      element("startEvent", "Told", "", "<messageEventDefinition/>") + task("B", "duration = 0.5003") +
      flows("Told B") + "</process>";
  expectSameTimes(oneTask(unevenWork + " | resources = clerks", pool("clerks", "size = 2") + other),
                  {"object-graph", "processing-network"});
}

TEST(Rewrites, KeepTheHaulingOfLoads) {
  for (const std::string_view loaders : {"wheelLoaders.size=1", "wheelLoaders.size=2"}) {
    expectSameTimes(loadFile("fixtures/load-haul-dump.bpmn",
                             with({loaders, "GoToLoadingSite.duration=Seq(31.1, 44.3, 35.7, 39.9, 48.01)",
                                   "Load.duration=17.003 / count(wheelLoaders)", "Haul.duration=Seq(41.07, 57.13)",
                                   "Dump.duration=9.0007", "GoBackToLoadingSite.duration=Seq(33.3, 47.9, 38.2)",
                                   "GoHome.duration=40"})),
                    allLayers, "LoadStart");
  }
}

TEST(Rewrites, TurnAttributesOfSeveralObjectsIntoLists) {
  const Loaded source = load(bpmn(
      ends(unevenArrivals + " | attributes = m = Seq(m1, m2, m2) | do = m.jobs++; if (m = m1) {stock[1]++}") +
          element("intermediateThrowEvent", "Busy") +
          flow("Start", "Busy", "condition = m.jobs > m.limit | delay = m2.jobs") + flows("Busy End"),
      R"(dpmn:variables="stock = [1, 2]" dpmn:objects="m1:Machine{jobs = 0, limit = 5}; m2:Machine{jobs = 0, limit = 30}")"));
  expectSameTimes(source, {"event-graph"});
  const Loaded flat = rewritten(source.model, "event-graph");
  EXPECT_TRUE(flat.resolved.objects.empty());
  EXPECT_EQ(Outcome(flat.resolved, 1)["variables.stock[1].final"], 22);
}

TEST(Rewrites, KeepThePizzaServiceWithinSamplingError) {
  constexpr std::uint64_t replications = 200;
  const Loaded pizza = loadFile("fixtures/pizza.bpmn");
  const Outcome source(pizza.resolved, replications);
  for (const std::string& layer : allLayers) {
    const Outcome result(rewritten(pizza.model, layer).resolved, replications);
    for (const char* path :
         {"events.LostOrder.count", "events.DeliveredOrder.count", "events.DeliveredOrder.cycleTime"}) {
      expectAlike(source, path, result, path);
    }
    if (layer == "object-graph")
      expectAlike(source, "activities.DeliverPizza.queueLength", result,
                  "variables.DeliverPizzaQueue.length.timeAverage");
  }
}

TEST(Rewrites, KeepGeneratedModelsWithinSamplingError) {
  ModelFeatures features = ModelFeatures::none();
  features.cases = 60;
  features.exclusive = features.loops = features.delays = features.conditions = features.pools = features.timeouts =
      true;
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    for (const std::string& layer : eventLayers) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << " as " << layer);
      // Joins exist in an object graph, but not in an Event Graph.
      features.parallel = layer != "event-graph";
      const Model model = randomModel(seed, features);
      Diagnostics diagnostics;
      const Outcome source(resolve(model, diagnostics), 20);
      expectAlike(source, "process.cycleTime", Outcome(rewritten(model, layer).resolved, 20), "process.cycleTime");
    }
  }
}

TEST(Rewrites, KeepGeneratedModelsExactlyAsProcessingNetworks) {
  // The elements keep their ids, and so their random numbers. Cases come in pairs, so that the queues are long.
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    SCOPED_TRACE(seed);
    Model model = randomModel(seed, {.cases = 30});
    model.nodes.front().properties.set(Key::BatchSize, "2");
    Diagnostics diagnostics;
    expectSameTimes({model, resolve(model, diagnostics), {}}, {"processing-network"});
  }
}

TEST(Rewrites, GiveOnlyTheElementsOfTheirLayer) {
  const Loaded source = loadFile("fixtures/load-haul-dump.bpmn");
  const Loaded graph = rewritten(source.model, "event-graph");
  EXPECT_TRUE(std::all_of(graph.model.nodes.begin(), graph.model.nodes.end(),
                          [](const Node& node) { return isEvent(node.kind); }));
  EXPECT_TRUE(graph.resolved.objects.empty());
  EXPECT_TRUE(graph.resolved.pools.empty());

  const Loaded network = rewritten(loadFile("fixtures/workstation-rdas.bpmn").model, "processing-network");
  EXPECT_TRUE(network.resolved.pools.empty());
  EXPECT_EQ(network.model.nodes.size(), 3);
  EXPECT_EQ(network.model.nodes[1].properties.text(Key::Capacity), "1");
  for (const ResolvedFlow& flow : network.resolved.flows) EXPECT_EQ(flow.kind, FlowKind::Processing);
}

TEST(Rewrites, WarnWhereFiguresMeanSomethingElse) {
  const Loaded source =
      oneTask("duration = 1 | resources = clerks[1..2]", pool("clerks", "size = 3 | costPerHour = 5"));
  const std::string said = toString(rewritten(source.model, "object-graph").diagnostics);
  EXPECT_THAT(said, HasSubstr("no longer stays with its case"));
  EXPECT_THAT(said, HasSubstr("costs per hour and per use of 'clerks' are left out"));
}

TEST(Rewrites, NameTheElementThatStopsThem) {
  const auto chain = [](const std::string& first, const std::string& second, const std::string& clerks = "size = 3") {
    return bpmn(
        ends("times = [0] | attributes = n = 1") + task("A", first) + task("B", second) + flows("Start A B End"), "",
        pool("clerks", clerks));
  };
  EXPECT_THAT(
      refusal(chain("duration = 1", "duration = 1 | resources = clerks", "size = 1 | calendar = Mon 09:00-10:00"),
              "object-graph"),
      HasSubstr("task 'B' cannot be part of an object graph with the same dynamics: its pool 'clerks' has duty hours"));
  EXPECT_THAT(refusal(chain("duration = 1 | resources = clerks[1..2]", "duration = n"), "event-graph"),
              HasSubstr("task 'B' needs to know the case"));
  EXPECT_THAT(refusal(chain("duration = 1 | capacity = 1", "duration = 1 | inputBuffer = 1"), "object-graph"),
              HasSubstr("blocks the station"));
  EXPECT_THAT(refusal(chain("duration = 1", "duration = 1 | inputBuffer = 1"), "processing-network"),
              HasSubstr("task 'B'"));
  EXPECT_THAT(refusal(bpmn(ends() + element("parallelGateway", "G") + element("parallelGateway", "J") +
                           task("A", "duration = 1") + flows("Start G A J End; G J")),
                      "event-graph"),
              HasSubstr("parallel gateway 'J'"));
}

TEST(Rewrites, RefuseAnEndThatCancelsTheOtherPathsOfAForEach) {
  const std::string text =
      bpmn(element("startEvent", "Start", "times = [0, 1.5]") + task("A", "duration = 1 | resources = clerks") +
               element("endEvent", "End", "", "<terminateEventDefinition/>") + flow("Start", "A", "forEach = 3") +
               flows("A End"),
           "", pool("clerks", "size = 1"));
  EXPECT_THAT(refusal(text, "object-graph"), HasSubstr("cancels the other work of its case"));
}

TEST(Rewrites, KeepAPoolThatABatchReads) {
  const std::string text =
      bpmn(ends(unevenArrivals) + task("A", "duration = 1 | resources = clerks") +
               task("B", "duration = 1 | batchWait = 1 + available(clerks)") + flows("Start A B End"),
           "", pool("clerks", "size = 2"));
  expectSameTimes(load(text), {"processing-network"});
}

TEST(Rewrites, DoNotReviveAValueThatWasOverridden) {
  const std::string text =
      bpmn(ends("times = [1, 2] | maxCount = 9") + task("A", "duration = 1") + flows("Start A End"),
           R"(dpmn:objects="shop{gap = 3.5}")");
  expectSameTimes(load(text, with({"Start.recurrence=shop.gap"})));
}

}  // namespace
}  // namespace dpmn::test
