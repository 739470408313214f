#include "exporters/svg/layout.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>

#include "exporters/svg/geometry.h"
#include "exporters/svg/graphviz.h"
#include "exporters/svg/occupancy.h"
#include "tests/support/random_models.h"
#include "tests/support/runs.h"

namespace dpmn::svg {
namespace {

Bounds placeOf(const Element& element) {
  EXPECT_TRUE(element.bounds) << element.id;
  return element.bounds.value_or(Bounds{});
}

bool liesWithin(const Bounds& inner, const Bounds& outer) {
  return encloses(outer, {inner.x, inner.y}) && encloses(outer, {right(inner), bottom(inner)});
}

void expectTidyArrow(const Flow& flow, const std::map<std::string, const Node*>& nodes) {
  const Node& source = *nodes.at(flow.source);
  ASSERT_GE(flow.waypoints.size(), 2) << flow.id;
  EXPECT_TRUE(encloses(grown(placeOf(source), 1), flow.waypoints.front())) << flow.id;
  EXPECT_TRUE(encloses(grown(placeOf(*nodes.at(flow.target)), 1), flow.waypoints.back())) << flow.id;
  for (std::size_t i = 1; i < flow.waypoints.size(); ++i) {
    const Bounds piece = spanning(flow.waypoints[i - 1], flow.waypoints[i]);
    EXPECT_TRUE(piece.width == 0 || piece.height == 0) << flow.id << " is slanted";
    for (const auto& [id, node] : nodes) {
      if (node->parent != source.parent) continue;
      EXPECT_EQ(overlap(grown(piece, 1), grown(placeOf(*node), -3)), 0) << flow.id << " crosses " << id;
    }
  }
}

void expectTidyLayout(const Model& model) {
  std::map<std::string, const Node*> nodes;
  for (const Node& node : model.nodes) nodes[node.id] = &node;
  for (const Node& node : model.nodes) {
    if (nodes.contains(node.parent)) {
      EXPECT_TRUE(liesWithin(placeOf(node), placeOf(*nodes[node.parent]))) << node.id;
    }
    for (const Node& other : model.nodes) {
      if (&other == &node || other.parent != node.parent || other.id == node.attachedTo) continue;
      EXPECT_EQ(overlap(placeOf(node), placeOf(other)) > 0, other.attachedTo == node.id) << node.id << ", " << other.id;
    }
  }
  for (const Flow& flow : model.flows) expectTidyArrow(flow, nodes);
}

TEST(Layout, IndexesVastShapesOnlyInProportionToTheirNumber) {
  constexpr int shapes = 1000;
  constexpr double side = 8000;
  Occupancy taken;
  int indexed = 0;
  for (int i = 0; i < shapes; ++i) {
    taken.addSolid({2 * side * i, 0, side, side});
    indexed += taken.cost({2 * side * i, 0, 1, 1}) > 0 ? 1 : 0;
  }
  EXPECT_GT(indexed, 0);
  EXPECT_LT(indexed, shapes / 50);
  taken.addSolid({0, -200, 100, 80});
  EXPECT_GT(taken.cost({0, -200, 1, 1}), 0);
}

TEST(Layout, IsTidyWithGraphviz) {
  if (runDot("digraph{}").empty()) GTEST_SKIP() << "needs Graphviz";
  for (std::uint64_t seed = 1; seed <= 10; ++seed) expectTidyLayout(withLayout(test::randomModel(seed)));
}

TEST(Layout, IsTidyWithoutGraphviz) {
  const char* given = std::getenv("PATH");
  const std::string path = given ? given : "";
  setenv("PATH", "/nonexistent", 1);
  EXPECT_EQ(runDot("digraph{}"), "");
  for (std::uint64_t seed = 1; seed <= 10; ++seed) expectTidyLayout(withLayout(test::randomModel(seed)));
  setenv("PATH", path.c_str(), 1);
}

TEST(Layout, KeepsCoordinatesAndFindsRoomForWhatLacksThem) {
  Model model = test::loadFile("fixtures/pizza.bpmn").model;
  const Bounds first = placeOf(model.nodes.front());
  model.nodes.back().bounds.reset();
  for (Flow& flow : model.flows) flow.waypoints.clear();
  model = withLayout(model);
  EXPECT_EQ(placeOf(model.nodes.front()).x, first.x);
  expectTidyLayout(model);
}

TEST(Layout, PutsNodesInTheirLanesAndLanesInTheirPool) {
  const Model model = withLayout(
      test::load(
          test::bpmn(
              R"(<laneSet><lane id="L1" name="Sales"><flowNodeRef>Start</flowNodeRef><flowNodeRef>B</flowNodeRef></lane>
      <lane id="L2" name="Stock"><flowNodeRef>A</flowNodeRef><flowNodeRef>End</flowNodeRef></lane></laneSet>)" +
                  test::ends() + test::task("A", "") + test::task("B", "") + test::flows("Start A B End; B A"),
              "", R"(<collaboration id="C"><participant id="Shop" processRef="P"/><participant id="Buyer"/>
      <messageFlow id="M" sourceRef="Buyer" targetRef="A"/></collaboration>)"))
          .model);
  expectTidyLayout(model);
  ASSERT_EQ(model.lanes.size(), 2);
  for (const Lane& lane : model.lanes) {
    EXPECT_TRUE(liesWithin(placeOf(lane), placeOf(model.participants[0])));
    for (const Node& node : model.nodes) {
      EXPECT_EQ(liesWithin(placeOf(node), placeOf(lane)),
                std::count(lane.nodes.begin(), lane.nodes.end(), node.id) == 1);
    }
  }
  EXPECT_EQ(overlap(placeOf(model.participants[0]), placeOf(model.participants[1])), 0);
  EXPECT_GE(model.messageFlows.at(0).waypoints.size(), 2);
}

TEST(Layout, GivesHiddenContentADiagramOfItsOwn) {
  Model model = test::load(test::bpmn(test::ends() + test::element("subProcess", "S", "", test::task("A", "")) +
                                      test::flows("Start S End")))
                    .model;
  for (Node& node : model.nodes) node.collapsed = node.id == "S";
  for (const Node& node : withLayout(model).nodes) EXPECT_EQ(node.diagram, node.id == "A" ? 1 : 0) << node.id;
}

}  // namespace
}  // namespace dpmn::svg
