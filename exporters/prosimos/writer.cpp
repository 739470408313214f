#include "exporters/prosimos/writer.h"

#include "exporters/dialect/case_stream.h"
#include "exporters/prosimos/distribution.h"
#include "exporters/prosimos/sections.h"
#include "model/reach.h"

namespace dpmn::prosimos {
namespace {

void reportUnwritten(Losses& losses) {
  losses.omitAllBut({
      {Owner::Process, {Key::Variables, Key::BranchOrder}},
      {Owner::StartEvent, {Key::Attributes}},
      {Owner::Activity,
       {Key::Durations, Key::Delay, Key::Priority, Key::AsTask, Key::Do, Key::OnEnter, Key::BatchSize, Key::BatchWait,
        Key::BatchIdle, Key::BatchMode, Key::BatchProbability}},
      {Owner::Gateway, {Key::IfNone}},
      {Owner::Flow, {Key::Delay, Key::Speed}},
      {Owner::Pool, {Key::BookOffDuty}},
  });
  for (const ResolvedNode& node : losses.model().nodes) {
    if (node.kind == NodeKind::SubProcess && (!node.action.empty() || !node.onEnter.empty()))
      losses.omitted(node, "its statements");
    if (node.outgoing.size() > 1 && !takesOneFlow(node) && !losses.model().shufflesBranches) {
      losses.approximated(node, "its flows are taken in a random order, which decides who queues first");
    }
  }
}

void writeArrivals(ParameterDraft& draft, const ResolvedNode& start) {
  JsonWriter& json = draft.json;
  const CaseStream stream = caseStreamOf(start, CalendarRule::Defer, draft.losses);
  // Prosimos takes these two from its command line; they are here so that they are not lost.
  json.key("start_time").string(toString(draft.model.start));
  json.key("total_cases").integer(caseCountOf(stream, start, draft.losses));
  json.key("arrival_time_distribution").beginObject();
  writeGap(json, stream.gap, start, draft.losses);
  json.end();
  json.key("arrival_time_calendar");
  writePeriods(draft, stream.calendar, start);
}

void writeTimers(ParameterDraft& draft) {
  JsonWriter& json = draft.json;
  json.key("event_distribution").beginArray();
  for (const FlatProcess::Timer& timer : draft.process.timers) {
    json.beginObject(JsonWriter::Layout::Line);
    json.key("event_id").string(draft.document.writtenId(timer.id));
    writeTime(json, timer.delay, *timer.source, "delay", draft.losses);
    json.end();
  }
  json.end();
}

}  // namespace
}  // namespace dpmn::prosimos

namespace dpmn {

std::vector<OutputFile> writeProsimos(const ExportRequest& request, Diagnostics& diagnostics) {
  using namespace prosimos;
  Losses losses(request, "Prosimos", diagnostics);
  reportUnwritten(losses);
  const NodeIndex source = soleSource(losses);
  if (!source) return {};
  const ResolvedNode& start = request.resolved.nodes[source];
  const FlatProcess process = flatten(request.model, source, losses);
  const BpmnDocument document(process.model);

  ParameterDraft draft{request.resolved, losses, process, document, {}, {}};
  draft.json.beginObject();
  writeArrivals(draft, start);
  writeResources(draft);
  writeTimers(draft);
  writeAttributes(draft, start);
  writeGateways(draft);
  writePriorities(draft);
  writeBatches(draft);
  return {{request.stem + ".prosimos.json", draft.json.finish()}, {request.stem + ".prosimos.bpmn", document.text()}};
}

}  // namespace dpmn
