#include "importers/prosimos/batching.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

constexpr double smallestBatch = 2;

/// One AND-list of firing rules. Its waits are ranges of seconds.
struct FiringRule {
  std::optional<double> size;
  std::optional<Range> oldestWait;
  std::optional<Range> newestWait;
  std::optional<Range> hours;
  std::optional<int> weekday;
  bool takesAll = true;  ///< Its size is only the least.

  bool hasWait() const { return oldestWait || newestWait; }
  Calendar calendar() const {
    const Range open = hours.value_or(Range{0, secondsPerDay});
    Calendar days;
    addDailyWindows(days, {weekday.value_or(0), weekday.value_or(daysPerWeek - 1), open.min,
                           std::clamp(open.max, open.min + 1, secondsPerDay)});
    return normalized(std::move(days));
  }
};

/// Prosimos counts in whole seconds, so `>` begins a second later.
void narrow(std::optional<Range>& range, std::string_view relation, double seconds) {
  Range bounds = range.value_or(Range{0, noBounds.max});
  if (relation == "=" || relation.starts_with('>')) bounds.min = seconds + (relation == ">" ? 1 : 0);
  if (relation == "=" || relation.starts_with('<')) bounds.max = seconds - (relation == "<" ? 1 : 0);
  range = bounds;
}

FiringRule readFiringRule(const Json& all) {
  FiringRule rule;
  for (const Json& part : all.list()) {
    const std::string& attribute = part.required("attribute").text;
    const std::string& relation = part.required("comparison").text;
    const Json& value = part.required("value");
    if (relation != "=" && relation != "<" && relation != "<=" && relation != ">" && relation != ">=") {
      refuseData(part.where(), fmt::format("'{}' is no comparison of a firing rule; use =, <, <=, > or >=", relation));
    }
    if (attribute == "size") {
      const double least = relation.starts_with('<') ? smallestBatch : value.number() + (relation == ">" ? 1 : 0);
      rule.size = std::max(rule.size.value_or(1), least);
      rule.takesAll = rule.takesAll && relation.starts_with('>');
    } else if (attribute == "large_wt" || attribute == "ready_wt") {
      narrow(attribute == "large_wt" ? rule.oldestWait : rule.newestWait, relation, value.number());
    } else if (attribute == "daily_hour") {
      narrow(rule.hours, relation, std::clamp(value.number() * secondsPer(TimeUnit::Hour), 0.0, secondsPerDay - 2));
    } else if (attribute == "week_day") {
      rule.weekday = readWeekday(value.text, value.where());
    } else {
      refuseData(part.where(),
                 fmt::format("a firing rule cannot test '{}'; use size, large_wt, ready_wt, daily_hour or "
                             "week_day",
                             attribute));
    }
  }
  return rule;
}

/// A batch that is large enough closes at the lower bound of a wait, and a smaller one at the upper.
std::string waitText(Range wait, std::optional<double> size) {
  std::string low = timeText(formatNumber(wait.min));
  if (wait.max == noBounds.max || wait.max == wait.min) return low;
  return fmt::format("(batchCount >= {} ? {} : {})", formatNumber(std::max(size.value_or(0), smallestBatch)), low,
                     timeText(formatNumber(wait.max)));
}

void setEarliest(Node& task, Key key, const std::vector<std::string>& waits, const Location& where,
                 DataImport& importer) {
  if (!waits.empty()) importer.set(task, key, (waits.size() > 1 ? "min" : "") + bracketed(waits, ", "), where);
}

void readFiringRules(const Json& rules, Node& task, DataImport& importer) {
  const Location where = rules.where();
  std::optional<double> size;
  std::vector<std::string> oldestWaits;
  std::vector<std::string> newestWaits;
  std::vector<Calendar> calendars;
  bool isExact = true;
  for (const Json& all : rules.list()) {
    FiringRule rule = readFiringRule(all);
    // All that has gathered goes when the hours begin. Too few would wait for ever; here they go after a week.
    if (!rule.hasWait() && rule.takesAll && (rule.hours || rule.weekday)) rule.oldestWait = Range{0, secondsPerWeek};
    if (!rule.hasWait()) size = std::min(size.value_or(noBounds.max), rule.size.value_or(smallestBatch));
    if (rule.oldestWait) oldestWaits.push_back(waitText(*rule.oldestWait, rule.size));
    if (rule.newestWait && !rule.oldestWait) newestWaits.push_back(waitText(*rule.newestWait, rule.size));
    calendars.push_back(rule.calendar());
    isExact = isExact && !(rule.newestWait && (rule.oldestWait || rule.size)) && calendars.back() == calendars.front();
  }
  if (size) importer.set(task, Key::BatchSize, formatNumber(*size), where);
  setEarliest(task, Key::BatchWait, oldestWaits, where, importer);
  setEarliest(task, Key::BatchIdle, newestWaits, where, importer);
  importer.set(task, Key::BatchCalendar, calendarText(anyOpen(calendars), where), where);
  if (isExact) return;
  importer.approximated(
      "its firing rules are simplified: `ready_wt` yields to a `large_wt` beside it and closes a batch of any size at "
      "its upper bound, and the hours of one alternative hold for all",
      where, task.id);
}

/// The factor of the nearest listed size; of two, the smaller.
std::string factorText(const Json& listed) {
  std::map<std::uint64_t, double> factors = {{1, 1}};
  for (const Json& entry : listed.list()) {
    const std::uint64_t size = entry.required("key").count();
    if (size > 1) factors[size] = entry.required("value").number();
  }
  std::string text;
  for (auto entry = factors.begin(), next = std::next(entry); next != factors.end(); entry = next++) {
    if (entry->second == next->second) continue;
    text += fmt::format("batchCount <= {} ? {} : ", (entry->first + next->first) / 2, formatNumber(entry->second));
  }
  return text.empty() ? text : fmt::format("({}{})", text, formatNumber(factors.rbegin()->second));
}

}  // namespace

std::string readBatching(const Json& entry, Node& task, DataImport& importer) {
  entry.expectOnly({"task_id", "type", "size_distrib", "duration_distrib", "firing_rules", "batch_frequency"},
                   importer);
  const Location where = entry.where();
  const std::string mode = lowerCase(entry.required("type").text);
  if (mode != "sequential" && mode != "parallel" && mode != "concurrent") {
    refuseData(where, fmt::format("the batch type '{}' is unknown; use Sequential or Parallel", entry["type"].text));
  }
  if (mode == "concurrent")
    importer.approximated("a Concurrent batch, which Prosimos cannot run, is run as Parallel", where, task.id);

  std::vector<WeightedText> sizes;
  double alone = 0;
  const bool hasRules = !entry["firing_rules"].list().empty();
  for (const Json& size : entry["size_distrib"].list()) {
    sizes.push_back({std::to_string(size.required("key").count()), size.required("value").number()});
    if (sizes.back().value == "1") alone = sizes.back().weight;
  }
  if (hasRules && !sizes.empty() && sizes.front().weight != alone) {
    importer.peerDiffers(
        "Prosimos takes the first entry of `size_distrib` as the chance that a task runs alone, whatever its size; "
        "here that is the entry of size 1, so its numbers will differ",
        where, task.id);
  }
  if (alone >= 1 || (!hasRules && mixtureText(sizes).empty())) return "";
  if (hasRules) readFiringRules(entry["firing_rules"], task, importer);
  if (!hasRules) importer.set(task, Key::BatchSize, mixtureText(sizes), where);
  if (alone > 0) importer.set(task, Key::BatchProbability, formatNumber(1 - alone), where);
  importer.set(task, Key::BatchMode, mode == "sequential" ? mode : "parallel", where);

  std::string factor = factorText(entry["duration_distrib"]);
  if (mode == "sequential") return factor;
  return factor.empty() ? "batchCount" : factor + " * batchCount";
}

}  // namespace dpmn::prosimos
