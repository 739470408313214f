#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "exporters/svg/grid.h"
#include "model/model.h"

namespace dpmn::svg {

/// What has been put on a diagram so far, indexed by place, so that the search for a free spot stays local.
class Occupancy {
 public:
  /// A shape or label, which nothing else may cover.
  void addSolid(const Bounds& box);
  /// An arrow, which a label had better not cover.
  void addLine(std::span<const Point> line);
  /// The outline of a lane, pool, group or open sub-process.
  void addFrame(const Bounds& box);

  /// 0 for a free spot; otherwise it grows with what the box would cover.
  double cost(const Bounds& box) const;

 private:
  struct Obstacle {
    Bounds box;
    double weight = 0;
  };
  void add(const Bounds& box, double weight);

  static constexpr std::int64_t tilesPerThing = 64;

  std::unordered_map<std::uint64_t, std::vector<Obstacle>> tiles_;
  CellBudget budget_{tilesPerThing};
};

}  // namespace dpmn::svg
