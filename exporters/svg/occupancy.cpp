#include "exporters/svg/occupancy.h"

#include "exporters/svg/geometry.h"

namespace dpmn::svg {
namespace {

constexpr double tileSize = 128;
/// Only so much of one thing is indexed or searched.
constexpr double largestExtent = 64 * tileSize;
constexpr double solidWeight = 20;
constexpr double lineWeight = 1;

/// The tiles that a box touches.
struct TileRange {
  explicit TileRange(const Bounds& box)
      : left(tileAt(box.x)),
        right(tileAt(box.x + std::min(box.width, largestExtent))),
        top(tileAt(box.y)),
        bottom(tileAt(box.y + std::min(box.height, largestExtent))) {}

  static int tileAt(double coordinate) { return static_cast<int>(std::floor(coordinate / tileSize)); }
  std::int64_t size() const { return std::int64_t{right - left + 1} * (bottom - top + 1); }

  template <class Visit>
  void forEach(Visit visit) const {
    for (int x = left; x <= right; ++x) {
      for (int y = top; y <= bottom; ++y) visit(gridKey(x, y));
    }
  }

  int left;
  int right;
  int top;
  int bottom;
};

}  // namespace

void Occupancy::add(const Bounds& box, double weight) {
  constexpr std::size_t crowded = 200;
  const TileRange range(box);
  if (!budget_.spend(range.size())) return;
  range.forEach([&](std::uint64_t key) {
    if (tiles_[key].size() < crowded) tiles_[key].push_back({box, weight});
  });
}

void Occupancy::addSolid(const Bounds& box) {
  budget_.earn();
  add(box, solidWeight);
}

void Occupancy::addLine(std::span<const Point> line) {
  constexpr double slantPerPiece = 6;
  constexpr double mostPieces = 200;
  for (std::size_t i = 1; i < line.size(); ++i) {
    budget_.earn();
    // A slanted line is covered by a staircase of small boxes.
    const Bounds whole = spanning(line[i - 1], line[i]);
    const int pieces = 1 + static_cast<int>(std::min(std::min(whole.width, whole.height) / slantPerPiece, mostPieces));
    const double step = distance(line[i - 1], line[i]) / pieces;
    const auto segment = line.subspan(i - 1, 2);
    for (int piece = 0; piece < pieces; ++piece) {
      add(grown(spanning(along(segment, piece * step).at, along(segment, (piece + 1) * step).at), 1), lineWeight);
    }
  }
}

void Occupancy::addFrame(const Bounds& box) { addLine(frameOf(box)); }

double Occupancy::cost(const Bounds& box) const {
  double total = 0;
  TileRange(box).forEach([&](std::uint64_t key) {
    const auto tile = tiles_.find(key);
    if (tile == tiles_.end()) return;
    for (const Obstacle& obstacle : tile->second) total += obstacle.weight * overlap(box, obstacle.box);
  });
  return total;
}

}  // namespace dpmn::svg
