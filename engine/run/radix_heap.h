#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/run/alarm.h"
#include "engine/run/arena.h"

namespace dpmn::run {

/// Many events, in unsorted buckets by the first digit in which their time and ticket differ from a base that is no
/// later than any of them. Only the earliest bucket is ever split or sorted, so an event is copied about three times
/// however many there are, and memory is read in sequence.
class RadixHeap {
 public:
  /// The most events that `takeEarliest` gives.
  static constexpr std::size_t mostTaken = 32;

  void clear();
  /// Frees the memory of an empty heap.
  void release() {
    chunks_.release();
    memory_.release();
  }
  std::size_t size() const { return size_; }

  /// Times are not negative, nor -0.
  void add(Event event);
  /// Its entry stays, and is known by its outdated ticket, until it comes up or most entries are such.
  void remove(Alarm& alarm);

  /// Moves the earliest events, latest first, to the start of `room`: at least one, if there is any.
  std::span<Event> takeEarliest(std::span<Event, mostTaken> room);

  void appendEvents(std::vector<Event>& events) const;

 private:
  struct Entry {
    std::uint64_t time = 0;  ///< Times that are not negative compare as their bits do.
    std::uint64_t ticket = 0;
    Alarm* alarm = nullptr;

    // An earlier ticket turns `<` into `<=`, without a branch.
    bool operator<(const Entry& other) const { return time < other.time + (ticket < other.ticket); }
    bool isLive() const { return alarm->ticket == ticket; }
    Event event() const;
  };

  static constexpr std::size_t chunkSize = 64;

  struct Chunk {
    union {
      Chunk* next = nullptr;
      Chunk* nextSpare;
    };
    std::array<Entry, chunkSize> entries;

    void wipe() {}
  };

  /// All its chunks but the first are full.
  struct Bucket {
    Chunk* chunks = nullptr;
    std::size_t size = 0;
  };

  static constexpr std::size_t digitBits = 6;
  static constexpr std::size_t radix = 1 << digitBits;
  static constexpr std::size_t digitsPerWord = (64 + digitBits - 1) / digitBits;
  static constexpr std::size_t levels = 2 * digitsPerWord;

  std::size_t bucketOf(const Entry& entry) const;
  std::size_t firstBucket() const;
  void place(const Entry& entry);
  template <class Visit>
  static void forEach(Bucket bucket, Visit visit);
  template <class Visit>
  void drain(std::size_t position, Visit visit);
  void split(std::size_t position);
  void redistributeBelow(std::size_t level);
  std::size_t gather(std::span<Entry, mostTaken> entries);

  std::size_t size_ = 0;
  std::size_t removed_ = 0;  ///< Entries that are still in a bucket.
  Entry base_;
  std::uint32_t usedLevels_ = 0;                     ///< A bit for each.
  std::array<std::uint64_t, levels> usedBuckets_{};  ///< A bit for each.
  std::vector<Bucket> buckets_;                      ///< Earliest first. Made when the first event comes.
  Region memory_;
  Arena<Chunk> chunks_{memory_};
};

}  // namespace dpmn::run
