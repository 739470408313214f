#include "engine/sweep.h"

#include "exporters/results/sweep.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/subcommand.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

class SweepCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    options.operand("MODEL", path_, "The model to vary");
    Option& vary = options.parsed(
        "--vary", "TARGET.KEY=VALUES", [this](const std::string& text) { plan_.factors.push_back(parseFactor(text)); },
        "A list (ovens.size=2,3,4), a range (2..10 or 2..10:2), or scenario=NAME,NAME");
    vary.repeats = vary.required = true;
    options.count("--baseline", baseline_, 1,
                  "The number of the scenario from which differences are taken (default: 1)");
    options.choice("--format", "FORMAT", format_, {"csv", "table", "json"}, "Of the results (default: csv)");
    options.text("-o,--output", "FILE", output_, "Write the results to this file");
    declareShard(options, run_.shard, "the scenarios and their replications");
    model_.declare(options);
    declareRunOptions(options, run_, "the model's, or " + std::to_string(usualSweepReplications));
  }

  ExitStatus run() override {
    const ImportOptions given = model_.read();
    const InputFile file = readInput(path_, given.limits);
    plan_.baseline = baseline_.value_or(1);
    plan_.load = [&](const Variation& variation, Diagnostics& diagnostics) {
      ImportOptions options = given;
      if (!variation.scenario.empty()) options.scenario = variation.scenario;
      options.settings.insert(options.settings.end(), variation.settings.begin(), variation.settings.end());
      LoadedModel loaded = loadModel(file, options, diagnostics);
      return Variant{std::move(loaded.resolved), fingerprint(loaded.model)};
    };
    // The file is opened first, so that a wrong path does not cost a long run.
    AtomicFile output(output_);
    Diagnostics diagnostics;
    const SweepResults results = runWithProgress(diagnostics);
    printDiagnostics(diagnostics);
    if (diagnostics.hasErrors()) return ExitStatus::Failed;
    output.write(printResults(results, findResultFormat(format_).value_or(ResultFormat::Csv)));
    output.commit();
    return results.partial ? ExitStatus::Interrupted : ExitStatus::Fine;
  }

 private:
  SweepResults runWithProgress(Diagnostics& diagnostics) const {
    ProgressBar bar("replications");
    RunOptions run = run_;
    run.stop = &catchInterrupt();
    run.progress = std::ref(bar);
    return sweep(plan_, run, diagnostics);
  }

  std::string path_;
  SweepPlan plan_;
  std::optional<std::uint64_t> baseline_;
  std::string format_ = "csv";
  std::string output_ = "-";
  ModelOptions model_;
  RunOptions run_;
};

}  // namespace

std::unique_ptr<Subcommand> makeSweep() { return std::make_unique<SweepCommand>(); }

}  // namespace dpmn::cli
