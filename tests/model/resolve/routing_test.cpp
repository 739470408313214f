#include <fmt/core.h>

#include "tests/model/findings.h"

namespace dpmn::test {
namespace {

/// A gateway `G` with flows to `A` and `B`.
std::string choice(const std::string& toA, const std::string& toB, std::string_view gateway = "exclusiveGateway") {
  return bpmn(ends("times = [0] | attributes = amount = 5") + element(gateway, "G") + tasks({"A", "B"}) +
              flows("Start G; A End; B End") + toA + toB);
}

std::string vendorFlow(std::string_view target, std::string_view condition) {
  return element("sequenceFlow", fmt::format("G_{}", target), fmt::format("@sourceRef = G | @targetRef = {}", target),
                 fmt::format("<conditionExpression>{}</conditionExpression>", condition));
}

std::string process(std::string_view id, const std::string& children) { return element("process", id, "", children); }

TEST(Splits, FlowsWithoutAProbabilityShareTheRest) {
  EXPECT_EQ(shown(Checked(choice(flow("G", "A", "probability = 25%"), flows("G B"))).arrow("G_B").probability), "0.75");
  EXPECT_EQ(shown(Checked(choice(flow("G", "A", "probability = amount / 10"), flows("G B"))).arrow("G_B").probability),
            "max(0, 1 - amount / 10)");
}

TEST(Splits, AFlowWithoutAConditionIsTestedLast) {
  const Checked checked(choice(flows("G A"), flow("G", "B", "condition = amount > 1")));
  EXPECT_FINDINGS(checked);
  EXPECT_EQ(checked.resolved.flows[checked.node("G").outgoing.front()].id, "G_B");
}

TEST(Splits, NeedSomethingThatDecides) {
  for (const char* gateway : {"exclusiveGateway", "inclusiveGateway", "eventBasedGateway"}) {
    EXPECT_FINDINGS(Checked(choice(flows("G A"), flows("G B"), gateway)), "error missing-probability G");
  }
  EXPECT_FINDINGS(Checked(choice(flows("G A"), flows("G B"), "complexGateway")), "warning complex-gateway G",
                  "error missing-probability G");
  EXPECT_FINDINGS(Checked(choice(flow("G", "A", "probability = 0.5"), flows("G B"), "parallelGateway")),
                  "warning ignored-property G_A");
}

TEST(Splits, VendorConditionsAreUsedIfTheyBind) {
  const Checked checked(choice(vendorFlow("A", "${amount gt 3}"), vendorFlow("B", "= amount &lt;= 3")));
  EXPECT_FINDINGS(checked);
  EXPECT_EQ(shown(checked.arrow("G_A").condition), "amount > 3");
  EXPECT_EQ(shown(checked.arrow("G_B").condition), "amount <= 3");
  EXPECT_FINDINGS(Checked(choice(vendorFlow("A", "${approved}"), vendorFlow("B", "bpmn:getDataObject('x')"))),
                  "warning foreign-expression G_A", "warning foreign-expression G_B", "error missing-probability G");
}

TEST(Splits, TheLaterOfConditionAndProbabilityWins) {
  const Checked probability(choice(vendorFlow("A", "amount > 3"), vendorFlow("B", "${no}")),
                            with({"G_A.probability=0.1"}));
  EXPECT_FINDINGS(probability);
  EXPECT_EQ(shown(probability.arrow("G_A").condition), "none");
  const Checked condition(choice(flow("G", "A", "probability = 0.5"), flow("G", "B", "probability = 0.5")),
                          with({"G_A.condition=amount > 3"}));
  EXPECT_EQ(shown(condition.arrow("G_B").probability), "none");
  EXPECT_TRUE(condition.diagnostics.hasRule("overridden"));
}

TEST(Flows, TravelTimeComesFromTheLocations) {
  const auto line = [](std::string_view place) {
    return Checked(bpmn(ends("times = [0] | location = [0, 0]") +
                        task("A", fmt::format("duration = 1 | location = {}", place)) + flows("A End") +
                        flow("Start", "A", "kind = processing | speed = 2 | delay = 1")));
  };
  EXPECT_EQ(shown(line("[3, 4]").arrow("Start_A").delay), "3.5");
  EXPECT_TRUE(line("[3, 4]").activity("A").station);
  EXPECT_FINDINGS(line(""), "error missing-parameter Start_A");
}

TEST(Flows, KeepNamesARoleOfTheActivityBefore) {
  const auto keeping = [](std::string_view role) {
    return Checked(bpmn(ends() + task("A", "duration = 1 | resources = :Room") + tasks({"B"}) +
                            flows("Start A; B End") + flow("A", "B", fmt::format("keep = {}", role)),
                        "", pool("rooms", "size = 1")));
  };
  EXPECT_EQ(keeping("room").arrow("A_B").keep.size(), 1U);
  EXPECT_FINDINGS(keeping("doctor"), "error unknown-role A_B");
}

TEST(Messages, GoByNameWhereNoFlowIsDrawn) {
  const std::string definition = R"(<messageEventDefinition messageRef="order"/>)";
  const std::string receiver =
      R"(<message id="order" name="order"/>)" +
      process("Q", element("startEvent", "Got", "", definition) + tasks({"B"}) + flows("Got B"));
  const Checked checked(
      bpmn(ends() + element("intermediateThrowEvent", "Send", "", definition) + flows("Start Send End"), "", receiver));
  EXPECT_FINDINGS(checked);
  EXPECT_THAT(checked.node("Send").messageReceivers, testing::ElementsAre(checked.index("Got")));
  EXPECT_TRUE(checked.node("Got").wait.message);
}

TEST(Messages, DoNotStartAProcessThatHasArrivals) {
  const Checked checked(
      bpmn(ends() + tasks({"A"}) + flows("Start A End"), "",
           R"(<collaboration id="c"><messageFlow id="m" sourceRef="A" targetRef="Got"/></collaboration>)" +
               process("Q", element("startEvent", "Got", "times = [5]", "<messageEventDefinition/>"))));
  EXPECT_TRUE(checked.node("A").messageReceivers.empty());
  EXPECT_TRUE(checked.diagnostics.hasRule("message-ignored"));
}

TEST(Messages, ThatNobodySendsNeedATime) {
  const std::string text = bpmn(ends() + element("intermediateCatchEvent", "Reply", "", "<messageEventDefinition/>") +
                                flows("Start Reply End"));
  EXPECT_FINDINGS(Checked(text), "error unsent-message Reply");
  EXPECT_FINDINGS(Checked(text, with({"Reply.duration=5"})));
}

TEST(Signals, WithoutANameDoNotRestartTheirOwnProcess) {
  const Checked checked(bpmn(ends() + element("startEvent", "Again", "", "<signalEventDefinition/>") +
                             element("intermediateThrowEvent", "Throw", "", "<signalEventDefinition/>") +
                             flows("Start Throw End; Again Throw")));
  EXPECT_TRUE(checked.node("Throw").signalReceivers.empty());
  EXPECT_FINDINGS(checked, "warning missing-arrivals Again");
}

TEST(Links, JoinEventsOfOneName) {
  const auto linked = [](std::string_view name) {
    return Checked(
        bpmn(ends() + element("intermediateThrowEvent", "From", "", R"(<linkEventDefinition name="a"/>)") +
             element("intermediateCatchEvent", "To", "", fmt::format(R"(<linkEventDefinition name="{}"/>)", name)) +
             flows("Start From; To End")));
  };
  const Checked same = linked(" A");
  EXPECT_EQ(same.node("From").linkTarget, same.index("To"));
  EXPECT_FINDINGS(linked("b"), "warning dangling-link From", "warning unreachable-node To");
}

TEST(Calls, RunTheCalledProcessButNeverRecur) {
  const auto calling = [](std::string_view called, const ImportOptions& options = {}) {
    return Checked(bpmn(ends() + element("callActivity", "Call", "@calledElement = Q") + flows("Start Call End"), "",
                        process("Q", element("startEvent", "In") +
                                         element("callActivity", "Inner",
                                                 fmt::format("duration = 1 | @calledElement = {}", called)) +
                                         flows("In Inner"))),
                   options);
  };
  EXPECT_FINDINGS(calling("elsewhere"));
  EXPECT_EQ(calling("elsewhere").node("Call").kind, NodeKind::SubProcess);
  EXPECT_FINDINGS(calling("Q"), "error recursive-call Inner");
  EXPECT_FINDINGS(calling("Q", with({"Call.asTask=true", "Call.duration=2"})));
}

TEST(SubProcesses, RunAsTasksWithoutTheirContent) {
  const std::string text =
      bpmn(ends() +
           element("subProcess", "Sub", "duration = 2", element("task", "A") + element("task", "B") + flows("A B")) +
           flows("Start Sub End"));
  EXPECT_FINDINGS(Checked(text), "warning ignored-property Sub", "error missing-duration A",
                  "error missing-duration B");
  const Checked asTask(text, with({"Sub.asTask=true"}));
  EXPECT_FINDINGS(asTask);
  EXPECT_EQ(asTask.resolved.nodes.size(), 3U);
}

TEST(BoundaryEvents, ThatNothingSetsOffAreNamed) {
  const auto guarded = [](std::string_view definition) {
    return Checked(bpmn(ends() + tasks({"A"}) + element("boundaryEvent", "E", "@attachedToRef = A", definition) +
                        flows("Start A End; E End")));
  };
  EXPECT_FINDINGS(guarded("<errorEventDefinition/>"), "warning never-occurs E");
  EXPECT_FINDINGS(guarded("<timerEventDefinition/>"), "error missing-duration E");
}

TEST(BoundaryEvents, WithACodeCatchAnErrorThatHasNone) {
  const std::string content =
      element("startEvent", "In") + element("endEvent", "Fail", "", "<errorEventDefinition/>") + flows("In Fail");
  EXPECT_FINDINGS(
      Checked(bpmn(ends() + element("subProcess", "A", "", content) +
                       element("boundaryEvent", "E", "@attachedToRef = A", R"(<errorEventDefinition errorRef="e"/>)") +
                       flows("Start A End; E End"),
                   "", R"(<error id="e" errorCode="42"/>)")));
}

TEST(BoundaryEvents, OccurNoMoreOftenThanTheirMaxCount) {
  for (const int count : {0, 1, 2}) {
    const std::string reminder =
        element("boundaryEvent", "E",
                fmt::format("@attachedToRef = A | @cancelActivity = false | duration = 1 | maxCount = {}", count));
    EXPECT_EQ(
        Outcome(bpmn(ends() + task("A", "duration = 5") + reminder + flows("Start A End; E End")))["events.E.count"],
        count);
  }
}

}  // namespace
}  // namespace dpmn::test
