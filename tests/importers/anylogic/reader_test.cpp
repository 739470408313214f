#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "exporters/export.h"
#include "model/text.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;

/// Writes the parts of a project that the reader looks at. Its unit is the minute.
class AlpDraft {
 public:
  using Values = std::map<std::string, std::string>;

  /// A value may end in `@UNIT`.
  AlpDraft& block(std::string_view type, std::string_view name, const Values& values = {}) {
    blocks_ += fmt::format(
        "\n<EmbeddedObject><Name>{}</Name><X>{}</X><Y>50</Y><ActiveObjectClass><PackageName>{}"
        "</PackageName><ClassName>{}</ClassName></ActiveObjectClass><Parameters>",
        name, x_ += 100, "com.anylogic.libraries.processmodeling", type);
    for (const auto& [parameter, value] : values) {
      const std::size_t at = value.find('@');
      blocks_ +=
          fmt::format("<Parameter><Name>{}</Name><Value><Code><![CDATA[{}]]></Code>{}</Value></Parameter>", parameter,
                      value.substr(0, at), at == std::string::npos ? "" : "<Unit>" + value.substr(at + 1) + "</Unit>");
    }
    blocks_ += "</Parameters></EmbeddedObject>";
    return *this;
  }

  /// A Source named `source` with an arrival each minute from time 0.
  AlpDraft& arrivals(int count, Values values = {}) {
    values.insert({{"arrivalType", "self.INTERARRIVAL_TIME"},
                   {"interarrivalTime", "1@MINUTE"},
                   {"firstArrivalMode", "self.AT_START"},
                   {"limitArrivals", "true"},
                   {"maxArrivals", std::to_string(count)},
                   {"newEntity", "new Job()"}});
    return block("Source", "source", values).block("Sink", "sink");
  }

  /// Chains such as `a b c; b.outF d`. As in many saved files, each connector runs against the flow.
  AlpDraft& connect(std::string_view chains) {
    for (const std::string_view chain : split(chains, ';')) {
      const auto stops = split(chain, ' ');
      for (std::size_t i = 1; i < stops.size(); ++i) {
        const auto from = split(stops[i - 1], '.');
        connectors_ += fmt::format(
            "<Connector><Name>connector</Name><Source{3}><ItemName>{0}</ItemName></Source{3}><Source{4}><ItemName>in"
            "</ItemName></Source{4}><Target{3}><ItemName>{1}</ItemName></Target{3}><Target{4}><ItemName>{2}</ItemName>"
            "</Target{4}></Connector>",
            split(stops[i], '.')[0], from[0], from.size() > 1 ? from[1] : "out", "EmbeddedObjectReference",
            "ConnectableItemReference");
      }
    }
    return *this;
  }

  AlpDraft& variable(std::string_view type, std::string_view name, std::string_view initial = "") {
    variables_ += field(type, name, initial);
    return *this;
  }

  /// Further children of the top-level agent.
  AlpDraft& with(std::string_view xml) {
    rest_ += xml;
    return *this;
  }

  std::string text(int stop = 0) const {
    return fmt::format(
        R"(<AnyLogicWorkspace><Model><Name>Test</Name><ModelTimeUnit>Minute</ModelTimeUnit><ActiveObjectClasses>
<ActiveObjectClass><Id>1</Id><Name>Main</Name>{}<Variables>{}</Variables><Connectors>{}</Connectors><EmbeddedObjects>{}
</EmbeddedObjects></ActiveObjectClass><ActiveObjectClass><Id>2</Id><Name>Job</Name><Variables>{}{}</Variables>
</ActiveObjectClass></ActiveObjectClasses><Experiments><SimulationExperiment ActiveObjectClassId="1"><Id>3</Id>
<ModelTimeProperties><StopOption>{}</StopOption><InitialDate>1704153600000</InitialDate><InitialTime>0</InitialTime>
<FinalTime>{}</FinalTime></ModelTimeProperties></SimulationExperiment></Experiments></Model></AnyLogicWorkspace>)",
        rest_, variables_, connectors_, blocks_, field("int", "weight", "3"), field("String", "grade", ""),
        stop > 0 ? "Stop at specified time" : "Never", stop);
  }

 private:
  static std::string field(std::string_view type, std::string_view name, std::string_view initial) {
    return fmt::format(R"(<Variable Class="PlainVariable"><Name>{}</Name><Properties><Type>{}</Type><InitialValue>)"
                       "<Code>{}</Code></InitialValue></Properties></Variable>",
                       name, type, initial);
  }

  std::string blocks_, connectors_, variables_, rest_;
  int x_ = 0;
};

AlpDraft oneDelay(const std::string& minutes, AlpDraft::Values values = {}) {
  values.insert({{"delayTime", minutes + "@MINUTE"}, {"maximumCapacity", "true"}});
  return AlpDraft().arrivals(1).block("Delay", "delay", values).connect("source delay sink");
}

std::string durationText(const std::string& java) {
  return std::string(load(oneDelay(java).text()).model.nodes.at(2).properties.text(Key::Duration));
}

/// The value of a variable after one agent has run an action.
double valueAfter(std::string_view type, const std::string& action, std::string_view functions = "") {
  return Outcome(oneDelay("1", {{"onAtExit", action}}).variable(type, "x").with(functions).text())["variables.x.final"];
}

/// All diagnostics of an import that has to be stopped.
std::string refusal(const std::string& text, const std::string& file = "test.alp") {
  Diagnostics diagnostics;
  EXPECT_THROW(importModel({file, text}, {}, diagnostics), ModelError);
  return toString(diagnostics);
}

std::string javaFunction(std::string_view type, std::string_view parameterType, std::string_view body) {
  return fmt::format(
      "<Functions><Function><ReturnModificator>{}</ReturnModificator><ReturnType>{}</ReturnType><Name>f</Name>"
      "<Parameter><Name>n</Name><Type>{}</Type></Parameter><Body><![CDATA[{}]]></Body></Function></Functions>",
      type == "void" ? "VOID" : "RETURNS_VALUE", type, parameterType, body);
}

TEST(AlpReader, ReadsDistributionsInAnyLogicsOrderOfArguments) {
  EXPECT_EQ(durationText("triangular(2, 9, 3)"), durationText("triangular(2, 3, 9)"));
  const auto meanOf = [](const std::string& java) { return Outcome(oneDelay(java).text(), 4000); };
  const std::map<std::string, double> means = {{"triangular(2, 9, 4)", 5},
                                               {"exponential(0.25)", 4},
                                               {"exponential(0.5, 3)", 5},
                                               {"normal(1, 20)", 20},
                                               {"gamma(2, 3, 1)", 7},
                                               {"weibull(1, 5, 0)", 5},
                                               {"weibull(5, 1)", 5},
                                               {"erlang(2, 3, 0)", 6},
                                               {"pert(0, 12, 3)", 4},
                                               {"beta(1, 3, 10, 18)", 12},
                                               {"binomial(0.25, 8)", 2},
                                               {"uniform_discr(1, 4) / 2", 1},
                                               {"lognormal(0, 0.5, 1)", 2.133148}};
  for (const auto& [java, mean] : means) EXPECT_TRUE(meanOf(java).agrees("process.cycleTime", mean)) << java;
}

TEST(AlpReader, ConvertsUnits) {
  const auto cycle = [](const std::string& value) {
    return Outcome(oneDelay("", {{"delayTime", value}}).text())["process.cycleTime"];
  };
  EXPECT_EQ(cycle("90@SECOND"), 1.5);
  EXPECT_EQ(cycle("2@HOUR"), 120);
  EXPECT_EQ(cycle("2 * hour()@MINUTE"), 120);
}

TEST(AlpReader, ComputesAsJavaDoes) {
  EXPECT_EQ(valueAfter("double", "x = 7 / 2 + 7 / 2.0"), 6.5);
  EXPECT_EQ(valueAfter("double", "x = -agent.weight / 2;"), -1);
  EXPECT_EQ(valueAfter("int", "x = 5; x += 0.9; x *= 1.5; x++"), 8);
  EXPECT_EQ(valueAfter("double", "x = 010 + .5 + 1e1 + 1_000L + (int) 2.9 + round(-2.5) + -7 % 4"), 1015.5);
  EXPECT_EQ(
      valueAfter("int",
                 "/* a */ int a = 2, b = a * agent.weight; // b\nif (b > 6) x = 1; else if (!(a != 2)) { x = b; }"),
      6);
  EXPECT_EQ(valueAfter("int", R"(if (agent.grade == null) agent.grade = "A"; x = agent.grade.equals("A") ? 1 : 2;)"),
            1);
  EXPECT_EQ(
      valueAfter("double", "x = f(3) + f(1)", javaFunction("int", "int", "if (n > 2) return n / 2; return 10 * n;")),
      11);
  EXPECT_EQ(valueAfter("double", "f(agent); f(agent);", javaFunction("void", "Job", "x += n.weight;")), 6);
  EXPECT_EQ(valueAfter("double", R"(traceln("at " + time()); x = time(SECOND);)"), 60);
}

TEST(AlpReader, NamesEachBlockWhoseJavaItCannotInterpret) {
  const std::string text = refusal(AlpDraft()
                                       .arrivals(1, {{"onExit", "for (int i = 0; i < 2; i++) x++;"}})
                                       .block("Delay", "delay", {{"delayTime", "table.get(agent)"}})
                                       .block("Batch", "batch")
                                       .connect("source delay batch sink")
                                       .text());
  EXPECT_THAT(text, HasSubstr("test.alp:3:1: error: Source 'source': cannot interpret the Java at `for` in onExit"));
  EXPECT_THAT(text, HasSubstr("Delay 'delay': cannot interpret `table.get(...)` in delayTime"));
  EXPECT_THAT(text, HasSubstr("Batch 'batch': this kind of block is not read"));
}

TEST(AlpReader, NeverPassesOverWhatCouldChangeTheResults) {
  const auto reason = [](const AlpDraft::Values& values) {
    return refusal(oneDelay("x", values).variable("int", "x").text());
  };
  EXPECT_THAT(reason({{"onExit", "traceln(x++);"}}), HasSubstr("traceln(...)"));
  EXPECT_THAT(reason({{"onExit", "traceln(delay.remove(agent));"}}), HasSubstr("traceln(...)"));
  EXPECT_THAT(reason({{"onExit", "// \\u000a x++;"}}), HasSubstr("escape"));
  EXPECT_THAT(reason({{"onRemove", "x++;"}}), HasSubstr("onRemove"));
  EXPECT_THAT(reason({{"fromALaterRelease", "true"}}), HasSubstr("fromALaterRelease"));
  EXPECT_THAT(reason({{"type", "self.MANUAL"}}), HasSubstr("stopDelay"));
  EXPECT_THAT(reason({{"onEnter", "x++;"}}), HasSubstr("AnyLogic may evaluate first"));
  EXPECT_THAT(refusal(oneDelay("1")
                          .variable("int", "x")
                          .with("<Events><Event><Name>tick</Name><Action>x++;</Action></Event></Events>")
                          .text()),
              HasSubstr("event 'tick'"));
  EXPECT_THAT(refusal(AlpDraft()
                          .arrivals(1, {{"onExit", "agent.weight = 1;"}})
                          .block("SelectOutput", "heavy",
                                 {{"conditionIsProbabilistic", "false"}, {"condition", "agent.weight > 2"}})
                          .connect("source heavy.outT sink; heavy.outF sink")
                          .text()),
              HasSubstr("only after the decision"));
}

TEST(AlpReader, LeavesOutAnUnreadableVariableOnlyIfNothingUsesIt) {
  const AlpDraft::Values keepsMean = {{"onAtExit", "x = delay.statsUtilization.mean();"}};
  EXPECT_TRUE(
      load(oneDelay("1", keepsMean).variable("double", "x").text()).diagnostics.hasRule("anylogic-unread-variable"));
  EXPECT_THAT(refusal(oneDelay("x", keepsMean).variable("double", "x").text()),
              HasSubstr("variable 'x': cannot interpret its value `delay.statsUtilization.mean()` in Delay 'delay'"));
}

TEST(AlpReader, RefusesRunawayCodeQuickly) {
  EXPECT_THAT(refusal(oneDelay(std::string(5000, '(') + "1").text()), HasSubstr("nests too deeply"));
  EXPECT_THAT(refusal(oneDelay("f(1)").with(javaFunction("int", "int", "return f(n) + f(n);")).text()),
              HasSubstr("call on each other"));
  for (const char* broken : {"1 +", "\"open", "/* open", "f(1,", "(int)", "a.", "{1", "1 / 0", "09"}) {
    EXPECT_THAT(refusal(oneDelay(broken).text()), HasSubstr("[anylogic-java]")) << broken;
  }
}

TEST(AlpReader, MakesOneStationOfAQueueAndADelay) {
  // The agents come at 0, 1, 2 and 3. The third leaves the queue at 5.5, and the fourth is served at 6.
  const Outcome outcome(AlpDraft()
                            .arrivals(4)
                            .block("Queue", "queue", {{"enableTimeout", "true"}, {"timeout", "3.5@MINUTE"}})
                            .block("Delay", "delay", {{"delayTime", "3@MINUTE"}})
                            .block("Sink", "lost")
                            .connect("source queue delay sink; queue.outTimeout lost")
                            .text());
  EXPECT_EQ(outcome["events.lost.count"], 1);
  EXPECT_DOUBLE_EQ(outcome["activities.delay.waitingTime"], (0 + 2 + 3) / 3.0);
  EXPECT_EQ(outcome["process.endTime"], 9);
}

TEST(AlpReader, BlocksADelayWhoseSuccessorIsFull) {
  // The second agent is done at 2 and stays until 5; the third is then done at 6 and stays until 9.
  const Outcome outcome(AlpDraft()
                            .arrivals(3)
                            .block("Queue", "queue", {{"maximumCapacity", "true"}})
                            .block("Delay", "fast", {{"delayTime", "1@MINUTE"}})
                            .block("Delay", "slow", {{"delayTime", "4@MINUTE"}})
                            .connect("source queue fast slow sink")
                            .text());
  EXPECT_DOUBLE_EQ(outcome["activities.fast.blocked"], 6.0 / 13);
}

TEST(AlpReader, SaysWhatALimitOnWaitingPlacesMeansHere) {
  const auto line = [](const AlpDraft::Values& source) {
    return AlpDraft()
        .arrivals(5, source)
        .block("ResourcePool", "clerks")
        .block("Service", "desk",
               {{"resourceSets", "{ { clerks } }"}, {"queueCapacity", "1"}, {"delayTime", "10@MINUTE"}});
  };
  EXPECT_EQ(Outcome(line({{"pushProtocol", "false"}}).connect("source desk sink").text())["activities.desk.rejected"],
            3);
  EXPECT_TRUE(load(line({}).connect("source desk sink").text()).diagnostics.hasRule("anylogic-capacity"));
  EXPECT_THAT(refusal(line({})
                          .block("Service", "first", {{"resourceSets", "{ { clerks } }"}})
                          .connect("source first desk sink")
                          .text()),
              HasSubstr("Service 'desk': at most 1 can wait"));
}

TEST(AlpReader, HoldsUnitsFromSeizeToRelease) {
  AlpDraft draft = AlpDraft()
                       .arrivals(3)
                       .block("ResourcePool", "cheap")
                       .block("ResourcePool", "dear")
                       .block("Seize", "seize", {{"resourceSets", "{ { cheap }, { dear } }"}})
                       .block("Delay", "work", {{"delayTime", "5@MINUTE"}, {"maximumCapacity", "true"}});
  EXPECT_THAT(refusal(AlpDraft(draft).connect("source seize work sink").text()), HasSubstr("still hold units"));
  const Outcome outcome(draft.block("Release", "release").connect("source seize work release sink").text());
  EXPECT_EQ(outcome["activities.seize.waitingTime"], 1);
  EXPECT_EQ(outcome["pools.cheap.utilization"], 1);
  EXPECT_EQ(outcome["pools.dear.utilization"], 0.5);
}

TEST(AlpReader, AReleaseBySeizeCannotFreePartOfAPoolsUnits) {
  const auto releasing = [](const std::string& seizes) {
    return AlpDraft()
        .arrivals(1)
        .block("ResourcePool", "nurses", {{"capacity", "2"}})
        .block("Seize", "first", {{"resourceSets", "{ { nurses } }"}})
        .block("Seize", "second", {{"resourceSets", "{ { nurses } }"}})
        .block("Release", "some", {{"releaseMode", "self.ALL_FROM_SEIZES"}, {"seizeBlocks", seizes}})
        .block("Delay", "work", {{"delayTime", "5@MINUTE"}, {"maximumCapacity", "true"}})
        .block("Release", "rest")
        .connect("source first second some work rest sink")
        .text();
  };
  EXPECT_THAT(refusal(releasing("{ second }")), HasSubstr("not those that 'first' took"));
  EXPECT_EQ(Outcome(releasing("{ first, second }"))["pools.nurses.utilization"], 0);
}

TEST(AlpReader, TheWaitOfASplitActivityDoesNotPassForTheActivity) {
  const Loaded source = load(bpmn(R"(<startEvent id="S"/><task id="A" name="Repair"/><endEvent id="E"/>
      <boundaryEvent id="T" attachedToRef="A"><timerEventDefinition/></boundaryEvent>)" +
                                  flows("S A E; T E")),
                             with({"S.times=[0]", "A.duration=Exp(mean=8)", "A.resources=experts", "experts.size=1",
                                   "T.duration=6", "T.timerFrom=start"}));
  Diagnostics ofExport;
  const Loaded back =
      load(findExporter("anylogic")->write({source.model, source.resolved, "model"}, ofExport).at(0).bytes);
  EXPECT_TRUE(back.diagnostics.hasRule("anylogic-split-activity"));
  for (const Node& node : back.model.nodes) EXPECT_TRUE(node.id != "A" && node.name != "Repair") << node.id;
}

TEST(AlpReader, ReadsAWeeklyScheduleFromTheStartDate) {
  // The run starts on a Tuesday, and the shift is on Wednesday from 01:00.
  const Outcome outcome(
      AlpDraft()
          .arrivals(1)
          .block("ResourcePool", "clerks",
                 {{"capacityDefinitionType", "self.CAPACITY_SCHEDULE"}, {"capacitySchedule", "shift"}})
          .block("Service", "desk", {{"resourceSets", "{{clerks}}"}, {"delayTime", "100@MINUTE"}})
          .connect("source desk sink")
          .with("<Schedules><Schedule><Name>shift</Name><RepresentationMode>intervals</RepresentationMode>"
                "<RepresentationType>week</RepresentationType><Intervals><Interval><Start>176400000</Start>"
                "<End>180000000</End><Value>2</Value></Interval></Intervals></Schedule></Schedules>")
          .text());
  EXPECT_EQ(outcome["activities.desk.waitingTime"], 25 * 60);
  EXPECT_EQ(outcome["activities.desk.processingTime"], 100);
}

TEST(AlpReader, GivesACopyValuesOfItsOwn) {
  const Outcome outcome(
      AlpDraft()
          .block("Source", "source",
                 {{"arrivalType", "self.MANUAL"}, {"newEntity", "new Job()"}, {"onAtExit", "agent.weight = 10;"}})
          .block("Split", "split", {{"newEntity", "new Job()"}, {"numberOfCopies", "2"}})
          .block("Exit", "exit", {{"onExit", "enter.take(agent);"}})
          .block("Enter", "enter")
          .block("Delay", "delay", {{"delayTime", "1@MINUTE"}, {"maximumCapacity", "true"}})
          .block("Sink", "sink", {{"onEnter", "total += agent.weight;"}})
          .variable("int", "total")
          .connect("source split delay sink; split.outCopy exit; enter delay")
          .with("<StartupCode>source.inject(2);</StartupCode>")
          .text());
  EXPECT_EQ(outcome["variables.total.final"], 2 * (10 + 3 + 3));
}

TEST(AlpReader, KeepsTheLayoutAndTheRunLength) {
  const Model model = load(oneDelay("1").text(480)).model;
  EXPECT_EQ(model.properties.text(Key::RunLength), "480");
  const auto left = [&](std::size_t node) { return model.nodes.at(node).bounds.value_or(Bounds()).x; };
  EXPECT_LT(left(0), left(1));
  EXPECT_LT(left(1), left(2));
  EXPECT_EQ(model.nodes.at(2).where.line, 5);
}

TEST(AlpReader, ImportsEachSavedProjectOrNamesWhatStopsIt) {
  SKIP_WITHOUT_SHARED();
  int imported = 0;
  for (const auto& file : std::filesystem::directory_iterator(sharedPath("corpus/anylogic"))) {
    if (file.path().extension() != ".alp") continue;
    SCOPED_TRACE(file.path().filename().string());
    const InputFile input = readFile(file.path());
    try {
      const Loaded loaded = load(input.bytes);
      EXPECT_FALSE(loaded.diagnostics.hasErrors()) << toString(loaded.diagnostics);
      ++imported;
    } catch (const ModelError& error) {
      EXPECT_EQ(error.diagnostic().rule, "anylogic-import");
      EXPECT_THAT(refusal(input.bytes),
                  testing::ContainsRegex("test.alp:[0-9]+:[0-9]+: error: [A-Za-z0-9 ]+ '[^']+': "));
    }
  }
  EXPECT_GE(imported, 4);
}

TEST(AlpReader, AgreesWithTheoryOnASavedProject) {
  SKIP_WITHOUT_SHARED();
  // Two workers, one arrival in two seconds, and triangular(0.75, 2.5, 4) seconds of work.
  std::string text =
      readFile(sharedPath("corpus/anylogic/the-anylogic-company--Python-from-Experiment-Screen.alp")).bytes;
  const std::string rate = "arrivalRate(PER_SECOND)";
  text.replace(text.find(rate), rate.size(), "arrivalRate(PER_MINUTE) / 120");
  const std::size_t before = text.find("<BeforeSimulationRunCode>");
  text.erase(before, text.find("<AfterSimulationRunCode>") - before);
  ImportOptions options;
  options.runLength = "5000";
  EXPECT_TRUE(Outcome(text, 20, options).agrees("pools.workerPool.utilization", 0.5 * (0.75 + 2.5 + 4) / 3 / 2));
}

}  // namespace
}  // namespace dpmn::test
