#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>
#include <utility>

#include "model/calendar_algebra.h"
#include "model/hints.h"
#include "model/resolve/resolution.h"
#include "model/text.h"
#include "model/typography.h"

namespace dpmn {
namespace {

const std::string& poolName(const Pool& pool) { return pool.name.empty() ? pool.id : pool.name; }

/// `8 during Mon-Fri 06:00-14:00 | 5 during ...`: the sizes, and the calendars in the same order.
struct Shifts {
  std::vector<std::uint64_t> sizes;
  std::vector<Calendar> calendars;
};

Shifts parseShifts(PropertyReader& reader, std::string_view text) {
  constexpr std::string_view during = "during";
  Shifts shifts;
  for (const std::string_view shift : split(text, '|')) {
    const std::size_t word = lowerCase(shift).find(during);
    if (word == std::string::npos) throw SyntaxError("write each shift like '8 during Mon-Fri 06:00-14:00'");
    shifts.sizes.push_back(reader.parseCount(shift.substr(0, word)));
    if (shifts.sizes.back() == unlimited) throw SyntaxError("a shift needs a number of units");
    shifts.calendars.push_back(parseCalendar(shift.substr(word + during.size())));
  }
  return shifts;
}

class PoolBuilder {
 public:
  explicit PoolBuilder(Resolution& resolution) : resolution_(resolution), model_(resolution.result) {}

  void build() {
    for (const Pool& pool : resolution_.model.pools) {
      byName_.emplace(poolName(pool), &pool);
      // They are members even if a size has replaced them.
      for (const std::string& member : namesOrNone(pool.properties.text(Key::Members))) {
        if (member != poolName(pool)) members_.insert(member);
      }
    }
    for (const Pool& pool : resolution_.model.pools) {
      if (!members_.contains(poolName(pool)) || pool.properties.has(Key::Members)) add(pool);
    }
    resolution_.vocabulary.usedPools.assign(model_.pools.size(), false);
    for (const PoolIndex pool : model_.pools.indices())
      resolution_.vocabulary.pools.emplace(model_.pools[pool].id, pool);
    for (const PoolIndex pool : model_.pools.indices()) addAlternatives(pool);
  }

 private:
  PropertyReader readerFor(const Pool& pool, std::string_view kind) const {
    const auto describePool = [text = fmt::format("{} '{}'", kind, oneLine(poolName(pool)))] { return text; };
    const Subject subject = {poolName(pool), describePool, pool.where};
    return {pool.properties, subject, resolution_.vocabulary, resolution_.diagnostics};
  }

  void add(const Pool& source) {
    PropertyReader reader = readerFor(source, "pool");
    if (!resolution_.vocabulary.pools.emplace(poolName(source), PoolIndex(model_.pools.size())).second) {
      if (source.properties.all().empty()) return;
      return reader.report(Severity::Error, "duplicate-pool", Key::Size, "is declared twice; rename or remove one");
    }
    ResolvedPool pool;
    static_cast<ResolvedElement&>(pool) = {source.id.empty() ? source.name : source.id, poolName(source), source.where};
    pool.type = reader.has(Key::Type) ? reader.text(Key::Type) : defaultPoolType(pool.name);
    pool.shiftEnd = static_cast<ShiftEnd>(reader.choice(Key::ShiftEnd, {"pause", "finish"}).value_or(0));
    pool.bookOffDuty = reader.boolean(Key::BookOffDuty).value_or(false);
    pool.costPerUse = reader.fixedNumber(Key::CostPerUse).value_or(0);
    pool.maxParallel = readMaxParallel(reader);
    addUnits(reader, pool);
    model_.pools.push_back(std::move(pool));
    resolution_.pools.push_back(std::move(reader));
  }

  std::uint32_t readMaxParallel(PropertyReader& reader) const {
    constexpr std::uint64_t greatest = std::numeric_limits<std::uint32_t>::max();
    const std::uint64_t parallel = reader.count(Key::MaxParallel, 1).value_or(1);
    if (parallel > greatest) {
      reader.refuse(Key::MaxParallel,
                    fmt::format("it must be at most {}; for no limit, write 'unlimited' as the pool's size", greatest));
    } else if (parallel > model_.limits.poolSize) {
      refuseSize(reader, Key::MaxParallel);
    } else {
      return static_cast<std::uint32_t>(parallel);
    }
    return 1;
  }

  void refuseSize(const PropertyReader& reader, Key key) const {
    reader.report(
        Severity::Error, "limit", key,
        fmt::format("has more than {} units; write 'unlimited' as its size, or raise the bound with --limit poolSize=N",
                    model_.limits.poolSize));
  }

  void addUnits(PropertyReader& reader, ResolvedPool& pool) {
    UnitGroup alike;
    alike.calendar = reader.calendar(Key::Calendar);
    alike.costPerHour = reader.fixedNumber(Key::CostPerHour).value_or(0);
    const auto size = reader.count(Key::Size);
    const auto members = reader.read(Key::Members, parseNames);
    // A size that merely counts the members is no rival.
    if (members && size == members->size()) reader.drop(Key::Size);
    reader.keepStrongest({Key::Members, Key::Shifts});
    reader.keepStrongest({Key::Members, Key::Size});
    if (members && reader.has(Key::Members)) {
      pool.individual = true;
      for (const std::string& member : *members) addMember(reader, pool, member, alike);
    } else if (const auto shifts =
                   reader.read(Key::Shifts, [&](std::string_view text) { return parseShifts(reader, text); })) {
      if (size == unlimited) reader.refuse(Key::Size, "a pool with shifts cannot be unlimited");
      addShifts(pool, *shifts, size == unlimited ? 0 : size.value_or(0), alike);
    } else {
      alike.size = size.value_or(unlimited);
      pool.groups.push_back(alike);
    }
    for (const UnitGroup& group : pool.groups) pool.size += group.size;
    if (pool.size != unlimited && pool.size > model_.limits.poolSize) refuseSize(reader, Key::Size);
  }

  void addMember(const PropertyReader& reader, ResolvedPool& pool, const std::string& member, UnitGroup group) {
    if (const auto [home, isNew] = homes_.emplace(member, pool.name); !isNew) {
      return reader.report(
          Severity::Error, "duplicate-member", Key::Members,
          fmt::format("lists '{}', who is already a member of '{}'; list each member once, and share a "
                      "pool with 'a|b' or alternatives",
                      excerpt(member), excerpt(home->second)));
    }
    group.member = member;
    if (const auto own = byName_.find(member); own != byName_.end() && !own->second->properties.has(Key::Members)) {
      PropertyReader person = readerFor(*own->second, "member");
      if (const CalendarIndex calendar = person.calendar(Key::Calendar)) group.calendar = calendar;
      group.costPerHour = person.fixedNumber(Key::CostPerHour).value_or(group.costPerHour);
      if (person.count(Key::Size).value_or(1) != 1) person.refuse(Key::Size, "a member is one unit");
      person.reportUnread();
    }
    pool.groups.push_back(std::move(group));
  }

  void addShifts(ResolvedPool& pool, Shifts shifts, std::uint64_t otherwise, const UnitGroup& alike) const {
    const Calendar always = {{{0, secondsPerWeek}}, {}, {}};
    shifts.sizes.push_back(otherwise);
    shifts.calendars.push_back(always);
    shifts.calendars.push_back(alike.calendar ? model_.calendars[alike.calendar] : always);
    std::uint64_t below = 0;
    for (const std::uint64_t step : std::set(shifts.sizes.begin(), shifts.sizes.end())) {
      const Calendar onDuty = combined(shifts.calendars, [&](const std::vector<bool>& open) {
        const auto first = static_cast<std::size_t>(std::find(open.begin(), open.end(), true) - open.begin());
        return open.back() && shifts.sizes[first] >= step;
      });
      if (step == 0 || onDuty == Calendar()) continue;
      UnitGroup& group = pool.groups.emplace_back(alike);
      group.size = step - std::exchange(below, step);
      group.calendar = onDuty == always ? CalendarIndex() : resolution_.vocabulary.calendar(onDuty);
    }
    if (pool.groups.empty()) pool.groups.emplace_back(alike).size = 0;
  }

  void addAlternatives(PoolIndex pool) const {
    PropertyReader& reader = resolution_.pools[pool];
    const auto& pools = resolution_.vocabulary.pools;
    for (const std::string& name : reader.read(Key::Alternatives, parseNames).value_or(std::vector<std::string>())) {
      if (const auto other = pools.find(name); other != pools.end()) {
        if (other->second != pool) model_.pools[pool].alternatives.push_back(other->second);
        continue;
      }
      NearMiss miss(name);
      offerKeys(miss, pools);
      reader.report(
          Severity::Error, "unknown-pool", Key::Alternatives,
          fmt::format("has the alternative '{}', which is no pool; {}", excerpt(name), hint(miss, "give it a size")));
    }
  }

  Resolution& resolution_;
  ResolvedModel& model_;
  std::unordered_map<std::string, const Pool*> byName_;
  std::unordered_set<std::string> members_;
  std::unordered_map<std::string, std::string> homes_;  ///< Each member's pool.
};

}  // namespace

void resolvePools(Resolution& resolution) { PoolBuilder(resolution).build(); }

}  // namespace dpmn
