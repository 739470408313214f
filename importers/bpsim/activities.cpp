
#include <algorithm>
#include <array>
#include <limits>

#include "importers/bpsim/translation.h"
#include "importers/dialect/value_text.h"

namespace dpmn::bpsim {
namespace {

constexpr std::array<std::string_view, 3> lagTimes = {"TransferTime", "QueueTime", "WaitTime"};
constexpr std::array<std::string_view, 4> workTimes = {"SetUpTime", "ProcessingTime", "ValidationTime", "ReworkTime"};

/// Sets the sum of those times that are given.
void setSum(Translation& translation, Node& activity, Key key, std::span<const std::string_view> names) {
  std::vector<std::string> terms;
  std::optional<Location> where;
  for (const std::string_view name : names) {
    const Parameter* time = translation.take(activity.id, name);
    if (time == nullptr) continue;
    if (!where) where = time->element.where();
    if (Values::constant(*time) != 0) terms.push_back(translation.values.time(*time));
  }
  if (!terms.empty()) translation.importer.set(activity, key, joined(terms, " + "), where.value_or(activity.where));
  if (terms.empty() && where && key == Key::Duration) translation.importer.set(activity, key, "0", *where);
}

void translateTimes(Translation& translation, Node& activity) {
  if (!translation.importer.hasContent(activity)) {
    setSum(translation, activity, Key::Delay, lagTimes);
    setSum(translation, activity, Key::Duration, workTimes);
    return;
  }
  for (const std::string_view name : lagTimes) translation.pass(activity, name);
  for (const std::string_view name : workTimes) translation.pass(activity, name);
}

void translateCosts(Translation& translation, Node& activity) {
  DataImport& importer = translation.importer;
  if (const Parameter* cost = translation.take(activity.id, "FixedCost");
      cost != nullptr && Values::constant(*cost) != 0) {
    importer.set(activity, Key::FixedCost, translation.values.plain(*cost), cost->element.where());
  }
  translation.setHourlyCost(activity, activity.id);
}

/// A process's fixed cost falls due once per case.
void translateProcessCost(Translation& translation, const Process& process) {
  const std::vector<Node*> starts = translation.importer.caseStarts(process.id);
  const Parameter* cost = starts.empty() ? nullptr : translation.take(process.id, "FixedCost");
  if (cost == nullptr) return;
  for (Node* start : starts) {
    translation.importer.set(*start, Key::FixedCost, translation.values.plain(*cost), cost->element.where());
  }
}

struct Urgency {
  Node* activity = nullptr;
  std::optional<double> priority = 0;  ///< None if it varies.
  bool interruptible = false;
};

Urgency translatePriority(Translation& translation, Node& activity) {
  Urgency urgency{&activity};
  if (const Parameter* priority = translation.take(activity.id, "Priority")) {
    urgency.priority = Values::constant(*priority);
    translation.importer.set(activity, Key::Priority, translation.values.plain(*priority), priority->element.where());
  }
  if (const Parameter* interruptible = translation.take(activity.id, "Interruptible")) {
    urgency.interruptible = translation.constantOf(*interruptible) != 0;
  }
  return urgency;
}

/// BPSim says which work may be interrupted; any work of a higher priority then interrupts it.
void translatePreemption(Translation& translation, const std::vector<Urgency>& urgencies) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  double lowest = infinity;
  for (const Urgency& urgency : urgencies) {
    if (urgency.interruptible) lowest = std::min(lowest, urgency.priority.value_or(-infinity));
  }
  const auto preempts = [&](const Urgency& urgency) {
    return urgency.priority.value_or(infinity) > lowest && urgency.activity->properties.has(Key::Resources);
  };
  if (std::ranges::none_of(urgencies, preempts)) return;
  for (const Urgency& urgency : urgencies) {
    const Location& where = translation.scenario.where;
    if (preempts(urgency)) translation.importer.set(*urgency.activity, Key::Preempt, "suspend", where);
    if (!urgency.interruptible) translation.importer.set(*urgency.activity, Key::Interruptible, "false", where);
  }
}

}  // namespace

void translateActivities(Translation& translation) {
  std::vector<Urgency> urgencies;
  for (Node& node : translation.importer.model().nodes) {
    if (!isActivity(node.kind)) continue;
    translation.importer.attempt(node.id, [&] {
      translateTimes(translation, node);
      translateCosts(translation, node);
      urgencies.push_back(translatePriority(translation, node));
    });
  }
  translatePreemption(translation, urgencies);
  for (const Process& process : translation.importer.model().processes) {
    translation.importer.attempt(process.id, [&] { translateProcessCost(translation, process); });
  }
}

}  // namespace dpmn::bpsim
