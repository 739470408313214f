#include "model/diagram/drawn_roles.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "model/diagram/links.h"
#include "model/expressions/expression.h"
#include "model/labels.h"
#include "model/settings.h"
#include "model/text.h"

namespace dpmn {
namespace {

struct DrawnRole {
  RoleText role;
  Location where;
};

class RoleDrawing {
 public:
  RoleDrawing(Model& model, Diagnostics& diagnostics)
      : model_(model), diagnostics_(diagnostics), targets_(model), links_(linksOf(model)) {
    for (const Pool& pool : model.pools) {
      poolNames_.emplace(folded(pool.name), pool.name);
      if (pool.properties.has(Key::Type))
        poolTypes_.emplace(folded(pool.properties.text(Key::Type)), pool.properties.text(Key::Type));
    }
    for (const Node& node : model.nodes) scopes_.insert(node.parent);
    for (const Artifact& artifact : model.artifacts) {
      if (const auto role = roleOf(artifact)) objectRoles_.emplace(artifact.id, DrawnRole{*role, artifact.where});
    }
    findLaneRoles();
  }

  void addTo(Node& activity) {
    const auto& all = activity.properties.all();
    const auto entry =
        std::find_if(all.begin(), all.end(), [](const Value& value) { return value.key == Key::Resources; });
    const Value own = entry != all.end() ? *entry : Value{Key::Resources, "", Rank::Assumed, {}};
    if (!takesDrawnRoles(activity)) {
      if (own.rank == Rank::Bpmn) activity.properties.erase(Key::Resources);
      return;
    }
    std::vector<RoleText> roles;
    try {
      if (!own.text.empty()) roles = parseRoles(own.text);
    } catch (const SyntaxError&) {
      return;  // `resolve` reports it.
    }
    if (own.rank == Rank::Imported || (own.rank > Rank::Bpmn && roles.empty())) return;

    // A sub-process holds no performer of its own, but it does hold what is drawn beside it.
    const bool hasContent = runsContent(activity);
    if (hasContent && own.rank == Rank::Bpmn) roles.clear();
    const Rank rank = std::max(own.rank, hasContent ? Rank::DiagramText : Rank::Bpmn);
    const std::size_t ownCount = roles.size();
    Location where = own.where;
    const auto add = [&](const DrawnRole& drawn) {
      if (std::any_of(roles.begin(), roles.end(), [&](const RoleText& role) { return overlap(role, drawn.role); }))
        return false;
      if (roles.empty()) where = drawn.where;
      if (drawn.role.type.empty()) {
        for (const std::string& pool : drawn.role.names) targets_.ensurePool(pool, drawn.where);
      }
      roles.push_back(drawn.role);
      return true;
    };
    const DrawnRole* lane = own.rank == Rank::Bpmn ? nullptr : laneRoleOf(activity);
    if (lane != nullptr && add(*lane) && ownCount > 0) noteBoth(activity, own, *lane);
    if (const auto linked = links_.find(activity.id); linked != links_.end()) {
      for (const std::string_view id : linked->second) {
        if (const auto object = objectRoles_.find(id); object != objectRoles_.end()) add(object->second);
      }
    }
    if (roles.size() > ownCount) activity.properties.set(Key::Resources, toString(roles), rank, where);
  }

  /// Whether any activity of the model can be given anything.
  static bool isNeeded(const Model& model) {
    const auto switches = [](const Node& node) { return node.properties.has(Key::DrawnRoles); };
    return !model.lanes.empty() || !model.associations.empty() || model.properties.has(Key::DrawnRoles) ||
           std::any_of(model.nodes.begin(), model.nodes.end(), switches);
  }

 private:
  /// The lane `Clerk` means the pool `Clerk`; or else `clerks`, or the pools of that type, if the model has those.
  RoleText withKnownPool(RoleText role) const {
    if (!role.type.empty() || role.names.size() != 1) return role;
    const std::string label = role.names.front();
    for (const std::string& spelling : {label, defaultPoolName(label)}) {
      if (const auto pool = poolNames_.find(folded(spelling)); pool != poolNames_.end()) {
        role.names = {pool->second};
        return role;
      }
    }
    if (const auto type = poolTypes_.find(folded(label)); type != poolTypes_.end()) {
      role.names.clear();
      role.type = type->second;
    }
    return role;
  }

  /// Lanes come after the lanes that they are in, so the innermost that has a name decides.
  void findLaneRoles() {
    for (const Lane& lane : model_.lanes) {
      const auto outer = laneRoles_.find(lane.parentLane);
      if (const std::optional<RoleText> role = laneRole(lane.name)) {
        laneRoles_.emplace(lane.id, DrawnRole{withKnownPool(*role), lane.where});
      } else if (outer != laneRoles_.end()) {
        laneRoles_.emplace(lane.id, DrawnRole(outer->second));
      } else {
        continue;
      }
      for (const std::string& node : lane.nodes) nodeLanes_[node] = lane.id;
    }
  }

  bool runsContent(const Node& activity) const {
    return parseBoolean(activity.properties.text(Key::AsTask)) != true &&
           (scopes_.contains(activity.id) ||
            (!activity.calledElement.empty() && scopes_.contains(activity.calledElement)));
  }

  /// The performer does the work inside a sub-process, and does not stand by while a message is awaited.
  const DrawnRole* laneRoleOf(const Node& activity) const {
    if (runsContent(activity)) return nullptr;
    if (activity.taskType == TaskType::Receive && !activity.properties.has(Key::Duration)) return nullptr;
    for (const Node* node = &activity; node != nullptr; node = targets_.node(node->parent)) {
      if (const auto lane = nodeLanes_.find(node->id); lane != nodeLanes_.end()) return &laneRoles_.at(lane->second);
    }
    return nullptr;
  }

  bool takesDrawnRoles(const Node& activity) {
    const Value* choice = activity.properties.find(Key::DrawnRoles);
    if (choice == nullptr) choice = model_.properties.find(Key::DrawnRoles);
    if (choice == nullptr) return true;
    if (const std::optional<bool> truth = parseBoolean(choice->text)) return *truth;
    if (reported_.insert(choice->text).second) {
      diagnostics_.error("bad-value", activity.id, choice->where,
                         fmt::format("drawnRoles is '{}'; write true or false", oneLine(choice->text)));
    }
    return false;
  }

  /// The pools and types by which a role may be known.
  std::vector<std::string> spellingsOf(const RoleText& role) const {
    std::vector<std::string> spellings;
    const auto add = [&](std::string_view word) { spellings.push_back(folded(word)); };
    if (!role.type.empty()) add(defaultPoolName(role.type));
    for (const std::string& name : role.names) {
      const Pool* pool = targets_.pool(name);
      if (pool == nullptr && !role.type.empty()) continue;
      add(name);
      add(defaultPoolName(pool != nullptr && pool->properties.has(Key::Type) ? pool->properties.text(Key::Type)
                                                                             : name));
    }
    return spellings;
  }

  /// Whether two roles say the same. `driver:Person` and `guard:Person` do not.
  bool overlap(const RoleText& a, const RoleText& b) const {
    const auto isNamedAndTyped = [](const RoleText& role) { return !role.names.empty() && !role.type.empty(); };
    if (isNamedAndTyped(a) && isNamedAndTyped(b)) return a.names == b.names;
    const std::vector<std::string> ofA = spellingsOf(a);
    const std::vector<std::string> ofB = spellingsOf(b);
    return std::find_first_of(ofA.begin(), ofA.end(), ofB.begin(), ofB.end()) != ofA.end();
  }

  void noteBoth(const Node& activity, const Value& own, const DrawnRole& lane) {
    diagnostics_.note(
        "lane-role", activity.id, own.where,
        fmt::format("{} needs its lane's '{}' as well as '{}'; set drawnRoles = false on it if it does not",
                    describe(activity), toString(lane.role), oneLine(own.text)));
  }

  Model& model_;
  Diagnostics& diagnostics_;
  Targets targets_;
  Links links_;
  std::unordered_map<std::string, std::string> poolNames_;
  std::unordered_map<std::string, std::string> poolTypes_;
  std::unordered_set<std::string_view> scopes_;
  std::unordered_map<std::string_view, DrawnRole> objectRoles_;
  std::unordered_map<std::string_view, DrawnRole> laneRoles_;
  std::unordered_map<std::string_view, std::string_view> nodeLanes_;
  std::unordered_set<std::string> reported_;
};

}  // namespace

std::string poolOf(const RoleText& role) {
  const bool byType = role.names.empty() || (!role.type.empty() && equalsIgnoringCase(role.names.front(), role.type));
  return byType ? defaultPoolName(role.type) : role.names.front();
}

std::optional<RoleText> roleOf(const Artifact& artifact) {
  const bool data = artifact.kind == ArtifactKind::DataObject || artifact.kind == ArtifactKind::DataStore;
  return data ? objectRole(trimmed(artifact.name)) : std::nullopt;
}

void addDrawnRoles(Model& model, Diagnostics& diagnostics) {
  if (!RoleDrawing::isNeeded(model)) return;
  RoleDrawing drawing(model, diagnostics);
  for (Node& node : model.nodes) {
    if (isActivity(node.kind)) drawing.addTo(node);
  }
}

}  // namespace dpmn
