#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "exporters/dialect/plain_draw.h"
#include "exporters/prosimos/sections.h"

namespace dpmn::prosimos {
namespace {

void writeEntry(JsonWriter& json, int key, double value) {
  json.beginObject();
  json.key("key").string(std::to_string(key));
  json.key("value").number(value);
  json.end();
}

void writeTest(JsonWriter& json, std::string_view attribute, std::string_view comparison, double value) {
  json.beginObject();
  json.key("attribute").string(attribute);
  json.key("comparison").string(comparison);
  json.key("value").number(std::round(value));
  json.end();
}

/// Two or more tasks fire at the lower bound of a wait, and a lone one at the upper.
void writeWait(ParameterDraft& draft, const ResolvedNode& task, std::string_view attribute, const Expression& wait) {
  const auto secondsFor = [&](double count) {
    return meanStandIn(inSeconds(withConstant(wait, Op::BatchCount, count), draft.model), task,
                       "wait for a batch in seconds", draft.losses);
  };
  const double low = secondsFor(2);
  const double high = std::max(low, secondsFor(1));
  if (high >= secondsPerDay)
    draft.losses.approximated(task, "Prosimos counts the wait for a batch only within one day");
  draft.json.beginArray(JsonWriter::Layout::Line);
  writeTest(draft.json, attribute, ">=", low);
  writeTest(draft.json, attribute, "<=", high);
  draft.json.end();
}

/// The factor on the duration of a lone task, by the size of the batch. Prosimos takes that of the nearest size that is
/// listed, and multiplies that of a parallel batch by its size.
void writeFactors(ParameterDraft& draft, const ResolvedNode& task, const Activity& activity, const Batching& batching,
                  std::optional<int> size) {
  constexpr int largestListed = 100;
  const auto meanFor = [&](int count) { return mean(withConstant(activity.duration, Op::BatchCount, count)); };
  const bool varies = contains(activity.duration, Op::BatchCount);
  const double alone = meanFor(1).value_or(0);
  if (varies && alone == 0) draft.losses.omitted(task, "the effect of `batchCount` on its duration");
  const auto factorFor = [&](int count) {
    const double factor = varies && alone != 0 ? meanFor(count).value_or(alone) / alone : 1;
    return batching.sequential ? factor : factor / count;
  };
  draft.json.key("duration_distrib").beginArray(JsonWriter::Layout::Line);
  for (int count = 1; count <= std::min(size.value_or(largestListed), largestListed); ++count) {
    writeEntry(draft.json, count, factorFor(count));
  }
  if (size && *size > largestListed) writeEntry(draft.json, *size, factorFor(*size));
  draft.json.end();

  constexpr double rounding = 1e-9;
  const int larger = size.value_or(2 * largestListed);
  const bool missesSizes = larger > largestListed && (batching.wait || batching.idle);
  if (missesSizes && std::abs(factorFor(larger) - factorFor(largestListed)) > rounding) {
    draft.losses.approximated(
        task, fmt::format("the duration is off if a wait ends a batch of more than {} tasks", largestListed));
  }
}

void writeBatch(ParameterDraft& draft, const FlatProcess::Task& task, const Activity& activity,
                const Batching& batching) {
  constexpr double largestSize = std::numeric_limits<int>::max();
  const ResolvedNode& node = draft.model.nodes[task.source];
  std::optional<int> size;
  if (batching.size) {
    const double average = meanStandIn(*batching.size, node, "`batchSize`", draft.losses);
    size = static_cast<int>(std::clamp(std::round(average), 0.0, largestSize));
  }
  if (size ? *size < 2 : !batching.wait && !batching.idle) return;
  JsonWriter& json = draft.json;
  json.beginObject();
  json.key("task_id").string(draft.document.writtenId(task.id));
  json.key("type").string(batching.sequential ? "Sequential" : "Parallel");
  json.key("size_distrib").beginArray(JsonWriter::Layout::Line);
  writeEntry(json, 1, 1 - batching.probability);
  writeEntry(json, 2, batching.probability);
  json.end();
  writeFactors(draft, node, activity, batching, size);
  json.key("firing_rules").beginArray();
  if (size) {
    json.beginArray(JsonWriter::Layout::Line);
    writeTest(json, "size", "=", *size);
    json.end();
  }
  if (batching.wait) writeWait(draft, node, "large_wt", *batching.wait);
  if (batching.idle) writeWait(draft, node, "ready_wt", *batching.idle);
  json.end();
  json.end();
}

}  // namespace

void writeBatches(ParameterDraft& draft) {
  draft.json.key("batch_processing").beginArray();
  for (const FlatProcess::Task& task : draft.process.tasks) {
    const std::optional<Activity>& activity = draft.model.nodes[task.source].activity;
    if (activity && activity->batching) writeBatch(draft, task, *activity, *activity->batching);
  }
  draft.json.end();
}

}  // namespace dpmn::prosimos
