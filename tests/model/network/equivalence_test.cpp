#include <fmt/core.h>
#include <gmock/gmock.h>

#include "model/network/lower.h"
#include "model/network/to_model.h"
#include "model/resolve.h"
#include "tests/support/agreement.h"
#include "tests/support/constructs.h"
#include "tests/support/random_models.h"
#include "tests/support/runs.h"

// What the view calls exact gives the source's results when the engine runs it.

namespace dpmn::test {
namespace {

std::string inexactParts(const pn::Network& view) {
  Diagnostics diagnostics;
  pn::diagnose(view.fidelity, "network", true, diagnostics);
  return toString(diagnostics);
}

void expectSameResults(const ResolvedModel& source, const pn::Network& view, std::uint64_t replications) {
  const Agreement result = agreement(samplesOf(source, replications), samplesOfView(view, replications));
  EXPECT_GE(result.compared, 4U);
  EXPECT_EQ(result.differences, "");
}

void expectExactView(const Loaded& loaded) {
  ASSERT_FALSE(loaded.diagnostics.hasErrors()) << toString(loaded.diagnostics);
  const pn::Network view = pn::lower(loaded.model, loaded.resolved);
  EXPECT_EQ(inexactParts(view), "");
  expectSameResults(loaded.resolved, view, 30);
}

class ViewOfConstruct : public testing::TestWithParam<std::string> {};

TEST_P(ViewOfConstruct, GivesTheSourcesResults) { expectExactView(loadConstruct(GetParam())); }

INSTANTIATE_TEST_SUITE_P(Network, ViewOfConstruct, testing::ValuesIn(constructNames()),
                         [](const auto& one) { return one.param; });

TEST(ViewOfFixture, GivesTheSourcesResults) {
  for (const char* name : {"pizza", "load-haul-dump", "workstation-activity", "workstation-event-graph",
                           "workstation-object-graph", "workstation-processing", "workstation-rdas"}) {
    SCOPED_TRACE(name);
    expectExactView(loadFile(std::string("fixtures/") + name + ".bpmn", with({"process.runLength=2000"})));
  }
}

TEST(ViewOfRandomModel, GivesTheSourcesResultsWhereverItSaysSo) {
  constexpr std::uint64_t seeds = 100;
  ModelFeatures features;
  features.failures = features.costs = false;
  features.cases = 60;
  std::uint64_t exact = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    features.calendars = seed % 2 == 0;
    const Model model = randomModel(seed, features);
    Diagnostics diagnostics;
    const ResolvedModel source = resolve(model, diagnostics);
    const pn::Network view = pn::lower(model, source);
    ASSERT_NE(view.fidelity.worst(), pn::Fidelity::Unsupported) << inexactParts(view);
    if (view.fidelity.worst() != pn::Fidelity::Exact) continue;
    ++exact;
    expectSameResults(source, view, 20);
  }
  EXPECT_GE(exact, seeds / 2);
}

std::string listOf(int count, int factor) {
  std::string items;
  for (int i = 0; i < count; ++i) items += fmt::format("{}{}", i == 0 ? "" : ", ", i * factor);
  return '[' + items + ']';
}

double inView(const std::string& text, std::string_view figure) {
  const Loaded loaded = load(text);
  EXPECT_FALSE(loaded.diagnostics.hasErrors()) << toString(loaded.diagnostics);
  const pn::Network view = pn::lower(loaded.model, loaded.resolved);
  EXPECT_EQ(inexactParts(view), "");
  Diagnostics diagnostics;
  const ResolvedModel resolved = resolve(pn::toModel(view), diagnostics);
  EXPECT_FALSE(diagnostics.hasErrors()) << toString(diagnostics);
  return Outcome(resolved, 1)[figure];
}

TEST(ViewOfWideModel, PicksFromAListLongerThanAnExpressionIsDeep) {
  const std::string work = task("A", "duration = 0 | do = let k := caseNumber - 1; a[k] := k; sum += a[k] + b[k]");
  const std::string text =
      bpmn(ends("recurrence = 1 | maxCount = 300") + work + flows("Start A End"),
           fmt::format(R"(dpmn:variables="sum = 0; a = {}; b = {}")", listOf(300, 0), listOf(300, 2)));
  EXPECT_EQ(inView(text, "variables.sum.final"), 3 * (299 * 300 / 2));
}

TEST(ViewOfWideModel, RacesMoreEventsThanAnExpressionIsDeep) {
  std::string events;
  for (int i = 0; i < 250; ++i) {
    const std::string id = fmt::format("E{}", i);
    const std::string properties = fmt::format("do = winner += {}", i);
    events += element("intermediateCatchEvent", id, properties, "<messageEventDefinition/>") +
              flows(fmt::format("G {} End", id));
  }
  std::string messages;
  for (int i = 0; i < 250; ++i) {
    messages += element("messageFlow", fmt::format("M{}", i),
                        fmt::format("@sourceRef = {} | @targetRef = E{}", i == 77 ? "First" : "Later", i));
  }
  const std::string sender = element("process", "Q", "",
                                     element("startEvent", "Now", "times = [1]") + task("First", "duration = 0") +
                                         task("Later", "duration = 1") + flows("Now First Later"));
  const std::string text = bpmn(ends() + element("eventBasedGateway", "G") + flows("Start G") + events,
                                R"(dpmn:variables="winner = 0")", element("collaboration", "C", "", messages) + sender);
  EXPECT_EQ(inView(text, "variables.winner.final"), 77);
}

TEST(ViewOfWideModel, RefusesPicksThatMultiply) {
  const Loaded loaded = load(bpmn(ends() + task("A", "duration = a[a[a[a[a[a[caseNumber]]]]]]") + flows("Start A End"),
                                  fmt::format(R"(dpmn:variables="a = {}")", listOf(100, 1))));
  EXPECT_THAT(inexactParts(pn::lower(loaded.model, loaded.resolved)), testing::HasSubstr("too large"));
}

}  // namespace
}  // namespace dpmn::test
