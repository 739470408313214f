#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include "model/limits.h"

namespace dpmn {

/// Files are read by recursion, so `Limits::nesting` counts only up to what a stack can hold.
constexpr std::size_t greatestNesting = 2000;

inline std::size_t nestingAllowed(const Limits& limits) { return std::min(limits.nesting, greatestNesting); }

/// The end of a message about something that nests deeper than is allowed.
inline std::string tooDeepFor(const Limits& limits) {
  return "more than " + std::to_string(nestingAllowed(limits)) + " deep; " +
         (limits.nesting < greatestNesting ? "raise the limit with --limit nesting=N"
                                           : "no limit allows more, so flatten the file");
}

}  // namespace dpmn
