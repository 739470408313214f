#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "model/resolved.h"

namespace dpmn {

/// A numbered place that holds values of one type: a `let` name, or an attribute of objects.
struct Slot {
  std::uint32_t index = 0;
  Type type = Type::Unknown;
};

using Slots = std::unordered_map<std::string, Slot>;

/// The names that a model's expressions can use. It adds the symbols, locals and calendars that they bring to the
/// model.
class Vocabulary {
 public:
  explicit Vocabulary(ResolvedModel& model);

  const ResolvedModel& model() const { return model_; }
  std::uint32_t symbol(const std::string& text);
  std::uint32_t local(const std::string& name);
  /// Equal calendars share one index.
  CalendarIndex calendar(Calendar calendar);

  std::unordered_map<std::string, Expression> values;  ///< Variables, lists, attributes and objects, bound.
  std::unordered_set<std::string> unreadable;          ///< Declared with a fault that has been reported.
  Slots fields;
  std::unordered_map<std::string, NodeIndex> activities;  ///< By id and by label; none where a label is not unique.
  std::unordered_map<std::string, PoolIndex> pools;
  Table<PoolIndex, bool> usedPools;
  /// By their text, the times that mean the same wherever they stand. Many elements share one, so it is bound once.
  std::map<std::string, Expression, std::less<>> plainTimes;

 private:
  ResolvedModel& model_;
  std::unordered_map<std::string, std::uint32_t> symbols_;
  std::unordered_map<std::string, std::uint32_t> locals_;
  std::unordered_map<std::string, CalendarIndex> calendars_;
};

}  // namespace dpmn
