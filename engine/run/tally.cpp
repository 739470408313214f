#include "engine/run/tally.h"

namespace dpmn::run {

void Tally::clear() {
  histogram_.clear();
  count_ = 0;
  sum_ = max_ = 0;
  min_ = std::numeric_limits<double>::infinity();
}

double Tally::mean() const { return count_ ? sum_ / count() : std::numeric_limits<double>::quiet_NaN(); }

double Tally::max() const { return count_ ? max_ : std::numeric_limits<double>::quiet_NaN(); }

Histogram::Percentiles<double> Tally::percentiles() {
  if (max_ == 0 || count_ == 0) return {max(), max(), max()};
  std::fill(recent_.begin() + count_ % recent_.size(), recent_.end(), Histogram::zero);
  histogram_.add(recent_);
  recent_.fill(Histogram::zero);
  Histogram::Percentiles<double> values = histogram_.percentiles(count_);
  for (double& value : values) value = std::clamp(value, min_, max_);
  return values;
}

}  // namespace dpmn::run
