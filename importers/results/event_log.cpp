#include "importers/results/event_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <unordered_map>

#include "importers/results/formats.h"
#include "importers/results/spans.h"
#include "importers/results/timestamps.h"
#include "model/labels.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// In the order in which they happen.
enum class Transition : std::uint8_t { Enable, Start, Complete, Abort, Withdraw, Other };

Transition transitionOf(std::string_view text) {
  if (text.empty()) return Transition::Complete;
  static const std::map<std::string, Transition> words = {
      {"schedule", Transition::Enable},   {"scheduled", Transition::Enable},   {"enable", Transition::Enable},
      {"enabled", Transition::Enable},    {"start", Transition::Start},        {"started", Transition::Start},
      {"complete", Transition::Complete}, {"completed", Transition::Complete}, {"end", Transition::Complete},
      {"ate_abort", Transition::Abort},   {"pi_abort", Transition::Abort},     {"aborted", Transition::Abort},
      {"abort", Transition::Abort},       {"withdraw", Transition::Withdraw},  {"timedout", Transition::Withdraw},
      {"rejected", Transition::Withdraw}};
  const auto found = words.find(lowerCase(text));
  return found == words.end() ? Transition::Other : found->second;
}

struct LoggedActivity {
  std::string_view id;
  std::string name;
  double completed = 0;
  bool opensCases = false;
  Spans waiting = {};
  Spans processing = {};
  Spans cycle = {};
};

struct LoggedCase {
  double first = undefined;
  double last = undefined;
  std::size_t opener = 0;
  bool opensWithWait = false;
};

struct LoggedStep {
  const LogRecord* record;
  Transition transition;
  double enabled;
  double started;
  double time;
};

struct OpenTask {
  double enabled = undefined;
  double started = undefined;
};

class LogSummary {
 public:
  LogSummary(const std::string& file, const ResultOptions& options) : file_(file), clock_(file, options.timeUnit) {}

  Measurements summarise(const std::vector<LogRecord>& records) {
    for (const LoggedStep& step : inOrder(records)) take(step);
    Measurements side = sideFrom("event log", TimeUnit::Second);
    addCases(side);
    for (const LoggedActivity& activity : activities_) addActivity(activity, side);
    if (std::none_of(activities_.begin(), activities_.end(), [](const auto& one) { return one.waiting.count > 0; })) {
      side.notes.emplace_back("the log does not say when tasks were enabled, so it gives no waiting times");
    }
    if (unknownSteps_ > 0) {
      side.notes.push_back(fmt::format("{} records of transitions such as '{}' neither begin nor end a task",
                                       unknownSteps_, unknownTransition_));
    }
    return side;
  }

 private:
  std::vector<LoggedStep> inOrder(const std::vector<LogRecord>& records) {
    for (const LogRecord& record : records) {
      for (const std::string_view text : {record.enabled, record.started, record.time}) clock_.survey(text);
    }
    std::vector<LoggedStep> steps;
    steps.reserve(records.size());
    for (const LogRecord& record : records) {
      LoggedStep step{&record, transitionOf(record.transition), clock_.seconds(record.enabled, record.line),
                      clock_.seconds(record.started, record.line), clock_.seconds(record.time, record.line)};
      if (record.caseId.empty() || (std::isnan(step.time) && std::isnan(step.started))) {
        refuseResults({file_, record.line, 1}, "bad-results", "this record lacks its case or its time");
      }
      if (step.time < step.started) {
        refuseResults({file_, record.line, 1}, "bad-results",
                      fmt::format("this task ends at {}, before it starts at {}", record.time, record.started));
      }
      // A row without an end is a task that was still under way.
      if (std::isnan(step.time)) step = {&record, Transition::Start, step.enabled, undefined, step.started};
      steps.push_back(step);
    }
    std::stable_sort(steps.begin(), steps.end(), [](const LoggedStep& a, const LoggedStep& b) {
      return std::tie(a.time, a.transition) < std::tie(b.time, b.transition);
    });
    return steps;
  }

  std::size_t activityOf(const LogRecord& record) {
    const auto [spelling, isNewSpelling] =
        spellings_.try_emplace(record.elementId.empty() ? record.activity : record.elementId);
    if (!isNewSpelling) return spelling->second;
    const std::string key = record.elementId.empty() ? folded(record.activity) : std::string(record.elementId);
    const auto [place, isNew] = places_.try_emplace(key, activities_.size());
    if (isNew) activities_.push_back({record.elementId, oneLine(record.activity)});
    return spelling->second = place->second;
  }

  void take(const LoggedStep& step) {
    if (step.transition == Transition::Other) {
      if (unknownSteps_++ == 0) unknownTransition_ = step.record->transition;
      return;
    }
    const std::size_t activity = activityOf(*step.record);
    noteCase(step, activity);
    const auto slot = open_.try_emplace({step.record->caseId, activity, step.record->instance}).first;
    advance(slot->second, step, activities_[activity]);
    if (slot->second.empty()) open_.erase(slot);
  }

  /// Without instance numbers the steps pair first come, first served, which leaves all means as they are.
  static void advance(std::vector<OpenTask>& tasks, const LoggedStep& step, LoggedActivity& activity) {
    const auto firstThat = [&](bool hasStarted) {
      return std::find_if(tasks.begin(), tasks.end(),
                          [&](const OpenTask& task) { return std::isnan(task.started) != hasStarted; });
    };
    const bool ends = step.transition == Transition::Complete || step.transition == Transition::Abort;
    auto task = step.transition == Transition::Enable ? tasks.end() : firstThat(ends);
    if (ends && task == tasks.end()) task = firstThat(false);
    if (task == tasks.end()) task = tasks.insert(task, {step.enabled, undefined});
    if (step.transition == Transition::Enable) {
      task->enabled = step.time;
      return;
    }
    if (std::isnan(task->started)) {
      task->started = step.transition == Transition::Start ? step.time : step.started;
      activity.waiting.add(task->started - task->enabled);
    }
    if (step.transition == Transition::Complete) {
      ++activity.completed;
      activity.processing.add(step.time - task->started);
      activity.cycle.add(step.time - task->enabled);
    }
    if (step.transition != Transition::Start) tasks.erase(task);
  }

  void noteCase(const LoggedStep& step, std::size_t activity) {
    LoggedCase& logged = cases_[step.record->caseId];
    const double begin = std::fmin(step.time, std::fmin(step.enabled, step.started));
    if (!(logged.first <= begin)) {
      logged = {begin, logged.last, activity, step.transition == Transition::Enable || !std::isnan(step.enabled)};
    }
    logged.last = std::fmax(logged.last, step.time);
  }

  void addCases(Measurements& side) {
    std::vector<double> spans;
    for (const auto& [id, logged] : cases_) {
      spans.push_back(logged.last - logged.first);
      activities_[logged.opener].opensCases |= !logged.opensWithWait;
    }
    if (spans.empty()) return;
    // Sorted, so that the sum does not depend on the order of a hash table.
    std::sort(spans.begin(), spans.end());
    Spans cycle;
    for (const double span : spans) cycle.add(span);
    MeasuredElement& process = side.elements.emplace_back(MeasuredElement{Section::Process, ""});
    process.add(Measure::Completed, cycle.count, Proviso::AllCasesEnd);
    process.add(Measure::CycleTime, cycle.total / cycle.count, Proviso::WholeCases, clock_.tick());
    process.add(Measure::MaxCycleTime, cycle.longest, Proviso::WholeCases, clock_.tick());
  }

  void addActivity(const LoggedActivity& activity, Measurements& side) const {
    MeasuredElement& element =
        side.elements.emplace_back(MeasuredElement{std::nullopt, std::string(activity.id), activity.name});
    element.opensCases = activity.opensCases;
    element.add(Measure::Completed, activity.completed);
    const auto add = [&](const Spans& spans, Measure mean, std::optional<Measure> longest) {
      if (spans.count == 0) return;
      element.add(mean, spans.total / spans.count, Proviso::None, clock_.tick());
      if (longest) element.add(*longest, spans.longest, Proviso::None, clock_.tick());
    };
    add(activity.waiting, Measure::WaitingTime, Measure::MaxWaitingTime);
    add(activity.processing, Measure::ProcessingTime, std::nullopt);
    add(activity.cycle, Measure::CycleTime, Measure::MaxCycleTime);
  }

  const std::string& file_;
  TimestampReader clock_;
  std::vector<LoggedActivity> activities_;
  std::unordered_map<std::string_view, std::size_t> spellings_;
  std::unordered_map<std::string, std::size_t> places_;
  std::unordered_map<std::string_view, LoggedCase> cases_;
  std::map<std::tuple<std::string_view, std::size_t, std::string_view>, std::vector<OpenTask>> open_;
  std::size_t unknownSteps_ = 0;
  std::string_view unknownTransition_;
};

}  // namespace

Measurements summariseLog(const std::vector<LogRecord>& records, const std::string& file,
                          const ResultOptions& options) {
  return LogSummary(file, options).summarise(records);
}

}  // namespace dpmn
