#include "importers/results/read.h"

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>

#include "importers/results/name_map.h"
#include "importers/results/sheet.h"
#include "importers/results/timestamps.h"
#include "tests/support/models.h"

namespace dpmn::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using enum Measure;

Measurements readSide(const std::string& text, const ResultOptions& options = {}) {
  Diagnostics diagnostics;
  return readResults({"file", text}, options, diagnostics).value_or(Measurements());
}

Measurements readCorpus(const std::string& path, const ResultOptions& options = {}) {
  return readSide(readFile(sharedPath("corpus/" + path)).bytes, options);
}

/// Of the element with that id or name; the process has neither.
Estimate valueIn(const Measurements& side, std::string_view element, Measure measure) {
  for (const MeasuredElement& candidate : side.elements) {
    const bool isIt =
        element.empty() ? candidate.section == Section::Process : candidate.id == element || candidate.name == element;
    if (isIt && candidate.find(measure)) return candidate.find(measure)->estimate;
  }
  return {};
}

double meanIn(const Measurements& side, std::string_view element, Measure measure) {
  return valueIn(side, element, measure).mean;
}

std::string refusalOfText(const std::string& text) {
  try {
    readSide(text);
  } catch (const UsageError& error) {
    return error.what();
  }
  return "";
}

double firstNumber(const std::string& text, char separator) {
  const ResultSheet sheet("file", text, separator);
  return sheet.number(sheet.rows().front(), 0);
}

TEST(ResultSheet, ReadsQuotesMarginsAndAnyLineEnd) {
  const ResultSheet sheet("file", ";;\r\n; \"a;\"\"b\"\"\nc\" ;'=d;;\r;5\" nail;\"open\n", ';');
  ASSERT_EQ(sheet.rows().size(), 2);
  EXPECT_THAT(sheet.rows()[0].cells, ElementsAre("a;\"b\"\nc", "=d"));
  EXPECT_THAT(sheet.rows()[1].cells, ElementsAre("5\" nail", "\"open"));
  EXPECT_EQ(sheet.rows()[1].line, 4);
}

TEST(ResultSheet, ReadsNumbersOfAnyLocaleAndGuessesAtNone) {
  EXPECT_EQ(firstNumber("1,5", ';'), 1.5);
  EXPECT_EQ(firstNumber("1.234,5", ';'), 1234.5);
  EXPECT_EQ(firstNumber("\"1,234.5\"", ','), 1234.5);
  EXPECT_EQ(firstNumber("1\u202f234,5", ';'), 1234.5);
  EXPECT_EQ(firstNumber("\u22121,8066E7", ';'), -1.8066e7);
  EXPECT_EQ(firstNumber("12.5 %", ','), 0.125);
  EXPECT_EQ(firstNumber("1,234\t0,5", '\t'), 1.234);
  EXPECT_EQ(firstNumber("1,234\t0.5", '\t'), 1234);
  EXPECT_TRUE(std::isnan(firstNumber("NaN", ',')));
  EXPECT_THROW(firstNumber("1,234\t7", '\t'), UsageError);
  EXPECT_THROW(firstNumber("31.01.2024", ';'), UsageError);
  EXPECT_THROW(firstNumber("12 min", ','), UsageError);
}

TEST(TimestampReader, ReadTheUsualSpellings) {
  for (const char* text :
       {"2024-01-31T13:05:00Z", "2024-01-31 14:05:00.000000+01:00", "2024/01/31 08:05:00 -0500", "31.01.2024 13:05",
        "1/31/24 1:05 PM", "31/01/2024 13:05:00,0", "Jan 31, 2024 1:05:00 pm", "31-Jan-2024 13:05 UTC"}) {
    TimestampReader clock("file", std::nullopt);
    clock.survey(text);
    EXPECT_EQ(clock.seconds(text, 1), 1706706300) << text;
  }
  TimestampReader clock("file", std::nullopt);
  for (const char* text : {"01/02/2024 10:00", "2024-02-30", "12.5", "soon"})
    EXPECT_THROW(clock.seconds(text, 1), UsageError);
  clock.survey("13/02/2024");
  EXPECT_EQ(clock.seconds("02/03/2024", 1) - clock.seconds("01/03/2024", 1), secondsPerDay);
  EXPECT_EQ(TimestampReader("file", TimeUnit::Minute).seconds("12.5", 1), 750);
}

TEST(ReadResults, TakesAModelForNoResultsAndNamesWhatItCannotRead) {
  Diagnostics diagnostics;
  EXPECT_FALSE(readResults({"model", bpmn("")}, {}, diagnostics));
  EXPECT_THAT(refusalOfText(""), HasSubstr("the file is empty"));
  EXPECT_THAT(refusalOfText("a,b\n1,2\n"), HasSubstr("[unknown-results]"));
  EXPECT_THAT(refusalOfText("PK\x03\x04"), HasSubstr("save the sheet as CSV"));
  EXPECT_THAT(refusalOfText("{\"format\": \"dpmn-results/1\",\n\"timeUnit\": ]"), HasSubstr("file:2:13"));
  EXPECT_THAT(refusalOfText(R"({"format": "dpmn-results/1", "timeUnit": 5})"), HasSubstr("5 stands where a text"));
  EXPECT_THAT(refusalOfText(R"({"format": "dpmn-shard/1"})"), HasSubstr("dpmn merge"));
  EXPECT_THAT(refusalOfText("{\"a\":" + std::string(100'000, '[')), HasSubstr("[limit]"));
  EXPECT_THAT(refusalOfText("case,activity,end\n"), HasSubstr("[no-figures]"));
  EXPECT_THAT(refusalOfText("Scenario,Replication,R\nS,1,0,5\n"), HasSubstr("file:2:1: error: this row has 4 cells"));
}

TEST(ReadResults, FindsAnylogicFiguresAmidConsoleText) {
  const std::string console =
      "Starting \"Shop\n[info] dpmn-figures/1\tMy shop\th\ndpmn\t1\tpools.night shift.utilization\t0.25\nwarning\n"
      "dpmn\t2\tpools.night shift.utilization\t0.75\ndpmn\t1\tactivities.a.b.waitingTime\tNaN\n"
      "dpmn\t2\tactivities.a.b.waitingTime\t1.5E-1\n";
  std::string pasted = console;
  std::replace(pasted.begin(), pasted.end(), '\t', ' ');
  std::string interleaved = console;
  interleaved.erase(interleaved.find("warning\n") + std::string_view("warning").size(), 1);
  for (const std::string& text : {console, pasted, interleaved, console + console}) {
    const Measurements side = readSide(text);
    EXPECT_EQ(side.timeUnit, TimeUnit::Hour);
    EXPECT_EQ(valueIn(side, "night shift", Utilization).count, 2);
    EXPECT_DOUBLE_EQ(valueIn(side, "night shift", Utilization).sd, std::sqrt(0.125));
    EXPECT_EQ(meanIn(side, "a.b", WaitingTime), 0.15);
  }
  EXPECT_THAT(refusalOfText(console + "dpmn\t2\tactivities.a.b.waitingTime\t3\n"), HasSubstr("[mixed-results]"));
  EXPECT_THAT(refusalOfText(console + "dpmn\t3\tactivities.a"), HasSubstr("file:8:1"));
}

TEST(ReadResults, ReadsAnylogicLogViews) {
  const Measurements side = readSide(
      "BLOCK_TYPE;BLOCK;ACTIVITY_TYPE;MEAN_SECONDS;TOTAL_SECONDS;MIN_SECONDS;MAX_SECONDS;N_AGENTS\n"
      "Service;pack;WAIT;7,5;30;1;20;4\nService;pack;WORK;60;600;50;70;8\n\n"
      "resource_pool;utilization;size\npackers;0,75;2\n");
  EXPECT_EQ(meanIn(side, "pack", Completed), 10);
  EXPECT_EQ(meanIn(side, "pack", WaitingTime), 3);
  EXPECT_EQ(meanIn(side, "packers", Utilization), 0.75);
}

TEST(ReadResults, OneUtilizationAboveOneDoesNotRescaleTheOthers) {
  const std::string heading = "resource_pool,utilization,size\n";
  EXPECT_EQ(meanIn(readSide(heading + "a,0.75,1\nb,1.0000000002,1\n"), "a", Utilization), 0.75);
  EXPECT_EQ(meanIn(readSide(heading + "a,75,1\nb,0.5,1\nc,20,1\n"), "b", Utilization), 0.005);
  EXPECT_THAT(refusalOfText(heading + "a,0.75,1\nb,0.5,1\nTotal,1.25,2\n"), HasSubstr("file:4:1"));
}

TEST(ReadResults, ReadsTheSerialDatesOfASpreadsheetInTheUnitGiven) {
  const std::string log = "block,activity_type,start_date,stop_date\npack,WORK,45305.25,45305.5\n";
  EXPECT_EQ(meanIn(readSide(log, {"", TimeUnit::Day, {}}), "pack", ProcessingTime), 6 * 3600);
}

TEST(ReadResults, CountsEachReplicationOfAScenarioOnce) {
  const std::string table = "Scenario,Replication,Wait,Remark\nBase\u00a0case,1,1,checked\nBase case,2,3,\n";
  const std::string twice = table + table;
  for (const std::string& text : {table, twice}) {
    const Measurements side = readSide(text);
    ASSERT_EQ(side.responses.size(), 1);
    EXPECT_EQ(side.responses[0].estimate.count, 2);
    EXPECT_EQ(side.responses[0].estimate.mean, 2);
    EXPECT_THAT(side.notes, ElementsAre(HasSubstr("'Remark' holds no numbers")));
  }
  EXPECT_THAT(refusalOfText(table + ",3,4\n"), HasSubstr("some rows name no scenario"));
}

TEST(ReadResults, TakesAWholeNumberWithAPointAsACount) {
  const Measurements side = readSide(R"({"format": "dpmn-results/1", "timeUnit": "s", "replications": 3.0,
      "process": {"completed": {"mean": 5, "sd": 1}}})");
  EXPECT_EQ(valueIn(side, "", Completed).count, 3);
}

TEST(ReadResults, DropsNoValueOfXmlResults) {
  EXPECT_THAT(refusalOfText(R"(<BPSimData><Scenario result="S"><ElementParameters elementRef="A"><ControlParameters>
      <TriggerCount><NumericParameter result="count" value="1"/><NumericParameter result="count" value="2"/>
      </TriggerCount></ControlParameters></ElementParameters></Scenario></BPSimData>)"),
              HasSubstr("[mixed-results]"));
  EXPECT_THAT(refusalOfText(R"(<ScenarioResults><Result scenarioId="S"><![CDATA[<model><elements><element>
      <process numberOfProcessesStarted="2" averageTime="1,5"/></element></elements></model>]]></Result>
      </ScenarioResults>)"),
              HasSubstr("averageTime is '1,5'"));
}

TEST(ReadResults, ReadsASimioPivotThroughItsNameMap) {
  Measurements side = readSide(
      "Results of M\xfcller\nScenario;Replication;Object Type;Object Name;Data Source;Category;Data "
      "Item;Statistic;Value\n"
      "S;1;Server;Pack_1;InputBuffer;HoldingTime;TimeInStation;Average (Minutes);30\n"
      "S;2;Server;Pack_1;InputBuffer;HoldingTime;TimeInStation;Average (Minutes);60\n"
      "S;1;Server;Call;Processing;Throughput;NumberExited;Total;12\n"
      "S;1;Server;Helper;Processing;Throughput;NumberExited;Total;99\n"
      "S;1;Resource;Ann;[Resource];Capacity;ScheduledUtilization;Percent;40,5\n"
      "S;1;Resource;Bob;[Resource];Capacity;ScheduledUtilization;Percent;59,5\n"
      "S;1;Resource;Vans;[Resource];Capacity;ScheduledUtilization;Percent;80\n"
      "Other;1;Server;Pack_1;InputBuffer;HoldingTime;TimeInStation;Average (Minutes);1\n");
  EXPECT_THAT(side.notes, Contains(HasSubstr("'S' was taken")));
  ASSERT_TRUE(applyNameMap({"map", R"({"format": "dpmn-names/1", "target": "simio",
      "blocks": {"Pack_1": {"element": "t1", "reports": "activity"}, "Call": {"element": "e1", "reports": "event"}},
      "pools": {"Staff": {"element": "staff", "members": {"Ann": "ann", "Bob": "bob"}},
                "Vans": {"element": "vans", "held": true}}})"},
                           side));
  EXPECT_DOUBLE_EQ(meanIn(side, "t1", WaitingTime), 0.75);
  EXPECT_EQ(meanIn(side, "e1", Count), 12);
  EXPECT_DOUBLE_EQ(meanIn(side, "staff", Utilization), 0.5);
  EXPECT_EQ(side.elements.size(), 3);
}

TEST(ReadResults, ReadsJaamsimTables) {
  const Measurements side = readSide(
      "Scenario\tReplication\tfigure = \"activities.Pr%C3%BCfen.waitingTime\"; unit = \"s\"; [Q].Time/1[s]\t\t"
      "[Q].AverageQueueTime/1[min]\t\n1\t1\t10.0\t\t1.0\t\n1\t2\t20.0\t\t3.0\t\n1\t\t15.0\t63.5\t2.0\t12.7\n");
  EXPECT_EQ(side.timeUnit, TimeUnit::Second);
  EXPECT_EQ(valueIn(side, "Prüfen", WaitingTime).count, 2);
  EXPECT_EQ(meanIn(side, "Prüfen", WaitingTime), 15);
  EXPECT_EQ(side.responses.at(0).estimate.mean, 120);
}

TEST(ReadResults, TakesProsimosTimesByTheClock) {
  const Measurements side = readSide(
      "Resource Utilization\nResource ID,Resource name,Utilization Ratio,Worked Time (seconds),Available Time "
      "(seconds),"
      "Pool ID,Pool name\na,a,0.1,10,100,p,clerk\nb,b,0.5,150,300,p,clerk\n\"\"\nIndividual Task Statistics\n"
      "Name,Count,Max Waiting Time,Avg Waiting Time,Avg Processing Time,Max Idle Cycle Time,Avg Idle Cycle Time,"
      "Avg Idle Processing Time,Total Cost\nCheck,4,9,5,20,70,55,50,8\n\"\"\nOverall Scenario Statistics\n"
      "KPI,Min,Max,Average,Accumulated Value,Trace "
      "Ocurrences\ncycle_time,1,40,25,100,4\nidle_cycle_time,1,70,55,220,4\n");
  EXPECT_EQ(meanIn(side, "Check", ProcessingTime), 50);
  EXPECT_EQ(meanIn(side, "", CycleTime), 55);
  EXPECT_EQ(meanIn(side, "clerk", Utilization), 0.4);
}

TEST(ReadResults, GivesTheSameFiguresForEveryFormOfALog) {
  const std::string tasks =
      "case_id,activity,enable_time,start_time,end_time,outcome\n"
      "1,Pack,2024-01-01 09:00,2024-01-01 09:01,2024-01-01 09:05,rejected\n"
      "2,Pack,2024-01-01 09:02,2024-01-01 09:05,2024-01-01 09:11,approved\n";
  std::string steps = "case:concept:name;concept:name;lifecycle:transition;time:timestamp\n";
  std::string xes = "<log>";
  for (const auto& [number, minutes] : {std::pair("1", "00 01 05"), std::pair("2", "02 05 11")}) {
    xes += "<trace>";
    for (const std::size_t i : {2U, 0U, 1U}) {
      const std::string transition = std::array{"schedule", "START", "complete"}[i];
      const std::string time = "2024-01-01T09:" + std::string(minutes).substr(3 * i, 2) + ":00Z";
      steps.append(number).append(";Pack;").append(transition).append(";").append(time).append("\n");
      xes.append(R"(<event><string key="concept:name" value="Pack"/><string key="lifecycle:transition" value=")")
          .append(transition)
          .append(R"("/><date key="time:timestamp" value=")")
          .append(time)
          .append(R"("/></event>)");
    }
    xes += "</trace>";
  }
  for (const std::string& text : {tasks, steps, xes + "</log>"}) {
    const Measurements side = readSide(text);
    EXPECT_EQ(meanIn(side, "Pack", Completed), 2);
    EXPECT_EQ(meanIn(side, "Pack", WaitingTime), 120);
    EXPECT_EQ(meanIn(side, "Pack", ProcessingTime), 300);
    EXPECT_EQ(meanIn(side, "", CycleTime), 420);
  }
}

TEST(ReadResults, TheOutcomeOfACaseIsNoTransition) {
  const Measurements side = readSide(
      "case,activity,lifecycle,timestamp,outcome\n"
      "1,Pack,start,2024-01-01 09:00,completed\n1,Pack,complete,2024-01-01 09:05,completed\n");
  EXPECT_EQ(meanIn(side, "Pack", Completed), 1);
  EXPECT_EQ(meanIn(side, "Pack", ProcessingTime), 300);
}

TEST(ReadResults, MakesUpNoWaitsAndJoinsRuns) {
  const Measurements first = readSide("case,activity,timestamp\n1,A,2024-01-01\n1,B,2024-01-02\n");
  EXPECT_TRUE(std::isnan(meanIn(first, "B", WaitingTime)));
  EXPECT_TRUE(std::isnan(meanIn(first, "B", ProcessingTime)));
  const Measurements both = joinRuns({first, readSide("case,activity,timestamp\n1,A,2024-01-01\n")}, "folder");
  EXPECT_EQ(meanIn(both, "B", Completed), 0.5);
  EXPECT_EQ(valueIn(both, "", CycleTime).count, 2);
}

TEST(ResultCorpus, EveryFileIsRead) {
  SKIP_WITHOUT_SHARED();
  for (const std::string folder : {"bimp-results", "bpsim-results", "simio"}) {
    for (const auto& entry : std::filesystem::directory_iterator(sharedPath("corpus/" + folder))) {
      // That workbook is a model to import, and holds no results.
      if (entry.path().extension() == ".xlsx") continue;
      EXPECT_NE(readSide(readFile(entry.path()).bytes).tool, "") << entry.path();
    }
  }
}

TEST(ResultCorpus, GivesThePublishedFigures) {
  SKIP_WITHOUT_SHARED();
  const Measurements bimp = readCorpus("bimp-results/eleni-process-1.csv");
  EXPECT_NEAR(meanIn(bimp, "", CycleTime), 1890221, 1);
  EXPECT_NEAR(meanIn(bimp, "", Cost), 10574, 1e-6);
  EXPECT_EQ(meanIn(bimp, "Lane_0gnah5e", Utilization), 0.75);
  EXPECT_EQ(meanIn(bimp, "Activity_0zpjllw", CycleTime), 99000 + 309888);
  EXPECT_TRUE(std::isnan(meanIn(bimp, "Activity_0zpjllw", WaitingTime)));

  const Measurements loan = readCorpus("bpsim-results/wfmc-Loan_Process_v2.0.0_results.bpsim");
  EXPECT_DOUBLE_EQ(meanIn(loan, "_6", Started), (128 + 131 + 136) / 3.0);
  EXPECT_DOUBLE_EQ(meanIn(loan, "_6", Completed), (119 + 124 + 126) / 3.0);
  const Measurements support =
      readCorpus("bpsim-results/wfmc-Technical_Support_Process_v2.0.0_results.bpsim", {"S2", {}, {}});
  EXPECT_NEAR(valueIn(support, "WFP-40005-1", CycleTime).mean, (167.6 + 165.2 + 166.6) / 3, 0.1);
  EXPECT_NEAR(meanIn(readCorpus("bpsim-results/bizagi-BPSimDataResult.xml"), "", CycleTime), 758.6, 0.1);

  EXPECT_NEAR(meanIn(readCorpus("simio/api_results.tsv"), "Sink1", CycleTime), 0.00533420892, 1e-10);
  const Measurements grid = readCorpus("simio/design_grid_semicolon.csv", {"Híbrido - HornoSec", {}, {}});
  EXPECT_EQ(grid.responses.at(1).name, "InventarioFinal");
  EXPECT_EQ(grid.responses.at(1).estimate.mean, 311.609);
  EXPECT_EQ(grid.responses.at(1).estimate.count, 50);
}

}  // namespace
}  // namespace dpmn::test
