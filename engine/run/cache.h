#pragma once

#include <cstddef>

namespace dpmn::run {

constexpr std::size_t cacheLine = 64;

/// Asks the processor to fetch memory that is about to be used. The address need not be valid.
[[gnu::always_inline]] inline void prefetch(const void* start, std::size_t bytes = 1) {
#pragma GCC unroll 8
  for (std::size_t offset = 0; offset < bytes; offset += cacheLine)
    __builtin_prefetch(static_cast<const char*>(start) + offset);
  // Or GCC would take a function that only prefetches for one without effect, and drop the calls of it.
  asm volatile("");
}

}  // namespace dpmn::run
