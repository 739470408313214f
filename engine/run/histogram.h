#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <memory_resource>
#include <vector>

namespace dpmn::run {

/// How many times fell into each bin. A bin is a time rounded to seven binary digits, which is within 0.8% and exact
/// for whole numbers up to 128.
class Histogram {
 public:
  using Bin = std::int16_t;
  using Block = std::array<Bin, 16>;
  /// The 50th, 90th and 95th percentile.
  template <class T>
  using Percentiles = std::array<T, 3>;

  /// Of times up to 2^-511. It is not counted, so it can also pad a block.
  static constexpr Bin zero = std::numeric_limits<Bin>::min();

  explicit Histogram(std::pmr::memory_resource* memory) : waiting_(memory), counts_(memory) {}

  /// Times must be below 2^512.
  static Bin binOf(double time) {
    const auto rounded = static_cast<std::int64_t>((std::bit_cast<std::uint64_t>(time) + halfBin) >> droppedBits);
    return static_cast<Bin>(std::max<std::int64_t>(rounded - bias, zero));
  }

  void add(const Block& block);
  void clear();
  /// Of `count` times, by nearest rank. Those that are in no bin are 0.
  Percentiles<double> percentiles(std::uint64_t count);

 private:
  static constexpr int droppedBits = 46;
  static constexpr std::uint64_t halfBin = std::uint64_t{1} << (droppedBits - 1);
  static constexpr std::int64_t bias = 1 << 16;

  void countWaiting();
  Percentiles<Bin> selectFromWaiting(const Percentiles<std::uint64_t>& ranksFromTop) const;
  Percentiles<Bin> selectFromCounts(const Percentiles<std::uint64_t>& ranksFromTop) const;

  /// Not yet counted. Counting many at once touches less memory, and a short replication is never counted at all.
  std::pmr::vector<Block> waiting_;
  int floor_ = 0;  ///< The bin before the first that is counted. Its own count, the first, is of the zeros.
  std::pmr::vector<std::uint32_t> counts_;
};

}  // namespace dpmn::run
