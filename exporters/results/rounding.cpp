#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "exporters/results/print.h"

namespace dpmn {
namespace {

/// Beyond these, a number is written with an exponent.
constexpr int mostDecimals = 8;
constexpr double largestPlain = 1e15;
/// A share that comes from the rounding of sums, not from chance.
constexpr double roundingError = 1e-10;

int decimalsFor(double number, int significantDigits) {
  return std::max(significantDigits - 1 - static_cast<int>(std::floor(std::log10(std::abs(number)))), 0);
}

bool hasSpread(const Estimate& estimate) {
  return std::isfinite(estimate.halfWidth) && estimate.halfWidth > roundingError * std::abs(estimate.mean);
}

std::string withDecimals(double number, int decimals) {
  if (decimals > mostDecimals || std::abs(number) >= largestPlain) return fmt::format("{:.6g}", number);
  std::string text = fmt::format("{:.{}f}", number, decimals);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
  return text;
}

std::string withoutSpread(double number) {
  constexpr int significantDigits = 4;
  if (number == 0) return "0";
  std::string text = withDecimals(number, decimalsFor(number, significantDigits));
  if (text.find('.') == std::string::npos || text.find('e') != std::string::npos) return text;
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string printRounded(const Estimate& estimate, Dimension dimension, bool withHalfWidth) {
  if (!std::isfinite(estimate.mean)) return "-";
  const double scale = dimension == Dimension::Share ? 100 : 1;
  const char* sign = dimension == Dimension::Share ? "%" : "";
  if (!hasSpread(estimate)) return withoutSpread(scale * estimate.mean) + sign;
  // A half-width keeps two digits if it begins with 1 or 2, and otherwise one.
  constexpr double secondDigitBelow = 3;
  const int decimals = decimalsFor(scale * estimate.halfWidth / secondDigitBelow, 1);
  const std::string mean = withDecimals(scale * estimate.mean, decimals) + sign;
  return withHalfWidth ? mean + " ± " + withDecimals(scale * estimate.halfWidth, decimals) : mean;
}

}  // namespace

std::string printEstimate(const Estimate& estimate, Dimension dimension) {
  return printRounded(estimate, dimension, true);
}

std::string printMean(const Estimate& estimate, Dimension dimension) {
  return printRounded(estimate, dimension, false);
}

std::string printDifference(Estimate difference, double mean, Dimension dimension) {
  for (double* number : {&difference.mean, &difference.halfWidth}) {
    if (std::abs(*number) <= roundingError * std::fmax(std::abs(mean), 1)) *number = 0;
  }
  const bool showsAboveZero =
      difference.mean > 0 && printMean(difference, dimension).find_first_of("123456789") != std::string::npos;
  return (showsAboveZero ? "+" : "") + printEstimate(difference, dimension);
}

}  // namespace dpmn
