#include "importers/bimp/bimp.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/bimp/distribution.h"
#include "importers/bimp/timetables.h"
#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::bimp {
namespace {

constexpr std::string_view noTime = "0 s";

class Reader {
 public:
  Reader(const DataElement& info, DataImport& importer)
      : info_(info), importer_(importer), timetables_(info, importer) {}

  void read() {
    info_.expectOnly({"processId", "processInstances", "startDateTime", "currency", "version",
                      "arrivalRateDistribution", "timetables", "holidays", "resources", "elements", "sequenceFlows",
                      "statsOptions", "variables", "errors", "uiTimeZone"},
                     importer_);
    importer_.attempt("", [&] { readRun(); });
    importer_.attempt("", [&] { readArrivals(); });
    for (const DataElement& resource : info_.child("resources").children("resource")) {
      importer_.attempt(resource["name"], [&] { readResource(resource); });
    }
    for (const DataElement& entry : info_.child("elements").children("element")) {
      importer_.attempt(entry["elementId"], [&] { readElement(entry); });
    }
    for (const DataElement& entry : info_.child("sequenceFlows").children("sequenceFlow")) {
      importer_.attempt(entry["elementId"], [&] { readFlow(entry); });
    }
    importer_.runBareLoopsOnce(info_.where());
  }

 private:
  /// Apromore saves the form even if nobody has opened it.
  bool isFilledIn() const { return !info_["processInstances"].empty(); }

  void readRun() {
    const Location where = info_.where();
    if (const std::string_view start = info_["startDateTime"]; !start.empty()) {
      importer_.setOnProcess(Key::Start, toString(readDateTime(start, "startDateTime", where)), where);
    }
    importer_.setOnProcess(Key::Currency, info_["currency"].empty() ? "EUR" : std::string(info_["currency"]), where);
    const DataElement options = info_.child("statsOptions");
    options.expectOnly({"trimStartProcessInstances", "trimEndProcessInstances"}, importer_);
    for (const auto& [key, name] :
         {std::pair{Key::TrimStart, "trimStartProcessInstances"}, {Key::TrimEnd, "trimEndProcessInstances"}}) {
      const double cases = options.optionalNumber(name).value_or(0);
      if (cases != 0) importer_.setOnProcess(key, formatNumber(cases), options.where());
    }
  }

  /// BIMP starts all cases at one event.
  Node* startEvent() {
    const std::vector<Node*> starts = importer_.caseStarts(info_["processId"]);
    if (starts.empty()) {
      if (isFilledIn()) importer_.unsupported("arrivals for a process without a start event", info_.where());
      return nullptr;
    }
    const auto inMain = std::ranges::find(starts, importer_.model().name, &Node::parent);
    Node* chosen = inMain == starts.end() ? starts.front() : *inMain;
    if (starts.size() > 1) {
      importer_.report(
          {Severity::Warning, "ambiguous-data", chosen->id, chosen->where,
           fmt::format("BIMP's one stream of cases is taken to begin here, of {} start events; to move it, "
                       "unset `recurrence` here and set it on another",
                       starts.size())});
    }
    return chosen;
  }

  void readArrivals() {
    Node* start = startEvent();
    if (start == nullptr) return;
    const Location where = info_.where();
    if (isFilledIn()) {
      const auto cases = readCount(info_["processInstances"], "processInstances", where);
      importer_.set(*start, Key::MaxCount, std::to_string(cases), where);
    }
    readVariables(*start);

    const DataElement gaps = info_.child("arrivalRateDistribution");
    const std::vector<DataElement> byTimetable = gaps.child("byTimetable").children("distribution");
    std::vector<Calendar> hours;
    std::string recurrence;
    for (const DataElement& gap : byTimetable.empty() ? std::vector{gaps} : byTimetable) {
      const auto time = readTime(gap, importer_);
      if (!time) continue;
      const std::string_view id = gap["timetableId"].empty() ? timetables_.defaultId() : gap["timetableId"];
      hours.push_back(id.empty() ? alwaysOpen() : timetables_.hours(id, gap.where()));
      recurrence =
          recurrence.empty() ? *time : fmt::format("{} ? {} : {}", duringText(hours.back()), *time, recurrence);
    }
    if (recurrence.empty()) return;
    importer_.set(*start, Key::Recurrence, recurrence, gaps.where());
    importer_.set(*start, Key::First, "0", gaps.where());
    if (std::string calendar = calendarText(anyOpen(hours), gaps.where()); !calendar.empty()) {
      importer_.set(*start, Key::Calendar, std::move(calendar), gaps.where());
      importer_.set(*start, Key::CalendarRule, "pause", gaps.where());
    }
  }

  /// Apromore's case attributes.
  void readVariables(Node& start) {
    std::vector<std::string> declarations;
    for (const DataElement& variable : info_.child("variables").children("variable")) {
      std::vector<WeightedText> choices;
      for (const DataElement& choice : variable.children("enum")) {
        choices.push_back({quoteString(choice["name"]), choice.optionalNumber("assignmentProbability").value_or(0)});
      }
      if (const std::string value = mixtureText(choices); !value.empty()) {
        declarations.push_back(fmt::format("{} = {}", quoteName(variable.required("name")), value));
      } else {
        importer_.unsupported(fmt::format("the variable '{}' of type {}", variable["name"], variable["type"]),
                              variable.where());
      }
    }
    if (!declarations.empty()) importer_.set(start, Key::Attributes, joined(declarations, "; "), info_.where());
  }

  void readResource(const DataElement& resource) {
    resource.expectOnly({"totalAmount", "costPerHour", "timetableId"}, importer_);
    const Location where = resource.where();
    const std::string name = importer_.addPool(resource.required("id"), resource["name"], where);
    poolOfResource_[resource["id"]] = name;
    Pool& pool = importer_.pool(name);
    if (resource.optionalNumber("totalAmount")) {
      importer_.set(pool, Key::Size, std::to_string(readCount(resource["totalAmount"], "totalAmount", where)), where);
    }
    if (const auto cost = resource.optionalNumber("costPerHour")) {
      importer_.set(pool, Key::CostPerHour, formatNumber(*cost), where);
    }
    if (const std::string_view id = resource["timetableId"]; !id.empty()) {
      importer_.set(pool, Key::Calendar, calendarText(timetables_.hours(id, where), where), where);
    }
  }

  void readElement(const DataElement& entry) {
    entry.expectOnly({"elementId", "durationDistribution", "resourceIds", "fixedCost", "simulateAsTask",
                      "costThreshold", "durationThreshold", "durationThresholdTimeUnit"},
                     importer_);
    const Location where = entry.where();
    if (!entry.node().first_attribute() && !entry.node().first_child()) return;
    Node* node = importer_.node(entry.required("elementId"), where);
    if (node == nullptr) return;
    for (const std::string_view threshold : {"costThreshold", "durationThreshold"}) {
      if (entry.optionalNumber(threshold).value_or(0) == 0) continue;
      importer_.ignored(fmt::format("a `{}` for its own report", threshold), where, node->id);
    }
    if (const double cost = entry.optionalNumber("fixedCost").value_or(0); cost != 0) {
      importer_.set(*node, Key::FixedCost, formatNumber(cost), where);
    }
    const auto time = readTime(entry.child("durationDistribution"), importer_);
    if (isActivity(node->kind)) {
      readActivity(*node, entry, time);
    } else if (node->kind == NodeKind::CatchEvent) {
      readCatchEvent(*node, time, where);
    } else if (time.value_or(std::string(noTime)) != noTime) {
      if (ownerOf(*node, importer_.targets().node(node->parent)) == Owner::BoundaryEvent) {
        importer_.set(*node, Key::Duration, time.value_or(""), where);
      } else {
        importer_.unsupported(fmt::format("a duration on a {}", name(node->kind)), where, node->id);
      }
    }
  }

  void readCatchEvent(Node& event, const std::optional<std::string>& time, const Location& where) {
    const bool hasOwnTrigger = importer_.getsMessages(event) || event.properties.has(Key::Duration);
    // The form gives every event a delay, 0 at first; a message that another pool sends is still awaited.
    if (importer_.getsMessages(event) && time == noTime) return;
    if (time || !hasOwnTrigger) setDuration(event, time, where);
  }

  void readActivity(Node& activity, const DataElement& entry, const std::optional<std::string>& time) {
    const Location where = entry.where();
    if (importer_.hasContent(activity)) {
      if (!entry.isTrue("simulateAsTask")) {
        if (time && *time != noTime)
          importer_.ignored("a duration beside the content of a sub-process", where, activity.id);
        return;
      }
      importer_.set(activity, Key::AsTask, "true", where);
    }
    setDuration(activity, time, where);

    std::vector<std::string> pools;
    for (const DataElement& resource : entry.child("resourceIds").children("resourceId")) {
      const std::string id = resource.text();
      if (id.empty()) continue;
      const auto pool = poolOfResource_.find(id);
      if (pool == poolOfResource_.end())
        refuseData(resource.where(), fmt::format("the resource '{}' is not defined", id));
      if (std::ranges::find(pools, pool->second) == pools.end()) pools.push_back(pool->second);
    }
    if (pools.size() > 1) {
      importer_.report(
          {Severity::Warning, "ambiguous-data", activity.id, where,
           "BIMP defines one resource per task; of several, any one is taken to be enough. Set `resources` "
           "if all are needed"});
    }
    importer_.set(activity, Key::Resources, pools.empty() ? "" : roleText(pools), where);
  }

  void setDuration(Node& node, const std::optional<std::string>& time, const Location& where) {
    if (!time && !isFilledIn()) return;
    if (!time) {
      importer_.report({Severity::Warning, "format-default", node.id, where,
                        "a duration that is blank in the BIMP data is taken as 0; fill it in or set `duration`"});
    }
    importer_.set(node, Key::Duration, time.value_or(std::string(noTime)), where);
  }

  void readFlow(const DataElement& entry) {
    entry.expectOnly({"elementId", "executionProbability", "rawExecutionProbability", "durationDistribution"},
                     importer_);
    const Location where = entry.where();
    const auto probability = entry.optionalNumber("executionProbability");
    const std::string delay = readTime(entry.child("durationDistribution"), importer_).value_or(std::string(noTime));
    if (!probability && delay == noTime) return;
    Flow* flow = importer_.flow(entry.required("elementId"), where);
    if (flow == nullptr) return;
    if (delay != noTime) importer_.set(*flow, Key::Delay, delay, where);

    const Node* source = importer_.targets().node(flow->source);
    if (!probability || source == nullptr || importer_.outgoing(*source).size() < 2) return;
    if (source->kind == NodeKind::ExclusiveGateway || source->kind == NodeKind::InclusiveGateway) {
      importer_.setProbability(*flow, formatNumber(*probability), where);
    } else if (*probability != 1) {
      importer_.ignored(fmt::format("a probability on a flow out of a {}", name(source->kind)), where, source->id);
    }
  }

  DataElement info_;
  DataImport& importer_;
  Timetables timetables_;
  std::unordered_map<std::string_view, std::string> poolOfResource_;
};

}  // namespace
}  // namespace dpmn::bimp

namespace dpmn {

void readBimp(const ImportContext& context) {
  const std::vector<pugi::xml_node> blocks = descendants(context.document.root(), "processSimulationInfo");
  if (blocks.empty()) return;
  DataImport importer(context, "BIMP");
  // Apromore and BIMP keep their blocks in different places, and neither removes the other's.
  const auto filledIn =
      std::ranges::find_if(blocks, [](pugi::xml_node block) { return !attribute(block, "processInstances").empty(); });
  const pugi::xml_node chosen = filledIn == blocks.end() ? blocks.front() : *filledIn;
  for (const pugi::xml_node block : blocks) {
    if (block != chosen) importer.unsupported("a second <processSimulationInfo>", context.document.locate(block));
  }
  bimp::Reader({context.document, chosen}, importer).read();
  importer.finish();
}

}  // namespace dpmn
