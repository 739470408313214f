#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/run/radix_heap.h"

namespace dpmn::run {

/// The future events. The earliest are in a short sorted array, which for most models is all of them. The rest are in
/// a radix heap.
class EventList {
 public:
  EventList() = default;
  EventList(const EventList&) = delete;
  EventList& operator=(const EventList&) = delete;

  void clear();
  /// The same, and frees the memory.
  void release();
  /// The ticket of the event that was scheduled last.
  std::uint64_t scheduled() const { return scheduled_; }

  /// Replaces the alarm's earlier time, if it has one. Times are finite and not negative.
  void schedule(Alarm& alarm, double time) {
    if (alarm.tier != Alarm::Tier::None) cancel(alarm);
    alarm.ticket = ++scheduled_;
    // Without -0, times compare as their bits do.
    time = std::abs(time);
    if (time >= restFrom_) return rest_.add({time, &alarm});
    alarm.tier = Alarm::Tier::Front;
    insert({time, &alarm});
    if (last_ == front() + frontCapacity) [[unlikely]] {
      spill();
    }
  }

  void cancel(Alarm& alarm) {
    if (alarm.tier == Alarm::Tier::Front) {
      Event moved = *last_--;
      for (Event* place = last_; moved.alarm != &alarm; --place) std::swap(moved, *place);
    } else if (alarm.tier == Alarm::Tier::Rest) {
      rest_.remove(alarm);
    }
    alarm.tier = Alarm::Tier::None;
  }

  /// The earliest event; its time is `never` if there is none.
  Event first() {
    return first([](std::span<const Event> /*coming*/) {});
  }

  /// The same, and shows `preview` the next few dozen whenever they come from the heap.
  template <class Preview>
  Event first(Preview preview) {
    if (last_ == front() && isLong()) [[unlikely]] {
      preview(refill());
    }
    return *last_;
  }

  /// Removes what `first` has just given.
  void pop() { (last_--)->alarm->tier = Alarm::Tier::None; }

  bool isLong() const { return restFrom_ < never; }

  /// Earliest first.
  std::vector<Event> pending() const;

 private:
  static constexpr std::size_t frontCapacity = 47;
  static_assert(RadixHeap::mostTaken < frontCapacity);
  /// How many events `insert` passes without a branch.
  static constexpr std::size_t window = 16;

  /// An entry at `never`, which ends each search. The events follow it, latest first.
  Event* front() { return &slots_[window]; }
  const Event* front() const { return &slots_[window]; }

  void insert(Event event) {
    constexpr std::size_t fewestWorthAWindow = 3;
    Event* place = ++last_;
    if (last_ > front() + fewestWorthAWindow) {
      // Where a search ends cannot be predicted, so a fixed number of events is compared, and moved.
      const std::uint64_t bits = std::bit_cast<std::uint64_t>(event.time);
      std::size_t passed = 0;
#pragma GCC unroll 16
      for (std::size_t i = 1; i <= window; ++i) passed += std::bit_cast<std::uint64_t>((place - i)->time) <= bits;
      place -= passed;
#pragma GCC unroll 16
      for (std::size_t i = window; i > 0; --i) place[i] = place[i - 1];
    }
    for (; place[-1].time <= event.time; --place) *place = place[-1];
    *place = event;
  }

  void spill();
  std::span<const Event> refill();

  std::uint64_t scheduled_ = 0;
  double restFrom_ = never;  ///< No event of the array is later, and none of the heap earlier.
  std::array<Event, window + 1 + frontCapacity + window> slots_;
  Event* last_ = front();
  RadixHeap rest_;
};

}  // namespace dpmn::run
