#include <fmt/core.h>

#include "engine/refusal.h"
#include "exporters/comparison/print.h"
#include "model/text.h"
#include "tools/dpmn/compare_operand.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"
#include "tools/dpmn/subcommand.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

Pairing parsePairing(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) refuseUsage(fmt::format("--pair takes NAME=NAME, not '{}'", text));
  return {std::string(trimmed(text.substr(0, equals))), std::string(trimmed(text.substr(equals + 1)))};
}

class CompareCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    const auto setTolerance = [this](const std::string& text) {
      const bool isZero = text == "0" || text == "0%";
      compare_.tolerance = isZero ? std::nullopt : std::optional(parseShare(text, "--tolerance"));
    };
    const auto addPairing = [this](const std::string& text) { compare_.pairings.push_back(parsePairing(text)); };
    a_.declareOperand(options, "A model to run, a file of results, an event log, or a folder with a file for each run");
    b_.declareOperand(options, "The same; with --theory it may be left out").required = false;
    options.choice("--format", "FORMAT", format_, namesOf(comparisonFormats()), "Of the comparison (default: text)");
    options.text("-o,--output", "FILE", output_, "Write the comparison to this file");
    options.parsed("--tolerance", "SHARE", setTolerance, "Differences up to this do not matter, such as 2%");
    options.flag("--theory", theory_, "Hold B, or a run of A, against the exact steady state of the model A");
    options.list("--names", "FILE", nameMaps_, "The export's name map (default: the .names.json beside the results)");
    options.parsed("--pair", "NAME=NAME", addPairing, "Match two elements, or a response and a figure's path").repeats =
        true;
    options.heading("Options for one side");
    a_.declareOptions(options);
    b_.declareOptions(options);
    model_.declare(options);
    declareRunOptions(options, run_, fmt::format("{}, or the model's if that is more", usualCompareReplications));
  }

  ExitStatus run() override {
    if (!b_.isGiven() && !theory_) refuseUsage("compare needs two sides, or one model and --theory");
    const ImportOptions shared = model_.read();
    const bool aIsSound = a_.read(shared, nameMaps_);
    const bool bIsSound = !b_.isGiven() || b_.read(shared, nameMaps_);
    if (!aIsSound || !bIsSound) return ExitStatus::Failed;
    // The file is opened first, so that a wrong path does not cost a long run.
    AtomicFile output(output_);
    Measurements a = theory_ ? a_.theory() : a_.measurements(run_);
    Measurements b = (b_.isGiven() ? b_ : a_).measurements(run_);
    if (interrupted()) return ExitStatus::Interrupted;

    compare_.timeUnit = run_.timeUnit;
    const Comparison comparison = compare(std::move(a), std::move(b), compare_);
    for (const ComparisonFormat& format : comparisonFormats()) {
      if (format.name == format_) output.write(format.print(comparison));
    }
    output.commit();
    return comparison.verdict() == Verdict::Differ ? ExitStatus::Failed : ExitStatus::Fine;
  }

 private:
  CompareOperand a_{"A"};
  CompareOperand b_{"B"};
  std::string format_ = "text";
  std::string output_ = "-";
  bool theory_ = false;
  std::vector<std::string> nameMaps_;
  CompareOptions compare_;
  ModelOptions model_;
  RunOptions run_;
};

}  // namespace

std::unique_ptr<Subcommand> makeCompare() { return std::make_unique<CompareCommand>(); }

}  // namespace dpmn::cli
