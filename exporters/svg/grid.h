#pragma once

#include <cstdint>

namespace dpmn::svg {

/// One key for a pair of grid coordinates.
constexpr std::uint64_t gridKey(int x, int y) {
  return std::uint64_t{static_cast<std::uint32_t>(x)} << 32 | static_cast<std::uint32_t>(y);
}

/// Keeps the cells of a grid in proportion to the things that are put on it, however large their coordinates are. Each
/// thing earns more cells than an ordinary one needs, and one that the savings do not cover is left off the grid.
class CellBudget {
 public:
  explicit CellBudget(std::int64_t cellsPerThing) : cellsPerThing_(cellsPerThing), left_(headStart * cellsPerThing) {}

  void earn() { left_ += cellsPerThing_; }
  /// False if there are too few left.
  bool spend(std::int64_t cells) {
    if (cells > left_) return false;
    left_ -= cells;
    return true;
  }

 private:
  static constexpr std::int64_t headStart = 16;

  std::int64_t cellsPerThing_;
  std::int64_t left_;
};

}  // namespace dpmn::svg
