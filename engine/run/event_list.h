#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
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
    if (time >= restFrom_) return rest_.add({time, &alarm});
    alarm.tier = Alarm::Tier::Front;
    Event* place = ++last_;
    for (; place[-1].time <= time; --place) *place = place[-1];
    *place = {time, &alarm};
    if (last_ == &front_.back()) [[unlikely]] {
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
    if (isLong() && last_ <= &front_[lookAhead]) refill();
    return *last_;
  }

  /// Removes what `first` has just given.
  void pop() { (last_--)->alarm->tier = Alarm::Tier::None; }

  /// How many events after the first `peek` can usually see in a long list.
  static constexpr std::size_t lookAhead = 5;
  bool isLong() const { return restFrom_ < never; }
  /// The alarm that comes `places` after the first, if it is in the array.
  const Alarm* peek(std::size_t places) const { return last_ > &front_[places] ? (last_ - places)->alarm : nullptr; }

  /// Earliest first.
  std::vector<Event> pending() const;

 private:
  static constexpr std::size_t frontCapacity = 48;
  static_assert(1 + lookAhead + RadixHeap::mostTaken < frontCapacity);

  void spill();
  void refill();

  std::uint64_t scheduled_ = 0;
  double restFrom_ = never;                 ///< No event of the array is later, and none of the heap earlier.
  std::array<Event, frontCapacity> front_;  ///< Latest first, after an entry at `never` that ends each search.
  Event* last_ = front_.data();
  RadixHeap rest_;
};

}  // namespace dpmn::run
