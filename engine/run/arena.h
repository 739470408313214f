#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "engine/run/region.h"

namespace dpmn::run {

/// Recycles objects at fixed addresses, within a replication and from one to the next. `T` has a member `nextSpare`
/// and a function `wipe()`, and is given back in the state that `wipe()` leaves.
template <class T>
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { release(); }

  bool hasSpare() const { return spare_ != nullptr; }

  T& take() {
    if (!spare_) [[unlikely]] {
      return extend();
    }
    T& item = *spare_;
    spare_ = item.nextSpare;
    return item;
  }

  void giveBack(T& item) {
    item.nextSpare = spare_;
    spare_ = &item;
  }

  /// Takes everything back, whatever its state.
  void reset() {
    spare_ = nullptr;
    size_ = 0;
  }

  /// The same, and frees the memory.
  void release() {
    reset();
    for (Block* block : blocks_) std::destroy_at(block);
    blocks_.clear();
    memory_.release();
  }

  /// The most objects that were in use at one time. All of them can be indexed, the spare ones too.
  std::size_t size() const { return size_; }
  T& operator[](std::size_t position) { return (*blocks_[position / blockSize])[position % blockSize]; }

 private:
  static constexpr std::size_t blockSize = 64;
  using Block = std::array<T, blockSize>;

  [[gnu::noinline]] T& extend() {
    if (size_ == blocks_.size() * blockSize)
      blocks_.push_back(std::pmr::polymorphic_allocator<>(&memory_).new_object<Block>());
    T& item = (*this)[size_++];
    item.wipe();
    return item;
  }

  T* spare_ = nullptr;
  std::size_t size_ = 0;
  std::vector<Block*> blocks_;
  Region memory_;
};

}  // namespace dpmn::run
