#include <fmt/format.h>

#include <algorithm>

#include "engine/experiments/threads.h"
#include "engine/refusal.h"
#include "exporters/plain_text.h"
#include "exporters/results/print.h"
#include "tools/dpmn/batch.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/recording.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

class SimulateCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    const auto setFormat = [this](const std::string& text) { format_ = findResultFormat(text).value_or(format_); };
    options.parsed("--format", "FORMAT", setFormat, "Of the results (default: table)").choices = {"table", "json",
                                                                                                  "csv"};
    options.text("-o,--output", "PATH", output_, "Write the results to this file or, for a batch, into this folder");
    options.text("--log", "FILE", logPath_,
                 "Write the first replication's event log: XES if FILE ends in .xes, else CSV");
    options.text("--trace", "FILE", tracePath_, "Write the first replication's steps: events, state and future events");
    model_.declare(options);
    declareRunOptions(options, run_);
    batch_.declare(options, "one model's replications, or of a batch's inputs");
  }

  ExitStatus run() override {
    import_ = model_.read();
    if (batch_.isSingleFile()) run_.shard = batch_.takeShard();
    checkOptions(run_);
    intoFolder_ = output_ != "-" && (!batch_.isSingleFile() || output_.ends_with('/') || isFolder(output_));
    batch_.gather(intoFolder_ ? output_ : "");
    refuseClashes();

    const unsigned threads = threadsFor(unlimited, run_.threads);
    const std::size_t models = std::max<std::size_t>(1, batch_.files().size());
    run_.threads = std::max(1U, static_cast<unsigned>(threads / models));
    // The file is opened first, so that a wrong path does not cost a long run.
    if (!intoFolder_) outputFile_.emplace(output_);
    tables_.resize(models);
    const ExitStatus status =
        batch_.run({"simulate", threads, import_.parameterFiles, !batch_.isSingleFile()}, work()).status();
    if (!batch_.isSingleFile() && !intoFolder_) print(joinTables());
    return status;
  }

 private:
  void refuseClashes() const {
    const bool records = !logPath_.empty() || !tracePath_.empty();
    if (records && !batch_.isSingleFile()) refuseUsage("--log and --trace take one model at a time");
    if (!batch_.isSingleFile() && !intoFolder_ && format_ != ResultFormat::Table) {
      refuseUsage(fmt::format("a batch gives a {} file for each model; name a folder for them with -o", name(format_)));
    }
    if (logPath_ == "-" && tracePath_ == "-") refuseUsage("--log and --trace cannot both go to standard output");
  }

  Batch::Work work() {
    return [this](std::size_t position, const ModelFile& file, Outcome& outcome) {
      const auto simulateFile = [&] { return simulateOne(position, file, outcome); };
      const ExitStatus status = guarded(simulateFile, file.path, outcome.diagnostics);
      announce(outcome.diagnostics);
      return status;
    };
  }

  /// A single model's findings are printed as they come, so that warnings are seen before a long run.
  void announce(const Diagnostics& diagnostics) {
    if (!batch_.isSingleFile()) return;
    Diagnostics fresh;
    while (announced_ < diagnostics.all().size()) fresh.add(diagnostics.all()[announced_++]);
    printDiagnostics(fresh);
  }

  ExitStatus simulateOne(std::size_t position, const ModelFile& file, Outcome& outcome) {
    const LoadedModel loaded = loadModel(readInput(file.path, import_.limits), import_, outcome.diagnostics);
    if (outcome.diagnostics.hasErrors()) return ExitStatus::Failed;
    announce(outcome.diagnostics);

    const Results results = replicate(loaded, outcome.diagnostics);
    if (results.partial && results.replications == 0) return ExitStatus::Interrupted;
    std::string text = printResults(results, format_);
    if (intoFolder_) {
      batch_.write(file, {{resultFileName(file), std::move(text)}}, outcome);
    } else if (!batch_.isSingleFile()) {
      tables_[position] = std::move(text);
    } else if (logPath_ != "-" || output_ != "-") {
      // A log on standard output has it to itself, so that it can be piped.
      print(text);
    }
    if (results.partial) return ExitStatus::Interrupted;
    return outcome.diagnostics.hasErrors() ? ExitStatus::Failed : ExitStatus::Fine;
  }

  Results replicate(const LoadedModel& loaded, Diagnostics& diagnostics) const {
    Recording recording(loaded.resolved, logPath_, tracePath_);
    RunOptions run = run_;
    run.stop = &catchInterrupt();
    run.observer = recording.observer();
    if (run.shard) run.modelFingerprint = fingerprint(loaded.model);
    std::optional<ProgressBar> bar;
    if (batch_.isSingleFile()) run.progress = std::ref(bar.emplace("replications"));
    Results results = simulate(loaded.resolved, run, diagnostics);
    if (results.replications > 0) recording.commit();
    return results;
  }

  std::string resultFileName(const ModelFile& file) const {
    if (run_.shard) return fmt::format("{}.results-{}-of-{}.json", file.stem, run_.shard->index, run_.shard->count);
    return fmt::format("{}.results.{}", file.stem, format_ == ResultFormat::Table ? "txt" : name(format_));
  }

  void print(std::string_view text) {
    if (!outputFile_) return;
    outputFile_->write(text);
    outputFile_->commit();
  }

  std::string joinTables() const {
    std::string text;
    for (std::size_t i = 0; i < tables_.size(); ++i) {
      if (tables_[i].empty()) continue;
      text += fmt::format("{}==> {} <==\n{}", text.empty() ? "" : "\n", printable(batch_.files()[i].path), tables_[i]);
    }
    return text;
  }

  ResultFormat format_ = ResultFormat::Table;
  std::string output_ = "-";
  std::string logPath_;
  std::string tracePath_;
  ModelOptions model_;
  RunOptions run_;
  Batch batch_;

  ImportOptions import_;
  bool intoFolder_ = false;
  std::optional<AtomicFile> outputFile_;  ///< Unless the results go into a folder.
  std::vector<std::string> tables_;       ///< Of a batch that prints them.
  std::size_t announced_ = 0;
};

}  // namespace

std::unique_ptr<Subcommand> makeSimulate() { return std::make_unique<SimulateCommand>(); }

}  // namespace dpmn::cli
