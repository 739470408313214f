#include "model/resolve.h"
#include "tests/model/findings.h"
#include "tests/support/random_models.h"

namespace dpmn::test {
namespace {

TEST(Values, TimesFollowTheProcessUnit) {
  const Checked checked(oneTask("duration = 1/2 h | delay = U(1/4 h, 90 min) | waitingTimeout = Exp(1/2 h)", "",
                                R"(dpmn:timeUnit="Hours" dpmn:runLength="2 days" dpmn:seed="18446744073709551614")",
                                "times = [90, 30] min"));
  EXPECT_FINDINGS(checked);
  EXPECT_EQ(checked.resolved.runLength, 48);
  EXPECT_EQ(checked.resolved.seed, 18446744073709551614U);
  EXPECT_EQ(shown(checked.activity("A").duration), "0.5");
  EXPECT_EQ(shown(checked.activity("A").delay), "U(0.25, 1.5)");
  EXPECT_EQ(shown(checked.activity("A").waitingTimeout), "Exp(mean=2)");
  EXPECT_THAT(checked.arrivals().times, testing::ElementsAre(0.5, 1.5));
}

TEST(Values, EveryFaultIsReportedWithItsPlace) {
  const Checked checked(oneTask("duration = Tri(1,2 | priority = true | delay = -1 | preempt = maybe"));
  EXPECT_FINDINGS(checked, "error bad-expression A", "error bad-expression A", "error bad-value A",
                  "error bad-expression A");
  for (const Diagnostic& found : checked.diagnostics.all()) EXPECT_EQ(found.where.line, 6);
}

TEST(Values, NothingIsDroppedSilently) {
  EXPECT_FINDINGS(Checked(oneTask("duration = 1 | batchMode = sequential")), "warning ignored-property A");
  EXPECT_FINDINGS(Checked(oneTask("duration = 1", "", "", "times = [1] | first = 3")),
                  "warning ignored-property Start");
  EXPECT_FINDINGS(Checked(oneTask("duration = exp(0.5)")), "warning exp-function A");
  EXPECT_FINDINGS(Checked(oneTask("duration = 1", "", "", "times = [1] | recurrence = 3 | maxCount = 1")),
                  "error conflicting-properties Start");
  EXPECT_FINDINGS(Checked(oneTask("duration = 1", "", "", "rates = [1]")), "error missing-parameter Start");
}

TEST(Values, ARateDoesNotPassForATime) {
  for (const std::string rate : {"5/h", "5 / 1 h", "caseNumber / min"})
    EXPECT_FINDINGS(Checked(oneTask("duration = " + rate)), "error bad-expression A");
  EXPECT_FINDINGS(Checked(oneTask("duration = 6 / h", "", R"(dpmn:variables="h = 2")")));
  EXPECT_EQ(shown(Checked(oneTask("duration = Exp(5/h)")).activity("A").duration), "Exp(mean=12)");
  EXPECT_FINDINGS(Checked(oneTask("duration = Poisson(3)", "", "", "recurrence = Poisson(12) | maxCount = 1")),
                  "warning poisson-recurrence Start");
}

TEST(Values, TrimsCountCases) {
  const Checked checked(
      oneTask("duration = 1", "", R"(dpmn:trimStart="10%" dpmn:trimEnd="5")", "recurrence = 1 | maxCount = 200"));
  EXPECT_EQ(checked.resolved.firstCountedCase, 21U);
  EXPECT_EQ(checked.resolved.lastCountedCase, 195U);
  EXPECT_FINDINGS(Checked(oneTask("duration = 1", "", R"(dpmn:trimEnd="5" dpmn:runLength="9")", "recurrence = 1")),
                  "error missing-parameter P");
}

TEST(State, ListsAreVariablesThatCountFromZero) {
  const Checked checked(oneTask("duration = stock[1] | do = stock[kind] -= 1", "", R"(dpmn:variables="stock = [4, 5]")",
                                "times = [0] | attributes = kind = DU(0,1)"));
  EXPECT_FINDINGS(checked);
  EXPECT_EQ(checked.resolved.variables[VariableIndex(checked.activity("A").duration.index)].initial.constant(), 5);
  EXPECT_EQ(toString(checked.node("A").action), "stock[kind] := stock[kind] - 1");
}

TEST(State, OneBadDeclarationIsOneError) {
  EXPECT_FINDINGS(Checked(oneTask("duration = a + b", "", R"(dpmn:variables="a = nothing; b = 1")")),
                  "error bad-expression P");
}

TEST(State, NamesAreSeenOnlyWhereTheyHaveAValue) {
  EXPECT_FINDINGS(Checked(oneTask("onStart = let d := 2 | duration = d")));
  for (const char* properties :
       {"duration = 1 | onStart = let t := time | do = let d := time - t",
        "duration = 1 | do = if (time > 1) {let a := 1}; let b := a", "duration = loopCounter", "duration = batchCount",
        "duration = 1 | do = undeclared := 1", "duration = 1 | do = time := 1"}) {
    EXPECT_FINDINGS(Checked(oneTask(properties)), "error bad-expression A");
  }
  EXPECT_FINDINGS(Checked(oneTask("duration = 1", "", "", "recurrence = n | maxCount = 2 | attributes = n = 1")),
                  "error bad-expression Start");
}

TEST(State, ALetNameReachesTheGatewayAfterItsRule) {
  EXPECT_FINDINGS(
      Checked(bpmn(ends() + task("A", "duration = 1 | do = let late := time > 5") + element("exclusiveGateway", "G") +
                   tasks({"B"}) + flows("Start A G End; B End") + flow("G", "B", "condition = late"))));
}

TEST(Loops, ProbabilityIsFoldedIntoTheCondition) {
  const Checked checked(oneTask("duration = 1 | loopCondition = loopCounter < 3 | loopProbability = 0.2"));
  EXPECT_EQ(checked.activity("A").loop, LoopType::TestAfter);
  EXPECT_EQ(shown(checked.activity("A").loopCondition), "loopCounter < 3 and chance(0.2)");
}

TEST(Resolve, GeneratedModelsHaveNoFindings) {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Model model = randomModel(seed);
    Diagnostics diagnostics;
    check(model, resolve(model, diagnostics), diagnostics);
    EXPECT_FALSE(diagnostics.hasErrors() || diagnostics.has(Severity::Warning)) << seed << toString(diagnostics);
  }
}

}  // namespace
}  // namespace dpmn::test
