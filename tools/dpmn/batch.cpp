#include "tools/dpmn/batch.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <list>
#include <mutex>

#include "engine/experiments/digest.h"
#include "engine/experiments/threads.h"
#include "engine/refusal.h"
#include "model/version.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

/// A finding on an option or a parameter file does not tell by itself which of several models it is about.
Diagnostics namingTheirInput(const Outcome& outcome) {
  const std::string input = outcome.path == "-" ? "stdin" : outcome.path;
  Diagnostics named;
  for (Diagnostic diagnostic : outcome.diagnostics.all()) {
    if (diagnostic.where.file != input) diagnostic.message = fmt::format("for {}: {}", input, diagnostic.message);
    named.add(std::move(diagnostic));
  }
  return named;
}

/// Prints diagnostics in the order of the inputs, as soon as all earlier inputs are done.
class Herald {
 public:
  Herald(const std::vector<Outcome>& outcomes, bool printsDiagnostics)
      : outcomes_(outcomes), printsDiagnostics_(printsDiagnostics), isDone_(outcomes.size()) {}

  void finished(std::size_t position) {
    const std::scoped_lock lock(mutex_);
    isDone_[position] = true;
    for (; next_ < isDone_.size() && isDone_[next_]; ++next_) {
      const Outcome& outcome = outcomes_[next_];
      if (printsDiagnostics_) printDiagnostics(outcomes_.size() > 1 ? namingTheirInput(outcome) : outcome.diagnostics);
    }
    if (isDone_.size() > 1) bar_(++done_, isDone_.size());
  }

 private:
  const std::vector<Outcome>& outcomes_;
  bool printsDiagnostics_;
  std::mutex mutex_;
  std::vector<bool> isDone_;
  std::size_t next_ = 0;
  std::size_t done_ = 0;
  ProgressBar bar_{"files"};
};

void forEachInParallel(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  runOnThreads(threadsFor(count, threads), [&](unsigned) {
    for (std::size_t position = next++; position < count; position = next++) work(position);
  });
}

bool staysInside(const std::filesystem::path& relative) {
  return relative.is_relative() && std::find(relative.begin(), relative.end(), "..") == relative.end();
}

std::string tally(const Manifest& manifest) {
  const auto count = [&](ExitStatus status) {
    return std::count_if(manifest.inputs.begin(), manifest.inputs.end(),
                         [&](const Outcome& input) { return input.status == status; });
  };
  std::string line = fmt::format("dpmn: {} of {} inputs are fine", count(ExitStatus::Fine), manifest.inputs.size());
  if (const auto failed = count(ExitStatus::Failed) + count(ExitStatus::Usage))
    line += fmt::format(", {} failed", failed);
  if (const auto left = count(ExitStatus::Interrupted)) line += fmt::format(", {} were interrupted", left);
  return line;
}

}  // namespace

void Batch::declare(Options& options, const std::string& shardParts) {
  options_ = &options;
  options.operands("MODEL", operands_, "Model files, folders to search for them, or - for standard input").required =
      false;
  options.heading("Batch options");
  options.text("--files-from", "FILE", listPath_, "Also take the paths in this file, one a line; - is standard input");
  options.text("--manifest", "FILE", manifestPath_,
               "Record each input's outcome and outputs as JSON (default for a batch: manifest.json in the output "
               "folder)");
  declareShard(options, shard_, shardParts);
  options.heading("Options");
}

bool Batch::isSingleFile() const { return operands_.size() == 1 && listPath_.empty() && !isFolder(operands_[0]); }

void Batch::gather(const std::string& outputFolder) {
  if (operands_.empty() && listPath_.empty()) {
    refuseUsage("no model is given; name files or folders, or pipe a list of paths to --files-from -");
  }
  std::vector<std::string> paths = operands_;
  if (!listPath_.empty()) {
    for (std::string& path : readPathList(listPath_)) paths.push_back(std::move(path));
  }
  outputFolder_ = outputFolder;
  std::vector<ModelFile> all = findModelFiles(paths, outputFolder);
  if (all.empty()) {
    refuseUsage("no model was found; folders are searched for .bpmn, .bpmn2, .dpmn, .alp and BPMN .xml files");
  }

  const Shard shard = shard_.value_or(Shard{});
  for (std::size_t position = 0; position < all.size(); ++position) {
    allPaths_.push_back(all[position].path);
    if (position % shard.count == shard.index - 1) files_.push_back(std::move(all[position]));
  }
  protectInputs(allPaths_);
}

Manifest Batch::run(const Plan& plan, const Work& work) {
  Manifest manifest{plan.command, shard_, shard_ ? fingerprint(plan) : "", std::vector<Outcome>(files_.size())};
  for (std::size_t position = 0; position < files_.size(); ++position)
    manifest.inputs[position].path = files_[position].path;
  std::optional<AtomicFile> manifestFile;
  if (const std::string path = manifestPath(); !path.empty()) {
    // All inputs begin as interrupted. So a kill is on record, and an earlier batch's manifest cannot pass for this
    // one's.
    manifestFile.emplace(path).putPlaceholder(printManifest(manifest));
  }
  if (!isSingleFile()) catchInterrupt();

  Herald herald(manifest.inputs, plan.printsDiagnostics);
  forEachInParallel(files_.size(), plan.threads, [&](std::size_t position) {
    const ModelFile& file = files_[position];
    Outcome& outcome = manifest.inputs[position];
    if (!interrupted()) {
      outcome.status = guarded([&] { return work(position, file, outcome); }, file.path, outcome.diagnostics);
    }
    herald.finished(position);
  });

  if (manifestFile) {
    manifestFile->write(printManifest(manifest));
    manifestFile->commit();
  }
  if (!isSingleFile() && !outputFolder_.empty()) printMessage(tally(manifest));
  return manifest;
}

void Batch::write(const ModelFile& input, const std::vector<OutputFile>& files, Outcome& outcome) const {
  std::list<std::pair<std::string, AtomicFile>> drafts;
  for (const OutputFile& file : files) {
    const std::string name = std::filesystem::path(input.folder) / file.name;
    if (!staysInside(name)) {
      refuseRequest("output-outside", input.path, fmt::format("{} would lie outside the output folder", name));
    }
    drafts.emplace_back(name, std::filesystem::path(outputFolder_) / name).second.write(file.bytes);
  }
  for (auto& [name, draft] : drafts) {
    draft.commit();
    outcome.outputs.push_back(name);
  }
}

std::string Batch::fingerprint(const Plan& plan) const {
  Digest digest;
  digest.add(version(), plan.command);
  for (const InputFile& file : plan.parameterFiles) digest.add(file.bytes);
  for (const std::string& path : allPaths_) digest.add(path);
  for (const Option& option : options_->all()) {
    const std::string name = option.longName();
    const bool changesOutcomes = !option.isOperand() && name != "--shard" && name != "--threads" &&
                                 name != "--manifest" && name != "--output" && name != "--files-from";
    if (!changesOutcomes) continue;
    for (const std::string& value : option.given) digest.add(name, value);
  }
  return digest.text();
}

std::string Batch::manifestPath() const {
  if (!manifestPath_.empty() || outputFolder_.empty() || (isSingleFile() && !shard_)) return manifestPath_;
  const std::string part = shard_ ? fmt::format("-{}-of-{}", shard_->index, shard_->count) : "";
  return std::filesystem::path(outputFolder_) / fmt::format("manifest{}.json", part);
}

}  // namespace dpmn::cli
