#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "engine/run/region.h"

namespace dpmn::run {

/// Recycles objects at fixed addresses, within a replication and from one to the next. `T` has a member `nextSpare`
/// and a function `wipe()`, and is given back in the state that `wipe()` leaves.
template <class T>
class Arena {
 public:
  /// Objects of several arenas that are made together lie together if they share their memory.
  explicit Arena(Region& memory) : memory_(memory) {}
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

  /// The same, and destroys the objects, so that their region can be released.
  void release() {
    reset();
    for (T* item : std::exchange(items_, {})) std::destroy_at(item);
  }

  /// The most objects that were in use at one time. All of them can be indexed, the spare ones too.
  std::size_t size() const { return size_; }
  T& operator[](std::size_t position) { return *items_[position]; }

 private:
  [[gnu::noinline]] T& extend() {
    if (size_ == items_.size()) items_.push_back(std::pmr::polymorphic_allocator<>(&memory_).new_object<T>());
    T& item = (*this)[size_++];
    item.wipe();
    return item;
  }

  T* spare_ = nullptr;
  std::size_t size_ = 0;
  std::vector<T*> items_;
  Region& memory_;
};

}  // namespace dpmn::run
