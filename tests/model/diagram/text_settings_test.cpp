#include <gmock/gmock.h>

#include "model/diagram/markup.h"
#include "model/equality.h"
#include "tests/support/imported.h"
#include "tests/support/models.h"

namespace dpmn::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string note(const std::string& text, const std::string& attachedTo = "") {
  return "<textAnnotation id='N'><text><![CDATA[" + text + "]]></text></textAnnotation>" +
         (attachedTo.empty() ? "" : "<association sourceRef='N' targetRef='" + attachedTo + "'/>");
}

Imported annotated(const std::string& text) {
  return Imported(bpmn("<task id='A' name='Take order'/>" + note(text, "A")));
}

Imported withFlowLabel(const std::string& label) {
  return Imported(
      bpmn("<exclusiveGateway id='X'/><endEvent id='E'/><sequenceFlow id='f' sourceRef='X' targetRef='E' name='" +
           label + "'/>"));
}

TEST(DiagramText, LaterLinesOfALabelLeaveItsName) {
  Imported imported(bpmn("<task id='A' name='Take&#13;&#10;order&#10;DURATION&#160;=&#160;U(1,4); priority = 2'/>"));
  EXPECT_EQ(imported.node("A").name, "Take\norder");
  EXPECT_EQ(imported["A.duration"] + ' ' + imported["A.priority"], "U(1,4) 2");
  EXPECT_EQ(Imported(bpmn("<task id='A' name='Work\nduration = 5'/>"))["A.duration"], "5");
}

TEST(DiagramText, AnAnnotationSpeaksOfWhatItIsAttachedToOrNames) {
  Imported imported(
      bpmn("<task id='A' name='Take order'/>" + note("One day.\nrunLength = 8 h\n\"Take order\".duration = 5")));
  EXPECT_EQ(imported["process.runLength"] + ' ' + imported["A.duration"], "8 h 5");
  EXPECT_EQ(imported.messages(), "");
}

TEST(DiagramText, IsReadAsEditorsSaveIt) {
  for (const std::string text :
       {"<p>Slow.</p><p><b>duration</b>&nbsp;= <span style=\"color:red\">5</span></p>", "Slow.<br/>duration=5",
        "<html><head><style>p{}</style></head><body><div>duration = 5</div></body></html>", "• duration = \"5\"",
        "Slow.\u2028duration\u200B＝5;"}) {
    EXPECT_EQ(annotated(text)["A.duration"], "5") << text;
  }
  EXPECT_EQ(Imported(bpmn(
                "<task id='A'/><textAnnotation><text><p>Slow.</p><p>A.duration = <i>5</i></p></text></textAnnotation>"))
                ["A.duration"],
            "5");
  EXPECT_EQ(plainText("a <b and c> d && x<y"), "a <b and c> d && x<y");
}

TEST(DiagramText, AValueMayTakeSeveralLines) {
  Imported imported =
      annotated("do = a++\nif (a > 1) {\n  a := 0\n}\nb -= 2\nThe rest is prose.\nresources = :Oven,\n:Baker");
  EXPECT_EQ(imported["A.do"], "a++\nif (a > 1) {\na := 0\n}\nb -= 2");
  EXPECT_EQ(imported["A.resources"], ":Oven,\n:Baker");
  Imported declared(bpmn(note("variables = a = 0\nb = 1\nrunLength = 5")));
  EXPECT_EQ(declared["process.variables"] + '|' + declared["process.runLength"], "a = 0\nb = 1|5");
}

TEST(DiagramText, ProseIsLeftAlone) {
  EXPECT_EQ(annotated("Note: ask twice.\nx = y + 1\nPriority: customers first\nhttp://example.org/?a=b\nprice == 5")
                .messages(),
            "");
}

TEST(DiagramText, ANearMissGetsAWarning) {
  EXPECT_THAT(annotated("duraton = 5").messages(),
              AllOf(HasSubstr("warning"), HasSubstr("did you mean 'duration = ...'?")));
  EXPECT_THAT(annotated("Waiting timeout = 5").messages(), HasSubstr("'waitingTimeout = ...'"));
  EXPECT_THAT(annotated("Duration: 5 min").messages(), HasSubstr("'duration = ...'"));
  EXPECT_THAT(annotated("runLength = 5").messages(), HasSubstr("no property of this activity"));
  EXPECT_THAT(annotated("Take ordr.duration = 5").messages(), AllOf(HasSubstr("warning"), HasSubstr("'Take order'")));
  EXPECT_THAT(annotated("duration = 5\nduration = 6").messages(), HasSubstr("[set-twice]"));
  EXPECT_THAT(Imported(bpmn("<task id='A' name='duration = 5'/>")).messages(), HasSubstr("later line"));
}

TEST(DiagramText, AFlowsLabelGivesItsConditionOrProbability) {
  EXPECT_EQ(withFlowLabel("[stock > 0]")["f.condition"], "stock > 0");
  EXPECT_EQ(withFlowLabel("30%")["f.probability"], "0.3");
  EXPECT_EQ(withFlowLabel("yes&#10;33,3&#160;%")["f.probability"], "0.333");
  EXPECT_EQ(withFlowLabel("discount > 30%")["f.probability"], "");
  EXPECT_EQ(withFlowLabel("[else]").node("X").defaultFlow, "f");
  EXPECT_THAT(withFlowLabel("yes (30%)").messages(), HasSubstr("line of its own"));
  EXPECT_THAT(withFlowLabel("[all is well]").messages(), HasSubstr("no expression"));
}

TEST(DiagramText, StatementsInDataObjectsAreTheNodesDo) {
  Imported imported(bpmn(R"(<intermediateThrowEvent id="E"/>
    <dataObjectReference id="D" name="ws: WorkStation&#10;-----&#10;ws.status := BUSY&#10;n++"/><association sourceRef="D" targetRef="E"/>
    <dataObject id="O" name="Log&#10;———&#10;m++"/><dataObjectReference id="R" dataObjectRef="O"/><association sourceRef="E" targetRef="O"/>)"));
  EXPECT_EQ(imported["E.do"], "ws.status := BUSY\nn++\nm++");
  EXPECT_THAT(Imported(bpmn("<dataObject id='O' name='Log&#10;---&#10;m++'/>")).messages(),
              HasSubstr("link the data object"));
}

TEST(DiagramText, ThePizzaDiagramSaysWhatItsAttributesSay) {
  Imported labels(readFile("fixtures/pizza-labels.bpmn").bytes);
  Imported attributes(readFile("fixtures/pizza.bpmn").bytes);
  for (const char* path : {"OrderCall.rates", "TakeOrder.duration", "HangUp.waitingTimeout", "TakeOrder.resources",
                           "MakePizza.resources", "ovens.size"}) {
    EXPECT_EQ(labels[path], attributes[path]);
  }
  EXPECT_THAT(differences(labels.model, attributes.model),
              testing::Contains("runLength of the process: 5 h in the first, 300 in the second"));
}

TEST(DiagramText, AnElseThatCannotBeTheDefaultFlowIsNamed) {
  const std::string otherwise = "<endEvent id='E'/><sequenceFlow id='f' sourceRef='X' targetRef='E' name='[else]'/>";
  EXPECT_THAT(Imported(bpmn("<startEvent id='X'/>" + otherwise)).messages(), HasSubstr("an event has no default flow"));
  EXPECT_THAT(Imported(bpmn("<exclusiveGateway id='X' default='X_E'/>" + otherwise + flows("X E"))).messages(),
              HasSubstr("'X_E' is the default flow already"));
}

TEST(DiagramText, OneWordOfAKeyIsANearMiss) {
  EXPECT_THAT(annotated("duration = 5\ncost = 7").messages(), HasSubstr("did you mean 'fixedCost = ...'"));
  EXPECT_THAT(annotated("Timeout = 3 min").messages(), HasSubstr("did you mean 'waitingTimeout = ...'"));
  EXPECT_EQ(annotated("cost = high").messages(), "");
}

}  // namespace
}  // namespace dpmn::test
