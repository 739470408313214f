#include "exporters/svg/lettering.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace dpmn::svg {
namespace {

using testing::ElementsAre;

TEST(Lettering, MeasuresAsHelveticaDoes) {
  // H, e, l, l and o are 722, 556, 222, 222 and 556 thousandths wide.
  EXPECT_NEAR(textWidth("Hello", 10), 22.78, 1e-9);
  EXPECT_EQ(textWidth("e\u0301", 10), textWidth("e", 10));
}

TEST(Lettering, BreaksBetweenWordsBeforeItBreaksWithinThem) {
  EXPECT_THAT(wrap("Check creditScore", 70, 12), ElementsAre("Check", "creditScore"));
  EXPECT_THAT(wrap("GoBackToLoadingSite", 70, 12), ElementsAre("GoBackTo", "LoadingSite"));
  EXPECT_THAT(wrap("a\r\n\n b", 70, 12), ElementsAre("a", "b"));
  EXPECT_THAT(wrap("mmmmm", 31, 12), ElementsAre("mmm", "mm"));
}

TEST(Lettering, BreaksBetweenIdeographsButNotBeforeAFullStop) {
  EXPECT_THAT(wrap("注文を受付。", 30, 10), ElementsAre("注文を", "受付。"));
  EXPECT_THAT(wrap("注文を。", 30, 10), ElementsAre("注文", "を。"));
}

TEST(Lettering, KeepsALetterWithItsAccentHoweverNarrowTheLine) {
  EXPECT_THAT(wrap("e\u0301e\u0301", 0, 12), ElementsAre("e\u0301", "e\u0301"));
}

TEST(Lettering, FitsAnyTextIntoItsBox) {
  std::string name;
  for (int words = 0; words < 60; ++words) {
    name += "Prüfung ";
    const TextBlock block = fit({name, {"Tri(3,4,6)"}}, 90, 50);
    EXPECT_LE(block.width, 90);
    EXPECT_LE(block.height, 50);
  }
  EXPECT_THAT(fit({name}, 90, 50).lines.back().text, testing::EndsWith("…"));
}

}  // namespace
}  // namespace dpmn::svg
