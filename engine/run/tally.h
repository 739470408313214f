#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "engine/run/cache.h"
#include "engine/run/histogram.h"

namespace dpmn::run {

/// The count, mean, maximum and percentiles of times, in memory that does not grow with their number. Adding one
/// touches a single cache line: the histogram gets them a block at a time.
class alignas(cacheLine) Tally {
 public:
  explicit Tally(std::pmr::memory_resource* memory = std::pmr::get_default_resource()) : histogram_(memory) {}

  void add(double time) {
    recent_[count_ % recent_.size()] = Histogram::binOf(time);
    sum_ += time;
    min_ = std::min(min_, time);
    max_ = std::max(max_, time);
    if (++count_ % recent_.size() == 0) [[unlikely]] {
      histogram_.add(recent_);
    }
  }

  void clear();
  double count() const { return static_cast<double>(count_); }
  /// These are NaN if nothing was added.
  double mean() const;
  double max() const;
  Histogram::Percentiles<double> percentiles();

 private:
  std::uint64_t count_ = 0;
  double sum_ = 0;
  double min_ = std::numeric_limits<double>::infinity();
  double max_ = 0;
  Histogram::Block recent_{};
  Histogram histogram_;
};

}  // namespace dpmn::run
