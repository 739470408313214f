#include <fmt/core.h>

#include <algorithm>

#include "model/hints.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

bool hasSize(const PropertyReader& pool) {
  return pool.has(Key::Size) || pool.has(Key::Members) || pool.has(Key::Shifts);
}

}  // namespace

void reportPoolUse(Resolution& resolution) {
  const Table<PoolIndex, bool>& used = resolution.vocabulary.usedPools;
  std::unordered_map<std::string, PoolIndex> unsized;
  for (const PoolIndex pool : resolution.result.pools.indices()) {
    const PropertyReader& reader = resolution.pools[pool];
    if (!used[pool] || hasSize(reader)) continue;
    unsized.emplace(reader.subject().id, pool);
    reader.report(
        Severity::Warning, "unlimited-pool", Key::Size,
        fmt::format("has no size, so it is unlimited and nothing waits for it; give one with --set '{}.size=2'",
                    oneLine(reader.subject().id)));
  }
  for (const Pool& source : resolution.model.pools) {
    const auto pool = resolution.vocabulary.pools.find(source.name);
    if (pool == resolution.vocabulary.pools.end() || used[pool->second] || source.properties.all().empty()) continue;
    // Parameters that miss their pool by a typing mistake would leave it unlimited.
    NearMiss miss(source.name);
    offerKeys(miss, unsized);
    const auto& values = source.properties.all();
    const bool setByUser =
        std::any_of(values.begin(), values.end(), [](const Value& value) { return value.rank > Rank::Imported; });
    if (!setByUser) continue;
    const bool mistake = source.implicit || !miss.best().empty();
    if (miss.best().empty()) offerKeys(miss, resolution.vocabulary.pools, source.name);
    resolution.pools[pool->second].report(
        mistake ? Severity::Error : Severity::Note, "unused-pool", values.front().key,
        "is needed by no activity; " + hint(miss, "name it in an activity's resources, or remove it"));
  }
}

}  // namespace dpmn
