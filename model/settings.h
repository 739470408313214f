#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/model.h"

namespace dpmn {

/// Something that has properties. The pointer holds until an element is added to the model.
struct Target {
  Properties* properties = nullptr;
  Owner owner = Owner::Process;
  std::string id;           ///< A pool's name.
  std::string description;  ///< Such as `task 'Take order' (Task_1)`.
};

/// Finds a model's elements in constant time, and sets their properties. It stays valid while elements are only
/// appended, but knows only those that it has seen at its construction or added itself.
class Targets {
 public:
  explicit Targets(Model& model);

  /// By id; null if there is none.
  Node* node(std::string_view id) const;
  Flow* flow(std::string_view id) const;
  /// By name, or else by id; null if there is none.
  Pool* pool(std::string_view nameOrId) const;
  /// The pool of that name, which is added if it is new.
  Pool& ensurePool(std::string_view name, const Location& where = {});

  /// All that `name` may mean: `process`, an id, a pool name, or a label in any letter case and spacing. With a key,
  /// those that have such a property are preferred. More than one result means that the name is ambiguous.
  std::vector<Target> find(std::string_view name, std::optional<Key> key = std::nullopt) const;

  /// The one target of a setting, or else reports `unknown-target` or `ambiguous-target` with the likely mend.
  std::optional<Target> targetOf(const Setting& setting, Diagnostics& diagnostics, Severity severity) const;

  /// Sets the property, or else reports why not, as `targetOf` and `applyTo` do, and returns false.
  bool apply(const Setting& setting, Rank rank, Diagnostics& diagnostics, Severity severity = Severity::Error) const;

 private:
  enum class Kind : std::uint8_t { Process, Node, Flow, MessageFlow, Pool };
  struct Entry {
    Kind kind;
    std::size_t position;
    bool operator==(const Entry&) const = default;
  };
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  using Names = std::unordered_map<std::string, std::vector<Entry>, Hash, std::equal_to<>>;

  void add(const Element& element, Entry entry);
  const Entry* entryOf(std::string_view id, Kind kind) const;
  const Names& labels() const;
  Owner ownerOf(Entry entry) const;
  Target targetOf(Entry entry) const;
  std::string hintFor(std::string_view name) const;

  Model& model_;
  Names ids_;
  mutable int hints_ = 0;
  mutable std::optional<Names> labels_;  ///< Built when first needed; most files name their targets by id.
};

/// Which rows of the property table hold for a node. `parent` is its sub-process, if it is in one.
Owner ownerOf(const Node& node, const Node* parent);

/// Sets a property of a known target, or else reports `unknown-property` or `misplaced-property` and returns false.
/// The setting's own `target` is not read.
bool applyTo(const Target& target, const Setting& setting, Rank rank, Diagnostics& diagnostics,
             Severity severity = Severity::Error);

}  // namespace dpmn
