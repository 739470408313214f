#include "engine/compare/verdicts.h"

#include <algorithm>
#include <cmath>

#include "engine/experiments/student.h"

namespace dpmn {
namespace {

/// Without a tolerance, figures agree only if the interval of their difference lies within this share of them.
constexpr double usualMargin = 0.2;
/// The digits that any file and any order of summing can be trusted to keep.
constexpr double floatingError = 1e-6;
constexpr double leastNumber = 1e-9;

struct StandardError {
  TestKind test = TestKind::None;
  double size = undefined;
  double degreesOfFreedom = 1;
};

double runsOf(const Estimate& estimate) { return static_cast<double>(estimate.count); }
bool hasDeviation(const Estimate& estimate) { return estimate.count > 1 && std::isfinite(estimate.sd); }
double varianceOfMean(const Estimate& estimate) { return estimate.sd * estimate.sd / runsOf(estimate); }

/// If both sides varied as `known` does.
double errorByOneSide(const Estimate& known, const Estimate& other) {
  return known.sd * std::sqrt(1 / runsOf(known) + 1 / runsOf(other));
}

StandardError standardError(const Estimate& a, const Estimate& b, const TestTerms& terms) {
  if (terms.aIsExact && terms.bIsExact) return {TestKind::OneSample, 0};
  if (terms.aIsExact || terms.bIsExact) {
    const Estimate& sample = terms.aIsExact ? b : a;
    if (!hasDeviation(sample)) return {};
    return {TestKind::OneSample, std::sqrt(varianceOfMean(sample)), runsOf(sample) - 1};
  }
  if (hasDeviation(a) && hasDeviation(b)) {
    const double total = varianceOfMean(a) + varianceOfMean(b);
    const double shareOfA = total > 0 && std::isfinite(total) ? varianceOfMean(a) / total : 1;
    return {TestKind::Welch, std::sqrt(total),
            1 / (std::pow(shareOfA, 2) / (runsOf(a) - 1) + std::pow(1 - shareOfA, 2) / (runsOf(b) - 1))};
  }
  if (hasDeviation(a)) return {TestKind::Prediction, errorByOneSide(a, b), runsOf(a) - 1};
  if (hasDeviation(b)) return {TestKind::Prediction, errorByOneSide(b, a), runsOf(b) - 1};
  return {};
}

/// Maxima and percentiles jump, as from the day's end to the weekend's, so no bell curve describes one run's.
bool isExtreme(Measure measure) {
  return name(measure).starts_with("max") || name(measure).find("TimeP") != std::string_view::npos;
}

/// The test of one figure.
class FigureTest {
 public:
  FigureTest(const ComparedFigure& figure, const TestTerms& terms)
      : figure_(figure),
        terms_(terms),
        error_(standardError(figure.a, figure.b, terms)),
        gap_(std::abs(figure.b.mean - figure.a.mean)),
        scale_(std::max(std::abs(figure.a.mean), std::abs(figure.b.mean))),
        rounding_(terms.rounding + floatingError * scale_ + leastNumber),
        slack_(rounding_ + (terms.tolerance.value_or(0) + terms.allowance) * scale_) {}

  TestKind kind() const { return error_.test; }
  double halfWidth() const { return error_.size > 0 ? criticalT(error_.degreesOfFreedom) * error_.size : error_.size; }
  /// Equal constants need no test, and would only weaken the others.
  bool isNeeded() const { return error_.size > rounding_ || (error_.test != TestKind::None && gap_ > rounding_); }

  /// Under the hypothesis that the true difference is within the slack.
  double p() const { return pFor(error_.size, gap_); }

  /// Holm's correction reads the far tails, where Student's t flatters few runs and skewed figures. So the error is
  /// taken to be at least what the side with more runs suggests, and the long tail is taken to be log-normal.
  double cautiousP() const {
    if (!terms_.isRandom) return p();
    const bool aLeads = terms_.aIsExact || (!terms_.bIsExact && figure_.a.count >= figure_.b.count);
    return aLeads ? cautiousP(figure_.a, figure_.b) : cautiousP(figure_.b, figure_.a);
  }

  bool showsAgreement() const {
    if (error_.test == TestKind::None) return gap_ <= rounding_;
    const bool areTheSameRuns = gap_ <= rounding_ && std::abs(figure_.a.sd - figure_.b.sd) <= rounding_;
    return areTheSameRuns || gap_ + halfWidth() <= rounding_ + terms_.tolerance.value_or(usualMargin) * scale_;
  }

 private:
  double cautiousP(const Estimate& many, const Estimate& few) const {
    const bool hasExactSide = terms_.aIsExact || terms_.bIsExact;
    const bool isUneven = hasExactSide || few.count < many.count;
    double error = error_.size;
    if (isUneven && hasDeviation(many)) error = std::max(error, errorByOneSide(many, few));
    const Dimension kind = figure_.isResponse ? Dimension::Number : dimension(figure_.figure.measure);
    if (kind == Dimension::Count) {
      // A count that never varied in n runs may still be off by one in about one run of n.
      constexpr double unseenRuns = 3;
      error = std::max(error, std::sqrt(2 / (runsOf(few) * (runsOf(few) + unseenRuns))));
    }
    constexpr std::uint64_t enoughForABell = 30;
    if (isUneven && few.count < enoughForABell && isExtreme(figure_.figure.measure) && error > 0) {
      // Chebyshev's inequality holds for any distribution.
      return gap_ > slack_ ? std::max(pFor(error, gap_), std::min(std::pow(error / (gap_ - slack_), 2), 1.0)) : 1;
    }
    // A few runs that missed the tail look low and tight; against many runs, one that hit it looks high.
    const bool isInTail = hasExactSide ? few.mean < many.mean : few.mean > many.mean;
    const double base = kind == Dimension::Share && !isInTail ? 1 - many.mean : isInTail ? many.mean : 0;
    if (!isUneven || !(base > 0 && error > 0)) return pFor(error, gap_);
    const double spread = std::log1p(std::pow(error / base, 2));
    const double onLogScale = (std::log1p(gap_ / base) + spread / 2) / std::sqrt(spread);
    return pFor(error, std::fmin(gap_, onLogScale * error));
  }

  double pFor(double error, double gap) const {
    if (error == 0) return gap > slack_ ? 0 : 1;
    if (!std::isfinite(error) || !std::isfinite(gap + slack_)) return 1;
    return upperTailOfT(error_.degreesOfFreedom, (gap - slack_) / error) +
           upperTailOfT(error_.degreesOfFreedom, (gap + slack_) / error);
  }

  const ComparedFigure& figure_;
  const TestTerms& terms_;
  StandardError error_;
  double gap_;
  double scale_;
  double rounding_;
  double slack_;
};

}  // namespace

std::vector<double> holm(std::span<const double> pValues) {
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < pValues.size(); ++i) {
    if (!std::isnan(pValues[i])) order.push_back(i);
  }
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return pValues[a] < pValues[b]; });
  std::vector<double> adjusted(pValues.size(), undefined);
  double highest = 0;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    highest = std::max(highest, static_cast<double>(order.size() - rank) * pValues[order[rank]]);
    adjusted[order[rank]] = std::min(highest, 1.0);
  }
  return adjusted;
}

void testFigures(std::span<ComparedFigure> figures, std::span<const TestTerms> terms) {
  std::vector<double> plain(figures.size(), undefined);
  std::vector<double> cautious(figures.size(), undefined);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    ComparedFigure& figure = figures[i];
    const FigureTest test(figure, terms[i]);
    figure.test = test.kind();
    figure.difference = {.mean = figure.b.mean - figure.a.mean, .halfWidth = test.halfWidth()};
    figure.verdict = test.showsAgreement() ? Verdict::Agree : Verdict::TooFewRuns;
    if (!test.isNeeded()) continue;
    figure.p = plain[i] = test.p();
    cautious[i] = test.cautiousP();
  }
  plain = holm(plain);
  cautious = holm(cautious);
  for (std::size_t i = 0; i < figures.size(); ++i) {
    figures[i].adjustedP = cautious[i];
    if (plain[i] <= significance)
      figures[i].verdict = cautious[i] <= significance ? Verdict::Differ : Verdict::TooFewRuns;
  }
}

}  // namespace dpmn
