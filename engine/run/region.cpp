#include "engine/run/region.h"

#include <sys/mman.h>

#include <algorithm>
#include <memory>

namespace dpmn::run {
namespace {

constexpr std::size_t pageSize = 4096;
constexpr std::size_t hugePage = std::size_t{2} << 20;

class HugePages : public std::pmr::memory_resource {
  static std::size_t alignmentFor(std::size_t bytes, std::size_t least) { return bytes >= hugePage ? hugePage : least; }

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    void* start = std::pmr::new_delete_resource()->allocate(bytes, alignmentFor(bytes, alignment));
    preferHugePages(start, bytes);
    return start;
  }

  void do_deallocate(void* start, std::size_t bytes, std::size_t alignment) override {
    std::pmr::new_delete_resource()->deallocate(start, bytes, alignmentFor(bytes, alignment));
  }

  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }
};

HugePages* hugePages() {
  static HugePages resource;
  return &resource;
}

}  // namespace

void preferHugePages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  // It is only advice, so a refusal changes nothing.
  if (std::align(hugePage, hugePage, start, bytes)) madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE);
#endif
}

Region::Region(std::size_t expectedBytes) : monotonic_buffer_resource(std::max(expectedBytes, pageSize), hugePages()) {}

}  // namespace dpmn::run
