#include "exporters/svg/router.h"

#include <array>
#include <queue>
#include <tuple>

namespace dpmn::svg {

struct Cell {
  int x = 0;
  int y = 0;
};

/// A place where an arrow can meet a shape.
struct Port {
  Point onOutline;
  Cell outside;  ///< The first cell clear of the shape.
  int side = 0;  ///< In the order of `compass`.
  int cost = 0;
};

namespace {

// What a cell of the grid holds.
constexpr std::uint8_t shapeFlag = 1;
constexpr std::uint8_t marginFlag = 2;
constexpr std::uint8_t reserveFlag = 4;
constexpr std::uint8_t horizontalFlag = 8;
constexpr std::uint8_t verticalFlag = 16;
constexpr std::uint8_t tailFlag = 32;
constexpr std::uint8_t headFlag = 64;

// Costs, in steps through free cells.
constexpr int bendCost = 8;
constexpr int crossingCost = 10;
constexpr int sharedCost = 12;
constexpr int reserveCost = 7;
constexpr int againstTrafficCost = 80;
constexpr int marginCost = 2;
constexpr int offCentreCost = 10;
constexpr int unusualSideCost = 3;

/// The straight pieces at an arrow's ends, in cells. The head and its bars need the longer one.
constexpr int tailCells = 1;
constexpr int headCells = 3;

constexpr long creditPerArrow = 200;
constexpr long stepsPerArrow = 100'000;

/// East, south, west and north.
constexpr std::array<Cell, 4> compass = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
constexpr int east = 0;
constexpr int west = 2;

int opposite(int direction) { return (direction + 2) % 4; }
int nearestCell(double coordinate) { return static_cast<int>(std::lround(coordinate / gridStep)); }
Point pointOf(Cell cell) { return {cell.x * gridStep, cell.y * gridStep}; }

Cell moved(Cell cell, int direction, int steps = 1) {
  const Cell step = compass[static_cast<std::size_t>(direction)];
  return {cell.x + step.x * steps, cell.y + step.y * steps};
}

/// The middle of each side, and on a box further places, beside the middle and across from the other shape.
std::vector<Port> portsOf(const Terminal& terminal, Point other, int usualSide) {
  const Bounds& box = terminal.box;
  const Cell middle = {nearestCell(centre(box).x), nearestCell(centre(box).y)};
  const Cell low = {nearestCell(box.x), nearestCell(box.y)};
  const Cell high = {nearestCell(right(box)), nearestCell(bottom(box))};
  std::vector<Port> ports;
  for (int side = 0; side < 4; ++side) {
    const bool sideways = side % 2 == 0;
    const int across = sideways ? nearestCell(other.y) - middle.y : nearestCell(other.x) - middle.x;
    for (const int offset : {0, -2, 2, -4, 4, across}) {
      const Cell inside = sideways ? Cell{middle.x, middle.y + offset} : Cell{middle.x + offset, middle.y};
      if (offset != 0 && (terminal.shape != Outline::Box || !encloses(grown(box, -gridStep), pointOf(inside))))
        continue;
      const Cell edge = side < west ? high : low;
      const Cell outside = moved(sideways ? Cell{edge.x, inside.y} : Cell{inside.x, edge.y}, side);
      ports.push_back({exitPoint(box, terminal.shape, pointOf(inside), pointOf(outside)), outside, side,
                       (offset == 0 ? 0 : offCentreCost) + (side == usualSide ? 0 : unusualSideCost)});
    }
  }
  return ports;
}

std::vector<Point> elbow(const Terminal& source, const Terminal& target) {
  const Point from = centre(source.box);
  const Point to = centre(target.box);
  const double below = std::max(bottom(source.box), bottom(target.box)) + headCells * gridStep;
  const double shift = from.x == to.x ? gridStep : 0;
  return {{from.x + shift, bottom(source.box)},
          {from.x + shift, below},
          {to.x - shift, below},
          {to.x - shift, bottom(target.box)}};
}

/// Without the points that lie straight between their neighbours.
std::vector<Point> corners(const std::vector<Point>& line) {
  std::vector<Point> result = {line.front()};
  for (std::size_t i = 1; i + 1 < line.size(); ++i) {
    if (result.back().x != line[i + 1].x && result.back().y != line[i + 1].y) result.push_back(line[i]);
  }
  result.push_back(line.back());
  return result;
}

}  // namespace

class Router::Search {
 public:
  Search(const Router& router, const Terminal& source, const Terminal& target)
      : router_(router),
        starts_(portsOf(source, centre(target.box), east)),
        goals_(portsOf(target, centre(source.box), west)) {
    // An arrow back to its own shape leaves by one side and returns by another.
    if (distance(centre(source.box), centre(target.box)) == 0) {
      std::erase_if(starts_, [](const Port& port) { return port.side != east; });
      std::erase_if(goals_, [](const Port& port) { return port.side == east; });
    }
    for (Port& goal : goals_) goal.cost += stubCost(goal, headCells, tailFlag);
    for (std::size_t i = 0; i < starts_.size(); ++i) {
      const Port& start = starts_[i];
      reach({start.outside, start.side, start.cost + stubCost(start, tailCells, headFlag), noStep, i});
    }
  }

  /// Empty if there is no way within that many steps.
  std::vector<Point> run(long mostSteps) {
    while (!open_.empty() && taken() < mostSteps) {
      const auto [estimate, remaining, index] = open_.top();
      open_.pop();
      if (estimate >= bestCost_) break;
      expand(index);
    }
    if (!bestGoal_) return {};
    std::vector<Point> line = {bestGoal_->onOutline};
    for (std::size_t index = bestStep_; index != noStep; index = steps_[index].previous) {
      line.push_back(pointOf(steps_[index].cell));
    }
    line.push_back(starts_[steps_[bestStep_].start].onOutline);
    std::reverse(line.begin(), line.end());
    return corners(line);
  }

  long taken() const { return static_cast<long>(steps_.size()); }

 private:
  static constexpr std::size_t noStep = SIZE_MAX;
  static constexpr int impassable = 1000;

  struct Step {
    Cell cell;
    int direction = east;
    int cost = 0;
    std::size_t previous = noStep;
    std::size_t start = 0;
  };

  int cellCost(Cell cell, int direction) const {
    const auto found = router_.cells_.find(gridKey(cell.x, cell.y));
    if (found == router_.cells_.end()) return 1;
    const auto has = [&](std::uint8_t flag) { return (found->second & flag) != 0; };
    const bool sideways = direction % 2 == 0;
    return 1 + (has(shapeFlag) ? impassable : 0) + (has(marginFlag) ? marginCost : 0) +
           (has(reserveFlag) ? reserveCost : 0) + (has(sideways ? horizontalFlag : verticalFlag) ? sharedCost : 0) +
           (has(sideways ? verticalFlag : horizontalFlag) ? crossingCost : 0);
  }

  /// Arrows that leave and arrive at one place could not be told apart.
  int stubCost(const Port& port, int cells, std::uint8_t opposing) const {
    const auto found = router_.cells_.find(gridKey(port.outside.x, port.outside.y));
    int cost = found != router_.cells_.end() && (found->second & opposing) != 0 ? againstTrafficCost : 0;
    for (int i = 0; i < cells; ++i) cost += cellCost(moved(port.outside, port.side, i), port.side);
    return cost;
  }

  static Cell approach(const Port& goal) { return moved(goal.outside, goal.side, headCells - 1); }

  int remainingCost(Cell cell) const {
    int least = INT32_MAX;
    for (const Port& goal : goals_) {
      const int x = std::abs(approach(goal).x - cell.x);
      const int y = std::abs(approach(goal).y - cell.y);
      least = std::min(least, x + y + (x != 0 && y != 0 ? bendCost : 0) + goal.cost);
    }
    return least;
  }

  void reach(const Step& step) {
    const auto [known, isNew] = costs_.try_emplace(gridKey(step.cell.x * 4 + step.direction, step.cell.y), step.cost);
    if (!isNew && known->second <= step.cost) return;
    known->second = step.cost;
    const int remaining = remainingCost(step.cell);
    open_.emplace(step.cost + remaining, remaining, steps_.size());
    steps_.push_back(step);
  }

  void expand(std::size_t index) {
    const Step step = steps_[index];
    for (const Port& goal : goals_) {
      if (approach(goal).x != step.cell.x || approach(goal).y != step.cell.y || step.direction == goal.side) continue;
      const int cost = step.cost + goal.cost + (step.direction == opposite(goal.side) ? 0 : bendCost);
      if (cost < bestCost_) std::tie(bestCost_, bestStep_, bestGoal_) = std::tuple(cost, index, &goal);
    }
    for (int direction = 0; direction < 4; ++direction) {
      const Cell next = moved(step.cell, direction);
      const int cost = cellCost(next, direction) + (direction == step.direction ? 0 : bendCost);
      if (direction == opposite(step.direction) || cost >= impassable) continue;
      reach({next, direction, step.cost + cost, index, step.start});
    }
  }

  using Candidate = std::tuple<int, int, std::size_t>;

  const Router& router_;
  std::vector<Port> starts_;
  std::vector<Port> goals_;
  std::vector<Step> steps_;
  std::unordered_map<std::uint64_t, int> costs_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> open_;
  int bestCost_ = INT32_MAX;
  std::size_t bestStep_ = noStep;
  const Port* bestGoal_ = nullptr;
};

void Router::mark(const Bounds& box, std::uint8_t flag) {
  constexpr double largest = 400 * gridStep;
  const Cell low = {nearestCell(box.x), nearestCell(box.y)};
  const Cell high = {nearestCell(box.x + std::min(box.width, largest)),
                     nearestCell(box.y + std::min(box.height, largest))};
  budget_.earn();
  if (!budget_.spend(std::int64_t{high.x - low.x + 1} * (high.y - low.y + 1))) return;
  for (int x = low.x; x <= high.x; ++x) {
    for (int y = low.y; y <= high.y; ++y) cells_[gridKey(x, y)] |= flag;
  }
}

void Router::addShape(const Bounds& box) {
  mark(box, shapeFlag);
  mark(grown(box, gridStep), marginFlag);
}

void Router::addReserve(const Bounds& box) { mark(box, reserveFlag); }

void Router::addLine(std::span<const Point> line) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Bounds piece = spanning(line[i - 1], line[i]);
    if (piece.height < 1) mark(piece, horizontalFlag);
    if (piece.width < 1) mark(piece, verticalFlag);
  }
}

std::vector<Point> Router::route(const Terminal& source, const Terminal& target) {
  credit_ += creditPerArrow;
  Search search(*this, source, target);
  std::vector<Point> line = search.run(std::min(credit_, stepsPerArrow));
  credit_ = std::max(0L, credit_ - search.taken());
  if (line.empty()) return elbow(source, target);
  addLine(line);
  mark(spanning(line.front(), along(line, gridStep).at), tailFlag);
  mark(spanning(line.back(), along(line, length(line) - gridStep).at), headFlag);
  return line;
}

}  // namespace dpmn::svg
