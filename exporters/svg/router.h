#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "exporters/svg/geometry.h"
#include "exporters/svg/grid.h"

namespace dpmn::svg {

/// Shapes whose centres lie on multiples of this are joined by straight arrows.
constexpr double gridStep = 10;

/// A shape at which an arrow starts or ends.
struct Terminal {
  Bounds box;
  Outline shape = Outline::Box;
};

/// Finds right-angled ways around the shapes of one diagram, with few bends and crossings, by A* search on a grid.
class Router {
 public:
  /// No arrow goes through it.
  void addShape(const Bounds& box);
  /// Arrows avoid it if they can: it is kept for a label.
  void addReserve(const Bounds& box);
  /// An arrow or border, along which no other arrow should run.
  void addLine(std::span<const Point> line);

  /// The waypoints of a new arrow, which later ones avoid. If the search takes too long, it is a plain elbow.
  std::vector<Point> route(const Terminal& source, const Terminal& target);

 private:
  class Search;
  void mark(const Bounds& box, std::uint8_t flag);

  static constexpr std::int64_t cellsPerMark = 300;

  std::unordered_map<std::uint64_t, std::uint8_t> cells_;
  CellBudget budget_{cellsPerMark};
  /// The search steps left. Each arrow adds a fixed number, which keeps the whole work linear.
  long credit_ = 1'000'000;
};

}  // namespace dpmn::svg
