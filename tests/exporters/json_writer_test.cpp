#include "exporters/json_writer.h"

#include <gtest/gtest.h>

namespace dpmn::test {
namespace {

TEST(JsonWriter, EscapesTextAndMendsBytesThatAreNotUtf8) {
  JsonWriter json;
  json.string("a \"b\"\\\n\t\u00FC \xFC");
  EXPECT_EQ(json.finish(), "\"a \\\"b\\\"\\\\\\n\\u0009\u00FC \uFFFD\"\n");
}

}  // namespace
}  // namespace dpmn::test
