#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"
#include "importers/anylogic/words.h"

// When a block is full, AnyLogic keeps the agent in the block before. The model can do so only between stations.

namespace dpmn::alp {
namespace {

/// The library's default. A limit this high is mostly one that nobody chose.
constexpr std::uint64_t manyPlaces = 100;

/// The blocks in which agents would be kept if this one were full.
std::vector<std::size_t> feedersOf(const Project& project, std::size_t full) {
  std::vector<std::size_t> feeders;
  std::set<std::size_t> seen;
  for (std::vector<std::size_t> open = project.objects[full].entrances; !open.empty();) {
    const std::size_t position = open.back();
    open.pop_back();
    const Object& object = project.objects[position];
    if (!seen.insert(position).second) continue;
    if (isOneOf(object.type, "SelectOutput SelectOutput5 TimeMeasureStart TimeMeasureEnd Release Split")) {
      open.insert(open.end(), object.entrances.begin(), object.entrances.end());
    } else {
      feeders.push_back(position);
    }
  }
  return feeders;
}

/// Whether agents that have to stay in the feeder take nothing from others.
bool keepsFreely(const Reading& reading, std::size_t feeder, std::size_t full) {
  const Object& object = reading.project.objects[feeder];
  const Extras& extras = reading.extras[pn::BlockIndex(feeder)];
  // Behind a SelectOutput, the first agent of a Queue or Seize would also hold up those that go elsewhere.
  if (object.is("Queue") || object.is("Seize")) return object.next("out") == full;
  return object.is("Source") ? !extras.discards : !object.is("Service") && !extras.capacity;
}

/// `entrance` is the object at which agents enter the block: the block's own, or its Queue.
void settleLimit(Reading& reading, std::size_t entrance, Extras& extras) {
  const Object& object = reading.project.objects[entrance];
  const std::vector<std::size_t> feeders = feedersOf(reading.project, entrance);
  const auto all = [&](auto test) { return std::ranges::all_of(feeders, test); };
  if (feeders.empty()) return;
  const bool isPlainQueue = object.is("Queue") && !extras.capacity;
  extras.rejects =
      !isPlainQueue && all([&](std::size_t feeder) { return reading.extras[pn::BlockIndex(feeder)].discards; });
  extras.blocks = extras.capacity && all([&](std::size_t feeder) {
                    return reading.extras[pn::BlockIndex(feeder)].capacity &&
                           reading.project.objects[feeder].next("out") == entrance;
                  });
  if (extras.rejects || extras.blocks) return;
  const std::string limit =
      extras.places == 0 ? "no agent can wait at it" : fmt::format("at most {} can wait at it", extras.places);
  if (extras.places >= manyPlaces || all([&](std::size_t feeder) { return keepsFreely(reading, feeder, entrance); })) {
    return reading.obstacles.warn(
        "anylogic-capacity", object.xml, object.type,
        limit +
            "; here any number can. AnyLogic keeps further ones in the block before, or stops "
            "with an error, so the waits agree only while maxQueueLength is within that limit");
  }
  Parameters(reading, object)
      .refuse(limit +
              ", and further ones would block the way before it; give it, or a Queue "
              "directly before it, the maximum capacity");
}

}  // namespace

std::optional<std::size_t> delayBehind(Reading& reading, const Object& queue) {
  const std::optional<std::size_t> next = queue.next("out");
  if (!queue.is("Queue") || !next) return std::nullopt;
  const Object& delay = reading.project.objects[*next];
  const bool isItsOwn = delay.is("Delay") && delay.entrances.size() == 1;
  return isItsOwn && !Parameters(reading, delay).flag("maximumCapacity", false) ? next : std::nullopt;
}

void settleQueues(Reading& reading) {
  const std::vector<Object>& objects = reading.project.objects;
  for (std::size_t position = 0; position < objects.size(); ++position) {
    Extras& extras = reading.extras[pn::BlockIndex(position)];
    if (extras.places == unlimited) continue;
    const Object& object = objects[position];
    const bool hasQueue = object.entrances.size() == 1 && delayBehind(reading, objects[object.entrances[0]]);
    settleLimit(reading, hasQueue ? object.entrances[0] : position, extras);
  }
}

}  // namespace dpmn::alp
