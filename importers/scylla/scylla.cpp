#include "importers/scylla/scylla.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "importers/dialect/value_text.h"
#include "importers/scylla/activities.h"
#include "importers/scylla/batching.h"
#include "importers/scylla/distribution.h"
#include "importers/scylla/gateways.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

constexpr std::string_view globalName = "globalConfiguration";
constexpr std::string_view simulationName = "simulationConfiguration";

class SimulationReader {
 public:
  SimulationReader(Global global, DataImport& importer)
      : global_(std::move(global)), importer_(importer), fields_(importer) {}

  void read(const std::vector<DataElement>& simulations) {
    for (const DataElement& simulation : simulations) importer_.attempt("", [&] { readDates(simulation); });
    const Location where = simulations.front().where();
    if (start_) importer_.setOnProcess(Key::Start, toString(DateTime{*start_, global_.offsetSeconds}), where);
    if (start_ && end_) importer_.setOnProcess(Key::RunLength, timeText(formatNumber(*end_ - *start_)), where);
    for (const DataElement& simulation : simulations) readEntries(simulation, simulation);

    for (Node& node : importer_.model().nodes) importer_.attempt(node.id, [&] { complete(node, where); });
    fields_.declare(importer_.caseStarts(), where);
    importer_.zeroMissingDurations(where);
    importer_.runBareLoopsOnce(where);
    readBatchActivities(importer_);
    for (Node& node : importer_.model().nodes) {
      const Value* setUp = node.properties.find(Key::BatchSetup);
      if (setUp == nullptr || setUp->rank != Rank::Imported || node.properties.has(Key::BatchSize)) continue;
      importer_.ignored("a <setUpDuration> on a task without batches", setUp->where, node.id);
      node.properties.erase(Key::BatchSetup);
    }
    importer_.report({Severity::Note, "peer-differs", "", where,
                      "Scylla starts all distributions from one seed, so that their draws go up and down together, and "
                      "cuts each time to whole seconds; here they are independent and exact, so queues may differ"});
  }

 private:
  /// In seconds since 1970, UTC.
  double momentOf(const DataElement& simulation, std::string_view name) {
    const std::string_view text = simulation.required(name);
    const std::size_t zoneAt = text.find('[');
    const DateTime moment = readDateTime(text.substr(0, zoneAt), name, simulation.where());
    if (zoneAt != std::string_view::npos && name == "startDateTime") {
      global_.offsetSeconds = moment.offsetSeconds;
      importer_.approximated(fmt::format("the zone {} is not looked up; the offset before it holds for the whole run, "
                                         "without daylight saving",
                                         text.substr(zoneAt)),
                             simulation.where());
    }
    return moment.utcSeconds;
  }

  void readDates(const DataElement& simulation) {
    const Location where = simulation.where();
    const std::string_view process = simulation.required("processRef");
    if (std::ranges::count(importer_.model().processes, process, &Process::id) == 0) {
      refuseData(where, fmt::format("it is for the process '{}', which is not in the model", process));
    }
    const double start = momentOf(simulation, "startDateTime");
    start_ = std::min(start, start_.value_or(start));
    if (!simulation["endDateTime"].empty()) end_ = std::max(momentOf(simulation, "endDateTime"), end_.value_or(start));
    if (!simulation["randomSeed"].empty())
      importer_.setOnProcess(Key::Seed, readSeed(simulation["randomSeed"], where), where);
    for (const pugi::xml_attribute given : simulation.node().attributes()) {
      const std::string_view name = given.name();
      const auto known = {"id", "name", "processRef", "processInstances", "startDateTime", "endDateTime", "randomSeed"};
      if (std::ranges::count(known, name) > 0 || name.starts_with("xmlns")) continue;
      importer_.ignored(fmt::format("the attribute `{}`, unknown to Scylla here", name), where);
    }
  }

  void readEntries(const DataElement& holder, const DataElement& simulation) {
    for (const DataElement& entry : holder.children()) {
      // A sub-process has its own parameters beside the entries of its content.
      if (holder.node() != simulation.node() && entry["id"].empty()) continue;
      importer_.attempt(entry["id"], [&] { readEntry(entry, simulation); });
    }
  }

  void readEntry(const DataElement& entry, const DataElement& simulation) {
    const std::string_view kind = entry.name();
    if (kind == "dataObject" || kind == "dataInput") return fields_.read(entry);
    const bool isWork = kind == "task" || kind.ends_with("Task") || kind == "subProcess";
    const bool isChoice = kind == "exclusiveGateway" || kind == "inclusiveGateway";
    if (!isWork && !isChoice && kind != "startEvent" && kind != "catchEvent") {
      if (!entry.children().empty()) importer_.unsupported(fmt::format("<{}>", kind), entry.where());
      return;
    }
    Node* node = importer_.node(entry.required("id"), entry.where());
    if (node == nullptr) return;
    if (isWork != isActivity(node->kind) || isChoice != isGateway(node->kind)) {
      refuseData(entry.where(), fmt::format("<{}> does not fit this kind of element", kind));
    }
    if (!entries_.insert_or_assign(node->id, entry).second) {
      importer_.report({Severity::Warning, "ambiguous-data", node->id, entry.where(),
                        "the Scylla data has two entries for it, and the later one wins; check their ids"});
    }
    if (isWork) readActivity(entry, *node, global_, importer_);
    if (kind == "subProcess") readEntries(entry, simulation);
    if (!isWork && !isChoice) readEvent(entry, *node, simulation);
  }

  void readEvent(const DataElement& entry, Node& event, const DataElement& simulation) {
    entry.expectOnly({"arrivalRate"}, importer_);
    const DataElement gap = entry.child("arrivalRate");
    if (!gap) return;
    const Location where = gap.where();
    if (event.kind == NodeKind::CatchEvent) return importer_.set(event, Key::Duration, readTime(gap, importer_), where);
    if (event.kind != NodeKind::StartEvent || importer_.targets().node(event.parent) != nullptr) {
      return importer_.unsupported(fmt::format("an <arrivalRate> on this {}", name(event.kind)), where, event.id);
    }
    importer_.set(event, Key::Recurrence, readTime(gap, importer_), where);
    const auto cases = readCount(simulation.required("processInstances"), "processInstances", simulation.where());
    importer_.set(event, Key::MaxCount, std::to_string(cases), simulation.where());
    if (!start_) return;
    const double first = std::max(momentOf(simulation, "startDateTime") - *start_, 0.0);
    importer_.set(event, Key::First, timeText(formatNumber(first)), simulation.where());
  }

  /// Adds what Scylla does with a node whether it is configured or not.
  void complete(Node& node, const Location& where) {
    if (node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::InclusiveGateway) {
      const auto entry = entries_.find(node.id);
      readGateway(node, entry == entries_.end() ? nullptr : &entry->second, fields_, importer_);
    }
    const bool isTimed = node.properties.has(Key::Duration) || node.properties.has(Key::Date);
    if (node.kind == NodeKind::BoundaryEvent && isTimed) importer_.set(node, Key::TimerFrom, "start", where);
    const bool isLink = !node.definitions.empty() && node.definitions.front().trigger == Trigger::Link;
    if (node.kind == NodeKind::CatchEvent && !isTimed && !isLink && !importer_.getsMessages(node)) {
      importer_.set(node, Key::Duration, "0", where);
      importer_.report({Severity::Note, "format-default", node.id, node.where,
                        "a catch event to which the Scylla data gives no delay occurs at once, as in Scylla"});
    }
  }

  Global global_;
  DataImport& importer_;
  Fields fields_;
  std::optional<double> start_;
  std::optional<double> end_;
  std::unordered_map<std::string_view, DataElement> entries_;
};

}  // namespace
}  // namespace dpmn::scylla

namespace dpmn {

bool isScyllaFile(const ParameterFile& file) {
  return file.xml && (localName(file.xml->root()) == scylla::globalName ||
                      !child(file.xml->root(), scylla::simulationName).empty());
}

void readScyllaFiles(std::span<const ParameterFile> files, const ImportContext& context) {
  DataImport importer(context, "Scylla");
  noteReplacedData(importer, files.back().name);
  std::optional<scylla::Global> global;
  std::vector<DataElement> simulations;
  for (const ParameterFile& file : files) {
    const DataElement root(*file.xml, file.xml->root());
    for (const DataElement& simulation : root.children(scylla::simulationName)) simulations.push_back(simulation);
    if (root.name() != scylla::globalName) continue;
    if (global) refuseData(root.where(), "a model takes one global configuration of Scylla, and this is the second");
    global = scylla::readGlobal(root, importer);
  }
  if (!simulations.empty()) scylla::SimulationReader(global.value_or(scylla::Global()), importer).read(simulations);
  importer.finish();
}

}  // namespace dpmn
