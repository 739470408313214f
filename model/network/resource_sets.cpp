#include <algorithm>
#include <utility>

#include "model/network/network.h"

namespace dpmn::pn {
namespace {

/// Walks through the ways to meet some needs: more units before fewer, and earlier pools before later ones.
class SetSearch {
 public:
  SetSearch(const Network& network, const std::vector<Need>& needs) : network_(network), needs_(needs) {}

  std::vector<ResourceSet> all() && {
    meet(0);
    return std::move(sets_);
  }

 private:
  bool full() const { return sets_.size() > maxResourceSets; }

  std::uint64_t left(PoolIndex pool) const {
    std::uint64_t units = network_.pools[pool].size;
    for (const ResourceSet::Part& part : current_.parts) units -= part.pool == pool ? part.units : 0;
    return units;
  }

  std::uint64_t leftFrom(const Need& need, std::size_t firstPool) const {
    std::uint64_t units = 0;
    for (std::size_t i = firstPool; i < need.pools.size(); ++i) units += left(need.pools[i]);
    return units;
  }

  void meet(std::size_t position) {
    if (position == needs_.size()) {
      sets_.push_back(current_);
      return;
    }
    const Need& need = needs_[position];
    for (std::uint64_t units = std::min(need.max, leftFrom(need, 0)); units >= need.min && !full(); --units) {
      take(position, 0, units);
      if (units == 0) break;
    }
  }

  void take(std::size_t position, std::size_t firstPool, std::uint64_t units) {
    if (units == 0) return meet(position + 1);
    const Need& need = needs_[position];
    std::uint64_t later = leftFrom(need, firstPool);
    for (std::size_t i = firstPool; i < need.pools.size() && !full(); ++i) {
      const std::uint64_t here = left(need.pools[i]);
      later -= here;
      for (std::uint64_t part = std::min(units, here); part > 0 && units - part <= later && !full(); --part) {
        current_.parts.push_back({need.pools[i], part, position});
        take(position, i + 1, units - part);
        current_.parts.pop_back();
      }
    }
  }

  const Network& network_;
  const std::vector<Need>& needs_;
  ResourceSet current_;
  std::vector<ResourceSet> sets_;
};

}  // namespace

std::vector<ResourceSet> resourceSets(const Network& network, const std::vector<Need>& needs) {
  return SetSearch(network, needs).all();
}

}  // namespace dpmn::pn
