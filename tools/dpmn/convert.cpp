#include <fmt/format.h>

#include <algorithm>

#include "engine/refusal.h"
#include "model/checks/check.h"
#include "model/rewrites/rewrites.h"
#include "tools/dpmn/batch.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"

namespace dpmn::cli {
namespace {

/// What the findings on a model allow.
enum class Fitness : std::uint8_t { Broken, Incomplete, Runnable };

/// Passes on the findings that bear on a conversion. When a run stops can still be set in the target.
Fitness sift(const Diagnostics& found, bool needsParameters, Diagnostics& kept) {
  Fitness fitness = Fitness::Runnable;
  for (Diagnostic diagnostic : found.all()) {
    const bool concernsRuns = isMissingParameter(diagnostic) || isNoWayToStop(diagnostic);
    if (isNoWayToStop(diagnostic)) diagnostic.severity = Severity::Warning;
    if (diagnostic.severity == Severity::Error) {
      fitness = std::min(fitness, concernsRuns ? Fitness::Incomplete : Fitness::Broken);
    }
    if (needsParameters || !concernsRuns) kept.add(std::move(diagnostic));
  }
  return fitness;
}

class ConvertCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    const auto addTarget = [this](const std::string& name) {
      const Exporter* target = findExporter(name);
      if (std::find(targets_.begin(), targets_.end(), target) == targets_.end()) targets_.push_back(target);
    };
    Option& to = options.parsed("--to", "FORMAT", addTarget, "What to write");
    to.choices = namesOf(exporters());
    to.required = to.repeats = to.commaSeparated = true;
    options.text("-o,--output", "DIR", output_, "The folder for the files (default: .); - prints the main file");
    options.choice("--as", "LAYER", rewrite_, namesOf(rewrites()), "First rewrite the model to another layer of DPMN");
    options.flag("--allow-loss", allowLoss_, "Write the files even if the format cannot express all of the model");
    options.flag("--strict", strict_, "Fail if anything has to be approximated or left out");
    options.choice("--terms", "TOOL", terms_, {"dpmn", "arena", "simio", "anylogic"}, "Whose words network-svg uses");
    declareThreads(options, threads_);
    model_.declare(options);
    batch_.declare(options);
  }

  ExitStatus run() override {
    if (strict_ && allowLoss_) refuseUsage("--strict and --allow-loss contradict each other; give one of them");
    if (output_.empty()) refuseUsage("-o needs the name of a folder");
    if (output_ == "-" && (!batch_.isSingleFile() || targets_.size() > 1)) {
      refuseUsage("-o - takes one model and one format; name a folder for more");
    }
    import_ = model_.read();
    batch_.gather(output_ == "-" ? "" : output_);
    const auto work = [this](std::size_t, const ModelFile& file, Outcome& outcome) { return convert(file, outcome); };
    return batch_.run({"convert", threads_, import_.parameterFiles}, work).status();
  }

 private:
  ExitStatus convert(const ModelFile& file, Outcome& outcome) {
    Model model = importModel(readInput(file.path, import_.limits), import_, outcome.diagnostics);
    Diagnostics found;
    LoadedModel loaded = loadModel(std::move(model), import_.limits, found);
    const auto needsRunnable = [](const Exporter* target) { return target->needsRunnableModel; };
    const bool needsParameters = !rewrite_.empty() || std::any_of(targets_.begin(), targets_.end(), needsRunnable);
    const bool isImported = !outcome.diagnostics.hasErrors();
    const Fitness fitness = sift(found, needsParameters, outcome.diagnostics);
    if (!isImported || fitness == Fitness::Broken) return ExitStatus::Failed;
    if (!rewrite_.empty() && (fitness != Fitness::Runnable || !rewrite(loaded, outcome.diagnostics))) {
      return ExitStatus::Failed;
    }

    const ExportRequest request{loaded.model, loaded.resolved, file.stem, allowLoss_, terms_};
    for (const Exporter* target : targets_) {
      if (fitness == Fitness::Runnable || !target->needsRunnableModel) write(*target, request, file, outcome);
    }
    return outcome.diagnostics.hasErrors() ? ExitStatus::Failed : ExitStatus::Fine;
  }

  bool rewrite(LoadedModel& loaded, Diagnostics& diagnostics) const {
    std::optional<Model> rewritten = findRewrite(rewrite_)->apply(loaded.model, diagnostics, import_.limits);
    if (!rewritten) return false;
    Diagnostics found;
    loaded = loadModel(std::move(*rewritten), import_.limits, found);
    // The warnings have been given for the source.
    for (const Diagnostic& diagnostic : found.all()) {
      if (diagnostic.severity == Severity::Error && !isNoWayToStop(diagnostic)) diagnostics.add(diagnostic);
    }
    return !diagnostics.hasErrors();
  }

  void write(const Exporter& target, const ExportRequest& request, const ModelFile& file, Outcome& outcome) {
    Diagnostics found;
    const std::vector<OutputFile> files = target.write(request, found);
    if (strict_ && !found.hasErrors() && found.has(Severity::Warning)) {
      found.error(
          "strict", "", {file.path},
          fmt::format("the {} export is not exact, as the warnings say; drop --strict to write it", target.name));
    }
    outcome.diagnostics.add(found);
    if (found.hasErrors() || files.empty()) return;
    if (output_ != "-") return batch_.write(file, files, outcome);

    writeOutput("-", files.front().bytes);
    for (const OutputFile& other : std::span(files).subspan(1)) {
      outcome.diagnostics.note(
          "not-printed", "", {file.path},
          fmt::format("{} belongs to this export too; name a folder with -o to get it", other.name));
    }
  }

  std::vector<const Exporter*> targets_;
  std::string output_ = ".";
  std::string rewrite_;
  std::string terms_;
  bool allowLoss_ = false;
  bool strict_ = false;
  unsigned threads_ = 0;
  ModelOptions model_;
  Batch batch_;
  ImportOptions import_;
};

}  // namespace

std::unique_ptr<Subcommand> makeConvert() { return std::make_unique<ConvertCommand>(); }

}  // namespace dpmn::cli
