#include "exporters/bpsim/writer.h"

#include <fmt/core.h>

#include <algorithm>

#include "exporters/bpsim/scenario.h"
#include "exporters/dialect/branch_shares.h"
#include "exporters/dialect/plain_draw.h"
#include "model/expressions/analysis.h"

namespace dpmn::bpsim {
namespace {

constexpr std::string_view prefix = "bpsim";

void reportUnwritten(const ExportRequest& request, Losses& losses) {
  losses.omitAllBut({
      {Owner::Process, {Key::WarmUp, Key::Replications, Key::Seed, Key::Variables}},
      {Owner::StartEvent, {Key::Attributes, Key::Do, Key::OnEnter}},
      {Owner::CatchEvent, {Key::Condition, Key::Do, Key::OnEnter}},
      {Owner::BoundaryEvent, {Key::Duration, Key::Probability, Key::Condition, Key::MaxCount, Key::Do, Key::OnEnter}},
      {Owner::OtherEvent, {Key::Do, Key::OnEnter}},
      {Owner::Activity,
       {Key::Delay, Key::FixedCost, Key::CostPerHour, Key::Priority, Key::Preempt, Key::Interruptible, Key::Do,
        Key::OnEnter}},
      {Owner::Pool, {Key::ShiftEnd, Key::CostPerUse}},
  });
  if (request.model.source && request.model.source->find("VendorExtension") != std::string::npos) {
    losses.omitted(losses.process(), "the vendor extensions of the BPSim data that it came from");
  }
}

std::string_view unitName(TimeUnit unit) {
  return unit == TimeUnit::Hour ? "hour" : unit == TimeUnit::Day ? "day" : name(unit);
}

void writeRun(ScenarioDraft& draft) {
  const ResolvedModel& model = draft.model;
  const DataWriter run = draft.scenario.add("ScenarioParameters");
  if (model.replications) run.set("replication", std::to_string(*model.replications));
  if (model.seed) run.set("seed", std::to_string(*model.seed));
  run.set("baseTimeUnit", unitName(model.timeUnit));
  if (!model.currency.empty()) run.set("baseCurrencyUnit", model.currency);
  // The standard has all times in UTC, so the clock shows what the model's shows in its own offset.
  run.add("Start").add("DateTimeParameter").set("value", toString(DateTime{model.start.localSeconds(), 0}));
  const auto writeSpan = [&](std::string_view name, double time) {
    run.add(name).add("DurationParameter").set("value", fmt::format("PT{:.3f}S", time * secondsPer(model.timeUnit)));
  };
  if (model.runLength) writeSpan("Duration", *model.runLength);
  if (model.warmUp > 0) writeSpan("Warmup", model.warmUp);
  writeVariables(draft, run);
}

void writeActivity(ScenarioDraft& draft, NodeIndex index, bool anyPreempts, ElementWriter& parameters) {
  const ResolvedNode& node = draft.model.nodes[index];
  if (!node.activity) return;
  const Activity& activity = *node.activity;
  const auto write = [&](std::string_view group, std::string_view name, const Expression& value,
                         std::string_view what) { draft.values.write(parameters.add(group, name), value, node, what); };
  if (activity.delay && activity.content) draft.losses.omitted(node, "its `delay`");
  if (activity.delay && !activity.content) write("Time", "WaitTime", *activity.delay, "`delay`");
  if (!activity.content) write("Time", "ProcessingTime", activity.duration, "duration");
  writeSelection(draft, index, parameters);
  if (anyPreempts && activity.interruptible)
    write("Priority", "Interruptible", constantExpression(1, Type::Boolean), "");
  if (activity.priority) write("Priority", "Priority", *activity.priority, "`priority`");
  if (anyPreempts && activity.priority && activity.preempt != Preemption::Suspend) {
    draft.losses.approximated(node, "it suspends all interruptible work of lower priority");
  }
  if (node.fixedCost) write("Cost", "FixedCost", *node.fixedCost, "`fixedCost`");
  const double perUnit = activity.costPerHour * secondsPer(draft.model.timeUnit) / secondsPer(TimeUnit::Hour);
  if (perUnit != 0) write("Cost", "UnitCost", constantExpression(perUnit), "");
}

void writeWait(ScenarioDraft& draft, const ResolvedNode& event, ElementWriter& parameters) {
  const Wait& wait = event.wait;
  if (wait.probability)
    draft.values.write(parameters.add("Control", "Probability"), *wait.probability, event, "`probability`");
  if (wait.condition && !wait.probability && ValueWriter::isExact(*wait.condition)) {
    draft.values.write(parameters.add("Control", "Condition"), *wait.condition, event, "`condition`");
  } else if (wait.condition) {
    draft.losses.omitted(event, "its `condition`");
  }
  const OptionalExpression delay = delayOf(event, draft.model);
  if (!delay) return;
  draft.values.write(parameters.add("Control", "InterTriggerTimer"), *delay, event, "delay");
  if (event.kind != NodeKind::CatchEvent && !event.interrupting && wait.maxCount != unlimited) {
    draft.values.writeCount(parameters.add("Control", "TriggerCount"), wait.maxCount);
  }
}

/// A flow has a condition or a probability, never both.
void writeSplit(ScenarioDraft& draft, const ResolvedNode& split) {
  const bool isInclusive = split.kind == NodeKind::InclusiveGateway && split.outgoing.size() > 1;
  if (!choosesFlows(draft.model, split) && !isInclusive) return;
  const auto all = [&](const auto& holds) {
    return std::ranges::all_of(split.outgoing, [&](FlowIndex flow) { return holds(draft.model.flows[flow]); });
  };
  const bool byConditions = all([](const ResolvedFlow& flow) {
    return !flow.probability &&
           (!flow.condition || (ValueWriter::isExact(*flow.condition) && !isRandom(*flow.condition)));
  });
  const std::vector<double> shares = byConditions ? std::vector<double>() : branchShares(split, draft.losses);
  for (std::size_t i = 0; i < split.outgoing.size(); ++i) {
    const ResolvedFlow& flow = draft.model.flows[split.outgoing[i]];
    ElementWriter parameters(draft.scenario, draft.document.writtenId(flow.id));
    if (!byConditions) {
      draft.values.write(parameters.add("Control", "Probability"), constantExpression(shares[i]), flow, "");
    } else if (flow.condition || (isInclusive && !flow.isDefault)) {
      draft.values.write(parameters.add("Control", "Condition"),
                         flow.condition.value_or(constantExpression(1, Type::Boolean)), flow, "");
    }
  }
}

DataWriter addScenario(BpmnDocument& document, const ResolvedModel& model, FreshIds& ids) {
  document.declare(prefix, "http://www.bpsim.org/schemas/2.0");
  pugi::xml_node definitions = document.definitions();
  if (!definitions.attribute("id")) definitions.append_attribute("id").set_value(ids.next("definitions").c_str());
  pugi::xml_node relationship = document.append(definitions, "relationship");
  relationship.append_attribute("type").set_value("BPSimData");
  const DataWriter data(document.extensionsOf(relationship), prefix, "BPSimData");
  for (const std::string_view end : {"source", "target"}) {
    document.append(relationship, end).text().set(definitions.attribute("id").value());
  }
  return data.add("Scenario")
      .set("id", ids.next("scenario"))
      .set("name", model.scenario.empty() ? model.name : model.scenario);
}

}  // namespace

DataWriter ElementWriter::add(std::string_view group, std::string_view parameter) {
  if (!element_) element_ = scenario_.add("ElementParameters").set("elementRef", id_);
  if (!group_ || groupName_ != group) group_ = element_->add(std::string(group) + "Parameters");
  groupName_ = group;
  return group_->add(parameter);
}

}  // namespace dpmn::bpsim

namespace dpmn {

std::vector<OutputFile> writeBpsim(const ExportRequest& request, Diagnostics& diagnostics) {
  using namespace bpsim;
  const ResolvedModel& model = request.resolved;
  Losses losses(request, "BPSim", diagnostics);
  reportUnwritten(request, losses);
  BpmnDocument document(request.model);
  FreshIds ids(document);
  ScenarioDraft draft{model,         losses,          document, ids, addScenario(document, model, ids),
                      {losses, ids}, crewsOf(losses), {}};
  writeRun(draft);
  writeResources(draft);
  const bool anyPreempts = std::ranges::any_of(model.nodes, [](const ResolvedNode& node) {
    return node.activity && node.activity->preempt != Preemption::None;
  });
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    ElementWriter parameters(draft.scenario, document.writtenId(node.id));
    writeActivity(draft, index, anyPreempts, parameters);
    writeArrivals(draft, node, parameters);
    if (isEvent(node.kind)) writeWait(draft, node, parameters);
    if (!isGateway(node.kind)) writeProperties(draft, node, parameters);
    writeSplit(draft, node);
  }
  draft.values.writeCalendars(draft.scenario);
  return {{request.stem + ".bpsim.bpmn", document.text()}};
}

}  // namespace dpmn
