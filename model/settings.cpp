#include "model/settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/labels.h"
#include "model/text.h"

namespace dpmn {
namespace {

constexpr std::string_view processTarget = "process";
constexpr std::ptrdiff_t mostListed = 6;

template <class Item, class Spell>
std::string firstFew(const std::vector<Item>& items, Spell spell) {
  const auto most = static_cast<std::size_t>(mostListed);
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i) text.append(i > 0 ? ", " : "").append(spell(items[i]));
  return items.size() > most ? text + ", ..." : text;
}

std::string ownersOf(Key key) {
  std::vector<Owner> owners;
  for (const PropertyInfo& row : propertyTable()) {
    if (row.key == key) owners.insert(owners.end(), row.owners.begin(), row.owners.end());
  }
  return firstFew(owners, [](Owner owner) { return name(owner); });
}

/// The key that a mistyped one most likely means for that owner; empty if none is close.
std::string_view likelyKey(std::string_view typed, Owner owner) {
  NearMiss miss(typed);
  for (const PropertyInfo& row : propertyTable()) {
    if (std::find(row.owners.begin(), row.owners.end(), owner) != row.owners.end()) miss.offer(row.name);
  }
  const std::optional<Key> key = findKey(miss.best());
  return key ? name(*key) : std::string_view();
}

}  // namespace

Targets::Targets(Model& model) : model_(model) {
  ids_.reserve(model.nodes.size() + model.flows.size() + model.pools.size());
  const auto addAll = [&](const auto& elements, Kind kind) {
    for (std::size_t i = 0; i < elements.size(); ++i) add(elements[i], {kind, i});
  };
  addAll(model.processes, Kind::Process);
  addAll(model.nodes, Kind::Node);
  addAll(model.flows, Kind::Flow);
  addAll(model.messageFlows, Kind::MessageFlow);
  addAll(model.pools, Kind::Pool);
}

void Targets::add(const Element& element, Entry entry) {
  if (entry.kind == Kind::Process) entry.position = 0;  // All processes share their properties.
  if (entry.kind != Kind::Pool || element.id != element.name) ids_[element.id].push_back(entry);
  if (entry.kind == Kind::Pool) {
    std::vector<Entry>& entries = ids_[element.name];
    entries.insert(entries.begin(), entry);
  }
}

const Targets::Entry* Targets::entryOf(std::string_view id, Kind kind) const {
  const auto found = ids_.find(id);
  if (found == ids_.end()) return nullptr;
  const auto entry = std::find_if(found->second.begin(), found->second.end(), [&](Entry e) { return e.kind == kind; });
  return entry == found->second.end() ? nullptr : &*entry;
}

Node* Targets::node(std::string_view id) const {
  const Entry* entry = entryOf(id, Kind::Node);
  return entry != nullptr ? &model_.nodes[entry->position] : nullptr;
}

Flow* Targets::flow(std::string_view id) const {
  if (const Entry* entry = entryOf(id, Kind::Flow)) return &model_.flows[entry->position];
  const Entry* entry = entryOf(id, Kind::MessageFlow);
  return entry != nullptr ? &model_.messageFlows[entry->position] : nullptr;
}

Pool* Targets::pool(std::string_view nameOrId) const {
  const Entry* entry = entryOf(nameOrId, Kind::Pool);
  return entry != nullptr ? &model_.pools[entry->position] : nullptr;
}

Pool& Targets::ensurePool(std::string_view name, const Location& where) {
  if (Pool* known = pool(name); known != nullptr && known->name == name) return *known;
  Pool added;
  added.id = added.name = name;
  added.where = where;
  added.implicit = true;
  const Entry entry{Kind::Pool, model_.pools.size()};
  add(added, entry);
  if (labels_) (*labels_)[folded(name)].push_back(entry);
  return model_.pools.emplace_back(std::move(added));
}

const Targets::Names& Targets::labels() const {
  if (labels_) return *labels_;
  Names& labels = labels_.emplace();
  const auto addLabel = [&](std::string_view label, Entry entry) {
    if (label.empty()) return;
    std::vector<Entry>& entries = labels[folded(label)];
    // A few namesakes of each kind show the ambiguity; thousands would make each look-up slow.
    const auto isAlike = [&](Entry other) { return ownerOf(other) == ownerOf(entry); };
    const bool enough = std::count_if(entries.begin(), entries.end(), isAlike) > mostListed;
    if (!enough && (entries.empty() || entries.back() != entry)) entries.push_back(entry);
  };
  const auto addAll = [&](const auto& elements, Kind kind) {
    for (std::size_t i = 0; i < elements.size(); ++i) {
      const Entry entry{kind, kind == Kind::Process ? 0 : i};
      addLabel(elements[i].name, entry);
      addLabel(elements[i].id, entry);
    }
  };
  addAll(model_.processes, Kind::Process);
  for (const Participant& participant : model_.participants) {
    if (!participant.process.empty()) addLabel(participant.name, {Kind::Process, 0});
  }
  addAll(model_.nodes, Kind::Node);
  addAll(model_.flows, Kind::Flow);
  addAll(model_.pools, Kind::Pool);
  return labels;
}

Owner Targets::ownerOf(Entry entry) const {
  if (entry.kind != Kind::Node)
    return entry.kind == Kind::Process ? Owner::Process : entry.kind == Kind::Pool ? Owner::Pool : Owner::Flow;
  const Node& found = model_.nodes[entry.position];
  return dpmn::ownerOf(found, node(found.parent));
}

Target Targets::targetOf(Entry entry) const {
  switch (entry.kind) {
    case Kind::Process: return {&model_.properties, Owner::Process, model_.name, "the process"};
    case Kind::Node: {
      Node& found = model_.nodes[entry.position];
      return {&found.properties, ownerOf(entry), found.id, describe(found)};
    }
    case Kind::Flow:
    case Kind::MessageFlow: {
      Flow& found = (entry.kind == Kind::Flow ? model_.flows : model_.messageFlows)[entry.position];
      return {&found.properties, Owner::Flow, found.id, "flow " + describe(found.id, found.name)};
    }
    case Kind::Pool: break;
  }
  Pool& found = model_.pools[entry.position];
  return {&found.properties, Owner::Pool, found.name, "pool " + describe(found.name, {})};
}

std::vector<Target> Targets::find(std::string_view name, std::optional<Key> key) const {
  name = trimmed(name);
  std::vector<Target> misfits;
  // Returns those that have the key, and remembers the first that were found without it.
  const auto fitting = [&](const Names& names, std::string_view spelling) {
    std::vector<Target> found;
    if (const auto entries = names.find(spelling); entries != names.end()) {
      for (const Entry entry : entries->second) found.push_back(targetOf(entry));
    }
    if (misfits.empty()) misfits = found;
    std::erase_if(found, [&](const Target& target) { return key && findProperty(*key, target.owner) == nullptr; });
    return found;
  };
  if (equalsIgnoringCase(name, processTarget)) {
    misfits = {targetOf({Kind::Process, 0})};
    if (!key || findProperty(*key, Owner::Process) != nullptr) return misfits;
  }
  if (std::vector<Target> byId = fitting(ids_, name); !byId.empty()) return {byId.front()};
  std::vector<Target> byLabel = fitting(labels(), folded(name));
  if (!byLabel.empty()) return byLabel;
  misfits.resize(std::min<std::size_t>(misfits.size(), 1));
  return misfits;
}

std::string Targets::hintFor(std::string_view name) const {
  // Each hint reads all names, so a file full of wrong targets gets only the first few.
  constexpr int mostHints = 20;
  NearMiss miss(name);
  if (hints_++ < mostHints) {
    miss.offer(processTarget);
    for (const Pool& each : model_.pools) miss.offer(each.name);
    for (const Node& each : model_.nodes) {
      miss.offer(each.id);
      miss.offer(each.name);
    }
    for (const Flow& each : model_.flows) miss.offer(each.id);
  }
  if (!miss.best().empty()) return fmt::format("did you mean '{}'?", oneLine(miss.best()));
  return "a target is an id, a unique label, 'process', or a pool that a lane, a role or a resource names";
}

bool Targets::apply(const Setting& setting, Rank rank, Diagnostics& diagnostics, Severity severity) const {
  const std::optional<Target> target = targetOf(setting, diagnostics, severity);
  return target && applyTo(*target, setting, rank, diagnostics, severity);
}

std::optional<Target> Targets::targetOf(const Setting& setting, Diagnostics& diagnostics, Severity severity) const {
  std::vector<Target> found = find(setting.target, findKey(trimmed(setting.key)));
  if (found.size() == 1) return std::move(found.front());
  if (found.empty()) {
    diagnostics.add({severity, "unknown-target", "", setting.where,
                     fmt::format("cannot set {}: nothing is called '{}'; {}", setting.key, oneLine(setting.target),
                                 hintFor(setting.target))});
  } else {
    diagnostics.add(
        {severity, "ambiguous-target", found.front().id, setting.where,
         fmt::format("cannot set {}: several elements are called '{}'; name one by its id: {}", setting.key,
                     oneLine(setting.target), firstFew(found, [](const Target& target) { return target.id; }))});
  }
  return std::nullopt;
}

Owner ownerOf(const Node& node, const Node* parent) {
  if (isActivity(node.kind)) return Owner::Activity;
  if (isGateway(node.kind)) return Owner::Gateway;
  switch (node.kind) {
    case NodeKind::StartEvent:
      return parent != nullptr && parent->subProcessType == SubProcessType::Event ? Owner::BoundaryEvent
                                                                                  : Owner::StartEvent;
    case NodeKind::CatchEvent: return Owner::CatchEvent;
    case NodeKind::BoundaryEvent: return Owner::BoundaryEvent;
    default: return Owner::OtherEvent;
  }
}

bool applyTo(const Target& target, const Setting& setting, Rank rank, Diagnostics& diagnostics, Severity severity) {
  const std::optional<Key> key = findKey(trimmed(setting.key));
  if (key && findProperty(*key, target.owner) != nullptr) {
    target.properties->set(*key, std::string(trimmed(withPlainSpaces(setting.value))), rank, setting.where);
    return true;
  }
  if (key) {
    diagnostics.add({severity, "misplaced-property", target.id, setting.where,
                     fmt::format("{} has no property '{}'; set it on one of these: {}", target.description, name(*key),
                                 ownersOf(*key))});
  } else {
    const std::string_view likely = likelyKey(setting.key, target.owner);
    diagnostics.add({severity, "unknown-property", target.id, setting.where,
                     fmt::format("{} has no property '{}'; {}", target.description, oneLine(setting.key),
                                 likely.empty() ? "the manual's property reference lists them all"
                                                : fmt::format("did you mean '{}'?", likely))});
  }
  return false;
}

}  // namespace dpmn
