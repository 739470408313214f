#include "exporters/report/charts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "exporters/markup.h"
#include "exporters/plain_text.h"
#include "exporters/report/plot.h"
#include "exporters/report/tables.h"
#include "exporters/results/elements.h"

namespace dpmn::report {
namespace {

std::string printChart(std::string_view title, std::string_view html, std::string_view caption) {
  return fmt::format("<figure>\n<h3>{}</h3>\n{}<figcaption>{}</figcaption>\n</figure>\n", title, html, caption);
}

double total(const Bins& bins) { return std::accumulate(bins.sums().begin(), bins.sums().end(), 0.0); }

std::string printMeter(const ElementFigures& element, const Estimate& share) {
  constexpr double strained = 0.85;
  const auto percent = [](double value) { return fmt::format("{:.1f}%", 100 * std::clamp(value, 0.0, 1.0)); };
  const std::string whisker = std::isnan(share.halfWidth) ? ""
                                                          : fmt::format(R"(<i style="left:{};right:{}"></i>)",
                                                                        percent(share.mean - share.halfWidth),
                                                                        percent(1 - share.mean - share.halfWidth));
  return fmt::format("<span>{}</span><div class=\"meter{}\"><b style=\"width:{}\"></b>{}</div><span>{}</span>\n",
                     escapedMarkup(labelOf(element)), share.mean >= strained ? " strained" : "", percent(share.mean),
                     whisker, estimateHtml(&share, Dimension::Share));
}

/// The mean queue length in the middle of each interval.
std::vector<Point> queueCurve(const Recorder& recorder, NodeIndex activity, double factor) {
  const Bins& bins = recorder.queue(activity);
  std::vector<Point> points;
  for (std::size_t bin = 0; bin < bins.sums().size(); ++bin) {
    const double from = static_cast<double>(bin) * bins.width();
    const double span = std::min(bins.width(), recorder.endTime() - from);
    if (span > 0)
      points.push_back({(from + span / 2) * factor, bins.sums()[bin] / span / static_cast<double>(recorder.runs())});
  }
  return points;
}

}  // namespace

double timeFactor(const ResolvedModel& model, const Results& results) {
  return secondsPer(model.timeUnit) / secondsPer(results.timeUnit);
}

std::string printUtilizationChart(const Results& results) {
  constexpr std::size_t mostBars = 12;
  std::vector<std::pair<double, std::string>> bars;
  for (const Section section : {Section::Pools, Section::Activities}) {
    for (const ElementFigures& element : elementsOf(results, section)) {
      const Estimate* share = element.find(Measure::Utilization);
      if (share && !std::isnan(share->mean)) bars.emplace_back(share->mean, printMeter(element, *share));
    }
  }
  if (bars.empty()) return "";
  std::stable_sort(bars.begin(), bars.end(), [](auto& a, auto& b) { return a.first > b.first; });
  std::string html;
  for (std::size_t i = 0; i < std::min(bars.size(), mostBars); ++i) html += bars[i].second;
  const std::string rest =
      bars.size() > mostBars ? fmt::format(" These are the busiest {} of {}.", mostBars, bars.size()) : "";
  return printChart("Utilization", fmt::format("<div class=\"meters\">\n{}</div>\n", html),
                    "Time at work as a share of time on duty." + rest);
}

std::string printQueueChart(const ResolvedModel& model, const Results& results, const Recorder& recorder) {
  constexpr std::size_t mostLines = 6;
  std::vector<std::pair<double, NodeIndex>> queues;
  for (const NodeIndex node : model.nodes.indices()) {
    if (const double waited = total(recorder.queue(node)); waited > 0) queues.emplace_back(-waited, node);
  }
  if (queues.empty()) return "";
  std::sort(queues.begin(), queues.end());
  const std::size_t shown = std::min(queues.size(), mostLines);

  const double factor = timeFactor(model, results);
  std::vector<std::vector<Point>> curves;
  double highest = 0;
  for (std::size_t i = 0; i < shown; ++i) {
    curves.push_back(queueCurve(recorder, queues[i].second, factor));
    for (const Point point : curves.back()) highest = std::max(highest, point.y);
  }
  Plot plot({recorder.endTime() * factor, highest}, fmt::format("time ({})", name(results.timeUnit)), "tasks waiting");
  std::string legend;
  for (std::size_t i = 0; i < shown; ++i) {
    const ResolvedNode& node = model.nodes[queues[i].second];
    plot.addLine(curves[i], fmt::format("series s{}", i));
    legend +=
        fmt::format(R"(<span><i class="s{}"></i>{}</span>)", i, escapedMarkup(node.name.empty() ? node.id : node.name));
  }
  if (model.warmUp > 0) plot.addMark(model.warmUp * factor, "end of warm-up");
  const std::string rest =
      queues.size() > shown ? fmt::format(" These are the longest {} of {} queues.", shown, queues.size()) : "";
  return printChart("Queue length over time",
                    plot.print("Queue length over time") + fmt::format("<p class=\"legend\">{}</p>\n", legend),
                    fmt::format("Mean of {}.{}", counted(recorder.runs(), "run"), rest));
}

std::string printCycleTimeChart(const ResolvedModel& model, const Results& results, const Recorder& recorder) {
  constexpr double shareShown = 0.995;
  constexpr std::size_t mostBars = 40;
  const Bins& bins = recorder.cycleTimes();
  const double cases = total(bins);
  if (cases == 0 || cases == bins.sums().front()) return "";
  std::size_t used = 0;
  for (double seen = 0; seen < shareShown * cases; ++used) seen += bins.sums()[used];
  std::size_t binsPerBar = 1;
  while (binsPerBar * mostBars < used) binsPerBar *= 2;
  std::vector<double> bars((used + binsPerBar - 1) / binsPerBar);
  for (std::size_t bin = 0; bin < bars.size() * binsPerBar; ++bin) bars[bin / binsPerBar] += bins.sums()[bin];

  const double width = bins.width() * static_cast<double>(binsPerBar) * timeFactor(model, results);
  const std::string_view unit = name(results.timeUnit);
  Plot plot({width * static_cast<double>(bars.size()), 100 * *std::max_element(bars.begin(), bars.end()) / cases},
            fmt::format("cycle time ({})", unit), "% of cases");
  for (std::size_t i = 0; i < bars.size(); ++i) {
    const double from = width * static_cast<double>(i);
    plot.addBar(from, from + width, 100 * bars[i] / cases,
                fmt::format("{:.4g} to {:.4g} {}: {} cases", from, from + width, unit, bars[i]));
  }
  if (const Estimate* mean = results.find("process.cycleTime")) plot.addMark(mean->mean, "mean");
  const double beyond = cases - std::accumulate(bars.begin(), bars.end(), 0.0);
  return printChart("Cycle time", plot.print("Distribution of the cycle time"),
                    fmt::format("{} of {}.{}", counted(static_cast<std::size_t>(cases), "completed case"),
                                counted(recorder.runs(), "run"),
                                beyond > 0 ? fmt::format(" The slowest {} lie beyond the axis.", beyond) : ""));
}

}  // namespace dpmn::report
