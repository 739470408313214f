#include "engine/run/event_list.h"

#include <algorithm>

namespace dpmn::run {

void EventList::clear() {
  scheduled_ = 0;
  restFrom_ = never;
  last_ = front();
  rest_.clear();
}

void EventList::release() {
  clear();
  rest_.release();
}

[[gnu::noinline]] void EventList::spill() {
  constexpr std::size_t count = frontCapacity / 4;
  for (std::size_t place = count; place > 0; --place) rest_.add(front()[place]);
  restFrom_ = front()[count].time;
  last_ = std::copy(front() + count + 1, last_ + 1, front() + 1) - 1;
}

[[gnu::noinline]] std::span<const Event> EventList::refill() {
  const std::span<Event> events =
      rest_.takeEarliest(std::span<Event, RadixHeap::mostTaken>(front() + 1, RadixHeap::mostTaken));
  last_ += events.size();
  for (const Event& event : events) event.alarm->tier = Alarm::Tier::Front;
  restFrom_ = rest_.size() > 0 ? events.front().time : never;
  return events;
}

std::vector<Event> EventList::pending() const {
  std::vector<Event> events(front() + 1, static_cast<const Event*>(last_) + 1);
  rest_.appendEvents(events);
  std::sort(events.begin(), events.end(), [](const Event& a, const Event& b) {
    return a.time < b.time || (a.time == b.time && a.alarm->ticket < b.alarm->ticket);
  });
  return events;
}

}  // namespace dpmn::run
