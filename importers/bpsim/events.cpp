

#include "importers/bpsim/translation.h"
#include "importers/dialect/weekly_hours.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

constexpr std::string_view timerName = "InterTriggerTimer";
constexpr std::string_view countName = "TriggerCount";

/// Reads the arrivals that are given for `id`: the start event itself, or a task that begins its process.
void translateArrivals(Translation& translation, Node& start, std::string_view id) {
  DataImport& importer = translation.importer;
  if (const Parameter* count = translation.take(id, countName)) {
    importer.set(start, Key::MaxCount, formatNumber(translation.constantOf(*count)), count->element.where());
  }
  const Parameter* timer = translation.take(id, timerName);
  if (timer == nullptr) return;
  const Location where = timer->element.where();
  importer.set(start, Key::Recurrence, translation.values.time(*timer, ""), where);
  importer.set(start, Key::First, "0", where);
  if (Values::defaultOf(*timer) != nullptr) return;
  // Without a default value the event never occurs outside the calendars.
  std::vector<Calendar> hours;
  hours.reserve(timer->values.size());
  for (const DataElement& value : timer->values) hours.push_back(translation.values.calendarOf(value));
  importer.set(start, Key::Calendar, calendarText(anyOpen(hours), where), where);
}

void translateCondition(Translation& translation, Node& event) {
  if (const Parameter* condition = translation.take(event.id, "Condition")) {
    translation.importer.set(event, Key::Condition, translation.values.plain(*condition, "false"),
                             condition->element.where());
  }
}

/// The standard's timer, or else the `ProcessingTime` that jBPM and others put on events.
const Parameter* takeDelay(Translation& translation, const Node& event) {
  const Parameter* timer = translation.take(event.id, timerName);
  if (timer == nullptr) return translation.take(event.id, "ProcessingTime");
  translation.pass(event, "ProcessingTime");
  return timer;
}

void translateCatchEvent(Translation& translation, Node& event) {
  if (const Parameter* delay = takeDelay(translation, event)) {
    translation.importer.set(event, Key::Duration, translation.values.time(*delay), delay->element.where());
  }
  translateCondition(translation, event);
  translation.pass(event, countName);
  translation.pass(event, "Probability");
}

/// A boundary event, or the start of an event sub-process.
void translateInterruption(Translation& translation, Node& event) {
  DataImport& importer = translation.importer;
  const bool recurs = translation.take(event.id, timerName) != nullptr;
  const Parameter* delay = takeDelay(translation, event);
  if (delay != nullptr) importer.set(event, Key::Duration, translation.values.time(*delay), delay->element.where());
  if (const Parameter* probability = translation.take(event.id, "Probability")) {
    importer.set(event, Key::Probability, translation.share(*probability, translation.wholeOf({probability})),
                 probability->element.where());
  }
  translateCondition(translation, event);

  if (const Parameter* count = translation.take(event.id, countName)) {
    const double most = translation.constantOf(*count);
    if (most == 0) importer.set(event, Key::Probability, "0", count->element.where());
    if (most > 0 && !event.interrupting) importer.set(event, Key::MaxCount, formatNumber(most), count->element.where());
  } else if (recurs && delay != nullptr && !event.interrupting && Values::constant(*delay) != 0) {
    importer.set(event, Key::MaxCount, "unlimited", delay->element.where());
  }
}

/// jBPM lets a throw event take time.
void translateThrowEvent(Translation& translation, const Node& event) {
  const Parameter* time = translation.take(event.id, "ProcessingTime");
  if (time == nullptr) return;
  for (Flow* flow : translation.importer.outgoing(event)) {
    translation.importer.set(*flow, Key::Delay, translation.values.time(*time), time->element.where());
  }
}

/// An activity or gateway has arrivals only if it begins its process. Some tools write them on every task.
void translateImplicitStart(Translation& translation, const Node& node) {
  const std::vector<Flow*>& incoming = translation.importer.incoming(node);
  if (incoming.empty()) return;
  Node* before = translation.importer.targets().node(incoming.front()->source);
  if (before != nullptr && before->implicit && before->kind == NodeKind::StartEvent &&
      translation.importer.targets().node(before->parent) == nullptr) {
    translateArrivals(translation, *before, node.id);
    return;
  }
  translation.pass(node, timerName);
  translation.pass(node, countName);
}

void translateNode(Translation& translation, Node& node) {
  const Node* parent = translation.importer.targets().node(node.parent);
  switch (ownerOf(node, parent)) {
    case Owner::StartEvent:
      if (parent == nullptr) translateArrivals(translation, node, node.id);
      translation.pass(node, "ProcessingTime");
      // jBPM gives every start event a probability.
      if (translation.fromJbpm) translation.take(node.id, "Probability");
      break;
    case Owner::CatchEvent: translateCatchEvent(translation, node); break;
    case Owner::BoundaryEvent: translateInterruption(translation, node); break;
    case Owner::OtherEvent:
      if (node.kind == NodeKind::ThrowEvent && translation.fromJbpm) {
        translateThrowEvent(translation, node);
      } else {
        translation.pass(node, "ProcessingTime");
      }
      break;
    default: translateImplicitStart(translation, node);
  }
}

}  // namespace

void translateEvents(Translation& translation) {
  for (Node& node : translation.importer.model().nodes) {
    translation.importer.attempt(node.id, [&] { translateNode(translation, node); });
  }
}

}  // namespace dpmn::bpsim
