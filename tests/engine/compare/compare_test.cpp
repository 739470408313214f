#include "engine/compare.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "engine/compare/verdicts.h"
#include "importers/results/read.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

/// A side that has only the waiting time of the activity `A`.
Measurements waitOf(const Estimate& estimate, TimeUnit unit = TimeUnit::Minute) {
  Measurements side;
  side.timeUnit = unit;
  side.elements.push_back({Section::Activities, "A"});
  side.elements[0].add({Measure::WaitingTime, estimate});
  return side;
}

ComparedFigure compareWaits(const Estimate& a, const Estimate& b, std::optional<double> tolerance = std::nullopt) {
  CompareOptions options;
  options.tolerance = tolerance;
  return compare(waitOf(a), waitOf(b), options).figures.at(0);
}

Measurements sideOf(const Loaded& model, std::uint64_t seed, std::uint64_t replications) {
  RunOptions options;
  options.seed = seed;
  options.replications = replications;
  Diagnostics diagnostics;
  return measure(model.resolved, "model", options, diagnostics);
}

Measurements countsOf(std::initializer_list<std::pair<std::string, std::string>> idsAndNames) {
  Measurements side;
  for (const auto& [id, name] : idsAndNames) {
    side.elements.push_back({Section::Activities, id, name});
    side.elements.back().add(Measure::Completed, 1);
  }
  return side;
}

TEST(Compare, GivesWelchsIntervalAndP) {
  // Variances of the means 0.4 and 0.8 give 27.98 degrees of freedom, whose critical value is 2.0484.
  const ComparedFigure figure = compareWaits({10, 20, 2}, {20, 23, 4});
  EXPECT_EQ(figure.test, TestKind::Welch);
  EXPECT_EQ(figure.difference.mean, 3);
  EXPECT_NEAR(figure.difference.halfWidth, 2.0484 * std::sqrt(1.2), 1e-3);
  EXPECT_NEAR(figure.p, 0.0106, 1e-4);
}

TEST(Compare, HoldsASingleRunAgainstAPredictionInterval) {
  const ComparedFigure near = compareWaits({10, 100, 2}, singleRun(103));
  EXPECT_EQ(near.test, TestKind::Prediction);
  EXPECT_NEAR(near.difference.halfWidth, 2.262 * 2 * std::sqrt(1.1), 1e-3);
  EXPECT_EQ(near.verdict, Verdict::Agree);
  EXPECT_EQ(compareWaits(singleRun(110), {10, 100, 2}).verdict, Verdict::Differ);
  EXPECT_EQ(compareWaits(singleRun(100), singleRun(200)).verdict, Verdict::TooFewRuns);
  EXPECT_EQ(compareWaits(singleRun(100), singleRun(100)).verdict, Verdict::Agree);
}

TEST(Compare, NeverTakesNoiseForAgreement) {
  EXPECT_EQ(compareWaits({3, 10, 5}, {3, 10.1, 5}).verdict, Verdict::TooFewRuns);
  EXPECT_EQ(compareWaits({3000, 10, 5}, {3000, 10.1, 5}).verdict, Verdict::Agree);
}

TEST(Compare, ToleranceExcusesOnlyWhatLiesWithinIt) {
  const Estimate a{1000, 100, 1};
  EXPECT_EQ(compareWaits(a, {1000, 101, 1}).verdict, Verdict::Differ);
  EXPECT_EQ(compareWaits(a, {1000, 101, 1}, 0.02).verdict, Verdict::Agree);
  EXPECT_EQ(compareWaits(a, {1000, 102.04, 1}, 0.02).verdict, Verdict::TooFewRuns);
  EXPECT_EQ(compareWaits(a, {1000, 103, 1}, 0.02).verdict, Verdict::Differ);
}

TEST(Compare, ConstantsDifferBeyondRounding) {
  EXPECT_EQ(compareWaits({5, 1.0 / 3, 0}, singleRun(0.33333333)).verdict, Verdict::Agree);
  EXPECT_EQ(compareWaits({5, 5, 0}, singleRun(5.01)).verdict, Verdict::Differ);
}

TEST(Compare, ConvertsUnitsAndFindsTheRunsBehindAnInterval) {
  const Comparison result =
      compare(waitOf({10, 90, 6}), waitOf({0, 1.5, 0.1, 0.1 * 2.093 / std::sqrt(20)}, TimeUnit::Hour));
  EXPECT_EQ(result.b.replications, 20);
  EXPECT_DOUBLE_EQ(result.figures[0].b.mean, 90);
  EXPECT_DOUBLE_EQ(result.figures[0].b.sd, 6);
}

TEST(Compare, HolmStepsDownAndNeverFalls) {
  const std::vector<double> adjusted = holm(std::vector<double>{0.01, 0.04, 0.03, 0.005, undefined});
  EXPECT_THAT(adjusted, ElementsAre(DoubleNear(0.03, 1e-12), DoubleNear(0.06, 1e-12), DoubleNear(0.06, 1e-12),
                                    DoubleNear(0.02, 1e-12), testing::IsNan()));
}

TEST(Compare, MatchesByIdThenNameAndListsTheRest) {
  CompareOptions options;
  options.pairings = {{"Versand", "Ship"}};
  const Comparison result = compare(
      countsOf({{"a", "Old name"}, {"b", "Take\norder"}, {"c", "Check"}, {"d", "Check"}, {"e", "Ship"}, {"f", "Bill"}}),
      countsOf({{"a", "New name"}, {"TAKE_ORDER", ""}, {"", "Check"}, {"", "Versand"}, {"", "Pack"}}), options);
  std::vector<std::string> matched;
  for (const ComparedFigure& figure : result.figures) matched.push_back(figure.figure.element);
  EXPECT_THAT(matched, ElementsAre("a", "b", "e"));
  ASSERT_EQ(result.a.unmatched.size(), 3);
  EXPECT_TRUE(result.a.unmatched[0].isAmbiguous);
  EXPECT_FALSE(result.a.unmatched[2].isAmbiguous);
  EXPECT_EQ(result.b.unmatched.back().name, "Pack");
  EXPECT_THROW(compare(countsOf({{"a", ""}}), countsOf({{"b", ""}})), UsageError);
  EXPECT_THROW(compare(countsOf({{"a", ""}}), countsOf({{"a", ""}}), options), UsageError);
}

TEST(Compare, LeavesOutAFigureThatMeansSomethingElse) {
  Measurements ours = waitOf({10, 2, 0.1});
  ours.elements[0].add(Measure::Completed, 5);
  Measurements theirs = ours;
  theirs.elements[0].values[0] = {Measure::WaitingTime, {10, 3, 0.1}, Proviso::NoneLeaveQueue};
  EXPECT_EQ(compare(ours, theirs).verdict(), Verdict::Differ);
  ours.elements[0].add(Measure::TimedOut, 1);
  const Comparison result = compare(ours, theirs);
  EXPECT_EQ(result.verdict(), Verdict::Agree);
  EXPECT_THAT(result.b.notes, ElementsAre(HasSubstr("activities.A.waitingTime")));
}

TEST(Compare, ResponsesBecomeTheFiguresThatTheyAreNamedOrPairedWith) {
  Measurements simio;
  simio.timeUnit = TimeUnit::Hour;
  simio.responses = {{"A_waitingTime", {10, 0.5, 0.01}}, {"Profit", {10, 7, 1}}};
  const Comparison named = compare(waitOf({10, 30, 1}), simio);
  EXPECT_EQ(named.figures.at(0).b.mean, 30);
  EXPECT_EQ(named.b.unmatched.at(0).id, "Profit");
  simio.responses[0].name = "Delay";
  CompareOptions options;
  options.pairings = {{"Delay", "activities.A.waitingTime"}};
  EXPECT_EQ(compare(waitOf({10, 30, 1}), simio, options).figures.at(0).b.mean, 30);
}

TEST(Compare, APairingOfTwoResponsesHoldsInEitherOrderAndBeforeTheirNames) {
  Measurements a;
  a.responses = {{"Profit", {10, 7, 1}}};
  Measurements b;
  b.responses = {{"Profit", {10, 1, 1}}, {"Gain", {10, 8, 1}}};
  for (const Pairing& pairing : {Pairing("Profit", "Gain"), Pairing("Gain", "Profit")}) {
    CompareOptions options;
    options.pairings = {pairing};
    EXPECT_EQ(compare(a, b, options).figures.at(0).b.mean, 8);
  }
}

TEST(Compare, PointsToTheFirstActivityAlongTheFlow) {
  const std::string model =
      bpmn(task("C", "duration = Exp(2) | resources = packers") + task("B", "duration = Exp(2) | resources = clerks") +
               task("A", "duration = Exp(1)") + ends("recurrence = Exp(1) | maxCount = 30") + flows("Start A B C End"),
           "", pool("clerks", "size = 1") + pool("packers", "size = 1"));
  const Comparison result =
      compare(sideOf(load(model), 1, 50), sideOf(load(model, with({"B.duration=Exp(0.5)", "C.duration=5"})), 2, 50));
  EXPECT_EQ(result.figures.at(result.firstDifference.value_or(0)).figure.element, "B");
}

TEST(Compare, TakesTheTimesOfCasesFromALogOnlyIfItHoldsThemWhole) {
  const auto comparesCases = [](const std::string& nodes, const std::string& log) {
    Diagnostics diagnostics;
    const Loaded model = load(bpmn(ends("times = [0, 0]") + nodes, "", pool("clerks", "size = 1")));
    const Comparison result =
        compare(sideOf(model, 1, 2),
                readResults({"log", log}, {"", TimeUnit::Minute, {}}, diagnostics).value_or(Measurements()));
    EXPECT_EQ(result.verdict(), Verdict::Agree);
    return std::any_of(result.figures.begin(), result.figures.end(),
                       [](const ComparedFigure& figure) { return figure.path() == "process.cycleTime"; });
  };
  const std::string queue = task("A", "duration = 5 | resources = clerks");
  const std::string withWaits = "case,activity,enabled,start,end\n1,A,0,0,5\n2,A,0,5,10\n";
  EXPECT_TRUE(comparesCases(queue + flows("Start A End"), withWaits));
  EXPECT_FALSE(comparesCases(queue + flows("Start A End"), "case,activity,start,end\n1,A,0,5\n2,A,5,10\n"));
  EXPECT_FALSE(comparesCases(
      queue + element("intermediateCatchEvent", "Cool", "duration = 30") + flows("Start A Cool End"), withWaits));
}

class EqualModels : public testing::TestWithParam<std::pair<std::uint64_t, std::uint64_t>> {};

TEST_P(EqualModels, AreCalledDifferentInAtMostOneTrialOfTwenty) {
  const Loaded pizza = loadFile("fixtures/pizza.bpmn");
  constexpr std::uint64_t trials = 200;
  std::uint64_t alarms = 0;
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    const Comparison result =
        compare(sideOf(pizza, 2 * trial, GetParam().first), sideOf(pizza, 2 * trial + 1, GetParam().second));
    alarms += result.verdict() == Verdict::Differ;
  }
  RecordProperty("alarms", std::to_string(alarms));
  EXPECT_LE(alarms, trials / 20);
}

INSTANTIATE_TEST_SUITE_P(Pizza, EqualModels,
                         testing::Values(std::pair(200, 200), std::pair(200, 1), std::pair(200, 5), std::pair(3, 3)));

TEST(Compare, AlwaysNoticesOneScooterFewer) {
  const Loaded pizza = loadFile("fixtures/pizza.bpmn");
  const Loaded fewer = loadFile("fixtures/pizza.bpmn", with({"scooters.size=9"}));
  for (std::uint64_t trial = 0; trial < 50; ++trial) {
    const Comparison result = compare(sideOf(pizza, 2 * trial, 200), sideOf(fewer, 2 * trial + 1, 200));
    ASSERT_EQ(result.verdict(), Verdict::Differ) << trial;
    EXPECT_TRUE(std::any_of(result.figures.begin(), result.figures.end(), [](const ComparedFigure& figure) {
      return figure.path() == "activities.DeliverPizza.waitingTime" && figure.verdict == Verdict::Differ;
    }));
  }
}

}  // namespace
}  // namespace dpmn::test
