#include "importers/scylla/global.h"

#include <fmt/core.h>

#include <unordered_map>

#include "importers/dialect/weekly_hours.h"
#include "importers/scylla/distribution.h"
#include "model/roles.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

class ResourceReader {
 public:
  ResourceReader(const DataElement& configuration, DataImport& importer) : importer_(importer) {
    for (const DataElement& timetable : configuration.child("timetables").children("timetable")) {
      timetables_.insert_or_assign(timetable["id"], timetable);
    }
  }

  void read(const DataElement& resource) {
    resource.expectOnly({"defaultQuantity", "defaultCost", "defaultTimeUnit", "defaultTimetableId", "instance"},
                        importer_);
    const Location where = resource.where();
    const std::string id(resource.required("id"));
    const std::uint64_t quantity = readCount(resource.required("defaultQuantity"), "defaultQuantity", where);
    setTerms(importer_.pool(id, where), resource, resource);

    const std::vector<DataElement> instances = resource.children("instance");
    if (instances.size() > quantity) refuseData(where, "it has more instances than its `defaultQuantity`");
    if (instances.empty() || quantity > importer_.options().limits.poolSize) {
      importer_.set(importer_.pool(id), Key::Size, std::to_string(quantity), where);
      return;
    }
    std::vector<std::string> members;
    for (const DataElement& instance : instances) {
      instance.expectOnly({"cost", "timeUnit", "timetableId"}, importer_);
      members.push_back(memberName(id, instance.required("name")));
      setTerms(importer_.pool(members.back(), instance.where()), resource, instance);
    }
    while (members.size() < quantity) members.push_back(fmt::format("{} #{}", id, members.size() - instances.size()));
    importer_.set(importer_.pool(id), Key::Members, joinNames(members), where);
  }

 private:
  /// A member's name has to be unique in the whole model.
  std::string memberName(std::string_view resource, std::string_view instance) {
    const bool isFree = importer_.targets().pool(instance) == nullptr && importer_.targets().node(instance) == nullptr;
    return isFree ? std::string(instance) : fmt::format("{} {}", resource, instance);
  }

  /// Sets the cost and hours of a resource, or of one instance, which has the resource's where it gives none.
  void setTerms(Pool& pool, const DataElement& resource, const DataElement& own) {
    const Location where = own.where();
    const auto either = [&](std::string_view name, std::string_view fallback) {
      return own[name].empty() ? resource[fallback] : own[name];
    };
    if (const std::string_view cost = either("cost", "defaultCost"); !cost.empty()) {
      const double unit = secondsOfUnit(either("timeUnit", "defaultTimeUnit"), where);
      importer_.set(pool, Key::CostPerHour,
                    formatNumber(readNumber(cost, "cost", where) * secondsPer(TimeUnit::Hour) / unit), where);
    }
    if (const std::string_view id = either("timetableId", "defaultTimetableId"); !id.empty()) {
      // A member without a calendar would have its pool's.
      const std::string hours = calendarText(hoursOf(id, where), where);
      importer_.set(pool, Key::Calendar, hours.empty() && &own != &resource ? toString(alwaysOpen()) : hours, where);
    }
  }

  Calendar hoursOf(std::string_view id, const Location& where) const {
    const auto timetable = timetables_.find(id);
    if (timetable == timetables_.end()) refuseData(where, fmt::format("the timetable '{}' is not defined", id));
    Calendar hours;
    for (const DataElement& item : timetable->second.children("timetableItem")) {
      item.expectOnly({"from", "to", "beginTime", "endTime"}, importer_);
      const Location at = item.where();
      addUnbrokenSpan(
          hours, {readWeekday(item.required("from"), at), readWeekday(item.required("to"), at),
                  readTimeOfDay(item.required("beginTime"), 0, at), readTimeOfDay(item.required("endTime"), 0, at)});
    }
    return hours;
  }

  DataImport& importer_;
  std::unordered_map<std::string_view, DataElement> timetables_;
};

void readSettings(const DataElement& configuration, Global& global, DataImport& importer) {
  if (const DataElement seed = configuration.child("randomSeed")) {
    importer.setOnProcess(Key::Seed, readSeed(seed.text(), seed.where()), seed.where());
  }
  if (const DataElement zone = configuration.child("zoneOffset")) {
    const auto moment = parseDateTime("2000-01-01T00:00:00" + zone.text());
    if (!moment) refuseData(zone.where(), fmt::format("'{}' is no offset; write it as +01:00", zone.text()));
    global.offsetSeconds = moment->offsetSeconds;
  }
  const std::string order = configuration.child("resourceAssignmentOrder").text();
  const std::vector<std::string_view> criteria = split(order, ',');
  global.ordersByPriority = !criteria.empty() && criteria.front() == "priority";
  for (const std::string_view criterion : criteria) {
    if (criterion == "simulationTime" || (criterion == "priority" && global.ordersByPriority)) continue;
    importer.unsupported(fmt::format("`{}` at this place of <resourceAssignmentOrder>", criterion),
                         configuration.child("resourceAssignmentOrder").where());
  }
}

}  // namespace

Global readGlobal(const DataElement& configuration, DataImport& importer) {
  configuration.expectOnly(
      {"targetNamespace", "randomSeed", "zoneOffset", "resourceAssignmentOrder", "resourceData", "timetables"},
      importer);
  Global global;
  importer.attempt("", [&] { readSettings(configuration, global, importer); });
  const DataElement resources = configuration.child("resourceData");
  resources.expectOnly({"dynamicResource"}, importer);
  for (const DataElement& resource : resources.children("dynamicResource")) {
    global.resources.emplace(resource["id"]);
    if (!resource["id"].empty()) importer.pool(resource["id"], resource.where());
  }
  ResourceReader reader(configuration, importer);
  for (const DataElement& resource : resources.children("dynamicResource")) {
    importer.attempt(resource["id"], [&] { reader.read(resource); });
  }
  return global;
}

}  // namespace dpmn::scylla
