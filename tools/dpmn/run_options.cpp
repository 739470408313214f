#include "tools/dpmn/run_options.h"

#include <fmt/core.h>

#include <algorithm>

#include "engine/refusal.h"

namespace dpmn::cli {

void declareRunOptions(Options& options, RunOptions& run, const std::string& defaultReplications) {
  const auto setUnit = [&run](const std::string& text) { run.timeUnit = parseUnitOption(text, "--time-unit"); };
  const auto setPrecision = [&run](const std::string& text) { run.precision = parseShare(text, "--precision"); };

  options.heading("Run options");
  options.count("--replications", run.replications, 1,
                fmt::format("Independent runs (default: {})", defaultReplications));
  options.count("--seed", run.seed, 0, "Of the random numbers (default: the model's, or 1)");
  options.parsed("--time-unit", "UNIT", setUnit, "Of the results: ms, s, min, h or d (default: the model's)");
  options.parsed("--precision", "SHARE", setPrecision,
                 "Replicate until the 95% intervals of the main figures are within this share of their means, such as "
                 "1%; --replications is then the most");
  options.list("--precision-of", "FIGURE", run.precisionOf,
               "A figure that --precision governs instead, such as process.cycleTime");
  declareThreads(options, run.threads);
  options.heading("Options");
}

void declareThreads(Options& options, unsigned& threads) {
  const auto take = [&threads](const std::string& text) {
    constexpr std::uint64_t mostThreads = 1024;
    threads = static_cast<unsigned>(std::min(parseCount(text, "--threads", 0), mostThreads));
  };
  options.parsed("--threads", "N", take,
                 "Work on this many threads (default: one for each core); results do not change");
}

void declareShard(Options& options, std::optional<Shard>& shard, const std::string& parts) {
  const auto take = [&shard](const std::string& text) { shard = parseShard(text); };
  options.parsed("--shard", "I/N", take, fmt::format("Do part I of N of {}; 'dpmn merge' joins the parts", parts));
}

TimeUnit parseUnitOption(const std::string& text, const std::string& option) {
  const std::optional<TimeUnit> unit = parseTimeUnit(text);
  if (!unit) refuseUsage(fmt::format("{} takes ms, s, min, h or d, not '{}'", option, text));
  return *unit;
}

}  // namespace dpmn::cli
