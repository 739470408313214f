#include "engine/experiment.h"

#include <fmt/core.h>

#include <charconv>

#include "engine/experiments/digest.h"
#include "engine/experiments/precision.h"
#include "engine/experiments/runner.h"
#include "engine/refusal.h"
#include "model/resolved.h"
#include "model/text.h"

namespace dpmn {
namespace {

std::optional<std::uint64_t> parseWholeNumber(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

Results runFixedNumber(const ResolvedModel& model, const RunOptions& options) {
  const std::uint64_t planned = options.replications.value_or(model.replications.value_or(1));
  Runner runner(model, options);
  runner.run(partOf(planned, options.shard.value_or(Shard{})));
  Results results = runner.results();
  if (options.shard) {
    const std::string digest = Digest().add(options.modelFingerprint, results.seed, results.timeUnit, planned).text();
    results.shard = {*options.shard, digest, planned, runner.tree().blocks()};
  }
  return results;
}

}  // namespace

void checkOptions(const RunOptions& options) {
  if (options.replications == 0) refuseUsage("--replications has to be at least 1");
  if (options.precision && options.shard) {
    refuseUsage("--precision cannot be split into shards, as none of them knows when to stop; give --replications");
  }
  if (options.precision && options.replications == 1) {
    refuseUsage("--precision needs more than one replication; --replications is the most that it may run");
  }
  if (!options.precision && !options.precisionOf.empty()) refuseUsage("--precision-of needs --precision");
}

Results simulate(const ResolvedModel& model, const RunOptions& options, Diagnostics& diagnostics) {
  checkOptions(options);
  Results results = options.precision ? runToPrecision(model, options) : runFixedNumber(model, options);
  addWarnings(results, diagnostics);
  return results;
}

Shard parseShard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash != std::string_view::npos) {
    const auto index = parseWholeNumber(trimmed(text.substr(0, slash)));
    const auto count = parseWholeNumber(trimmed(text.substr(slash + 1)));
    if (index && count && *index >= 1 && *index <= *count) return {*index, *count};
  }
  refuseUsage(fmt::format("--shard: '{}' is not a shard; write I/N with I from 1 to N, such as 2/8", text));
}

double parseShare(std::string_view text, std::string_view option) {
  std::string_view digits = trimmed(text);
  const bool inPerCent = digits.ends_with('%');
  if (inPerCent) digits = trimmed(digits.substr(0, digits.size() - 1));
  if (const std::optional<double> number = parseNumber(digits)) {
    const double share = inPerCent ? *number / 100 : *number;
    if (share > 0 && share < 1) return share;
  }
  refuseUsage(fmt::format("{}: '{}' is not a share above 0 and below 100%; write 1% or 0.01", option, text));
}

}  // namespace dpmn
