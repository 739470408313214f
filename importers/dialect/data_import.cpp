#include "importers/dialect/data_import.h"

#include <fmt/core.h>

#include "model/labels.h"

namespace dpmn {

void refuseData(const Location& where, std::string message) {
  throw ModelError({Severity::Error, "bad-data", "", where, std::move(message)});
}

DataImport::DataImport(const ImportContext& context, std::string_view format)
    : context_(context), format_(format), targets_(context.model) {
  std::unordered_set<std::string_view> called;
  for (const Node& node : model().nodes) {
    called.insert(node.calledElement);
    flows_[node.id];
    parents_.insert(node.parent);
  }
  for (Flow& flow : model().flows) {
    flows_[flow.source].outgoing.push_back(&flow);
    flows_[flow.target].incoming.push_back(&flow);
  }
  for (const Flow& flow : model().messageFlows) {
    if (targets_.node(flow.source) != nullptr) messageTargets_.insert(flow.target);
  }
  for (Node& node : model().nodes) {
    if (node.kind != NodeKind::StartEvent || targets_.node(node.parent) != nullptr) continue;
    caseStarts_[node.parent].push_back(&node);
    if (!getsMessages(node) && !called.contains(node.parent)) caseStarts_[""].push_back(&node);
  }
}

Node* DataImport::node(std::string_view id, const Location& where) {
  Node* node = targets_.node(id);
  if (node == nullptr) staleReference(id, where);
  return node;
}

Flow* DataImport::flow(std::string_view id, const Location& where) {
  Flow* flow = targets_.flow(id);
  if (flow == nullptr) staleReference(id, where);
  return flow;
}

void DataImport::staleReference(std::string_view id, const Location& where) {
  report({Severity::Warning, "stale-reference", std::string(id), where,
          fmt::format("the {} data has an entry for '{}', which is not in the model, so the entry is not used; remove "
                      "it or correct the id",
                      format_, id)});
}

const std::vector<Flow*>& DataImport::incoming(const Node& node) const { return flows_.at(node.id).incoming; }

const std::vector<Flow*>& DataImport::outgoing(const Node& node) const { return flows_.at(node.id).outgoing; }

bool DataImport::hasContent(const Node& node) const {
  return parents_.contains(node.id) || (!node.calledElement.empty() && parents_.contains(node.calledElement));
}

std::vector<Node*> DataImport::caseStarts(std::string_view process) const {
  const auto found = caseStarts_.find(process);
  return found != caseStarts_.end() ? found->second : std::vector<Node*>();
}

DateTime DataImport::startOfRun() const {
  const std::optional<std::string>& typed = typedRun().start;
  return parseDateTime(typed ? *typed : model().properties.text(Key::Start)).value_or(DateTime{});
}

std::string DataImport::addPool(std::string_view id, std::string_view name, const Location& where) {
  std::string unique = oneLine(name);
  if (unique.empty()) unique = id;
  while (!poolNames_.insert(unique).second) unique = fmt::format("{} ({})", unique, id);
  pool(unique, where);
  return unique;
}

void DataImport::set(Element& element, Key key, std::string text, const Location& where) {
  element.properties.set(key, std::move(text), Rank::Imported, where);
}

void DataImport::setOnProcess(Key key, std::string text, const Location& where) {
  model().properties.set(key, std::move(text), Rank::Imported, where);
}

void DataImport::setProbability(Flow& flow, std::string text, const Location& where) {
  const Value* condition = flow.properties.find(Key::Condition);
  if (condition != nullptr && condition->rank == Rank::Bpmn) set(flow, Key::Condition, "", where);
  set(flow, Key::Probability, std::move(text), where);
}

void DataImport::zeroMissingDurations(const Location& where) {
  for (Node& node : model().nodes) {
    if (!isActivity(node.kind) || hasContent(node) || node.properties.has(Key::Duration)) continue;
    set(node, Key::Duration, "0", where);
    report({Severity::Note, "format-default", node.id, node.where,
            fmt::format("a task to which the {0} data gives no time takes none, as {0} defines", format_)});
  }
}

void DataImport::runBareLoopsOnce(const Location& where) {
  for (Node& node : model().nodes) {
    const Properties& given = node.properties;
    if (node.loop == LoopType::None || given.has(Key::LoopCondition) || given.has(Key::LoopMaximum) ||
        given.has(Key::LoopProbability) || given.has(Key::Instances)) {
      continue;
    }
    const bool repeats = node.loop == LoopType::TestAfter || node.loop == LoopType::TestBefore;
    set(node, repeats ? Key::LoopMaximum : Key::Instances, "1", where);
    report({Severity::Note, "format-default", node.id, node.where,
            fmt::format("an activity with a loop or multi-instance marker runs once, because the {} data has no "
                        "count for it; set `loopMaximum` or `instances` to change that",
                        format_)});
  }
}

void DataImport::attempt(std::string_view element, const std::function<void()>& step) {
  try {
    step();
  } catch (const ModelError& error) {
    Diagnostic diagnostic = error.diagnostic();
    const Node* node = targets_.node(element);
    const std::string subject = node != nullptr   ? " of " + describe(*node)
                                : element.empty() ? ""
                                                  : fmt::format(" of '{}'", element);
    diagnostic.element = element;
    diagnostic.message = fmt::format("in the {} data{}: {}", format_, subject, diagnostic.message);
    diagnostics().add(std::move(diagnostic));
  }
}

void DataImport::unsupported(std::string_view what, const Location& where, std::string_view element) {
  report({Severity::Warning, "unsupported-parameter", std::string(element), where,
          fmt::format("the {} data has {}, which is not simulated", format_, what)});
}

void DataImport::ignored(std::string_view what, const Location& where, std::string_view element) {
  report({Severity::Note, "ignored-parameter", std::string(element), where,
          fmt::format("the {} data has {}, which has no effect", format_, what)});
}

void DataImport::approximated(std::string_view message, const Location& where, std::string_view element) {
  report({Severity::Warning, "approximated-parameter", std::string(element), where, std::string(message)});
}

void DataImport::peerDiffers(std::string_view message, const Location& where, std::string_view element) {
  report({Severity::Warning, "peer-differs", std::string(element), where, std::string(message)});
}

void DataImport::report(Diagnostic diagnostic) {
  const auto [entry, isNew] = findingOfMessage_.try_emplace(diagnostic.message, findings_.size());
  if (isNew) findings_.push_back({std::move(diagnostic)});
  ++findings_[entry->second].count;
}

void DataImport::finish() {
  for (Finding& finding : findings_) {
    Diagnostic& first = finding.first;
    if (const Node* node = targets_.node(first.element)) first.message = describe(*node) + ": " + first.message;
    if (finding.count > 1) first.message += fmt::format(" (here and in {} more)", finding.count - 1);
    diagnostics().add(std::move(first));
  }
  findings_.clear();
  findingOfMessage_.clear();
}

void noteReplacedData(DataImport& importer, std::string_view parameterFile) {
  for (const std::string_view root : {"processSimulationInfo", "BPSimData"}) {
    for (const pugi::xml_node block : descendants(importer.document().root(), root)) {
      importer.report({Severity::Note, "ignored-parameter", "", importer.document().locate(block),
                       fmt::format("<{}> is not read, because {} takes its place", root, parameterFile)});
    }
  }
}

}  // namespace dpmn
