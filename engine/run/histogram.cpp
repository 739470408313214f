#include "engine/run/histogram.h"

#include <cstddef>
#include <span>
#include <utility>

// The loops over a block have a fixed length and no branch, so that the compiler does all its bins at once.

namespace dpmn::run {
namespace {

using Bin = Histogram::Bin;
using Block = Histogram::Block;

constexpr std::size_t mostWaitingBlocks = 32;

/// The lowest and highest bin but `zero`. The first is above the second if there is none.
std::pair<int, int> rangeOf(std::span<const Block> blocks) {
  Block belowLowest;
  Block highest;
  belowLowest.fill(std::numeric_limits<Bin>::max());
  highest.fill(Histogram::zero);
  for (const Block& block : blocks) {
    for (std::size_t i = 0; i < block.size(); ++i) {
      // One below `zero` wraps round to the top.
      belowLowest[i] = std::min(belowLowest[i], static_cast<Bin>(block[i] - 1));
      highest[i] = std::max(highest[i], block[i]);
    }
  }
  Bin low = belowLowest[0];
  Bin high = highest[0];
  for (const Bin bin : belowLowest) low = std::min(low, bin);
  for (const Bin bin : highest) high = std::max(high, bin);
  return {low + 1, high};
}

std::uint64_t countAbove(std::span<const Block> blocks, Bin bound) {
  constexpr std::size_t lanes = std::tuple_size_v<Block> / 2;
  std::array<std::uint16_t, lanes> counts{};
  for (const Block& block : blocks) {
    for (std::size_t i = 0; i < lanes; ++i)
      counts[i] = static_cast<std::uint16_t>(counts[i] + (block[i] > bound) + (block[lanes + i] > bound));
  }
  std::uint16_t total = 0;
  for (const std::uint16_t count : counts) total = static_cast<std::uint16_t>(total + count);
  return total;
}

}  // namespace

[[gnu::noinline]] void Histogram::add(const Block& block) {
  waiting_.reserve(mostWaitingBlocks);
  waiting_.push_back(block);
  if (waiting_.size() == mostWaitingBlocks) countWaiting();
}

void Histogram::clear() {
  waiting_.clear();
  counts_.clear();
}

void Histogram::countWaiting() {
  const auto [lowest, highest] = rangeOf(waiting_);
  if (lowest <= highest) {
    if (counts_.empty()) {
      floor_ = lowest - 1;
    } else if (lowest <= floor_) {
      counts_.insert(counts_.begin() + 1, static_cast<std::size_t>(floor_ - lowest) + 1, 0);
      floor_ = lowest - 1;
    }
    counts_.resize(std::max(counts_.size(), static_cast<std::size_t>(highest - floor_) + 1));
    const int floor = floor_;
    for (const Block& block : waiting_) {
      for (const Bin bin : block) ++counts_[static_cast<std::size_t>(std::max(bin - floor, 0))];
    }
  }
  waiting_.clear();
}

// Bisects, one binary digit at a time, for the highest bin that enough of them reach.
Histogram::Percentiles<Bin> Histogram::selectFromWaiting(const Percentiles<std::uint64_t>& ranksFromTop) const {
  const auto [lowest, highest] = rangeOf(waiting_);
  Percentiles<int> found;
  found.fill(lowest - 1);
  const auto width = static_cast<unsigned>(std::max(highest - lowest + 1, 0));
  for (auto step = static_cast<int>(std::bit_floor(width)); step > 0; step /= 2) {
    for (std::size_t i = 0; i < found.size(); ++i) {
      const auto bound = static_cast<Bin>(std::min(found[i] + step - 1, highest));
      found[i] += step * static_cast<int>(countAbove(waiting_, bound) >= ranksFromTop[i]);
    }
  }
  Percentiles<Bin> bins;
  std::transform(found.begin(), found.end(), bins.begin(),
                 [none = lowest - 1](int bin) { return bin == none ? zero : static_cast<Bin>(bin); });
  return bins;
}

Histogram::Percentiles<Bin> Histogram::selectFromCounts(const Percentiles<std::uint64_t>& ranksFromTop) const {
  Percentiles<Bin> bins;
  std::size_t offset = counts_.size();
  std::uint64_t seen = 0;
  for (std::size_t i = bins.size(); i-- > 0;) {
    while (seen < ranksFromTop[i] && offset > 1) seen += counts_[--offset];
    bins[i] = seen < ranksFromTop[i] ? zero : static_cast<Bin>(floor_ + static_cast<int>(offset));
  }
  return bins;
}

Histogram::Percentiles<double> Histogram::percentiles(std::uint64_t count) {
  Percentiles<std::uint64_t> ranksFromTop = {50, 90, 95};
  for (std::uint64_t& rank : ranksFromTop) rank = count + 1 - (count * rank + 99) / 100;
  if (!counts_.empty()) countWaiting();
  const Percentiles<Bin> bins = counts_.empty() ? selectFromWaiting(ranksFromTop) : selectFromCounts(ranksFromTop);
  Percentiles<double> times;
  std::transform(bins.begin(), bins.end(), times.begin(), [](Bin bin) {
    return bin == zero ? 0 : std::bit_cast<double>(static_cast<std::uint64_t>(bin + bias) << droppedBits);
  });
  return times;
}

}  // namespace dpmn::run
