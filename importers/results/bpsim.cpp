#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "importers/results/formats.h"
#include "importers/xml.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// The values of one result in one replication, by the end of their reporting period.
using Periods = std::map<std::string_view, double>;
/// By replication.
using Series = std::map<std::string_view, Periods>;
/// By parameter and kind of result, such as `ElapsedTime mean`.
using ElementSeries = std::map<std::string, Series, std::less<>>;

struct BpsimMeaning {
  std::string_view result;
  Measure measure;
  Proviso proviso = Proviso::None;
};

// Of two results that give the same measure, the first is taken. L-Sim triggers a task when its work starts: at the
// overloaded tasks of the published examples, the count is that of those served.
constexpr BpsimMeaning bpsimMeanings[] = {
    {"TriggerCount count", Measure::Started},
    {"InterTriggerTimer count", Measure::Started},
    {"ProcessingTime count", Measure::Completed},
    {"ElapsedTime count", Measure::Completed},
    {"ElapsedTime mean", Measure::CycleTime},
    {"ElapsedTime max", Measure::MaxCycleTime},
    {"LagTime mean", Measure::WaitingTime},
    {"LagTime max", Measure::MaxWaitingTime},
    {"WaitTime mean", Measure::WaitingTime},
    {"WaitTime max", Measure::MaxWaitingTime},
    {"Duration mean", Measure::ProcessingTime, Proviso::NoPauses},
    {"ProcessingTime mean", Measure::ProcessingTime, Proviso::NoPauses},
    {"QueueLength mean", Measure::QueueLength},
    {"QueueLength max", Measure::MaxQueueLength},
};
// On a resource, these are its time at work and its time idle.
constexpr std::string_view busyTime = "ProcessingTime sum";
constexpr std::string_view idleTime = "WaitTime sum";

bool addsUp(std::string_view result) { return result.ends_with(" count") || result.ends_with(" sum"); }

class BpsimResults {
 public:
  explicit BpsimResults(const XmlDocument& document) : document_(document) {}

  Measurements read(const ResultOptions& options) {
    const pugi::xml_node scenario = chosenScenario(options);
    for (const pugi::xml_node element : children(scenario, "ElementParameters")) {
      for (const pugi::xml_node group : children(element)) {
        for (const pugi::xml_node parameter : children(group)) collect(attribute(element, "elementRef"), parameter);
      }
    }
    findOutIfCumulative();
    for (const auto& [id, results] : elements_) addElement(id, results);
    if (!unused_.empty()) {
      side_.notes.push_back(fmt::format("these results have no counterpart here: {}", fmt::join(unused_, ", ")));
    }
    return std::move(side_);
  }

 private:
  pugi::xml_node chosenScenario(const ResultOptions& options) {
    const std::vector<pugi::xml_node> scenarios = children(document_.root(), "Scenario");
    std::vector<std::string> names;
    for (const pugi::xml_node scenario : scenarios) {
      if (!attribute(scenario, "result").empty()) names.emplace_back(attribute(scenario, "result"));
    }
    if (names.empty()) {
      refuseResults({document_.fileName()}, "no-figures",
                    "this BPSim file holds parameters and no results; give it to --params beside its model");
    }
    chooseScenario(names, document_.fileName(), options, side_);
    pugi::xml_node chosen;
    for (const pugi::xml_node scenario : scenarios) {
      const bool reports = attribute(scenario, "result") == side_.scenario;
      if (reports && !chosen) chosen = scenario;
      const std::string_view unit = attribute(child(scenario, "ScenarioParameters"), "baseTimeUnit");
      if (unit.empty() || !(reports || attribute(scenario, "id") == side_.scenario)) continue;
      side_.timeUnit = unitNamed(unit, document_.locate(scenario));
      side_.unitSource = UnitSource::Stated;
    }
    if (options.timeUnit && side_.unitSource != UnitSource::Stated) side_.timeUnit = *options.timeUnit;
    return chosen;
  }

  void collect(std::string_view id, pugi::xml_node parameter) {
    for (const pugi::xml_node value : children(parameter)) {
      const std::string_view kind = attribute(value, "result");
      if (kind.empty()) continue;
      Series& series = elements_[id][fmt::format("{} {}", localName(parameter), kind)];
      const double number = numberIn(value);
      Periods& periods = series[attribute(value, "instance")];
      const auto [earlier, isNew] = periods.try_emplace(attribute(value, "resultTimeStamp"), number);
      if (isNew || std::isnan(number) || earlier->second == number) continue;
      refuseResults(
          document_.locate(value), "mixed-results",
          fmt::format("this result of {} already has another value; give each replication its own `instance`", id));
    }
  }

  double numberIn(pugi::xml_node value) {
    const std::string_view text = attribute(value, "value");
    const std::string_view unit = attribute(value, "timeUnit");
    if (text.empty() || equalsIgnoringCase(text, "NaN")) return undefined;
    const std::optional<double> number = parseNumber(text);
    if (number && unit.empty()) return *number;
    const std::optional<double> seconds =
        number ? *number * secondsPer(unitNamed(unit, document_.locate(value))) : parseIsoDuration(text);
    if (!seconds) refuseResults(document_.locate(value), "bad-results", fmt::format("'{}' is not a number", text));
    side_.unitSource = UnitSource::Stated;
    return *seconds / secondsPer(side_.timeUnit);
  }

  /// A results file does not say whether each period starts afresh, but counts that add up never fall.
  void findOutIfCumulative() {
    bool falls = false;
    bool rises = false;
    for (const auto& [id, results] : elements_) {
      for (const auto& [result, series] : results) {
        if (!addsUp(result)) continue;
        for (const auto& [replication, periods] : series) {
          if (periods.size() > 1) hasPeriodicCounts_ = true;
          rises |= periods.rbegin()->second > periods.begin()->second;
          falls |= !std::is_sorted(periods.begin(), periods.end(),
                                   [](const auto& a, const auto& b) { return a.second < b.second; });
        }
      }
    }
    isCumulative_ = rises && !falls;
    if (!hasPeriodicCounts_) return;
    side_.notes.emplace_back(isCumulative_ ? "results are reported by period and add up, so the last were taken"
                                           : "results are reported afresh for each period, and were summed up");
  }

  /// Over the whole run; NaN if the periods do not give that.
  double wholeRun(std::string_view result, const Periods& periods) const {
    if (periods.size() == 1 || isCumulative_) return periods.rbegin()->second;
    double sum = 0;
    double most = 0;
    for (const auto& [end, value] : periods) {
      sum += value;
      most = std::fmax(most, value);
    }
    if (result.ends_with(" max")) return most;
    if (addsUp(result)) return sum;
    const bool isTimeAverage = hasPeriodicCounts_ && result == "QueueLength mean";
    return isTimeAverage ? sum / static_cast<double>(periods.size()) : undefined;
  }

  void addElement(std::string_view id, const ElementSeries& results) {
    MeasuredElement element{std::nullopt, std::string(id)};
    std::set<std::string_view> used;
    for (const BpsimMeaning& meaning : bpsimMeanings) {
      const auto found = results.find(meaning.result);
      if (found == results.end() || element.find(meaning.measure)) continue;
      for (const auto& [replication, periods] : found->second) {
        element.add(meaning.measure, wholeRun(meaning.result, periods), meaning.proviso);
      }
      if (element.find(meaning.measure)) used.insert(meaning.result);
    }
    const auto busy = results.find(busyTime);
    const auto idle = results.find(idleTime);
    if (busy != results.end() && idle != results.end()) {
      addUtilization(id, busy->second, idle->second);
      used.insert({busyTime, idleTime});
      element.isExtra = true;
    }
    for (const auto& [result, series] : results) {
      if (!used.contains(result)) unused_.insert(result);
    }
    if (!element.values.empty()) side_.elements.push_back(std::move(element));
  }

  void addUtilization(std::string_view id, const Series& busy, const Series& idle) {
    MeasuredElement& pool = side_.elements.emplace_back(MeasuredElement{Section::Pools, std::string(id)});
    for (const auto& [replication, periods] : busy) {
      const auto other = idle.find(replication);
      if (other == idle.end()) continue;
      const double atWork = wholeRun(busyTime, periods);
      pool.add(Measure::Utilization, atWork / (atWork + wholeRun(idleTime, other->second)));
    }
  }

  const XmlDocument& document_;
  Measurements side_ = sideFrom("BPSim results", TimeUnit::Minute, UnitSource::ItsModel);
  std::map<std::string_view, ElementSeries> elements_;
  std::set<std::string> unused_;
  bool hasPeriodicCounts_ = false;
  bool isCumulative_ = false;
};

}  // namespace

Measurements readBpsimResults(const XmlDocument& document, const ResultOptions& options) {
  return BpsimResults(document).read(options);
}

}  // namespace dpmn
