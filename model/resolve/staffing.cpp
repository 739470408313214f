#include <fmt/core.h>

#include <algorithm>

#include "model/hints.h"
#include "model/resolve/resolution.h"
#include "model/typography.h"

namespace dpmn {
namespace {

void appendOnce(std::vector<PoolIndex>& pools, PoolIndex pool) {
  if (std::find(pools.begin(), pools.end(), pool) == pools.end()) pools.push_back(pool);
}

/// Finds the pools that fill roles.
class Staffing {
 public:
  explicit Staffing(Resolution& resolution) : resolution_(resolution), model_(resolution.result) {
    for (const PoolIndex pool : model_.pools.indices()) index(pool);
    for (const Lane& lane : resolution.model.lanes) {
      if (const auto role = laneRole(lane.name)) laneNames_.insert(role->names.begin(), role->names.end());
    }
  }

  void staff(NodeIndex node, Activity& activity) {
    PropertyReader& reader = resolution_.nodes[node];
    const auto roles = reader.read(Key::Resources, parseRoles);
    // The activities within hold the lane's performer; if the whole held it too, they would wait for ever.
    if (!roles || (activity.content && reader.find(Key::Resources)->rank <= Rank::Bpmn)) return;
    for (const RoleText& text : *roles) {
      Role role = {roleName(text), text.type, ownPools(reader, text), text.min, text.max};
      if (role.pools.empty()) {
        resolution_.vocabulary.unreadable.insert(role.name);
        continue;
      }
      if (role.type.empty()) role.type = model_.pools[role.pools.front()].type;
      for (const PoolIndex own : std::vector(role.pools)) {
        for (const PoolIndex alternative : model_.pools[own].alternatives) appendOnce(role.pools, alternative);
      }
      markUsed(role.pools);
      activity.roles.push_back(std::move(role));
    }
  }

  /// A pool is no typing mistake just because the activities that name it are not run.
  void excuse(const Node& node) {
    try {
      for (const RoleText& role : parseRoles(node.properties.text(Key::Resources))) {
        for (const std::string& name : role.names) markUsed(named(name));
        markUsed(ofType(role.type));
      }
    } catch (const SyntaxError&) {
      // It is not run.
    }
  }

 private:
  using PoolLists = std::unordered_map<std::string, std::vector<PoolIndex>>;

  void markUsed(const std::vector<PoolIndex>& pools) const {
    for (const PoolIndex pool : pools) resolution_.vocabulary.usedPools[pool] = true;
  }

  void index(PoolIndex pool) {
    byName_[folded(model_.pools[pool].name)].push_back(pool);
    byType_[folded(model_.pools[pool].type)].push_back(pool);
  }

  static std::vector<PoolIndex> lookUp(const PoolLists& lists, std::string_view key) {
    const auto found = lists.find(folded(key));
    return found == lists.end() ? std::vector<PoolIndex>() : found->second;
  }

  std::vector<PoolIndex> named(const std::string& name) const {
    const auto exact = resolution_.vocabulary.pools.find(name);
    return exact != resolution_.vocabulary.pools.end() ? std::vector{exact->second} : lookUp(byName_, name);
  }

  std::vector<PoolIndex> ofType(const std::string& type) const {
    if (type.empty()) return {};
    std::vector<PoolIndex> pools = lookUp(byType_, type);
    if (pools.empty()) pools = named(defaultPoolName(type));
    return pools.empty() ? named(type) : pools;
  }

  std::vector<PoolIndex> ownPools(const PropertyReader& reader, const RoleText& role) {
    std::vector<PoolIndex> pools;
    const bool typed = !role.type.empty() && role.names.size() <= 1;
    for (const std::string& name : role.names) {
      std::vector<PoolIndex> found = named(name);
      if (found.empty() && !typed) found = ofType(name);
      if (found.empty() && !typed) found = missing(reader, name);
      for (const PoolIndex pool : found) appendOnce(pools, pool);
    }
    if (pools.empty() && typed) pools = ofType(role.type);
    if (pools.empty() && typed) pools = {imply(reader, defaultPoolName(role.type), role.type)};
    return pools;
  }

  std::vector<PoolIndex> missing(const PropertyReader& reader, const std::string& name) {
    if (reader.find(Key::Resources)->rank <= Rank::Bpmn || laneNames_.contains(name)) {
      return {imply(reader, name, defaultPoolType(name))};
    }
    NearMiss miss(name);
    offerKeys(miss, resolution_.vocabulary.pools);
    reader.report(
        Severity::Error, "unknown-pool", Key::Resources,
        fmt::format("needs '{}', which is no pool; {}", excerpt(name),
                    hint(miss, fmt::format("declare it, for example with --set '{}.size=1'", excerpt(name)))));
    return {};
  }

  PoolIndex imply(const PropertyReader& user, const std::string& name, const std::string& type) {
    static const Properties none;
    ResolvedPool pool;
    static_cast<ResolvedElement&>(pool) = {name, name, user.subject().where};
    pool.type = type;
    pool.size = pool.groups.emplace_back().size = unlimited;
    const auto describePool = [name] { return fmt::format("pool '{}'", oneLine(name)); };
    resolution_.pools.emplace_back(none, Subject{name, describePool, pool.where}, resolution_.vocabulary,
                                   resolution_.diagnostics);
    const PoolIndex added = model_.pools.add(std::move(pool));
    resolution_.vocabulary.pools.emplace(name, added);
    resolution_.vocabulary.usedPools.push_back(false);
    index(added);
    return added;
  }

  Resolution& resolution_;
  ResolvedModel& model_;
  PoolLists byName_;
  PoolLists byType_;
  std::unordered_set<std::string> laneNames_;
};

}  // namespace

void resolveRoles(Resolution& resolution) {
  Staffing staffing(resolution);
  for (const NodeIndex node : resolution.result.nodes.indices()) {
    if (auto& activity = resolution.result.nodes[node].activity) staffing.staff(node, *activity);
  }
  for (const Node& node : resolution.model.nodes) {
    if (!resolution.find(node.id)) staffing.excuse(node);
  }
}

}  // namespace dpmn
