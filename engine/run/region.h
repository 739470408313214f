#pragma once

#include <cstddef>
#include <memory_resource>

namespace dpmn::run {

/// Asks for huge pages under a large range that has not yet been written to. With small ones, a large model or a long
/// queue spends a fifth of its time on translating addresses.
void preferHugePages(void* start, std::size_t bytes);

/// Memory that is only given back all at once. It is on huge pages when there is much of it.
class Region : public std::pmr::monotonic_buffer_resource {
 public:
  explicit Region(std::size_t expectedBytes = 0);
};

}  // namespace dpmn::run
