#include "exporters/log/log.h"

#include <gmock/gmock.h>

#include <pugixml.hpp>

#include "engine/simulator.h"
#include "tests/support/runs.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string logOf(std::unique_ptr<Observer> (*make)(const ResolvedModel&, Sink), const Loaded& loaded) {
  EXPECT_FALSE(loaded.diagnostics.hasErrors()) << toString(loaded.diagnostics);
  std::string text;
  const auto log = make(loaded.resolved, [&](std::string_view piece) { text += piece; });
  Simulator(loaded.resolved).run(1, 0, log.get());
  return text;
}

/// Three cases on the eve of a leap day, of which the second waits and the third gives up.
Loaded threeCalls(const ImportOptions& options = {}) {
  return load(
      bpmn(ends("times = [0, 0.5, 1]") + flows("Start A End") +
               task("A",
                    R"(@name = =Call, "<now>" | duration = 90.01 | resources = clerks, desks | waitingTimeout = 100)"),
           R"(dpmn:start="2024-02-28T23:00:00-03:30")", pool("clerks", "members = ann") + pool("desks", "size = 1")),
      options);
}

TEST(CsvLog, HasARowForEachTaskThatWasWorkedOn) {
  EXPECT_EQ(logOf(makeCsvLog, threeCalls()),
            "case_id,activity,resource,enable_time,start_time,end_time,outcome\n"
            "1,\"'=Call, \"\"<now>\"\"\",\"ann; desks-1\",2024-02-28T23:00:00.000-03:30,2024-02-28T23:00:00.000-03:30,"
            "2024-02-29T00:30:00.600-03:30,completed\n"
            "2,\"'=Call, \"\"<now>\"\"\",\"ann; desks-1\",2024-02-28T23:00:30.000-03:30,2024-02-29T00:30:00.600-03:30,"
            "2024-02-29T02:00:01.200-03:30,completed\n");
}

TEST(CsvLog, RefusesADateThatItCannotWrite) {
  EXPECT_THROW(logOf(makeCsvLog, threeCalls(with({"A.duration=3000000 d"}))), ModelError);
}

TEST(XesLog, HasATraceForEachCaseWithItsTransitionsInOrder) {
  pugi::xml_document document;
  ASSERT_TRUE(document.load_string(logOf(makeXesLog, threeCalls()).c_str()));
  const auto values = [&](const std::string& caseName, const std::string& key) {
    std::vector<std::string> found;
    const std::string query = "/log/trace[string/@value='" + caseName + "']/event/*[@key='" + key + "']/@value";
    for (const pugi::xpath_node& value : document.select_nodes(query.c_str()))
      found.emplace_back(value.attribute().value());
    return found;
  };
  EXPECT_THAT(values("2", "lifecycle:transition"), ElementsAre("schedule", "start", "complete"));
  EXPECT_THAT(values("2", "org:resource"), ElementsAre("ann; desks-1", "ann; desks-1"));
  EXPECT_THAT(values("3", "lifecycle:transition"), ElementsAre("schedule", "withdraw"));
  EXPECT_THAT(values("3", "time:timestamp"),
              ElementsAre("2024-02-28T23:01:00.000-03:30", "2024-02-29T00:41:00.000-03:30"));
  EXPECT_EQ(values("1", "concept:name").at(0), R"(=Call, "<now>")");
}

// The times are those of the event list that Wagner published for this scenario.
TEST(ProcessLog, ShowsEachEventOfTheWorkstation) {
  ImportOptions options;
  options.scenario = "threeQueued";
  const std::string trace = logOf(makeTrace, loadFile("fixtures/workstation-rdas.bpmn", options));
  EXPECT_THAT(trace, HasSubstr("| Processing-ActivityStart{ws1}@1.01, PartArrival@5.4 |\n| 2 | 1.01 |"));
  EXPECT_THAT(trace, HasSubstr("queueLength(Processing): 2 | Processing-ActivityEnd{ws1}@8.47 |"));
  for (const std::string event : {"Start{ws1}@8.48", "End{ws1}@11.95", "Start{ws1}@11.96", "End{ws1}@17.48"}) {
    EXPECT_THAT(trace, HasSubstr("| Processing-Activity" + event + " | available"));
  }
}

TEST(XesLog, TellsApartTasksWhoseLabelsDifferOnlyInALineBreak) {
  const Loaded loaded = load(bpmn(ends() + task("A", "@name = Check order | duration = 1") + flows("Start A B End") +
                                  R"(<task id="B" name="Check&#10;order" dpmn:duration="1"/>)"));
  EXPECT_THAT(logOf(makeXesLog, loaded), testing::AllOf(HasSubstr("order (A)"), HasSubstr("order (B)")));
}

}  // namespace
}  // namespace dpmn::test
