#include <fmt/core.h>
#include <pthread.h>

#include <functional>

#include "model/expressions/bounds.h"
#include "model/network/lower.h"
#include "model/resolve.h"
#include "tests/model/findings.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

enum class Link : std::uint8_t { SubProcess, Call, EventSubProcess };

/// Built in memory, since the XML reader has a limit of its own. `A1` holds or calls `A2`, and so on, for that many
/// levels of content. An error thrown at the bottom is caught at the top, which then asks for compensation.
Model nested(std::size_t levels, const std::vector<Link>& linksInTurn) {
  Model model;
  model.name = model.processes.emplace_back().id = "P";
  std::string scope = "P";
  const auto add = [&](const std::string& id, NodeKind kind) -> Node& {
    Node& node = model.nodes.emplace_back();
    node.id = id;
    node.kind = kind;
    node.parent = scope;
    return node;
  };
  const auto connect = [&](const std::string& source, const std::string& target) {
    Flow& flow = model.flows.emplace_back();
    flow.id = source + '_' + target;
    flow.source = source;
    flow.target = target;
  };
  add("Start", NodeKind::StartEvent).properties.set(Key::Times, "[0]");
  add("Top", NodeKind::BoundaryEvent).definitions = {{Trigger::Error, ""}};
  model.nodes.back().attachedTo = "A1";
  add("Undo", NodeKind::EndEvent).definitions = {{Trigger::Compensation, ""}};
  connect("Start", "A1");
  connect("Top", "Undo");
  for (std::size_t level = 1; level <= levels; ++level) {
    const Link link = level == 1 ? Link::SubProcess : linksInTurn[level % linksInTurn.size()];
    Node& activity = add(fmt::format("A{}", level), link == Link::Call ? NodeKind::CallActivity : NodeKind::SubProcess);
    scope = activity.id;
    if (link == Link::Call)
      scope = activity.calledElement = model.processes.emplace_back().id = fmt::format("Q{}", level);
    if (link == Link::EventSubProcess) {
      activity.subProcessType = SubProcessType::Event;
      add(scope + "Timer", NodeKind::StartEvent).properties.set(Key::Duration, "1");
    } else if (linksInTurn.front() == Link::EventSubProcess) {
      add(scope + "Work", NodeKind::Task).properties.set(Key::Duration, "2");
    }
  }
  add("Bottom", NodeKind::EndEvent).definitions = {{Trigger::Error, ""}};
  return model;
}

/// The elements that pass the limit on nesting.
std::vector<std::string> tooDeep(const Model& model, std::size_t nesting = Limits().nesting) {
  Diagnostics diagnostics;
  check(model, resolve(model, diagnostics, {.nesting = nesting}), diagnostics);
  std::vector<std::string> elements;
  for (const Diagnostic& found : diagnostics.all()) {
    if (found.rule != "limit") continue;
    EXPECT_EQ(found.severity, Severity::Error);
    EXPECT_THAT(found.message, HasSubstr("--limit nesting=N"));
    elements.push_back(found.element);
  }
  EXPECT_EQ(diagnostics.hasErrors(), !elements.empty()) << toString(diagnostics);
  return elements;
}

TEST(NestingLimit, HoldsForSubProcessesAndCallsAlikeAndCanBeRaised) {
  const auto expectBounded = [](const std::vector<Link>& links) {
    EXPECT_THAT(tooDeep(nested(200, links)), IsEmpty());
    EXPECT_THAT(tooDeep(nested(201, links)), ElementsAre("A201"));
    EXPECT_THAT(tooDeep(nested(201, links), 201), IsEmpty());
  };
  expectBounded({Link::SubProcess});
  expectBounded({Link::Call});
  expectBounded({Link::Call, Link::SubProcess});
}

TEST(NestingLimit, CountsTheDeepestWayToAProcessThatIsCalledTwice) {
  Model model = nested(4, {Link::Call});
  Node shortcut;
  shortcut.id = "Shortcut";
  shortcut.kind = NodeKind::CallActivity;
  shortcut.parent = "P";
  shortcut.calledElement = "Q3";
  model.nodes.insert(model.nodes.begin(), shortcut);
  EXPECT_THAT(tooDeep(model, 4), IsEmpty());
  EXPECT_THAT(tooDeep(model, 3), ElementsAre("A3"));
}

/// On a thread whose stack holds far fewer calls than the tests' inputs have levels.
void onSmallStack(std::function<void()> work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{256} << 10);
  pthread_t thread;
  const auto run = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  ASSERT_EQ(pthread_create(&thread, &attributes, run, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

pn::Fidelity fidelityAtAnyDepth(const Model& model) {
  Diagnostics diagnostics;
  const ResolvedModel resolved = resolve(model, diagnostics, {.nesting = unlimited});
  check(model, resolved, diagnostics);
  EXPECT_FALSE(diagnostics.hasErrors()) << toString(diagnostics);
  return pn::lower(model, resolved).fidelity.worst();
}

TEST(NestingLimit, TakesNoStackWhenItIsRaised) {
  onSmallStack([] {
    EXPECT_EQ(fidelityAtAnyDepth(nested(4000, {Link::SubProcess})), pn::Fidelity::Exact);
    EXPECT_EQ(fidelityAtAnyDepth(nested(4000, {Link::Call})), pn::Fidelity::Exact);
  });
  EXPECT_EQ(fidelityAtAnyDepth(nested(300, {Link::EventSubProcess})), pn::Fidelity::Unsupported);
}

std::string repeated(std::string_view part, std::size_t times) {
  std::string text;
  for (std::size_t i = 0; i < times; ++i) text += part;
  return text;
}

ImportOptions within(const Limits& limits) {
  ImportOptions options;
  options.limits = limits;
  return options;
}

TEST(ExpressionLimits, CanBeRaisedOnlyAsFarAsAStackHolds) {
  const auto sum = [](std::size_t depth) { return oneTask("duration = time" + repeated(" + 1", depth)); };
  EXPECT_FINDINGS(Checked(sum(200)));
  EXPECT_FINDINGS(Checked(sum(201)), "error limit A");
  EXPECT_FINDINGS(Checked(sum(greatestExpressionDepth), within({.expressionDepth = unlimited})));
  EXPECT_FINDINGS(Checked(sum(greatestExpressionDepth + 1), within({.expressionDepth = unlimited})), "error limit A");
}

TEST(ExpressionLimits, HoldForTheLabelOfAFlow) {
  const std::string text =
      bpmn(ends() +
           element("sequenceFlow", "F",
                   fmt::format("@sourceRef = Start | @targetRef = End | @name = [time{} > 0]", repeated(" + 1", 300))));
  const Checked refused(text);
  EXPECT_TRUE(refused.diagnostics.hasErrors());
  EXPECT_THAT(refused.messages(), HasSubstr("--limit expressionDepth=N"));
  EXPECT_TRUE(Checked(text, within({.expressionDepth = 400})).arrow("F").condition);
}

TEST(ExpressionLimits, BoundTheWordsOfAList) {
  const std::string text = oneTask("duration = Seq(1" + repeated(",1", 6000) + ")");
  EXPECT_FINDINGS(Checked(text));
  EXPECT_FINDINGS(Checked(text, within({.fileSize = text.size()})), "error limit A");
}

TEST(PoolLimit, HoldsHoweverTheSizeIsGiven) {
  for (const char* size : {"size = 3", "members = a, b, c", "shifts = 3 during Mon", "size = 1 | maxParallel = 3"}) {
    const std::string text = oneTask("duration = 1 | resources = staff", pool("staff", size));
    EXPECT_FINDINGS(Checked(text, within({.poolSize = 3})));
    EXPECT_FINDINGS(Checked(text, within({.poolSize = 2})), "error limit staff");
  }
  EXPECT_FINDINGS(Checked(oneTask("duration = 1 | resources = staff", pool("staff", "size = 1 | maxParallel = 2^32")),
                          within({.poolSize = unlimited})),
                  "error bad-value staff");
}

TEST(WideModels, GiveShallowTrees) {
  std::string arrows = flows("Start G End");
  for (int i = 0; i < 8000; ++i) {
    arrows += element("sequenceFlow", fmt::format("F{}", i), "@sourceRef = G | @targetRef = End | probability = p");
  }
  const std::string text = bpmn(ends() + element("exclusiveGateway", "G") + arrows, R"(dpmn:variables="p = 0")");
  onSmallStack([&] { EXPECT_FINDINGS(Checked(text)); });
  EXPECT_FINDINGS(
      Checked(oneTask("duration = 1 | resources = staff" + repeated(", staff", 1000), pool("staff", "size = 2000"))),
      "error bad-value A");
}

}  // namespace
}  // namespace dpmn::test
