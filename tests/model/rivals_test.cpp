#include "model/rivals.h"

#include <utility>

#include "model/resolve.h"
#include "tests/model/findings.h"

namespace dpmn::test {
namespace {

/// The results of the model with all its values at one rank, as they are in a written file.
Outcome atOneRank(const std::string& text, std::string_view setting) {
  Model model = withRivalsSettled(load(text, with({setting})).model);
  const auto level = [](Element& element) {
    const Properties ranked = std::exchange(element.properties, {});
    for (const Value& value : ranked.all()) element.properties.set(value.key, value.text);
  };
  std::ranges::for_each(model.nodes, level);
  std::ranges::for_each(model.flows, level);
  Diagnostics diagnostics;
  const ResolvedModel resolved = resolve(model, diagnostics);
  EXPECT_EQ(toString(diagnostics), "");
  return {resolved, 1};
}

TEST(Rivals, ALaterDurationReplacesThoseByPool) {
  const std::string text = oneTask("durations = staff = 7 | resources = staff", pool("staff", "size = 1"));
  EXPECT_EQ(atOneRank(text, "A.duration=3")["process.endTime"], 3);
}

TEST(Rivals, ALaterTimeoutOfTheActivityReplacesThatOfItsEvent) {
  const std::string text = bpmn(ends("times = [0, 0]") + task("A", "duration = 9 | resources = staff") +
                                    element("boundaryEvent", "E", "@attachedToRef = A | waitingTimeout = 2") +
                                    element("endEvent", "Gone") + flows("Start A End; E Gone"),
                                "", pool("staff", "size = 1"));
  EXPECT_EQ(atOneRank(text, "A.waitingTimeout=4")["events.Gone.cycleTime"], 4);
}

TEST(Rivals, FlowsThatAreDecidedOneByOneDoNotCompete) {
  const std::string text = bpmn(ends() + element("inclusiveGateway", "G") + element("endEvent", "Late") +
                                flows("Start G End") + flow("G", "Late", "condition = time > 5"));
  EXPECT_EQ(atOneRank(text, "G_End.probability=1")["events.Late.count"], 0);
}

}  // namespace
}  // namespace dpmn::test
