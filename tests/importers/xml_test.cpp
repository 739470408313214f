#include "importers/xml.h"

#include <gmock/gmock.h>

#include "tests/support/imported.h"
#include "tests/support/models.h"

namespace dpmn::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Xml, LocatesNodesByLineAndCharacter) {
  Diagnostics diagnostics;
  const XmlDocument document({"a.xml", "\xEF\xBB\xBF\r\n\r\n<?xml version='1.0' encoding='UTF-16'?>\r\n<a>ää<b/></a>"},
                             {}, diagnostics);
  const Location where = document.locate(child(document.root(), "b"));
  EXPECT_EQ(where.line, 4);
  EXPECT_EQ(where.column, 6);
  EXPECT_TRUE(document.text()->starts_with(R"(<?xml version="1.0" encoding="UTF-8"?>)"));
}

TEST(Xml, FollowsPrefixesThatAreBoundAnew) {
  Diagnostics diagnostics;
  const XmlDocument document({"a.xml", "<p:a xmlns:p='outer'><p:b xmlns:p='inner'><p:c/></p:b><p:d/><q:e/></p:a>"}, {},
                             diagnostics);
  EXPECT_EQ(document.namespaceOf(descendants(document.root(), "c").at(0)), "inner");
  EXPECT_EQ(document.namespaceOf(child(document.root(), "d")), "outer");
  EXPECT_EQ(document.namespaceOf(child(document.root(), "e")), "");
}

TEST(Xml, NeverExpandsAnEntity) {
  Diagnostics diagnostics;
  const XmlDocument document(
      {"a.xml", R"(<!DOCTYPE a SYSTEM "fixtures/mm1.bpmn" [<!ENTITY file SYSTEM "fixtures/order.toml">
<!ENTITY x "xx"><!ENTITY y "&x;&x;">]><a>&file;&y;</a>)"},
      {}, diagnostics);
  EXPECT_EQ(textOf(document.root()), "&file;&y;");
  EXPECT_TRUE(diagnostics.hasRule("xml-doctype"));
}

TEST(Xml, NamesThePlaceOfASyntaxError) {
  EXPECT_THAT(refusalOf(bpmn("<task id='A'>\n</tusk>")), AllOf(HasSubstr("test.bpmn:5:"), HasSubstr("[xml-syntax]")));
  EXPECT_THAT(refusalOf(bpmn("<task id='A'/>").substr(0, 240)), HasSubstr("cut off"));
  EXPECT_THAT(refusalOf(bpmn("") + "<definitions/>"), HasSubstr("second root"));
}

TEST(Limits, NestingIsBoundedAndCanBeRaised) {
  std::string nested;
  for (int i = 0; i < 300; ++i)
    nested.insert(0, "<subProcess id='S" + std::to_string(i) + "'>").append("</subProcess>");
  EXPECT_THAT(refusalOf(bpmn(nested)), HasSubstr("--limit nesting=N"));
  ImportOptions options;
  options.limits.nesting = 400;
  EXPECT_EQ(Imported(bpmn(nested), options).node("S0").parent, "S1");
}

TEST(Limits, NestingCannotBeRaisedPastWhatAStackHolds) {
  std::string nested;
  for (int i = 0; i < 20'000; ++i) nested += "<subProcess id='S" + std::to_string(i) + "'>";
  for (int i = 0; i < 20'000; ++i) nested += "</subProcess>";
  ImportOptions options;
  options.limits.nesting = 1'000'000;
  EXPECT_THAT(refusalOf(bpmn(nested), options), HasSubstr("more than 2000 deep; no limit allows more"));
}

TEST(Limits, FileSizeIsBoundedForModelsAndParameters) {
  ImportOptions options = withToml(std::string(2000, '#'));
  options.limits.fileSize = 1000;
  EXPECT_THAT(refusalOf(bpmn(""), options), AllOf(HasSubstr("test.toml"), HasSubstr("--limit fileSize=N")));
  EXPECT_THAT(refusalOf(bpmn(std::string(2000, ' ')), options), AllOf(HasSubstr("test.bpmn"), HasSubstr("[limit]")));
  EXPECT_THROW(readFile("fixtures/pizza.bpmn", options.limits), ModelError);
}

TEST(Files, ThatCannotBeReadAreWrongUsage) {
  EXPECT_THROW(readFile("fixtures/missing.bpmn"), UsageError);
  EXPECT_THROW(readFile("fixtures"), UsageError);
}

TEST(Files, OfAnotherKindAreNamedForWhatTheyAre) {
  EXPECT_THAT(refusalOf(""), HasSubstr("empty"));
  EXPECT_THAT(refusalOf("PK\3\4..."), HasSubstr("archive"));
  EXPECT_THAT(refusalOf("[Task]\nduration = 5"), HasSubstr("--params"));
  EXPECT_THAT(refusalOf("<mxfile/>"), HasSubstr("draw.io"));
  EXPECT_THAT(refusalOf("<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'/>"),
              HasSubstr("[no-process]"));
  EXPECT_THAT(refusalOf(bpmn(""), withToml("<other/>")), AllOf(HasSubstr("test.toml"), HasSubstr("[unknown-format]")));
}

}  // namespace
}  // namespace dpmn::test
