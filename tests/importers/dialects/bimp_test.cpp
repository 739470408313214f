#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/dialects.h"

namespace dpmn::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view officeHours = R"(<q:timetables><q:timetable id="T" default="true"><q:rules>
  <q:rule fromTime="09:00:00.000+00:00" toTime="17:00:00.000+00:00" fromWeekDay="MONDAY" toWeekDay="FRIDAY"/>
  </q:rules></q:timetable></q:timetables>)";

std::string bimpFile(std::string_view content, const std::string& process = bareChain(),
                     std::string_view attributes = R"(processInstances="3" startDateTime="2024-01-01T09:00:00.000Z")") {
  return bpmnWithData(process,
                      fmt::format(R"(<q:processSimulationInfo xmlns:q="http://www.qbp-simulator.com/Schema201212" {}>
    <q:arrivalRateDistribution type="FIXED" mean="21600" arg1="NaN"/>{}</q:processSimulationInfo>)",
                                  attributes, content));
}

std::string bimpTask(std::string_view distribution, std::string_view inner = "", std::string_view more = "") {
  return fmt::format(R"(<q:elements><q:element elementId="A" fixedCost="5"><q:durationDistribution {}>{}
    </q:durationDistribution>{}</q:element></q:elements>)",
                     distribution, inner, more);
}

TEST(Bimp, ReadsOnlyTheSlotsThatATypeUsesAndAlwaysSeconds) {
  const auto durationOf = [](std::string_view type) {
    return Imported(bimpFile(bimpTask(fmt::format(R"(type="{}" mean="20" arg1="4" arg2="30")", type),
                                      "<q:timeUnit>hours</q:timeUnit>")))["A.duration"];
  };
  EXPECT_EQ(durationOf("FIXED"), "20 s");
  EXPECT_EQ(durationOf("EXPONENTIAL"), "Exp(mean=4) s");
  EXPECT_EQ(durationOf("UNIFORM"), "U(4, 30) s");
  EXPECT_EQ(durationOf("NORMAL"), "N(20, 4) s");
  EXPECT_EQ(durationOf("TRIANGULAR"), "Tri(4, 20, 30) s");
  EXPECT_EQ(durationOf("LOGNORMAL"), "LogN(20, 2) s");
  EXPECT_EQ(durationOf("GAMMA"), "Gamma(100, 0.2) s");
}

TEST(Bimp, AModeOutsideEqualBoundsIsNoConstant) {
  EXPECT_EQ(Imported(bimpFile(bimpTask(R"(type="TRIANGULAR" mean="5" arg1="5" arg2="5")")))["A.duration"], "5 s");
  EXPECT_EQ(Imported(bimpFile(bimpTask(R"(type="TRIANGULAR" mean="5" arg1="0" arg2="0")")))["A.duration"],
            "Tri(0, 5, 0) s");
}

TEST(Bimp, AHistogramIsAMixture) {
  Imported imported(bimpFile(bimpTask(R"(type="HISTOGRAM")", R"(<q:histogramDataBins>
    <q:histogramData probability="75"><q:distribution type="FIXED" mean="1"/></q:histogramData>
    <q:histogramData probability="25"><q:distribution type="UNIFORM" arg1="2" arg2="3"/></q:histogramData></q:histogramDataBins>)")));
  EXPECT_EQ(imported["A.duration"], "Freq({1: 75, U(2, 3): 25}) s");
}

TEST(Bimp, GapsAndWorkCountOnlyTimetableTime) {
  // Cases come on Monday at 9:00 and 15:00 and on Tuesday at 13:00; the second one's three hours span the night.
  const Outcome outcome(bimpFile(
      std::string(officeHours) +
      R"(<q:resources><q:resource id="R" name="Clerk" totalAmount="1" costPerHour="30" timetableId="T"/></q:resources>)" +
      bimpTask(R"(type="FIXED" mean="10800")", "", "<q:resourceIds><q:resourceId>R</q:resourceId></q:resourceIds>")));
  EXPECT_DOUBLE_EQ(outcome["process.endTime"], 31 * 60);
  EXPECT_DOUBLE_EQ(outcome["process.maxCycleTime"], 19 * 60);
  EXPECT_DOUBLE_EQ(outcome["process.cost"], 3 * (5 + 90));
}

TEST(Bimp, TimetablesAreMovedToTheOffsetOfTheStart) {
  Imported imported(
      bimpFile(officeHours, bareChain(), R"(processInstances="3" startDateTime="2024-01-01T09:00:00+02:00")"));
  EXPECT_EQ(imported["Start.calendar"], "Mon-Fri 11:00-19:00");
}

TEST(Bimp, TrimmingLeavesCasesOutOfTheStatistics) {
  const Outcome outcome(bimpFile(bimpTask(R"(type="FIXED" mean="60")") +
                                     R"(<q:statsOptions trimStartProcessInstances="0.1" trimEndProcessInstances="5"/>)",
                                 bareChain(), R"(processInstances="20")"));
  EXPECT_EQ(outcome["process.completed"], 13);
}

TEST(Bimp, ProbabilitiesCountOnlyAfterAChoice) {
  const std::string data = R"(<q:sequenceFlows><q:sequenceFlow elementId="G_A" executionProbability="0.2"/>
    <q:sequenceFlow elementId="Gone" executionProbability="0.8"/></q:sequenceFlows>)";
  Imported exclusive(bimpFile(data, bareSplit()));
  EXPECT_EQ(exclusive["G_A.probability"], "0.2");
  EXPECT_TRUE(exclusive.diagnostics.hasRule("stale-reference"));
  EXPECT_EQ(Imported(bimpFile(data, bareSplit("parallelGateway")))["G_A.probability"], "");
}

TEST(Bimp, ABlankDurationIsZeroOnlyInAFormThatWasFilledIn) {
  const std::string blank = bimpTask(R"(type="FIXED" mean="NaN")");
  Imported filledIn(bimpFile(blank));
  EXPECT_EQ(filledIn["A.duration"], "0 s");
  EXPECT_THAT(filledIn.messages(), HasSubstr("blank"));
  EXPECT_EQ(Imported(bimpFile(blank, bareChain(), R"(processInstances="")"))["A.duration"], "");
}

TEST(Bimp, NamesWhatItCannotUse) {
  EXPECT_THAT(Imported(bimpFile(R"(<q:casePriorities><q:rule/></q:casePriorities>)")).messages(),
              HasSubstr("<casePriorities>"));
  EXPECT_THAT(Imported(bimpFile(bimpTask(R"(type="FIXED" mean="1,5")"))).messages(),
              testing::AllOf(HasSubstr("task 'A'"), HasSubstr("decimal point"), HasSubstr("[bad-data]")));
  EXPECT_THAT(Imported(bimpFile(bimpTask(R"(type="ZIPF" mean="1")"))).messages(), HasSubstr("'ZIPF' is unknown"));
}

}  // namespace
}  // namespace dpmn::test
