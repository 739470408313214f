#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "model/expressions/analysis.h"
#include "tests/support/dialects.h"

namespace dpmn::test {
namespace {

std::string drawn(std::string_view name, std::initializer_list<std::string_view> values) {
  std::string list;
  for (const std::string_view value : values)
    list += fmt::format(R"({}{{"value": {}}})", list.empty() ? "" : ", ", value);
  return fmt::format(R"("distribution_name": "{}", "distribution_params": [{}])", name, list);
}

/// Twelve cases a minute apart. `ann` does each of the tasks. `more` can replace any key.
ImportOptions prosimosFile(std::string_view more, const std::string& duration = drawn("fix", {"6"}),
                           std::initializer_list<std::string_view> tasks = {"A"}) {
  std::string entries;
  for (const std::string_view task : tasks) {
    entries += fmt::format(R"({}{{"task_id": "{}", "resources": [{{"resource_id": "ann", {}}}]}})",
                           entries.empty() ? "" : ",", task, duration);
  }
  return withParameters({fmt::format(R"({{"total_cases": 12, "arrival_time_distribution": {{{}}},
    "resource_profiles": [{{"resource_list": [{{"id": "ann", "name": "Ann", "amount": "1", "calendar": "all"}}]}}],
    "resource_calendars": [{{"id": "all", "time_periods": [{{"from": "MONDAY", "to": "SUNDAY", "beginTime": "00:00:00", "endTime": "23:59:59.999"}}]}}],
    "task_resource_distribution": [{}]{}{}}})",
                                     drawn("fix", {"60"}), entries, more.empty() ? "" : ",\n", more)});
}

Imported importedDuration(const std::string& duration) {
  return Imported(bpmn(bareChain()), prosimosFile("", duration));
}

TEST(Prosimos, ReadsThePresentSpelling) {
  EXPECT_EQ(importedDuration(drawn("expon", {"600", "0", "Infinity"}))["A.duration"], "Exp(mean=600) s");
  EXPECT_EQ(importedDuration(drawn("expon", {"600", "100", "900"}))["A.duration"], "(100 + Exp(mean=500, max=800)) s");
  EXPECT_EQ(importedDuration(drawn("uniform", {"3", "\"5\""}))["A.duration"], "U(3, 5) s");
  EXPECT_EQ(importedDuration(drawn("norm", {"10", "2", "8", "1e9"}))["A.duration"], "N(10, 2, min=8) s");
  EXPECT_EQ(importedDuration(drawn("lognorm", {"10", "4", "0", "12"}))["A.duration"], "LogN(10, 2, max=12) s");
  EXPECT_EQ(importedDuration(drawn("gamma", {"10", "4", "0", "1e6"}))["A.duration"], "Gamma(25, 0.4) s");
}

TEST(Prosimos, BoundsThatNoDrawMeetsGiveItsStandIn) {
  Imported imported = importedDuration(drawn("expon", {"0", "1800", "90"}));
  EXPECT_EQ(imported["A.duration"], "945 s");
  EXPECT_TRUE(imported.diagnostics.hasRule("ambiguous-data"));
}

TEST(Prosimos, ReadsTheOldSpellingAsSciPyMeansIt) {
  const auto meanOf = [](const std::string& duration) {
    const Loaded loaded = load(bpmn(bareChain()), prosimosFile("", duration));
    EXPECT_TRUE(loaded.diagnostics.hasRule("peer-differs"));
    return 60 * mean(loaded.resolved.nodes[NodeIndex(1)].activity.value_or(Activity()).duration).value_or(0);
  };
  EXPECT_NEAR(meanOf(drawn("expon", {"1800", "180", "0", "1e9"})), 1980, 1e-6);
  EXPECT_NEAR(meanOf(drawn("gamma", {"2", "10", "3", "0", "1e9"})), 16, 1e-6);
  EXPECT_NEAR(meanOf(drawn("lognorm", {"0.5", "0", "100", "0", "1e9"})), 100 * std::exp(0.125), 1e-6);
  EXPECT_NEAR(meanOf(drawn("triang", {"0.25", "10", "40", "0", "99"})), 80.0 / 3, 1e-6);
  EXPECT_NEAR(meanOf(R"("distribution_name": "uniform", "distribution_params": [240, 60])"), 270, 1e-6);
}

TEST(Prosimos, ReadsObjectsKeyedByIdAsTheOldestFilesHaveThem) {
  Imported imported(bpmn(bareSplit()), withParameters({R"({
    "resource_profiles": {"p": {"name": "P", "resource_list": [{"id": "r", "name": "R", "amount": 2}]}},
    "resource_calendars": {"r": [{"from": "FRIDAY", "to": "MONDAY", "beginTime": "09:00:00", "endTime": "10:00:00"}]},
    "gateway_branching_probabilities": {"G": {"G_A": "0.3", "G_B": "0.7"}},
    "task_resource_distribution": {"A": {"r": {"distribution_name": "fix", "distribution_params": [5, 0, 1]}}}})"}));
  EXPECT_EQ(imported["A.duration"], "5 s");
  EXPECT_EQ(imported["G_B.probability"], "0.7");
  EXPECT_EQ(imported["R.calendar"], toString(parseCalendar("Mon 09:00-10:00:00.001; Fri-Sun 09:00-10:00:00.001")));
}

TEST(Prosimos, AnArrivalOutsideItsCalendarMovesToTheNextOpening) {
  // At 0:00 to 0:04 on Monday and Tuesday, and at 0:00 and 0:01 on Wednesday.
  const Outcome outcome(
      bpmn(bareChain()), 1,
      prosimosFile(
          R"("arrival_time_calendar": [{"from": "MONDAY", "to": "FRIDAY", "beginTime": "00:00:00", "endTime": "00:04:30"}])"));
  EXPECT_NEAR(outcome["process.endTime"], 2 * 1440 + 1.1, 1e-9);
}

TEST(Prosimos, ATaskIsBookedOnTheLongestIdleResourceEvenOffDuty) {
  // Ann does the first case. The second, at 0:10, goes to Bob, who is back on Tuesday.
  const Outcome outcome(bpmn(bareChain()), 1,
                        prosimosFile(fmt::format(R"("total_cases": 3, "arrival_time_distribution": {{{}}},
    "resource_profiles": [{{"resource_list": [{{"id": "ann", "amount": 1, "calendar": "all"}}, {{"id": "bob", "amount": 1, "calendar": "late"}}]}}],
    "resource_calendars": [{{"id": "all", "time_periods": [{{"from": "MONDAY", "to": "MONDAY", "beginTime": "00:00", "endTime": "12:00"}}]}},
      {{"id": "late", "time_periods": [{{"from": "MONDAY", "to": "TUESDAY", "beginTime": "00:00", "endTime": "00:01"}}]}}],
    "task_resource_distribution": [{{"task_id": "A", "resources": [{{"resource_id": "ann", {}}}, {{"resource_id": "bob", {}}}]}}])",
                                                 drawn("fix", {"600"}), drawn("fix", {"6"}), drawn("fix", {"30"}))));
  EXPECT_NEAR(outcome["activities.A.maxWaitingTime"], 1440 - 10, 1e-9);
  EXPECT_NEAR(outcome["activities.A.processingTime"], (0.1 + 0.5 + 0.1) / 3, 1e-9);
}

std::string branchRule(std::string_view id, std::string_view attribute, std::string_view comparison,
                       std::string_view value) {
  return fmt::format(R"({{"id": "{}", "rules": [[{{"attribute": "{}", "comparison": "{}", "value": {}}}]]}})", id,
                     attribute, comparison, value);
}

TEST(Prosimos, RulesDecideThenTheDefaultFlowThenTheProbabilities) {
  const auto countsOf = [](std::string_view tag, std::string_view gateway, std::string_view valueOfRule) {
    const Outcome outcome(
        bpmn(bareSplit(tag, gateway)), 1,
        prosimosFile(
            fmt::format(
                R"("case_attributes": [{{"name": "client type", "type": "discrete", "values": [{{"key": "VIP", "value": 1}}]}}],
      "branch_rules": [{}], "gateway_branching_probabilities": [{{"gateway_id": "G", "probabilities": [
        {{"path_id": "G_A", "value": 0, "condition_id": "c"}}, {{"path_id": "G_B"}}]}}])",
                branchRule("c", "client type", "=", valueOfRule)),
            drawn("fix", {"6"}), {"A", "B"}));
    return std::pair{outcome["activities.A.started"], outcome["activities.B.started"]};
  };
  for (const std::string_view tag : {"exclusiveGateway", "inclusiveGateway"}) {
    EXPECT_THAT(countsOf(tag, "", R"("VIP")"), testing::Pair(12, 0)) << tag;
    EXPECT_THAT(countsOf(tag, "", R"("other")"), testing::Pair(0, 12)) << tag;
    EXPECT_THAT(countsOf(tag, "@default = G_A", R"("other")"), testing::Pair(12, 0)) << tag;
    EXPECT_THAT(countsOf(tag, "@default = G_B", R"("VIP")"), testing::Pair(12, 0)) << tag;
  }
}

TEST(Prosimos, NoRuleHoldsForAnAttributeThatIsNotSetYet) {
  const Outcome outcome(bpmn(bareSplit()), 1,
                        prosimosFile(fmt::format(R"(
    "event_attributes": [{{"event_id": "B", "attributes": [{{"name": "n", "type": "expression", "values": "1"}}]}}],
    "branch_rules": [{}], "gateway_branching_probabilities": [{{"gateway_id": "G", "probabilities": [
      {{"path_id": "G_A", "value": 0, "condition_id": "c"}}, {{"path_id": "G_B", "value": 1}}]}}])",
                                                 branchRule("c", "n", "<", "5")),
                                     drawn("fix", {"6"}), {"A", "B"}));
  EXPECT_EQ(outcome["activities.B.started"], 12);
}

TEST(Prosimos, ATaskComputesAllItsAttributesFromTheOldValues) {
  const auto global = [](std::string_view name) {
    return fmt::format(R"({{"name": "{}", "type": "continuous", "values": {{{}}}}})", name, drawn("fix", {"1"}));
  };
  const Outcome outcome(bpmn(bareChain()), 1,
                        prosimosFile(fmt::format(R"x("global_attributes": [{}, {}, {}, {}],
    "event_attributes": [{{"event_id": "A", "attributes": [{{"name": "a", "type": "expression", "values": "b"}},
      {{"name": "b", "type": "expression", "values": "a + b"}}, {{"name": "c", "type": "expression", "values": "-7 % 4 + 7 // 2 - -2 ** 2"}},
      {{"name": "d", "type": "dtree", "values": [[["d > 2", "not d == 9"], "d"], [true, "d + fix(1)"]]}}]}}])x",
                                                 global("a"), global("b"), global("c"), global("d"))));
  EXPECT_EQ(outcome["variables.a.final"], 233);  // Fibonacci
  EXPECT_EQ(outcome["variables.c.final"], 8);
  EXPECT_EQ(outcome["variables.d.final"], 3);
}

TEST(Prosimos, ADivisorIsNeverDrawnSeveralTimes) {
  const auto findingsOf = [](std::string_view formula) {
    return Imported(bpmn(bareChain()), prosimosFile(fmt::format(R"("event_attributes": [{{"event_id": "A",
      "attributes": [{{"name": "n", "type": "expression", "values": "{}"}}]}}])",
                                                                formula)))
        .messages();
  };
  EXPECT_THAT(findingsOf("7 % uniform(1, 5)"), testing::HasSubstr("right side of `%`"));
  EXPECT_THAT(findingsOf("7 % (n % 3)"), testing::HasSubstr("right side of `%`"));
  EXPECT_EQ(findingsOf("uniform(1, 50) % 7 % fix(3)"), "");
}

Outcome batched(std::string_view type, std::string_view rules) {
  return Outcome(bpmn(bareChain()), 1,
                 prosimosFile(fmt::format(R"("batch_processing": [{{"task_id": "A", "type": "{}",
    "size_distrib": [{{"key": "1", "value": 0}}, {{"key": "3", "value": 1}}], "duration_distrib": [{{"key": "4", "value": 0.5}}], "firing_rules": [{}]}}])",
                                          type, rules)));
}

TEST(Prosimos, BatchesScaleTheDurationByTheNearestListedSize) {
  EXPECT_NEAR(batched("Sequential", "")["activities.A.processingTime"], 0.05, 1e-9);
  EXPECT_NEAR(batched("Parallel", "")["activities.A.processingTime"], 0.15, 1e-9);
  EXPECT_NEAR(batched("Parallel", "")["activities.A.waitingTime"], 1, 1e-9);
  const Outcome byWait = batched(
      "Parallel",
      R"([{"attribute": "large_wt", "comparison": ">=", "value": 90}, {"attribute": "large_wt", "comparison": "<", "value": 600}])");
  EXPECT_NEAR(byWait["activities.A.waitingTime"], 1, 1e-9);
  const Outcome byHour = batched("Parallel", R"([{"attribute": "daily_hour", "comparison": ">=", "value": 1}])");
  EXPECT_NEAR(byHour["activities.A.waitingTime"], 54.5, 1e-9);
}

TEST(Prosimos, WorkCanBeginAtTheVeryEndOfAPeriod) {
  const Outcome outcome(bpmn(bareChain()), 1, prosimosFile(R"("total_cases": 2, "resource_calendars": [{"id": "all",
    "time_periods": [{"from": "MONDAY", "to": "TUESDAY", "beginTime": "00:00", "endTime": "00:01"}]}])"));
  EXPECT_EQ(outcome["activities.A.maxWaitingTime"], 0);
  EXPECT_NEAR(outcome["process.endTime"], 1440.1, 1e-4);
}

TEST(Prosimos, AFuzzyCalendarKeepsItsExpectedHours) {
  Imported imported(bpmn(bareChain()),
                    prosimosFile(R"("model_type": "FUZZY", "granule_size": {"value": 60, "time_unit": "MINUTES"},
    "resource_calendars": [{"id": "all", "time_periods": [{"from": "MONDAY", "to": "MONDAY", "beginTime": "09:00", "endTime": "10:00", "probability": 0.5}],
      "workload_ratio": [{"from": "MONDAY", "to": "MONDAY", "beginTime": "09:00", "endTime": "10:00", "probability": 0.5}]}])"));
  EXPECT_EQ(imported["Ann.calendar"], "Mon 09:00-09:45:00.001");
  EXPECT_TRUE(imported.diagnostics.hasRule("approximated-parameter"));
}

TEST(Prosimos, NamesWhatItCannotUseWithItsLine) {
  const auto messagesOf = [](std::string_view more) {
    return Imported(bpmn(bareChain()), prosimosFile(more)).messages();
  };
  using testing::HasSubstr;
  EXPECT_THAT(messagesOf(R"("multitask": {"type": "global"})"),
              HasSubstr("params1:5:1: warning: the Prosimos data has the key `multitask`"));
  EXPECT_THAT(messagesOf(R"("total_cases": "many")"), HasSubstr("`total_cases` is 'many'"));
  EXPECT_THAT(importedDuration(drawn("zipf", {"1"})).messages(), HasSubstr("'zipf' is not supported"));
  EXPECT_THAT(refusalOf(bpmn(bareChain()), prosimosFile("oops")),
              testing::AllOf(HasSubstr("params1:5:"), HasSubstr("[json-syntax]")));
  EXPECT_THAT(refusalOf(bpmn(bareChain()), prosimosFile("\"x\": " + std::string(999, '['))), HasSubstr("[limit]"));
}

}  // namespace
}  // namespace dpmn::test
