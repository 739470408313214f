#include <gmock/gmock.h>

#include "tests/support/imported.h"
#include "tests/support/models.h"

namespace dpmn::test {
namespace {

std::string lane(const std::string& name, const std::string& node) {
  return "<laneSet><lane id='L' name='" + name + "'><flowNodeRef>" + node + "</flowNodeRef></lane></laneSet>";
}

Imported inLane(const std::string& name, std::initializer_list<std::string_view> settings = {}) {
  return Imported(bpmn(lane(name, "A") + "<task id='A'/>"), with(settings));
}

const std::string linkedRoom = "<dataObjectReference id='D' name=':Room'/><association sourceRef='D' targetRef='A'/>";

TEST(Lanes, APlainLabelTakesThePoolUnderEitherName) {
  EXPECT_EQ(inLane("Clerk", {"Clerk.size=2"})["A.resources"], "Clerk");
  EXPECT_EQ(inLane("Clerk", {"clerks.size=2"})["A.resources"], "clerks");
  Imported both = inLane("Clerk", {"clerks.size=2", "Clerk.costPerHour=9"});
  EXPECT_EQ(both["clerks.costPerHour"], "9");
  EXPECT_EQ(both.model.pools.size(), 1U);
  EXPECT_EQ(inLane("Clerk", {"staff.type=Clerk", "staff.size=2"})["A.resources"], ":Clerk");
}

TEST(Lanes, TextOnALaneOrDataObjectSpeaksOfItsPool) {
  EXPECT_EQ(inLane("Back&#10;office&#10;size = 4")["Back office.size"], "4");
  EXPECT_EQ(Imported(bpmn("<task id='A'/>" + linkedRoom +
                          "<textAnnotation id='N'><text>size = 3</text></textAnnotation>"
                          "<association sourceRef='N' targetRef='D'/>"))["rooms.size"],
            "3");
}

TEST(Lanes, TheRoleIsAddedUnlessItIsThereAlready) {
  Imported added = inLane(":Consultant", {"A.resources=:Room"});
  EXPECT_EQ(added["A.resources"], ":Room, :Consultant");
  EXPECT_TRUE(added.diagnostics.hasRule("lane-role"));
  EXPECT_EQ(inLane(":Consultant", {"A.resources=consultants[2]"})["A.resources"], "consultants[2]");
  EXPECT_EQ(inLane("Clerk", {"A.resources=clerks", "clerks.size=1"})["A.resources"], "clerks");
  EXPECT_EQ(inLane("Clerk", {"A.resources=seniors", "seniors.type=Clerk"})["A.resources"], "seniors");
}

TEST(Lanes, TheRoleCanBeTurnedOff) {
  EXPECT_EQ(inLane("Clerk", {"A.resources="})["A.resources"], "");
  EXPECT_EQ(inLane("Clerk", {"A.resources=none"})["A.resources"], "none");
  EXPECT_EQ(inLane("Clerk", {"A.resources=:Boss", "A.drawnRoles=false"})["A.resources"], ":Boss");
  EXPECT_EQ(inLane("Clerk", {"process.drawnRoles=false"})["A.resources"], "");
  EXPECT_TRUE(inLane("Clerk", {"A.drawnRoles=perhaps"}).diagnostics.hasErrors());
}

TEST(Lanes, TheInnermostNamedOneDecides) {
  Imported imported(
      bpmn(R"(<laneSet><lane id="O" name="Office"><flowNodeRef>A</flowNodeRef><flowNodeRef>B</flowNodeRef><childLaneSet>
    <lane id="I" name="Clerk"><flowNodeRef>A</flowNodeRef></lane><lane id="U"><flowNodeRef>C</flowNodeRef></lane>
    </childLaneSet></lane></laneSet><task id="A"/><task id="B"/><task id="C"/>)"));
  EXPECT_EQ(imported["A.resources"] + imported["B.resources"] + imported["C.resources"], "ClerkOfficeOffice");
}

TEST(Lanes, ASubProcessPassesTheRoleOnButHoldsItsDataObject) {
  Imported imported(
      bpmn(lane("Clerk", "A") + "<subProcess id='A'><task id='B'/><receiveTask id='R'/></subProcess>" + linkedRoom));
  EXPECT_EQ(imported["A.resources"] + '|' + imported["B.resources"] + '|' + imported["R.resources"], ":Room|Clerk|");
}

TEST(Lanes, APerformerTakesTheirPlace) {
  Imported imported(
      bpmn(lane("Office", "A") + "<task id='A'><performer><resourceRef>r</resourceRef></performer></task>" + linkedRoom,
           "", "<resource id='r' name='Boss'/>"));
  EXPECT_EQ(imported["A.resources"], "Boss, :Room");
}

TEST(Lanes, ASubProcessThatRunsAsATaskTakesTheRole) {
  for (const char* setting : {"A.asTask=true", "A.asTask=Yes", "A.asTask=1"}) {
    EXPECT_EQ(Imported(bpmn(lane("Clerk", "A") + "<subProcess id='A'><task id='B'/></subProcess>"),
                       with({setting}))["A.resources"],
              "Clerk")
        << setting;
  }
}

}  // namespace
}  // namespace dpmn::test
