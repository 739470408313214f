#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/dialects.h"

namespace dpmn::test {
namespace {

std::string bpsimData(std::string_view scenarios) {
  return fmt::format(R"(<BPSimData xmlns="http://www.bpsim.org/schemas/2.0">{}</BPSimData>)", scenarios);
}

std::string bpsimFile(std::string_view content, const std::string& process = bareChain(),
                      std::string_view beside = "") {
  const std::string scenarios = content.starts_with("<Scenario ")
                                    ? std::string(content)
                                    : fmt::format(R"(<Scenario id="S">{}</Scenario>)", content);
  return bpmnWithData(
      process, "<relationship><extensionElements>" + bpsimData(scenarios) + "</extensionElements></relationship>",
      beside);
}

/// `path` is `element.group.parameter`.
std::string given(std::string_view path, std::string_view values, std::string_view attributes = "") {
  const std::size_t first = path.find('.');
  const std::size_t last = path.rfind('.');
  return fmt::format(
      R"(<ElementParameters elementRef="{0}"><{1}Parameters><{2} {4}>{3}</{2}></{1}Parameters></ElementParameters>)",
      path.substr(0, first), path.substr(first + 1, last - first - 1), path.substr(last + 1), values, attributes);
}

std::string floating(double value, std::string_view calendar = "") {
  return fmt::format(R"(<FloatingParameter value="{}" validFor="{}"/>)", value, calendar);
}

std::string xpath(std::string_view text) { return fmt::format(R"(<ExpressionParameter value="{}"/>)", text); }

std::string casesEvery(double gap, double count) {
  return given("Start.Control.InterTriggerTimer", floating(gap)) + given("Start.Control.TriggerCount", floating(count));
}

std::string iCalendar(std::string_view event) {
  return fmt::format("<Calendar id=\"C\">BEGIN:VCALENDAR\n  BEGIN:VEVENT\n{}\n  END:VEVENT\nEND:VCALENDAR</Calendar>",
                     event);
}

std::string runOf(std::string_view duration) {
  return fmt::format(R"(<ScenarioParameters><Start><DateTimeParameter value="2024-01-01T00:00:00"/></Start>
    <Duration><DurationParameter value="{}"/></Duration></ScenarioParameters>)",
                     duration);
}

TEST(Bpsim, ReadsEveryKindOfValue) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"(<NumericParameter value="3" timeUnit="hour"/>)", "3 h"},
      {R"(<StringParameter value="300"/>)", "300 min"},
      {R"(<DurationParameter value="PT1M30S"/>)", "90 s"},
      {R"(<NegativeExponentialDistribution mean="4"/>)", "Exp(mean=4) min"},
      {R"(<TruncatedNormalDistribution mean="4" standardDeviation="2" min="1" max="9"/>)", "N(4, 2, min=1, max=9) min"},
      {R"(<LogNormalDistribution mean="4" standardDeviation="2"/>)", "LogN(4, 2) min"},
      {R"(<TriangularDistribution mode="2" min="1" max="6" timeUnit="s"/>)", "Tri(1, 2, 6) s"},
      {R"(<UniformDistribution min="1" max="2"/>)", "U(1, 2) min"},
      {R"(<GammaDistribution shape="2" scale="3"/>)", "Gamma(2, 3) min"},
      {R"(<WeibullDistribution shape="2" scale="3"/>)", "Weibull(2, 3) min"},
      {R"(<BetaDistribution shape="2" scale="3"/>)", "Beta(2, 3) min"},
      {R"(<ErlangDistribution mean="6" k="2"/>)", "Erlang(2, 6) min"},
      {R"(<PoissonDistribution mean="6"/>)", "Poisson(6) min"},
      {R"(<BinomialDistribution probability="0.5" trials="8"/>)", "Binomial(8, 0.5) min"},
      {R"(<EnumParameter><NumericParameter value="1"/><DurationParameter value="PT2H"/></EnumParameter>)",
       "Seq(1, 120) min"},
      {R"(<UserDistribution discrete="true">
          <UserDistributionDataPoint probability="0.4"><NumericParameter value="1"/></UserDistributionDataPoint>
          <UserDistributionDataPoint probability="0.6"><NumericParameter value="2"/></UserDistributionDataPoint></UserDistribution>)",
       "Freq({1: 0.4, 2: 0.6}) min"},
      {xpath("-7 mod 4 + ceiling(9 div 2)"), "(-7 % 4 + ceil(9 / 2)) min"},
  };
  for (const auto& [value, text] : cases) {
    EXPECT_EQ(Imported(bpsimFile(given("A.Time.ProcessingTime", value)))["A.duration"], text);
  }
}

TEST(Bpsim, LagComesBeforeTheWorkAndBothAreSums) {
  const Outcome outcome(bpsimFile(casesEvery(100, 1) + given("A.Time.TransferTime", floating(1)) +
                                  given("A.Time.WaitTime", floating(2)) + given("A.Time.SetUpTime", floating(4)) +
                                  given("A.Time.ProcessingTime", floating(8)) + given("A.Cost.UnitCost", floating(2)) +
                                  given("A.Cost.FixedCost", floating(100))));
  EXPECT_DOUBLE_EQ(outcome["activities.A.processingTime"], 12);
  EXPECT_DOUBLE_EQ(outcome["process.endTime"], 15);
  EXPECT_DOUBLE_EQ(outcome["process.cost"], 124);
}

TEST(Bpsim, ScenariosInheritParameterByParameter) {
  const std::string file =
      bpsimFile(R"(<Scenario id="S1"><ScenarioParameters replication="3" baseTimeUnit="hour"/>)" + casesEvery(1, 5) +
                given("A.Time.ProcessingTime", floating(2)) +
                R"(</Scenario><Scenario id="S2" name="Busy" inherits="S1"><ScenarioParameters seed="7"/>)" +
                given("Start.Control.TriggerCount", floating(9)) +
                given("A.Time.ProcessingTime", "<ResultRequest>mean</ResultRequest>") +
                R"(</Scenario><Scenario id="R" result="S1"/>)");
  Imported first(file);
  EXPECT_EQ(first["Start.maxCount"], "5");
  ASSERT_EQ(first.model.scenarios.size(), 2U);
  EXPECT_EQ(first.model.scenarios[1].settings.size(), 2U);
  for (const char* name : {"S2", "Busy"}) {
    ImportOptions options;
    options.scenario = name;
    Imported second(file, options);
    EXPECT_EQ(second["Start.maxCount"], "9");
    EXPECT_EQ(second["A.duration"], "2 h");
    EXPECT_EQ(second["process.replications"], "3");
    EXPECT_EQ(second["process.seed"], "7");
  }
  EXPECT_THAT(Imported(bpsimFile(R"(<Scenario id="S" inherits="S"/>)")).messages(), testing::HasSubstr("circle"));
}

TEST(Bpsim, AFileOfItsOwnIsAParameterFileAndNoModel) {
  const std::string data = bpsimData(R"(<Scenario id="S">)" + casesEvery(24, 4) + "</Scenario>");
  EXPECT_EQ(Outcome(bpmn(bareChain()), 1, withParameters({data}))["process.endTime"], 72);
  EXPECT_THAT(refusalOf(data), testing::HasSubstr("--params"));
}

TEST(Bpsim, FlowsWithoutAProbabilityShareTheRestAndPercentagesAreKnown) {
  Imported percent(bpsimFile(given("G_A.Control.Probability", floating(75)), bareSplit()));
  EXPECT_EQ(percent["G_A.probability"], "0.75");
  EXPECT_EQ(percent["G_B.probability"], "0.25");
  EXPECT_EQ(Imported(bpsimFile("", bareSplit()))["G_B.probability"], "0.5");
}

TEST(Bpsim, PropertiesAreSetOnEntryAndDecideFlows) {
  const std::string loop = element("startEvent", "Start") + element("task", "A") + element("exclusiveGateway", "G") +
                           element("endEvent", "End") + flows("Start A G End; G A");
  const Outcome outcome(
      bpsimFile(casesEvery(1, 2) + given("Start.Property.Property", floating(3.2), R"(name="to do" type="long")") +
                    given("A.Property.Property", xpath("bpsim:getProperty('to do') -1"), R"(name="to do")") +
                    given("G_A.Control.Condition", xpath("getProperty('to do') > 0")) +
                    given("G_End.Control.Condition", xpath("not(getProperty('to do') != 0)")),
                loop));
  EXPECT_EQ(outcome["activities.A.completed"], 6);
  EXPECT_EQ(outcome["process.completed"], 2);
}

TEST(Bpsim, SelectsResourcesByIdByRoleAndAsAlternatives) {
  const auto rolesOf = [](std::string_view selection) {
    const auto role = [](std::string_view name) { return fmt::format(R"(<StringParameter value="{}"/>)", name); };
    return Imported(bpsimFile(given("r1.Resource.Role", role("nurse")) + given("r2.Resource.Role", role("nurse")) +
                                  given("A.Resource.Selection", xpath(selection)),
                              bareChain(),
                              R"(<resource id="r1" name="day"/><resource id="r2" name="night"/>)"))["A.resources"];
  };
  EXPECT_EQ(rolesOf("bpsim:getResource('r2', 2)"), "night[2]");
  EXPECT_EQ(rolesOf("getResourceByRoles('nurse', 1)"), "day|night");
  EXPECT_EQ(rolesOf("bpsim:orResource(getResource('r2', 1), getResource('r1', 1))"), "night|day");
  EXPECT_EQ(rolesOf("getResource('r1', 1) | getResource('r2', 1)"), "day, night");
  EXPECT_EQ(rolesOf("r1"), "day");
}

std::string hoursOfICalendar(std::string_view event) {
  Imported imported(
      bpsimFile(runOf("P40D") + given("r.Resource.Quantity", floating(0) + floating(2, "C")) + iCalendar(event),
                bareChain(), R"(<resource id="r" name="r"/>)"));
  return imported.diagnostics.hasErrors() ? imported.messages() : imported["r.calendar"];
}

TEST(Bpsim, ReadsICalendarRules) {
  const auto same = [](std::string_view rule, std::string_view hours) {
    const std::string event = fmt::format("DTSTART:20240101T090000\nDTEND:20240101T170000\n{}", rule);
    EXPECT_EQ(hoursOfICalendar(event), toString(parseCalendar(hours))) << rule;
  };
  same("RRULE:FREQ=DAILY", "Mon-Sun 09:00-17:00");
  same("RRULE:FREQ=WEEKLY;BYDAY=MO,T\n U,WE", "Mon-Wed 09:00-17:00");
  same("END:VEVENT\nRRULE:FREQ=DAILY;BYDAY=TU,MO", "Mon-Tue 09:00-17:00");
  same("", "2024-01-01 09:00-17:00");
  same("RRULE:FREQ=WEEKLY;INTERVAL=2;COUNT=2", "2024-01-01 09:00-17:00; 2024-01-15 09:00-17:00");
  same("RRULE:FREQ=DAILY;UNTIL=20240103\nEXDATE:20240102T090000", "2024-01-01 09:00-17:00; 2024-01-03 09:00-17:00");
  same("RRULE:FREQ=MONTHLY;BYDAY=1MO,-1FR", "2024-01-01 09:00-17:00; 2024-01-26 09:00-17:00; 2024-02-05 09:00-17:00");
  same("END:VEVENT\nBEGIN:VEVENT\nDTSTART:20240102\nSTATUS:CANCELLED", "2024-01-01 09:00-17:00");
  EXPECT_THAT(hoursOfICalendar("DTSTART:20240102\nRECURRENCE-ID:20240101"), testing::HasSubstr("RECURRENCE-ID"));
  EXPECT_THAT(hoursOfICalendar("DTSTART:20240101T090000\nRRULE:FREQ=HOURLY"), testing::HasSubstr("FREQ=HOURLY"));
}

TEST(Bpsim, ACalendarCoversTheRunHoweverItIsChanged) {
  // Three cases on the first day of each month.
  const std::string file = bpsimFile(runOf("P40D") + given("Start.Control.InterTriggerTimer", floating(60, "C")) +
                                     iCalendar("DTSTART:20240101T090000\nDURATION:PT3H\nRRULE:FREQ=MONTHLY"));
  const auto casesWith = [&](const ImportOptions& options) { return Outcome(file, 1, options)["process.started"]; };
  const double perMonth = casesWith({}) / 2;
  ImportOptions set;
  set.settings = {{"process", "runLength", "100 d", {}}};
  ImportOptions scenario = withToml("[scenario.long]\nrunLength = '100 d'");
  scenario.scenario = "long";
  EXPECT_EQ(perMonth, 3);
  EXPECT_EQ(casesWith(set), 4 * perMonth);
  EXPECT_EQ(casesWith(scenario), 4 * perMonth);
  EXPECT_EQ(casesWith(withToml("start = 2025-06-01T00:00:00Z")), 2 * perMonth);
}

TEST(Bpsim, AWeeklyRuleDoesNotHoldBeforeItsFirstEvent) {
  const Outcome outcome(bpsimFile(runOf("P9D") + given("Start.Control.InterTriggerTimer", floating(60, "C")) +
                                  iCalendar("DTSTART:20240108T090000\nDURATION:PT150M\nRRULE:FREQ=DAILY;BYDAY=MO")));
  EXPECT_EQ(outcome["process.started"], 3);
}

TEST(Bpsim, AStartTimerChangesAtOnceWithItsCalendar) {
  // At 0:00, then not for a long time, and every 10 minutes of the hour from 9:00.
  const Outcome outcome(bpsimFile(runOf("P1D") +
                                  given("Start.Control.InterTriggerTimer", floating(9999) + floating(10, "C")) +
                                  iCalendar("DTSTART:20240101T090000\nDTEND:20240101T100000\nRRULE:FREQ=DAILY")));
  EXPECT_EQ(outcome["process.started"], 7);
}

TEST(Bpsim, InterruptibleWorkYieldsToAHigherPriority) {
  const std::string clerk = xpath("getResource('r', 1)");
  const Outcome outcome(
      bpsimFile(casesEvery(100, 1) + given("A.Resource.Selection", clerk) + given("B.Resource.Selection", clerk) +
                    given("A.Time.ProcessingTime", floating(10)) +
                    given("A.Priority.Interruptible", R"(<BooleanParameter value="true"/>)") +
                    given("B.Time.WaitTime", floating(2)) + given("B.Time.ProcessingTime", floating(3)) +
                    given("B.Priority.Priority", floating(5)),
                bareSplit("parallelGateway"), R"(<resource id="r" name="r"/>)"));
  EXPECT_EQ(outcome["activities.B.waitingTime"], 0);
  EXPECT_EQ(outcome["activities.A.cycleTime"], 13);
}

TEST(Bpsim, JbpmGivesEachTaskItsOwnStaff) {
  std::string file =
      bpsimFile(given("A.Resource.Quantity", floating(2)) + given("A.Resource.Availability", floating(8)) +
                    given("G_A.Control.Probability", floating(1)),
                bareSplit());
  file.insert(file.find(" xmlns:dpmn"), R"( xmlns:drools="http://www.jboss.org/drools")");
  Imported imported(file);
  EXPECT_EQ(imported["A.resources"], "A staff");
  EXPECT_EQ(imported["A staff.size"], "2");
  EXPECT_EQ(imported["G_A.probability"], "0.01");
}

TEST(Bpsim, NamesWhatItCannotUse) {
  const auto messagesOf = [](const std::string& content) { return Imported(bpsimFile(content)).messages(); };
  using testing::HasSubstr;
  EXPECT_THAT(messagesOf(given("A.Time.ElapsedTime", floating(1))),
              HasSubstr("ElapsedTime on a <task>, which is not simulated"));
  EXPECT_THAT(messagesOf(given("Gone.Time.ProcessingTime", floating(1))), HasSubstr("[stale-reference]"));
  EXPECT_THAT(messagesOf(R"(<VendorExtension name="acme"/>)"), HasSubstr("'acme'"));
  EXPECT_THAT(messagesOf(given("A.Time.ProcessingTime", xpath("sum(x/y)"))), HasSubstr("cannot be read from `/y)`"));
  EXPECT_THAT(messagesOf(given("A.Time.ProcessingTime", "<NormalDistribution mean=\"1\"/>")),
              HasSubstr("`standardDeviation`"));
  EXPECT_THAT(messagesOf(given("A.Time.ProcessingTime", xpath(std::string(5000, '(')))), HasSubstr("[limit]"));
}

}  // namespace
}  // namespace dpmn::test
