#include "importers/prosimos/distribution.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "importers/prosimos/bounded_draw.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

/// A distribution as the file gives it.
struct Written {
  std::string name;
  std::vector<double> values;
  bool bareNumbers = false;  ///< As in the oldest files.
  bool isTime = false;
  Location where;
};

struct Spelling {
  std::string_view name;
  std::size_t presentCount;  ///< Of parameters; 0 if Prosimos 2 has no such distribution.
  std::size_t shapes;        ///< SciPy's parameters before `loc` and `scale`.
};

constexpr std::array<Spelling, 10> spellings = {{
    {"uniform", 2, 0},
    {"expon", 3, 0},
    {"norm", 4, 0},
    {"lognorm", 4, 1},
    {"gamma", 4, 1},
    {"triang", 0, 1},
    {"exponnorm", 0, 1},
    {"erlang", 0, 1},
    {"weibull_min", 0, 1},
    {"beta", 0, 2},
}};

std::string shortName(std::string_view name) {
  const std::string word = lowerCase(name);
  if (word == "fixed") return "fix";
  if (word == "default") return "uniform";
  if (word == "normal") return "norm";
  if (word == "exponential") return "expon";
  if (word == "lognormal" || word == "log_normal") return "lognorm";
  return word == "triangular" ? "triang" : word;
}

BoundedDraw presentDraw(const Written& written) {
  const std::vector<double>& v = written.values;
  if (written.name == "uniform") return {Distribution::Uniform, {std::min(v[0], v[1]), std::max(v[0], v[1])}};
  if (written.name == "expon")
    return {Distribution::Exponential, {v[0] < v[1] ? v[0] : v[0] - v[1]}, v[1], {v[1], v[2]}};
  const Range bounds = {v[2], v[3]};
  if (written.name == "norm" || v[0] == 0 || v[1] == 0) return {Distribution::Normal, {v[0], v[1]}, 0, bounds};
  if (written.name == "lognorm") return {Distribution::LogNormal, {v[0], std::sqrt(v[1])}, 0, bounds};
  return {Distribution::Gamma, {v[0] * v[0] / v[1], v[1] / v[0]}, 0, bounds};
}

/// Prosimos gives up after 100 draws outside the bounds, and takes the mean or else the middle of the bounds.
std::string presentText(const Written& written, DataImport& importer) {
  constexpr double tries = 100;
  constexpr double negligible = 1e-6;
  constexpr double hopeless = 0.9;
  const BoundedDraw draw = presentDraw(written);
  const double givesUp = std::pow(1 - draw.chanceWithin(), tries);
  if (givesUp < negligible) return draw.text(written.isTime);

  const auto [min, max] = draw.bounds;
  const double mean = written.values[0];
  const double fallback = std::max(mean >= min && mean <= max ? mean : (min + max) / 2, 0.0);
  if (!std::isfinite(fallback)) refuseData(written.where, "the distribution has no value within its bounds");
  if (min != max) {
    importer.report(
        {Severity::Warning, "ambiguous-data", "", written.where,
         fmt::format("the `{}` distribution hardly ever lies within its bounds {} and {}, so Prosimos's stand-in "
                     "of {} is used; check the order of its parameters",
                     written.name, formatNumber(min), formatNumber(max), formatNumber(fallback))});
  }
  if (givesUp > hopeless) return formatNumber(fallback);
  return mixtureText({{draw.text(false), 1 - givesUp}, {formatNumber(fallback), givesUp}});
}

/// SciPy's order: the shapes, `loc`, `scale`, and perhaps the bounds.
std::string oldText(const Written& written, std::size_t shapes) {
  const std::vector<double>& v = written.values;
  const double shape = v[0];
  const double loc = v[shapes];
  const double scale = v[shapes + 1];
  const Range bounds = v.size() > shapes + 2 ? Range{v[shapes + 2], v[shapes + 3]} : noBounds;
  const Range fromZero = {std::max(bounds.min, 0.0), bounds.max};
  if (bounds.min == bounds.max) return formatNumber(bounds.min);
  if (written.name == "exponnorm") {
    return boundedText(fmt::format("({} + {})", drawText(Distribution::Normal, {loc, scale}),
                                   drawText(Distribution::Exponential, {shape * scale})),
                       fromZero);
  }
  if (written.name == "beta") {
    const std::string stretched =
        fmt::format("{} * {}", formatNumber(scale), drawText(Distribution::Beta, {v[0], v[1]}));
    return boundedText(shiftedText(loc, stretched), fromZero);
  }
  BoundedDraw draw = {Distribution::Gamma, {shape, scale}, loc, bounds};
  if (written.name == "weibull_min") draw.distribution = Distribution::Weibull;
  if (written.name == "expon") draw = {Distribution::Exponential, {scale}, loc, bounds};
  if (written.name == "uniform") draw = {Distribution::Uniform, {loc, loc + scale}, 0, bounds};
  if (written.name == "norm") draw = {Distribution::Normal, {loc, scale}, 0, bounds};
  if (written.name == "triang") draw = {Distribution::Triangular, {loc, loc + shape * scale, loc + scale}, 0, bounds};
  if (written.name == "lognorm") {
    const double mean = scale * std::exp(shape * shape / 2);
    draw = {Distribution::LogNormal, {mean, mean * std::sqrt(std::expm1(shape * shape))}, loc, bounds};
  }
  if (draw.chanceWithin() == 0) refuseData(written.where, "the distribution has no value within its bounds");
  return draw.text(written.isTime);
}

std::string writtenText(const Written& written, DataImport& importer) {
  const std::size_t count = written.values.size();
  if (written.name == "fix") {
    if (count == 0 || !std::isfinite(written.values[0])) refuseData(written.where, "`fix` needs a finite value");
    return formatNumber(written.values[0]);
  }
  const auto* const spelling = std::ranges::find(spellings, written.name, &Spelling::name);
  if (spelling == spellings.end()) {
    refuseData(written.where, fmt::format("the distribution '{}' is not supported; use fix, uniform, expon, norm, "
                                          "lognorm or gamma",
                                          written.name));
  }
  const bool fitsOld = count == spelling->shapes + 2 || count == spelling->shapes + 4;
  const bool isOldUniform = written.name == "uniform" && written.bareNumbers;
  if (count > 0 && count == spelling->presentCount && !isOldUniform) return presentText(written, importer);
  if (!fitsOld || (written.name == "triang" && written.values[0] > 1)) {
    refuseData(
        written.where,
        fmt::format("the {} parameters of `{}` fit neither Prosimos's order nor SciPy's (shapes, loc, scale, and "
                    "perhaps min and max)",
                    count, written.name));
  }
  importer.peerDiffers(
      "a distribution is in the old spelling (SciPy's shapes, loc, scale, min, max) and is read that way; Prosimos 2 "
      "misreads it in its new order or refuses it, so its numbers will differ",
      written.where);
  return oldText(written, spelling->shapes);
}

std::string histogramText(const Json& histogram) {
  const std::vector<Json>& reached = histogram.required("cdf").list();
  const std::vector<Json>& midpoints = histogram.required("bin_midpoints").list();
  if (reached.size() != midpoints.size()) refuseData(histogram.where(), "`cdf` and `bin_midpoints` differ in length");
  std::vector<WeightedText> bins;
  double below = 0;
  for (std::size_t i = 0; i < reached.size(); ++i) {
    bins.push_back({formatNumber(midpoints[i].number()), reached[i].number() - below});
    below = std::max(below, reached[i].number());
  }
  if (below == 0) refuseData(histogram.where(), "the histogram is empty");
  return mixtureText(bins);
}

std::string readDistribution(const Json& holder, bool isTime, DataImport& importer) {
  const std::string& name = holder.required("distribution_name").text;
  if (name == "histogram_sampling") return histogramText(holder.required("histogram_data"));
  Written written{shortName(name), {}, false, isTime, holder.where()};
  for (const Json& parameter : holder.required("distribution_params").list()) {
    const bool isBare = parameter.kind != Json::Kind::Object;
    written.bareNumbers = isBare && name != "default";
    written.values.push_back((isBare ? parameter : parameter.required("value")).number());
  }
  return writtenText(written, importer);
}

}  // namespace

std::string readValue(const Json& holder, DataImport& importer) { return readDistribution(holder, false, importer); }

std::string readTime(const Json& holder, DataImport& importer) {
  return timeText(readDistribution(holder, true, importer));
}

std::string calledDistribution(std::string_view name, std::vector<double> arguments, const Location& where,
                               DataImport& importer) {
  const auto* const spelling = std::ranges::find(spellings, name, &Spelling::name);
  if (name != "fix" && (spelling == spellings.end() || spelling->presentCount == 0)) return "";
  if (name != "fix" && name != "uniform") {  // The bounds are optional in a call.
    if (arguments.size() + 2 == spelling->presentCount) arguments.push_back(0);
    if (arguments.size() + 1 == spelling->presentCount) arguments.push_back(noBounds.max);
  }
  return writtenText({std::string(name), std::move(arguments), false, false, where}, importer);
}

}  // namespace dpmn::prosimos
