#include "importers/prosimos/resources.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "importers/prosimos/batching.h"
#include "importers/prosimos/calendars.h"
#include "importers/prosimos/distribution.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

bool hasFixedTime(const Json& value) {
  return (value.key == "distribution_name" && value.text == "fix") || std::ranges::any_of(value.items, hasFixedTime);
}

/// In Prosimos a period includes its end, so work can begin at that instant. Only fixed times ever hit it.
Calendar withLastInstants(Calendar hours) {
  constexpr double instant = 0.001;
  for (Interval& window : hours.weekly) {
    if (window.end == std::floor(window.end) && window.end < secondsPerWeek) window.end += instant;
  }
  return hours;
}

class ResourceReader {
 public:
  ResourceReader(const Json& root, DataImport& importer)
      : root_(root), hasFixedTimes_(hasFixedTime(root["task_resource_distribution"])), importer_(importer) {
    for (const Json& calendar : root["resource_calendars"].items) {
      calendars_[calendar.idIfAny("id")] = &calendar;
    }
  }

  void read() {
    for (const Json& profile : root_["resource_profiles"].items) {
      profile.expectOnly({"id", "name", "resource_list"}, importer_);
      for (const Json& resource : profile["resource_list"].items) {
        importer_.attempt(resource["name"].text, [&] { readResource(resource); });
      }
    }
    for (const Json& entry : root_["batch_processing"].items) {
      importer_.attempt(entry["task_id"].text, [&] {
        if (Node* task = importer_.node(entry.required("task_id").text, entry.where())) {
          batchFactors_[task->id] = readBatching(entry, *task, importer_);
        }
      });
    }
    for (const Json& entry : root_["task_resource_distribution"].items) {
      importer_.attempt(entry.idIfAny("task_id"), [&] { readTask(entry); });
    }
  }

 private:
  /// A resource may be listed in several profiles.
  void readResource(const Json& resource) {
    resource.expectOnly({"id", "name", "amount", "cost_per_hour", "calendar", "assigned_tasks", "assignedTasks"},
                        importer_);
    const Location where = resource.where();
    const std::string& id = resource.required("id").text;
    std::string& name = poolOfResource_[id];
    if (name.empty()) name = importer_.addPool(id, resource["name"].text, where);
    Pool& pool = importer_.pool(name);
    importer_.set(pool, Key::Size, std::to_string(resource.required("amount").count()), where);
    if (const Json& cost = resource["cost_per_hour"]; !cost.text.empty()) {
      importer_.set(pool, Key::CostPerHour, formatNumber(cost.number()), where);
    }
    // In the oldest files a calendar has the id of its resource.
    std::string calendar = hoursOf(resource["calendar"] ? resource["calendar"].text : id, where);
    importer_.set(pool, Key::BookOffDuty, calendar.empty() ? "" : "true", where);
    importer_.set(pool, Key::Calendar, std::move(calendar), where);
  }

  std::string hoursOf(const std::string& id, const Location& where) {
    if (const auto known = hours_.find(id); known != hours_.end()) return known->second;
    const auto found = calendars_.find(id);
    if (found == calendars_.end()) refuseData(where, fmt::format("the calendar '{}' is not defined", id));
    const Json& calendar = *found->second;
    const bool isFuzzy = equalsIgnoringCase(root_["model_type"].text, "FUZZY");
    const Calendar hours = isFuzzy ? readFuzzyCalendar(calendar, root_.required("granule_size"), importer_)
                                   : readCalendar(calendar, importer_);
    return hours_[id] = calendarText(hasFixedTimes_ ? withLastInstants(hours) : hours, calendar.where());
  }

  void readTask(const Json& entry) {
    const Location where = entry.where();
    if (entry.key.empty()) entry.expectOnly({"task_id", "resources"}, importer_);
    Node* task = importer_.node(entry.id("task_id"), where);
    if (task == nullptr) return;
    if (!isActivity(task->kind)) refuseData(where, "it is no task, so it cannot have resources");
    const std::string& factor = batchFactors_[task->id];
    std::vector<std::string> pools;
    std::unordered_set<std::string_view> seen;
    std::string firstTime;
    std::vector<std::string> otherTimes;
    for (const Json& performer : (entry.key.empty() ? entry.required("resources") : entry).list()) {
      performer.expectOnly({"resource_id", "distribution_name", "distribution_params", "histogram_data"}, importer_);
      const std::string& id = performer.id("resource_id");
      const auto pool = poolOfResource_.find(id);
      if (pool == poolOfResource_.end())
        refuseData(performer.where(), fmt::format("the resource '{}' is not defined", id));
      if (!seen.insert(id).second) {
        importer_.unsupported("a second duration for one resource", performer.where(), task->id);
        continue;
      }
      const std::string time = readTime(performer, importer_) + (factor.empty() ? "" : " * " + factor);
      if (pools.empty()) firstTime = time;
      if (time != firstTime) otherTimes.push_back(fmt::format("{} = {}", quoteName(pool->second), time));
      pools.push_back(pool->second);
    }
    if (pools.empty()) refuseData(where, "no resource may do the task; add one to its `resources`");
    importer_.set(*task, Key::Duration, firstTime, where);
    importer_.set(*task, Key::Durations, joined(otherTimes, "; "), where);
    importer_.set(*task, Key::Resources, roleText(std::move(pools)), where);
    if (importer_.hasContent(*task)) importer_.set(*task, Key::AsTask, "true", where);
  }

  const Json& root_;
  bool hasFixedTimes_;
  DataImport& importer_;
  std::unordered_map<std::string, const Json*> calendars_;
  std::unordered_map<std::string, std::string> hours_;
  std::unordered_map<std::string, std::string> poolOfResource_;
  std::unordered_map<std::string, std::string> batchFactors_;
};

}  // namespace

void readResources(const Json& root, DataImport& importer) {
  importer.setOnProcess(Key::Selection, "longestIdle", root.where());
  ResourceReader(root, importer).read();
}

}  // namespace dpmn::prosimos
