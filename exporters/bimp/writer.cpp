#include "exporters/bimp/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "exporters/bimp/distribution.h"
#include "exporters/bimp/teams.h"
#include "exporters/dialect/branch_shares.h"
#include "exporters/dialect/case_stream.h"
#include "exporters/dialect/daily_periods.h"
#include "exporters/dialect/plain_draw.h"

namespace dpmn::bimp {
namespace {

constexpr std::string_view prefix = "qbp";

void reportUnwritten(Losses& losses) {
  losses.omitAllBut({
      {Owner::Process, {Key::TrimStart, Key::TrimEnd}},
      {Owner::BoundaryEvent, {Key::Duration}},
      {Owner::Activity, {Key::FixedCost, Key::AsTask}},
  });
}

class Writer {
 public:
  Writer(const ExportRequest& request, Losses& losses)
      : request_(request),
        model_(request.resolved),
        losses_(losses),
        document_(request.model),
        ids_(document_),
        info_(document_.definitions(), prefix, "processSimulationInfo") {}

  std::string write() {
    document_.declare(prefix, "http://www.qbp-simulator.com/Schema201212");
    const NodeIndex start = soleSource(losses_);
    if (start) writeArrivals(model_.nodes[start]);
    const Teams teams = teamsOf(losses_);
    const std::vector<std::string> teamIds = writeResources(teams);

    const DataWriter elements = info_.add("elements");
    for (const NodeIndex index : model_.nodes.indices()) {
      const std::optional<std::size_t> team = teams.ofTask[index];
      if (team) writeTask(elements, model_.nodes[index], teamIds[*team]);
      if (!team) writeDelay(elements, model_.nodes[index]);
    }
    elements.dropIfEmpty();
    const DataWriter flows = info_.add("sequenceFlows");
    for (const ResolvedNode& node : model_.nodes) writeSplit(flows, node);
    flows.dropIfEmpty();
    writeTrimming();
    return document_.text();
  }

 private:
  void writeArrivals(const ResolvedNode& start) {
    const CaseStream stream = caseStreamOf(start, CalendarRule::Pause, losses_);
    constexpr std::uint64_t fewestCases = 2;
    cases_ = caseCountOf(stream, start, losses_);
    if (cases_ < fewestCases) losses_.approximated(start, "the schema asks for at least 2 cases");
    cases_ = std::max(cases_, fewestCases);
    // The rules are in UTC, so the clock is too: it shows what the model's shows in its own offset.
    const DateTime local = {model_.start.localSeconds(), 0};
    info_.set("id", ids_.next(prefix))
        .set("processInstances", std::to_string(cases_))
        .set("startDateTime", toString(local));
    if (!model_.currency.empty()) info_.set("currency", model_.currency);
    writeTime(info_.add("arrivalRateDistribution"), stream.gap, start, "gap between cases", losses_);
    writeTimetable(stream.calendar, start, true);
  }

  std::string writeTimetable(const Calendar* calendar, const ResolvedElement& owner, bool isDefault) {
    if (!timetables_) timetables_ = info_.add("timetables");
    std::string id = isDefault ? "QBP_DEFAULT_TIMETABLE" : ids_.next("timetable");
    const DataWriter timetable = timetables_->add("timetable");
    timetable.set("id", id).set("default", isDefault ? "true" : "false");
    timetable.set("name", isDefault ? "Arrivals" : calendar == nullptr ? "Always" : "Hours of " + owner.name);
    const DataWriter rules = timetable.add("rules");
    for (const DailyPeriod& period : dailyPeriods(calendar, owner, losses_)) {
      const DataWriter rule = rules.add("rule");
      rule.set("fromTime", period.begin + "+00:00").set("toTime", period.end + "+00:00");
      rule.set("fromWeekDay", period.firstDay).set("toWeekDay", period.lastDay);
    }
    return id;
  }

  std::vector<std::string> writeResources(const Teams& teams) {
    std::map<CalendarIndex, std::string> timetableIds;
    for (const Team& team : teams.all) {
      if (timetableIds.contains(team.calendar)) continue;
      timetableIds[team.calendar] =
          writeTimetable(team.calendar ? &model_.calendars[team.calendar] : nullptr, team.element, false);
    }
    const DataWriter resources = info_.add("resources");
    std::vector<std::string> ids;
    for (const Team& team : teams.all) {
      const DataWriter resource = resources.add("resource");
      resource.set("id", ids.emplace_back(ids_.next("resource"))).set("name", team.element.name);
      resource.set("totalAmount", std::to_string(team.size)).set("costPerHour", team.costPerHour);
      resource.set("timetableId", timetableIds[team.calendar]);
    }
    resources.dropIfEmpty();
    return ids;
  }

  DataWriter addElement(const DataWriter& elements, const ResolvedNode& node) {
    DataWriter element = elements.add("element");
    element.set("id", ids_.next(prefix)).set("elementId", document_.writtenId(node.id));
    return element;
  }

  void writeTask(const DataWriter& elements, const ResolvedNode& task, const std::string& teamId) {
    if (!task.activity) return;
    const DataWriter element = addElement(elements, task);
    if (task.fixedCost) element.set("fixedCost", meanStandIn(*task.fixedCost, task, "`fixedCost`", losses_));
    if (request_.model.nodes[task.original].kind != NodeKind::Task) element.set("simulateAsTask", "true");
    writeTime(element.add("durationDistribution"), task.activity->duration, task, "duration", losses_);
    element.add("resourceIds").add("resourceId").setText(teamId);
  }

  void writeDelay(const DataWriter& elements, const ResolvedNode& node) {
    if (node.activity && node.fixedCost) losses_.omitted(node, "its `fixedCost`");
    const OptionalExpression delay = delayOf(node, model_);
    if (!delay) return;
    const DataWriter element = addElement(elements, node);
    writeTime(element.add("durationDistribution"), *delay, node, "delay", losses_);
    // The schema asks for a resource even here.
    element.add("resourceIds").add("resourceId");
  }

  void writeSplit(const DataWriter& flows, const ResolvedNode& node) {
    const bool isChoice = node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::InclusiveGateway;
    if (!isChoice) {
      if (choosesFlows(model_, node)) losses_.omitted(node, "what decides its flows: only a gateway has probabilities");
      return;
    }
    const std::vector<double> shares = node.outgoing.size() > 1 ? branchShares(node, losses_) : std::vector<double>();
    for (std::size_t i = 0; i < shares.size(); ++i) {
      const std::string_view id = document_.writtenId(model_.flows[node.outgoing[i]].id);
      flows.add("sequenceFlow").set("elementId", id).set("executionProbability", shares[i]);
    }
  }

  void writeTrimming() const {
    const DataWriter options = info_.add("statsOptions");
    if (model_.firstCountedCase > 1)
      options.set("trimStartProcessInstances", std::to_string(model_.firstCountedCase - 1));
    if (model_.lastCountedCase < cases_)
      options.set("trimEndProcessInstances", std::to_string(cases_ - model_.lastCountedCase));
  }

  const ExportRequest& request_;
  const ResolvedModel& model_;
  Losses& losses_;
  BpmnDocument document_;
  FreshIds ids_;
  DataWriter info_;
  std::optional<DataWriter> timetables_;
  std::uint64_t cases_ = 0;
};

}  // namespace
}  // namespace dpmn::bimp

namespace dpmn {

std::vector<OutputFile> writeBimp(const ExportRequest& request, Diagnostics& diagnostics) {
  Losses losses(request, "BIMP", diagnostics);
  bimp::reportUnwritten(losses);
  return {{request.stem + ".bimp.bpmn", bimp::Writer(request, losses).write()}};
}

}  // namespace dpmn
