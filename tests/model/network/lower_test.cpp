#include "model/network/lower.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "model/network/algebra.h"
#include "model/network/held.h"
#include "model/network/notation.h"
#include "model/resolve.h"
#include "model/text.h"
#include "tests/support/constructs.h"
#include "tests/support/random_models.h"

namespace dpmn::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

pn::Network viewOf(const Loaded& loaded) {
  EXPECT_FALSE(loaded.diagnostics.hasErrors()) << toString(loaded.diagnostics);
  return pn::lower(loaded.model, loaded.resolved);
}

std::vector<std::string> outline(const pn::Network& view) {
  std::vector<std::string> lines;
  for (const pn::Block& block : view.blocks) lines.push_back(fmt::format("{} {}", name(block.kind), block.name));
  return lines;
}

const pn::Block& blockNamed(const pn::Network& view, std::string_view name) {
  const auto found = std::ranges::find(view.blocks, name, &pn::Block::name);
  if (found == view.blocks.end()) throw std::out_of_range(std::string(name));
  return *found;
}

std::string remarksOn(const pn::Network& view, std::string_view element) {
  std::string text;
  for (const pn::Remark& remark : view.fidelity.find(element)->remarks) {
    text += fmt::format("{}: {}\n", name(remark.fidelity), remark.text);
  }
  return text;
}

void expectWellFormedExits(const pn::Network& view, const pn::Block& block, const std::vector<pn::Need>& held) {
  using enum pn::BlockKind;
  if (block.kind == Branch || block.kind == Split) {
    EXPECT_GE(block.exits.size(), 2U);
  } else {
    EXPECT_EQ(block.exits.size(), block.kind == Sink ? 0U : 1U);
  }
  EXPECT_TRUE(held.empty() || (block.kind != Sink && block.kind != Join));
  EXPECT_EQ(block.needs.empty(), block.kind != Service && block.kind != Seize);
  double probability = 0;
  for (const pn::Link* link : pn::linksFrom(block)) {
    ASSERT_LT(link->target.value, view.blocks.size());
    EXPECT_LT(link->input, view.blocks[link->target].inputs);
    EXPECT_FALSE(link->condition && isRandom(*link->condition));
    probability += link->probability.value_or(0);
  }
  if (probability > 0) {
    EXPECT_NEAR(probability, 1, 1e-12);
  }
}

/// What `network.h` promises to the targets.
void expectWellFormed(const pn::Network& view) {
  std::set<std::string> names;
  const auto held = pn::heldOnEntry(view);
  for (const pn::BlockIndex index : view.blocks.indices()) {
    const pn::Block& block = view.blocks[index];
    SCOPED_TRACE(block.name);
    EXPECT_TRUE(names.insert(lowerCase(block.name)).second);
    EXPECT_THAT(block.name, testing::MatchesRegex("[A-Za-z][A-Za-z0-9_]*"));
    EXPECT_THAT(view.fidelity.find(block.element)->became, testing::Contains(testing::EndsWith(" " + block.name)));
    expectWellFormedExits(view, block, held[index]);
    pn::forEachExpression(block, [](const Expression& expression) {
      for (const Op op : {Op::Local, Op::Field, Op::Element, Op::List, Op::During, Op::Allocated, Op::LoopCounter}) {
        EXPECT_FALSE(contains(expression, op));
      }
    });
    for (const pn::Block& other : view.blocks) {
      const double distance = std::hypot(other.position.x - block.position.x, other.position.y - block.position.y);
      EXPECT_TRUE(&other == &block || distance >= 70) << other.name;
    }
  }
}

TEST(Lowering, SaysHowComputedParametersBecomeWholeNumbers) {
  const auto written = [](const std::string& duration) {
    const pn::Network view = viewOf(loadFile("fixtures/pizza.bpmn", with({"TakeOrder.duration=" + duration})));
    return pn::spell(view, blockNamed(view, "TakeOrder").duration);
  };
  EXPECT_THAT(written("DU(time / 4, time / 2 + 1)"), HasSubstr("DU(ceil(time / 4), floor(time / 2 + 1))"));
  EXPECT_THAT(written("Binomial(time / 4, 0.5)"), HasSubstr("Binomial(round(time / 4), 0.5)"));
  EXPECT_EQ(written("DU(1, 4)"), "DU(1, 4)");
}

TEST(Lowering, PizzaIsWagnersSixBlocksAndOneForHangingUp) {
  const pn::Network view = viewOf(loadFile("fixtures/pizza.bpmn"));
  EXPECT_THAT(outline(view),
              ElementsAre("source OrderCall", "service TakeOrder", "service MakePizza", "service DeliverPizza",
                          "sink DeliveredOrder", "assign HangUp", "sink LostOrder"));
  EXPECT_EQ(view.flowingObject, "WorkItem");
  EXPECT_TRUE(view.attributes.empty());
  const pn::Block& take = blockNamed(view, "TakeOrder");
  EXPECT_EQ(pn::spell(view, take.timeout.value_or(Expression())), "U(3, 6)");
  const std::vector<pn::ResourceSet> sets = pn::resourceSets(view, blockNamed(view, "MakePizza").needs);
  ASSERT_EQ(sets.size(), 1U);
  EXPECT_EQ(view.pools[sets[0].parts.at(0).pool].name, "pizzaMakers");
  EXPECT_EQ(sets[0].parts.at(0).units, 2U);
  EXPECT_EQ(view.pools[sets[0].parts.at(1).pool].name, "ovens");
  EXPECT_EQ(view.fidelity.worst(), pn::Fidelity::Exact);
}

TEST(Lowering, TheTruckIsWhatFlowsInLoadHaulDump) {
  const pn::Network view = viewOf(loadFile("fixtures/load-haul-dump.bpmn"));
  EXPECT_EQ(view.flowingObject, "Truck");
  EXPECT_EQ(blockNamed(view, "Haul").kind, pn::BlockKind::Delay);
  const pn::Block& load = blockNamed(view, "Load");
  ASSERT_EQ(load.needs.size(), 1U);
  EXPECT_EQ(view.pools[load.needs[0].pools.at(0)].name, "wheelLoaders");
  expectWellFormed(view);
}

TEST(Lowering, BlocksThatJoinAllTheySplitNeedNoCounters) {
  const pn::Network view = viewOf(loadConstruct("ParallelJoin"));
  EXPECT_THAT(outline(view),
              ElementsAre("source S1", "split G", "service A", "service B", "service C", "join J1", "sink E1"));
  EXPECT_TRUE(view.attributes.empty());
}

TEST(Lowering, ResourceSetsComeInOrderOfPreference) {
  pn::Network view;
  view.pools.resize(2);
  view.pools[PoolIndex(1)].size = 2;
  std::vector<std::string> sets;
  for (const pn::ResourceSet& set : pn::resourceSets(view, {{{PoolIndex(0), PoolIndex(1)}, 1, 2}})) {
    sets.emplace_back();
    for (const pn::ResourceSet::Part& part : set.parts)
      sets.back() += std::string(part.units, part.pool.value == 0 ? 'a' : 'b');
  }
  EXPECT_THAT(sets, ElementsAre("ab", "bb", "a", "b"));
}

TEST(Lowering, KeepsTheOrderOfTheDiagram) {
  Loaded loaded = loadConstruct("Timeout");
  double x = 1000;
  for (const char* id : {"S", "A", "B", "E"}) {
    std::ranges::find(loaded.model.nodes, id, &Node::id)->bounds = {x -= 200, 0, 50, 50};
  }
  const pn::Network drawn = viewOf(loaded);
  EXPECT_GT(blockNamed(drawn, "A").position.x, blockNamed(drawn, "B").position.x);
  EXPECT_EQ(blockNamed(drawn, "A").position.y, blockNamed(drawn, "B").position.y);
  const pn::Network layered = viewOf(loadConstruct("Timeout"));
  EXPECT_LT(blockNamed(layered, "A").position.x, blockNamed(layered, "B").position.x);
}

TEST(Lowering, EveryViewIsWellFormed) {
  for (const std::string& name : constructNames()) {
    SCOPED_TRACE(name);
    expectWellFormed(viewOf(loadConstruct(name)));
  }
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Loaded loaded;
    loaded.model = randomModel(seed);
    loaded.resolved = resolve(loaded.model, loaded.diagnostics);
    expectWellFormed(viewOf(loaded));
  }
}

TEST(Lowering, NamesWhatItApproximatesOrLeavesOut) {
  struct Loss {
    const char* construct;
    std::vector<std::string> settings;
    const char* element;
    const char* remark;
  };
  const std::vector<Loss> losses = {
      {"Timeout", {"experts.timeToFailure=100", "experts.timeToRepair=5"}, "experts", "unsupported: Its failures"},
      {"Priorities", {"A.preempt=suspend"}, "A", "unsupported: It waits for work of lower priority"},
      {"Timeout", {"B.batchSize=3"}, "B", "unsupported: Its tasks run one by one"},
      {"Condition", {"W.condition=time > 5"}, "W", "unsupported: Its condition reads the clock"},
      {"ParallelJoin", {"process.branchOrder=random"}, "P", "approximate: Tokens leave a split"},
      {"Timeout", {"A.fixedCost=3"}, "P", "approximate: Costs"},
      {"Timeout", {"process.nextMoment=0.01"}, "P", "approximate: What is scheduled at once"},
      {"Timeout", {"A.duration=N(1, 3) + U(0, 1)"}, "A", "approximate: If its time comes out negative"},
      {"Terminate", {"B.resources=experts"}, "B", "approximate: If it is cancelled while it waits"},
      {"Alternatives", {"A.selection=longestIdle"}, "A", "approximate: It takes units from the first pool"},
      {"Shifts", {"clerks.bookOffDuty=true"}, "clerks", "approximate: A task waits in its queue"},
      {"Shifts", {"clerks.calendar=Mon 09:00-17:00; except 2024-12-25"}, "clerks", "approximate: The dated windows"},
      {"ParallelJoin", {"S_G.forEach=2"}, "J", "approximate: It keeps one count for each case"},
      {"KeptRoom", {"rooms.calendar=Mon 09:00-17:00"}, "A", "approximate: Work with units that are held"},
  };
  for (const Loss& loss : losses) {
    SCOPED_TRACE(loss.settings.front());
    const pn::Network view = viewOf(loadConstruct(loss.construct, loss.settings));
    EXPECT_THAT(remarksOn(view, loss.element), HasSubstr(loss.remark));
    expectWellFormed(view);
  }
}

TEST(Lowering, WhatNoTokenReachesCannotBeLost) {
  const pn::Network view = viewOf(loadConstruct("Weights", {"G_A.probability=0", "A.batchSize=3"}));
  EXPECT_EQ(remarksOn(view, "A"), "exact: No token can reach it, so it is left out.\n");
}

std::string callChain(int depth, int callsEach) {
  std::string processes;
  for (int level = 0; level < depth; ++level) {
    std::string children;
    for (int call = 0; call < callsEach; ++call) {
      children += fmt::format(R"(<callActivity id="Call{0}_{1}" calledElement="Q{2}"/>)", level, call, level + 1);
    }
    processes += fmt::format(R"(<process id="Q{}">{}</process>)", level, children);
  }
  processes += fmt::format(R"(<process id="Q{}"><task id="Leaf" dpmn:duration="1"/></process>)", depth);
  return bpmn(R"(<startEvent id="S" dpmn:times="[0]"/><callActivity id="Top" calledElement="Q0"/>)" + flows("S Top"),
              "", processes);
}

TEST(Lowering, RefusesCallsThatMultiplyWithoutBound) {
  EXPECT_EQ(viewOf(load(callChain(3, 2))).fidelity.worst(), pn::Fidelity::Exact);
  const pn::Network view = viewOf(load(callChain(40, 2)));
  EXPECT_EQ(view.fidelity.worst(), pn::Fidelity::Unsupported);
  EXPECT_LT(view.blocks.size(), 100'000U);
}

TEST(Lowering, SizeGrowsInProportionToTheModel) {
  ModelFeatures features;
  features.activities = 1000;
  Loaded loaded;
  loaded.model = randomModel(1, features);
  loaded.resolved = resolve(loaded.model, loaded.diagnostics);
  EXPECT_LT(viewOf(loaded).blocks.size(), 3 * loaded.model.nodes.size());
}

}  // namespace
}  // namespace dpmn::test
