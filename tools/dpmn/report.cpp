#include "exporters/report/report.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "engine/simulator.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/subcommand.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

class ReportCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    options.operand("MODEL", path_, "The model's file, or - for standard input");
    options.text("-o,--output", "FILE", output_, "Write the page to this file (default: standard output)");
    options.flag("--no-scenarios", withoutScenarios_, "Do not run the model's other scenarios");
    model_.declare(options);
    declareRunOptions(options, run_, fmt::format("the model's, or {}", usualReplications));
  }

  ExitStatus run() override {
    import_ = model_.read();
    const InputFile file = readInput(path_, import_.limits);
    AtomicFile output(output_);
    Diagnostics diagnostics;
    const LoadedModel loaded = loadModel(file, import_, diagnostics);
    Report report{std::filesystem::path(file.name).filename(), loaded.model, loaded.resolved, diagnostics};
    report::Recorder recorder(loaded.resolved);
    if (!diagnostics.hasErrors()) runMain(report, recorder);
    if (!report.results.empty() && !withoutScenarios_) runOtherScenarios(report, file);

    printDiagnostics(report.diagnostics);
    output.write(printReport(report));
    output.commit();
    if (interrupted()) return ExitStatus::Interrupted;
    return report.diagnostics.hasErrors() ? ExitStatus::Failed : ExitStatus::Fine;
  }

 private:
  /// Enough for confidence intervals, which one replication does not give.
  static constexpr std::uint64_t usualReplications = 30;

  Results replicate(const ResolvedModel& model, Diagnostics& diagnostics) const {
    RunOptions run = run_;
    if (!run.replications && !run.precision) run.replications = model.replications.value_or(usualReplications);
    ProgressBar bar("replications");
    run.progress = std::ref(bar);
    run.stop = &catchInterrupt();
    return simulate(model, run, diagnostics);
  }

  /// A fault that shows only in the run becomes one more finding on the page.
  void runMain(Report& report, report::Recorder& recorder) try {
    Results results = replicate(report.resolved, report.diagnostics);
    if (results.replications == 0) return;
    Simulator simulator(report.resolved);
    for (std::uint64_t number = 0; number < results.replications && recorder.wantsMore(); ++number) {
      simulator.run(results.seed, number, &recorder, &catchInterrupt());
    }
    if (!interrupted()) report.recorder = &recorder;
    run_.timeUnit = results.timeUnit;
    report.results.push_back(std::move(results));
  } catch (const UsageError&) {
    throw;
  } catch (const ModelError& error) {
    report.diagnostics.add(error.diagnostic());
  }

  void runOtherScenarios(Report& report, const InputFile& file) const {
    std::vector<std::string> names = {""};
    for (const Scenario& scenario : report.model.scenarios) names.push_back(scenario.name);
    for (const std::string& name : names) {
      if (name != import_.scenario && !interrupted()) runScenario(report, file, name);
    }
  }

  void runScenario(Report& report, const InputFile& file, const std::string& name) const {
    ImportOptions options = import_;
    options.scenario = name;
    Diagnostics found;
    Diagnostics ofRun;
    try {
      const LoadedModel loaded = loadModel(file, options, found);
      // A file may choose a scenario by itself when none is named.
      const auto isSame = [&](const Results& results) { return results.scenario == loaded.resolved.scenario; };
      if (std::any_of(report.results.begin(), report.results.end(), isSame)) return;
      if (!found.hasErrors()) report.results.push_back(replicate(loaded.resolved, ofRun));
    } catch (const ModelError& error) {
      found.add(error.diagnostic());
    }
    const std::string subject = name.empty() ? "the base case" : fmt::format("scenario '{}'", name);
    for (const Diagnostic& finding : found.all()) {
      if (finding.severity != Severity::Error) continue;
      report.diagnostics.warning("scenario-not-run", finding.element, finding.where,
                                 fmt::format("{} is left out: {}", subject, finding.message));
    }
    for (Diagnostic finding : ofRun.all()) {
      finding.message = fmt::format("in {}: {}", subject, finding.message);
      report.diagnostics.add(std::move(finding));
    }
  }

  std::string path_;
  std::string output_ = "-";
  bool withoutScenarios_ = false;
  ModelOptions model_;
  ImportOptions import_;
  RunOptions run_;
};

}  // namespace

std::unique_ptr<Subcommand> makeReport() { return std::make_unique<ReportCommand>(); }

}  // namespace dpmn::cli
