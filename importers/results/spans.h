#pragma once

#include <algorithm>
#include <cmath>

namespace dpmn {

/// A tally of lengths of time. One that is not known counts for nothing.
struct Spans {
  double count = 0;
  double total = 0;
  double longest = 0;

  void add(double span) {
    if (!std::isnan(span)) *this = {count + 1, total + span, std::max(longest, span)};
  }
};

}  // namespace dpmn
