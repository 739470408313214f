#include "tools/dpmn/compare_operand.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "engine/refusal.h"
#include "importers/results/name_map.h"
#include "model/text.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_files.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

constexpr std::string_view nameMapEnding = ".names.json";

/// Sorted, and without hidden ones.
std::vector<std::string> plainFilesIn(const std::filesystem::path& folder) {
  std::vector<std::string> paths;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, unreadable)) {
    const std::filesystem::path name = entry.path().filename();
    if (entry.is_regular_file(unreadable) && !name.string().starts_with('.')) paths.push_back(folder / name);
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

/// Without a name map among the options, the only one beside the results is theirs.
void applyNameMaps(std::vector<std::string> maps, const std::string& path, Measurements& side, const Limits& limits) {
  if (side.blocksOf.empty()) return;
  const bool areGiven = !maps.empty();
  if (!areGiven) {
    maps = plainFilesIn(isFolder(path) ? std::filesystem::path(path) : std::filesystem::path(path).parent_path());
    const std::string ending = fmt::format(".{}{}", side.blocksOf, nameMapEnding);
    std::erase_if(maps, [&](const std::string& map) { return !map.ends_with(ending); });
    if (maps.size() != 1) return;
  }
  const auto applies = [&](const std::string& map) { return applyNameMap(readInput(map, limits), side, limits); };
  if (std::none_of(maps.begin(), maps.end(), applies) && areGiven) {
    refuseUsage(fmt::format("--names: {} needs the name map of the {} export", path, side.blocksOf));
  }
}

}  // namespace

Option& CompareOperand::declareOperand(Options& options, std::string help) {
  return options.operand(letter_, path_, std::move(help));
}

void CompareOperand::declareOptions(Options& options) {
  const auto named = [&](std::string_view option) { return fmt::format("{}-{}", option, lowerCase(letter_)); };
  const auto setUnit = [this, option = named("--unit")](const std::string& text) {
    unit_ = parseUnitOption(text, option);
  };
  options.text(named("--scenario"), "NAME", scenario_, "The scenario of " + letter_ + ", a model or results");
  options.list(named("--set"), "TARGET.KEY=VALUE", settings_, "Set a property in " + letter_ + " alone");
  options.list(named("--params"), "FILE", parameterPaths_, "Parameters for " + letter_ + " alone");
  options.parsed(named("--unit"), "UNIT", setUnit, "Of the times in " + letter_ + ", where its file names none");
}

bool CompareOperand::read(ImportOptions shared, const std::vector<std::string>& nameMaps) {
  if (!scenario_.empty()) shared.scenario = scenario_;
  const ResultOptions options{shared.scenario, unit_, shared.limits};
  const InputFile file = isFolder(path_) ? InputFile() : readInput(path_, shared.limits);
  if (std::optional<Measurements> results = isFolder(path_) ? readFolder(options) : readAsResults(file, options)) {
    if (!settings_.empty() || !parameterPaths_.empty() || !(scenario_.empty() || scenario_ == results->scenario)) {
      refuseUsage(fmt::format("{} holds results, which --set-{}, --params-{} and another scenario cannot change", path_,
                              lowerCase(letter_), lowerCase(letter_)));
    }
    results_ = std::move(*results);
    applyNameMaps(nameMaps, path_, results_, shared.limits);
    return true;
  }
  const std::string option = "--set-" + lowerCase(letter_);
  for (const std::string& setting : settings_) shared.settings.push_back(parseSettingOption(setting, option));
  for (const std::string& path : parameterPaths_) shared.parameterFiles.push_back(readInput(path, shared.limits));
  model_ = loadRunnable(file, shared);
  return model_.has_value();
}

std::optional<Measurements> CompareOperand::readAsResults(const InputFile& file, const ResultOptions& options) {
  Diagnostics diagnostics;
  std::optional<Measurements> results = readResults(file, options, diagnostics);
  printDiagnostics(diagnostics);
  return results;
}

Measurements CompareOperand::readFolder(const ResultOptions& options) const {
  std::vector<Measurements> runs;
  for (const std::string& path : plainFilesIn(path_)) {
    if (path.ends_with(nameMapEnding)) continue;
    std::optional<Measurements> run = readAsResults(readInput(path, options.limits), options);
    if (!run) refuseUsage(fmt::format("{} is no result file; a folder has to hold the runs of one experiment", path));
    runs.push_back(std::move(*run));
  }
  return joinRuns(runs, path_);
}

Measurements CompareOperand::measurements(RunOptions run) const {
  if (!model_) return results_;
  Diagnostics diagnostics;
  std::optional<ProgressBar> bar;
  run.stop = &catchInterrupt();
  run.progress = std::ref(bar.emplace("replications of " + letter_));
  Measurements side = measure(model_->resolved, path_, run, diagnostics);
  bar.reset();
  printDiagnostics(diagnostics);
  return side;
}

Measurements CompareOperand::theory() const {
  if (!model_) refuseUsage(fmt::format("--theory needs a model, and {} holds results", path_));
  return theoryOf(model_->resolved, path_);
}

}  // namespace dpmn::cli
