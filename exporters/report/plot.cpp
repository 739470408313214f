#include "exporters/report/plot.h"

#include <fmt/format.h>

#include "exporters/markup.h"
#include "exporters/svg/geometry.h"
#include "exporters/svg/lettering.h"

namespace dpmn::report {
namespace {

constexpr svg::Size plotSize = {540, 260};
constexpr Bounds plotArea = {50, 26, 466, 192};
constexpr Point tickCounts = {7, 5};
constexpr double textLine = 15;

std::string plotText(Point at, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{}" y="{}" text-anchor="{}">{}</text>)", svg::tenths(at.x), svg::tenths(at.y), anchor,
                     escapedMarkup(text));
}

std::string plotRule(Point from, Point to, std::string_view classes) {
  return fmt::format(R"(<path class="{}" d="M{} {}L{} {}"/>)", classes, from.x, from.y, to.x, to.y);
}

std::string tickText(double value) {
  constexpr double million = 1e6;
  return value >= million ? fmt::format("{:g}M", value / million) : fmt::format("{:g}", value);
}

}  // namespace

double roundStep(double least) {
  if (least <= 0 || !std::isfinite(least)) return 1;
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double multiple : {1, 2, 5}) {
    if (multiple * power >= least) return multiple * power;
  }
  return 10 * power;
}

Plot::Plot(Point maximum, std::string xTitle, std::string yTitle)
    : step_{roundStep(maximum.x / tickCounts.x), roundStep(maximum.y / tickCounts.y)},
      maximum_{std::max(maximum.x, step_.x), std::max(1.0, std::ceil(maximum.y / step_.y)) * step_.y},
      xTitle_(std::move(xTitle)),
      yTitle_(std::move(yTitle)) {}

Point Plot::toScreen(Point point) const {
  return {svg::tenths(plotArea.x + point.x / maximum_.x * plotArea.width),
          svg::tenths(svg::bottom(plotArea) - point.y / maximum_.y * plotArea.height)};
}

void Plot::addLine(const std::vector<Point>& points, std::string_view classes) {
  content_ += fmt::format(R"(<polyline class="{}" points=")", classes);
  for (const Point point : points) content_ += fmt::format("{},{} ", toScreen(point).x, toScreen(point).y);
  content_ += "\"/>\n";
}

void Plot::addBar(double from, double to, double height, std::string_view tooltip) {
  const Bounds bar = svg::spanning(toScreen({from, 0}), toScreen({to, height}));
  content_ += fmt::format("<rect class=\"bar\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"><title>{}</title></rect>\n",
                          bar.x, bar.y, svg::tenths(bar.width), svg::tenths(bar.height), escapedMarkup(tooltip));
}

void Plot::addMark(double x, std::string_view word) {
  constexpr double gap = 4;
  if (std::isnan(x) || x > maximum_.x) return;
  const Point top = {toScreen({x, 0}).x, plotArea.y + textLine * marks_++};
  const bool leftward = top.x + gap + svg::textWidth(word, textLine) > plotSize.width;
  content_ += plotRule(top, toScreen({x, 0}), "mark") + R"(<g class="mark-word">)" +
              plotText({top.x + (leftward ? -gap : gap), top.y + textLine - gap}, leftward ? "end" : "start", word) +
              "</g>\n";
}

std::string Plot::print(std::string_view description) const {
  constexpr double slack = 1 + 1e-9;
  constexpr Point tickGap = {7, 4};
  std::string axes;
  for (int tick = 0; tick * step_.y <= maximum_.y * slack; ++tick) {
    const Point left = toScreen({0, tick * step_.y});
    axes += plotRule(left, {svg::right(plotArea), left.y}, "grid") +
            plotText({left.x - tickGap.x, left.y + tickGap.y}, "end", tickText(tick * step_.y));
  }
  for (int tick = 0; tick * step_.x <= maximum_.x * slack; ++tick) {
    const Point foot = toScreen({tick * step_.x, 0});
    axes += plotRule(foot, {foot.x, foot.y + tickGap.y}, "grid") +
            plotText({foot.x, foot.y + textLine + 2}, "middle", tickText(tick * step_.x));
  }
  axes += plotText({0, textLine - tickGap.y + 1}, "start", yTitle_) +
          plotText({svg::centre(plotArea).x, plotSize.height - tickGap.y}, "middle", xTitle_);
  return fmt::format("<svg class=\"plot\" role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {} {}\">\n{}\n{}</svg>\n",
                     escapedMarkup(description), plotSize.width, plotSize.height, axes, content_);
}

}  // namespace dpmn::report
