#include <algorithm>
#include <map>

#include "exporters/log/log.h"
#include "exporters/log/log_names.h"
#include "exporters/log/timestamps.h"
#include "exporters/markup.h"

namespace dpmn {
namespace {

constexpr std::string_view xesOpening = R"(<?xml version="1.0" encoding="UTF-8"?>
<log xmlns="http://www.xes-standard.org/" xes.version="1849.2016" xes.features="">
  <extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
  <extension name="Lifecycle" prefix="lifecycle" uri="http://www.xes-standard.org/lifecycle.xesext"/>
  <extension name="Organizational" prefix="org" uri="http://www.xes-standard.org/org.xesext"/>
  <extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
  <global scope="trace"><string key="concept:name" value=""/></global>
  <global scope="event">
    <string key="concept:name" value=""/>
    <string key="lifecycle:transition" value="complete"/>
    <date key="time:timestamp" value="1970-01-01T00:00:00.000+00:00"/>
  </global>
  <classifier name="Activity" keys="concept:name"/>
  <string key="lifecycle:model" value="standard"/>
)";

class XesLog final : public Observer {
 public:
  XesLog(const ResolvedModel& model, Sink sink)
      : model_(model), sink_(std::move(sink)), times_(model), activities_(loggedActivities(model)) {
    for (std::string& name : activities_) name = escapedMarkup(name);
    text_ = xesOpening;
    addString("  ", "concept:name", escapedMarkup(model.name));
    text_ += '\n';
  }

  void taskLeft(const TaskRecord& task) override {
    if (activities_[task.activity].empty()) return;
    std::vector<Entry>& trace = traces_[task.caseNumber];
    const std::string resources = escapedMarkup(loggedResources(model_, task.units));
    ++tasks_;
    trace.push_back({task.enqueued, task.activity, tasks_, "schedule", ""});
    if (task.hasStarted) trace.push_back({task.started, task.activity, tasks_, "start", resources});
    const bool completed = task.outcome == TaskOutcome::Completed;
    trace.push_back({task.ended, task.activity, tasks_,
                     completed         ? "complete"
                     : task.hasStarted ? "ate_abort"
                                       : "withdraw",
                     resources});
  }

  void caseEnded(double /*time*/, std::uint64_t caseNumber, double /*cycleTime*/, bool /*completed*/) override {
    if (auto trace = traces_.extract(caseNumber)) writeTrace(caseNumber, trace.mapped());
  }

  void runEnded(double /*time*/) override {
    for (auto& [caseNumber, trace] : traces_) writeTrace(caseNumber, trace);
    sink_(text_ + "</log>\n");
  }

 private:
  struct Entry {
    double time;
    NodeIndex activity;
    std::uint64_t instance;
    std::string_view transition;
    std::string resources;
  };

  void addString(std::string_view indent, std::string_view key, std::string_view value) {
    text_.append(indent).append("<string key=\"").append(key).append("\" value=\"").append(value).append("\"/>");
  }

  void writeTrace(std::uint64_t caseNumber, std::vector<Entry>& trace) {
    constexpr std::size_t pieceSize = std::size_t{1} << 16;
    std::stable_sort(trace.begin(), trace.end(), [](const Entry& a, const Entry& b) { return a.time < b.time; });
    addString("  <trace>\n    ", "concept:name", std::to_string(caseNumber));
    for (const Entry& entry : trace) {
      addString("\n    <event>", "concept:name", activities_[entry.activity]);
      addString("", "concept:instance", std::to_string(entry.instance));
      addString("", "lifecycle:transition", entry.transition);
      if (!entry.resources.empty()) addString("", "org:resource", entry.resources);
      std::array<char, Timestamps::longest> stamp{};
      text_.append("<date key=\"time:timestamp\" value=\"")
          .append(stamp.data(), times_.write(stamp.data(), entry.time));
      text_ += "\"/></event>";
    }
    text_ += "\n  </trace>\n";
    if (text_.size() < pieceSize) return;
    sink_(text_);
    text_.clear();
  }

  const ResolvedModel& model_;
  Sink sink_;
  Timestamps times_;
  Table<NodeIndex, std::string> activities_;
  std::map<std::uint64_t, std::vector<Entry>> traces_;
  std::uint64_t tasks_ = 0;
  std::string text_;
};

}  // namespace

std::unique_ptr<Observer> makeXesLog(const ResolvedModel& model, Sink sink) {
  return std::make_unique<XesLog>(model, std::move(sink));
}

}  // namespace dpmn
