#include "importers/scylla/batching.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "importers/dialect/data_element.h"
#include "importers/dialect/value_text.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

using BatchProperties = std::map<std::string_view, DataElement>;

std::string timeoutOf(const DataElement& rule, std::string_view attribute) {
  const auto seconds = parseIsoDuration(rule.required(attribute));
  if (!seconds) refuseData(rule.where(), fmt::format("`{}` is no ISO 8601 duration; write it as PT1H", attribute));
  return timeText(formatNumber(*seconds));
}

/// Sets the timeout, and returns the number of cases that opens the batch.
std::uint64_t readActivation(const DataElement& rule, Node& task, DataImport& importer) {
  const Location where = rule.where();
  const bool isMinMax = rule["name"] == "minMaxRule";
  if (!isMinMax && rule["name"] != "thresholdRule") {
    refuseData(where,
               fmt::format("the activation rule '{}' is unknown; use thresholdRule or minMaxRule", rule["name"]));
  }
  if (isMinMax) importer.unsupported("the minimum of a minMaxRule (its maximum always applies)", where, task.id);
  if (!isMinMax && rule["timeout"].empty()) {
    importer.unsupported("the `duedate` of a thresholdRule", where, task.id);
  } else {
    importer.set(task, Key::BatchWait, timeoutOf(rule, isMinMax ? "maxTimeout" : "timeout"), where);
  }
  const std::string_view threshold = isMinMax ? "maxInstances" : "threshold";
  return rule[threshold].empty() ? 1 : readCount(rule[threshold], threshold, where);
}

void readBatchActivity(const BatchProperties& properties, Node& task, DataImport& importer) {
  const DataElement& most = properties.at("maxBatchSize");
  const Location where = most.where();
  if (importer.hasContent(task)) return importer.unsupported("a sub-process as a batch region", where, task.id);
  const std::uint64_t largest = readCount(most.required("value"), "maxBatchSize", where);
  std::uint64_t threshold = 1;
  bool inTurn = false;
  for (const auto& [name, property] : properties) {
    if (name == "executionType") inTurn = property["value"].starts_with("sequential");
    if (name == "activationRule" && property.child("property")) {
      threshold = readActivation(property.child("property"), task, importer);
    }
    if (name == "groupingCharacteristic" && property.child("property")) {
      importer.unsupported("a groupingCharacteristic (all cases batch together)", property.where(), task.id);
    }
  }
  importer.set(task, Key::BatchSize, std::to_string(std::max<std::uint64_t>(std::min(threshold, largest), 1)), where);
  importer.set(task, Key::BatchMode, inTurn ? "sequential" : "parallel", where);
  if (threshold < largest) {
    importer.approximated("a batch closes at its threshold; in Scylla more cases join it while it waits for resources",
                          where, task.id);
  }
  if (!inTurn && task.properties.text(Key::Duration).find('(') != std::string_view::npos) {
    importer.approximated("each case of a parallel batch draws its own duration; in Scylla they share one", where,
                          task.id);
  }
}

}  // namespace

void readBatchActivities(DataImport& importer) {
  for (const pugi::xml_node list : descendants(importer.document().root(), "properties")) {
    Node* task = importer.targets().node(attribute(list.parent().parent(), "id"));
    BatchProperties properties;
    for (const DataElement& property : DataElement(importer.document(), list).children("property")) {
      properties.insert_or_assign(property["name"], property);
    }
    if (task == nullptr || !isActivity(task->kind) || !properties.contains("maxBatchSize")) continue;
    importer.attempt(task->id, [&] { readBatchActivity(properties, *task, importer); });
  }
}

}  // namespace dpmn::scylla
