#include "engine/run/radix_heap.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/run/cache.h"

namespace dpmn::run {

Event RadixHeap::Entry::event() const { return {std::bit_cast<double>(time), alarm}; }

void RadixHeap::clear() {
  while (usedLevels_ != 0) drain(firstBucket(), [](const Entry& /*entry*/) {});
  size_ = removed_ = 0;
  base_ = {};
}

[[gnu::always_inline]] inline std::size_t RadixHeap::bucketOf(const Entry& entry) const {
  const bool sameTime = entry.time == base_.time;
  const std::uint64_t word = sameTime ? entry.ticket : entry.time;
  const std::uint64_t difference = word ^ (sameTime ? base_.ticket : base_.time);
  const std::size_t digit = static_cast<std::uint32_t>(std::bit_width(difference | 1) - 1) / digitBits;
  return (sameTime ? digit : digitsPerWord + digit) * radix + (word >> (digit * digitBits)) % radix;
}

std::size_t RadixHeap::firstBucket() const {
  const auto level = static_cast<std::size_t>(std::countr_zero(usedLevels_));
  return level * radix + static_cast<std::size_t>(std::countr_zero(usedBuckets_[level]));
}

[[gnu::always_inline]] inline void RadixHeap::place(const Entry& entry) {
  const std::size_t position = bucketOf(entry);
  usedLevels_ |= 1U << (position / radix);
  usedBuckets_[position / radix] |= std::uint64_t{1} << (position % radix);
  Bucket& bucket = buckets_[position];
  const std::size_t slot = bucket.size++ % chunkSize;
  if (slot == 0) {
    Chunk& chunk = chunks_.take();
    chunk.next = std::exchange(bucket.chunks, &chunk);
  }
  bucket.chunks->entries[slot] = entry;
}

template <class Visit>
void RadixHeap::forEach(Bucket bucket, Visit visit) {
  std::size_t count = (bucket.size - 1) % chunkSize + 1;
  for (const Chunk* chunk = bucket.chunks; chunk; chunk = chunk->next, count = chunkSize) {
    if (chunk->next) prefetch(chunk->next, sizeof(Chunk));
    for (std::size_t i = 0; i < count; ++i) visit(chunk->entries[i]);
  }
}

/// Empties a bucket. `visit` may place the entries anew.
template <class Visit>
void RadixHeap::drain(std::size_t position, Visit visit) {
  const std::size_t level = position / radix;
  usedBuckets_[level] &= ~(std::uint64_t{1} << (position % radix));
  usedLevels_ &= ~(std::uint32_t{usedBuckets_[level] == 0} << level);
  Bucket bucket = std::exchange(buckets_[position], {});
  forEach(bucket, visit);
  while (bucket.chunks) chunks_.giveBack(*std::exchange(bucket.chunks, bucket.chunks->next));
}

void RadixHeap::split(std::size_t position) {
  Entry earliest = buckets_[position].chunks->entries[0];
  forEach(buckets_[position], [&](const Entry& entry) {
    if (entry < earliest) earliest = entry;
  });
  base_ = earliest;
  drain(position, [&](const Entry& entry) { place(entry); });
}

/// Puts the entries of the lower levels where the base now has them, and drops those that were removed.
[[gnu::noinline]] void RadixHeap::redistributeBelow(std::size_t level) {
  while (level-- > 0) {
    for (std::uint64_t used = usedBuckets_[level]; used != 0; used &= used - 1) {
      drain(level * radix + static_cast<std::size_t>(std::countr_zero(used)),
            [&](const Entry& entry) { entry.isLive() ? place(entry) : static_cast<void>(--removed_); });
    }
  }
}

[[gnu::noinline]] void RadixHeap::add(Event event) {
  const Entry entry{std::bit_cast<std::uint64_t>(event.time), event.alarm->ticket, event.alarm};
  if (buckets_.empty()) buckets_.resize(levels * radix);
  if (entry < base_) [[unlikely]] {
    const std::size_t level = bucketOf(entry) / radix;
    base_ = entry;
    redistributeBelow(level);
  }
  event.alarm->tier = Alarm::Tier::Rest;
  ++size_;
  place(entry);
}

[[gnu::noinline]] void RadixHeap::remove(Alarm& alarm) {
  constexpr std::size_t fewestWorthASweep = 256;
  alarm.ticket = 0;
  --size_;
  if (++removed_ > size_ + fewestWorthASweep) redistributeBelow(levels);
}

/// Empties the first buckets into `entries`, in order, and gives their number.
std::size_t RadixHeap::gather(std::span<Entry, mostTaken> entries) {
  constexpr std::size_t smallBucket = mostTaken / 2;
  constexpr std::size_t largeBucket = 1024;
  std::size_t count = 0;
  while (usedLevels_ != 0 && count <= mostTaken - smallBucket) {
    const std::size_t position = firstBucket();
    const std::size_t size = buckets_[position].size;
    // An event that is added before the new base would join its parts again.
    if (size > largeBucket && count > 0) break;
    if (size > smallBucket) {
      split(position);
      continue;
    }
    drain(position, [&](const Entry& entry) {
      prefetch(entry.alarm);
      std::size_t slot = count++;
      for (; slot > 0 && entry < entries[slot - 1]; --slot) entries[slot] = entries[slot - 1];
      entries[slot] = entry;
    });
  }
  return count;
}

std::span<Event> RadixHeap::takeEarliest(std::span<Event, mostTaken> room) {
  std::array<Entry, mostTaken> entries;
  std::size_t live = 0;
  while (live == 0 && size_ > 0) {
    const std::size_t count = gather(entries);
    for (std::size_t i = count; i-- > 0;) {
      room[live] = entries[i].event();
      live += entries[i].isLive();
    }
    removed_ -= count - live;
  }
  size_ -= live;
  return room.first(live);
}

void RadixHeap::appendEvents(std::vector<Event>& events) const {
  for (const Bucket& bucket : buckets_) {
    forEach(bucket, [&](const Entry& entry) {
      if (entry.isLive()) events.push_back(entry.event());
    });
  }
}

}  // namespace dpmn::run
