#include "exporters/report/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "exporters/markup.h"
#include "exporters/report/tables.h"
#include "exporters/results/print.h"

namespace dpmn::report {
namespace {

/// The style sheet has a colour for each.
constexpr int heatLevels = 5;

Estimate estimateOf(const ElementFigures& element, Measure measure) {
  const Estimate* estimate = element.find(measure);
  return estimate ? *estimate : Estimate{};
}

std::string printCard(std::string_view title, std::string_view valueHtml, std::string_view noteHtml,
                      std::string_view classes = "") {
  return fmt::format("<div class=\"card {}\"><h3>{}</h3><p>{}</p><small>{}</small></div>\n", classes, title, valueHtml,
                     noteHtml);
}

std::string timeText(const Estimate& time, const Results& results) {
  return fmt::format("{} {}", printMean(time, Dimension::Time), name(results.timeUnit));
}

/// Where cases have a few different ends, a figure of the process mixes them. Empty otherwise.
std::string byEnd(const Results& results, Measure measure) {
  constexpr std::size_t mostEnds = 3;
  std::vector<std::string> parts;
  for (const ElementFigures& event : elementsOf(results, Section::Events)) {
    if (std::isnan(estimateOf(event, Measure::CycleTime).mean)) continue;
    parts.push_back(
        fmt::format("{} {}", escapedMarkup(labelOf(event)), printMean(estimateOf(event, measure), dimension(measure))));
  }
  return parts.size() < 2 || parts.size() > mostEnds ? "" : fmt::format("<br>{}", fmt::join(parts, " · "));
}

std::string printBottleneckCard(const Results& results, const Bottleneck& bottleneck, const PageDiagram& diagram) {
  if (bottleneck.id.empty()) return printCard("Bottleneck", "None", "no task waits");
  std::string note =
      std::isnan(bottleneck.wait.mean) ? "its tasks never start" : "mean wait " + timeText(bottleneck.wait, results);
  if (!bottleneck.pool.empty()) {
    note += fmt::format("<br>{} {} busy", escapedMarkup(bottleneck.pool),
                        printMean(bottleneck.utilization, Dimension::Share));
  }
  return printCard("Bottleneck", diagram.link(bottleneck.id, bottleneck.label), note, "bottleneck");
}

}  // namespace

Bottleneck findBottleneck(const ResolvedModel& model, const Results& results) {
  Bottleneck found;
  double longest = 0;
  for (const ElementFigures& activity : elementsOf(results, Section::Activities)) {
    if (const double length = estimateOf(activity, Measure::QueueLength).mean; length > longest) {
      longest = length;
      found = {
          std::string(activity.id), std::string(labelOf(activity)), estimateOf(activity, Measure::WaitingTime), "", {}};
    }
  }
  const auto node =
      std::find_if(model.nodes.begin(), model.nodes.end(), [&](auto& each) { return each.id == found.id; });
  if (node == model.nodes.end() || !node->activity) return found;
  std::unordered_set<std::string_view> needed;
  for (const Role& role : node->activity->roles) {
    for (const PoolIndex pool : role.pools) needed.insert(model.pools[pool].name);
  }
  // A task does not wait for the units that it brings along.
  for (const ResolvedFlow& flow : model.flows) {
    if (flow.forEach && flow.forEach->pool) needed.erase(model.pools[flow.forEach->pool].name);
  }
  for (const FlowIndex flow : node->incoming) {
    for (const PoolIndex pool : model.flows[flow].keep) needed.erase(model.pools[pool].name);
  }
  for (const ElementFigures& pool : elementsOf(results, Section::Pools)) {
    const Estimate utilization = estimateOf(pool, Measure::Utilization);
    if (!needed.contains(pool.id) || std::isnan(utilization.mean)) continue;
    if (!found.pool.empty() && utilization.mean <= found.utilization.mean) continue;
    found.pool = pool.id;
    found.utilization = utilization;
  }
  return found;
}

std::string colourByWaitingTime(PageDiagram& diagram, const Results& results, const Bottleneck& bottleneck) {
  const std::vector<ElementFigures> activities = elementsOf(results, Section::Activities);
  Estimate longest = {.mean = 0};
  for (const ElementFigures& activity : activities) {
    if (const Estimate wait = estimateOf(activity, Measure::WaitingTime); wait.mean > longest.mean) longest = wait;
  }
  for (const ElementFigures& activity : activities) {
    const Estimate wait = estimateOf(activity, Measure::WaitingTime);
    const bool worst = activity.id == bottleneck.id;
    if (wait.mean > 0) {
      diagram.highlight(
          std::string(activity.id),
          {fmt::format("heat{}{}", std::ceil(heatLevels * (wait.mean / longest.mean)), worst ? " bottleneck" : ""),
           fmt::format("{}wait {}", worst ? "Bottleneck\n" : "", timeText(wait, results))});
    } else if (worst) {
      diagram.highlight(bottleneck.id, {fmt::format("heat{} bottleneck", heatLevels), "Bottleneck"});
    }
  }
  if (longest.mean == 0) return "";
  std::string swatches;
  for (int level = 0; level <= heatLevels; ++level) swatches += fmt::format(R"(<i class="heat{}"></i>)", level);
  return fmt::format("<p class=\"scale\">Mean wait: 0 <span>{}</span> {}</p>\n", swatches, timeText(longest, results));
}

std::string printCards(const Results& results, const Bottleneck& bottleneck, const PageDiagram& diagram) {
  const std::vector<ElementFigures> processes = elementsOf(results, Section::Process);
  if (processes.empty()) return "";
  const ElementFigures& process = processes.front();
  const auto value = [&](Measure measure, std::string_view unit) {
    return fmt::format(R"({} <span class="unit">{}</span>)", estimateHtml(process.find(measure), dimension(measure)),
                       escapedMarkup(unit));
  };
  std::string cards =
      printCard("Completed cases", value(Measure::Completed, ""),
                fmt::format("of {} started", printMean(estimateOf(process, Measure::Started), Dimension::Count)) +
                    byEnd(results, Measure::Count));
  if (estimateOf(process, Measure::CycleTime).mean > 0) {
    cards += printCard("Mean cycle time", value(Measure::CycleTime, name(results.timeUnit)),
                       "95% within " + timeText(estimateOf(process, Measure::CycleTimeP95), results) +
                           byEnd(results, Measure::CycleTime));
  }
  if (estimateOf(process, Measure::Cost).mean > 0)
    cards += printCard("Cost", value(Measure::Cost, results.currency), "of one run");
  return fmt::format("<div class=\"cards\">\n{}{}</div>\n", cards, printBottleneckCard(results, bottleneck, diagram));
}

}  // namespace dpmn::report
