#include "importers/results/name_map.h"

#include <fmt/core.h>

#include <map>
#include <set>
#include <span>
#include <utility>

#include "importers/encoding.h"
#include "importers/results/json_value.h"

namespace dpmn {
namespace {

bool isOfWaiting(Measure measure) {
  using enum Measure;
  return measure == Enqueued || measure == Started || measure == QueueLength || measure == MaxQueueLength ||
         measure == WaitingTime || measure == MaxWaitingTime;
}

/// The values of a block that are also those of its element.
std::vector<Measurement> reportedValues(const MeasuredElement& block, std::string_view reports) {
  std::vector<Measurement> values = block.values;
  if (reports == "event" && block.section != Section::Events) {
    const Measurement* count = block.occurrences();
    if (!count) return {};
    return {{Measure::Count, count->estimate}};
  }
  std::erase_if(values, [&](const Measurement& value) {
    if (reports == "waiting") return !isOfWaiting(value.measure);
    return reports == "work" && value.measure != Measure::Completed && value.measure != Measure::ProcessingTime;
  });
  return values;
}

class Renaming {
 public:
  Renaming(const JsonValue& map, Measurements& side) : side_(side) {
    for (const auto& [name, block] : map["blocks"].members()) {
      blocks_[name] = &block;
      const std::string kind = block["kind"].text();
      const bool isOwnEnd = (kind == "sink" || kind == "source") && block["reports"].text() == "nothing";
      entitiesAreCases_ &= kind != "split" && !isOwnEnd;
    }
    for (const auto& [name, pool] : map["pools"].members()) {
      pools_[name] = &pool;
      for (const auto& [unit, member] : pool["members"].members()) pools_[unit] = &pool;
    }
  }

  void apply() {
    for (MeasuredElement& element : std::exchange(side_.elements, {})) {
      if (!entitiesAreCases_) leaveOutCases(element);
      const auto& names = element.section == Section::Pools ? pools_ : blocks_;
      const auto entry = names.find(element.id);
      // What the map does not name serves the export alone, and so do some of the entities.
      if (entry == names.end()) continue;
      if (element.section == Section::Pools) {
        renamePool(element, *entry->second);
      } else {
        renameBlock(element, *entry->second);
      }
    }
    for (const auto& [key, sum] : sums_) addSum(key, sum);
    for (const std::string& note : notes_) side_.notes.push_back(note);
  }

 private:
  struct Owner {
    Section section;
    std::string id;
    std::string label;
    std::string member;
    auto operator<=>(const Owner&) const = default;  // NOLINT(modernize-use-nullptr): it misreads the implied `< 0`
  };
  using Parts = std::map<Measure, std::vector<Measurement>>;

  void leaveOutCases(MeasuredElement& element) {
    if (std::erase_if(element.values, [](const auto& value) { return value.proviso == Proviso::AllEventsMatch; }) > 0) {
      notes_.insert(
          "the export copies entities or ends them at sinks of its own, so their times are not those of cases");
    }
  }

  void renameBlock(const MeasuredElement& block, const JsonValue& entry) {
    const std::string reports = entry["reports"].text();
    if (reports == "nothing") return;
    const Section section = reports == "event" ? Section::Events : Section::Activities;
    Parts& parts = sums_[{section, entry["element"].text(), entry["label"].text(), ""}];
    for (Measurement& value : reportedValues(block, reports)) parts[value.measure].push_back(std::move(value));
  }

  void renamePool(const MeasuredElement& pool, const JsonValue& entry) {
    const std::string id = entry["element"].text();
    if (entry["held"].flag()) {
      notes_.insert(
          fmt::format("the utilization of {} counts time for which it is held but idle, so it is left out", id));
      return;
    }
    const bool isStation = entry["station"].flag();
    for (const Measurement& value : pool.values) {
      if (isStation) {
        stationShares_[id] = value;
      } else if (!entry["members"][pool.id].isNull()) {
        addShareOfMember(id, entry["members"].members().size(), value);
      } else {
        sums_[{Section::Pools, id, "", entry["member"].text()}][value.measure].push_back(value);
      }
    }
  }

  /// Tools differ in which free member they take, so only the mean of all is compared.
  void addShareOfMember(const std::string& pool, std::size_t members, Measurement share) {
    std::vector<Measurement>& sum = sums_[{Section::Pools, pool, "", ""}][share.measure];
    const double before = sum.empty() ? 0 : sum.front().estimate.mean;
    share.estimate = {.count = share.estimate.count,
                      .mean = before + share.estimate.mean / static_cast<double>(members)};
    sum = {std::move(share)};
  }

  /// Of several blocks for one element, as when a process is called twice, only the counts can be put together.
  void addSum(const Owner& owner, const Parts& parts) {
    MeasuredElement element{owner.section, owner.id, owner.label, owner.member, !owner.member.empty()};
    for (const auto& [measure, values] : parts) {
      Measurement sum = values.front();
      for (const Measurement& value : std::span(values).subspan(1)) {
        sum.estimate = {.count = sum.estimate.count, .mean = sum.estimate.mean + value.estimate.mean};
      }
      if (values.size() == 1 || (dimension(measure) == Dimension::Count && measure != Measure::MaxQueueLength)) {
        element.add(std::move(sum));
      } else {
        notes_.insert(fmt::format("several blocks stand for {}, so only its counts are compared", owner.id));
      }
    }
    const auto share = stationShares_.find(owner.id);
    if (owner.section == Section::Activities && share != stationShares_.end()) {
      element.add({share->second.measure, share->second.estimate, Proviso::NoBlocking});
    }
    side_.elements.push_back(std::move(element));
  }

  Measurements& side_;
  std::map<std::string, const JsonValue*> blocks_;
  std::map<std::string, const JsonValue*> pools_;
  bool entitiesAreCases_ = true;
  std::map<Owner, Parts> sums_;
  std::map<std::string, Measurement> stationShares_;
  std::set<std::string> notes_;
};

}  // namespace

bool applyNameMap(const InputFile& map, Measurements& side, const Limits& limits) {
  Diagnostics ofEncoding;
  return readJson(map.name, toUtf8(map, ofEncoding), limits, [&](const JsonValue& root) {
    if (root["format"].text() != "dpmn-names/1") {
      refuseResults({map.name}, "bad-results", "this is no name map; give the .names.json that dpmn convert wrote");
    }
    if (root["target"].text() != side.blocksOf) return false;
    Renaming(root, side).apply();
    side.notes.push_back(fmt::format("blocks are matched by {}", map.name));
    return true;
  });
}

}  // namespace dpmn
