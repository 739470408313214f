#include <gtest/gtest.h>

#include "exporters/markup.h"
#include "exporters/plain_text.h"
#include "exporters/results/text_table.h"

namespace dpmn {
namespace {

TEST(UserText, EscapesMarkupAndWhatXmlCannotHold) {
  EXPECT_EQ(escapedMarkup("<a b=\"&\">\x01\xff"), "&lt;a b=&quot;&amp;&quot;&gt;\uFFFD\uFFFD");
}

TEST(UserText, SendsNoControlCharacterToATerminal) {
  // Unicode's category Cc is U+0000 to U+001F and U+007F to U+009F.
  EXPECT_EQ(printable("a\x1b[m\x7F~\u0080\u009B\u009F\u00A0ß\xC2"), "a [m ~   \u00A0ß\xC2");
  EXPECT_EQ(tableLabel("\u009B red\u009B\n31m"), "red 31m");
}

}  // namespace
}  // namespace dpmn
