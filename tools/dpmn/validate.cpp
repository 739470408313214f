#include "exporters/diagnostics/print.h"
#include "exporters/report/findings_page.h"
#include "importers/schema/check.h"
#include "tools/dpmn/batch.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/run_options.h"

namespace dpmn::cli {
namespace {

class ValidateCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    options.choice("--format", "FORMAT", format_, {"text", "json", "sarif", "junit", "html"},
                   "Of the findings (default: text)");
    options.text("-o,--output", "FILE", output_, "Write the findings there; - is standard output");
    options.flag("--strict", strict_, "Let warnings fail too");
    Option& target =
        options.list("--target", "FORMAT", targets_, "Also list what this export would approximate or refuse");
    target.choices = namesOf(exporters());
    target.commaSeparated = true;
    options.flag("--no-schema", skipsSchema_, "Skip the check against OMG's BPMN schema");
    declareThreads(options, threads_);
    model_.declare(options);
    batch_.declare(options);
  }

  ExitStatus run() override {
    import_ = model_.read();
    batch_.gather("");
    AtomicFile output(output_.empty() ? "-" : output_);
    models_.resize(batch_.files().size());
    const bool toStandardError = format_ == "text" && output_.empty();
    const auto work = [this](std::size_t position, const ModelFile& file, Outcome& outcome) {
      validate(position, file, outcome.diagnostics);
      return fails(outcome.diagnostics, strict_) ? ExitStatus::Failed : ExitStatus::Fine;
    };
    const Manifest manifest = batch_.run({"validate", threads_, import_.parameterFiles, toStandardError}, work);
    // Files that were never looked at must not pass for clean ones.
    if (manifest.status() == ExitStatus::Interrupted) return ExitStatus::Interrupted;

    std::vector<FileDiagnostics> files;
    files.reserve(manifest.inputs.size());
    for (const Outcome& input : manifest.inputs) files.push_back({input.path, input.diagnostics});
    output.write(toStandardError ? printDiagnosticCounts(files) : print(files));
    output.commit();
    return manifest.status();
  }

 private:
  void validate(std::size_t position, const ModelFile& file, Diagnostics& diagnostics) {
    const InputFile input = readInput(file.path, import_.limits);
    LoadedModel loaded = loadModel(input, import_, diagnostics);
    if (loaded.model.source && !skipsSchema_) checkSchema(input.name, *loaded.model.source, diagnostics);
    const bool isRunnable = !diagnostics.hasErrors();
    for (const std::string& target : targets_) {
      if (isRunnable) {
        findExporter(target)->write({loaded.model, loaded.resolved, file.stem}, diagnostics);
      } else {
        diagnostics.note("target-skipped", "", {input.name},
                         "the export to " + target + " is checked once the errors are mended");
      }
    }
    if (format_ == "html") models_[position] = std::make_shared<const Model>(std::move(loaded.model));
  }

  std::string print(const std::vector<FileDiagnostics>& files) const {
    if (format_ == "text") return printDiagnosticsAsText(files);
    if (format_ == "json") return printDiagnosticsAsJson(files);
    if (format_ == "sarif") return printDiagnosticsAsSarif(files);
    if (format_ == "junit") return printDiagnosticsAsJunit(files, strict_);
    std::vector<ValidatedFile> drawn;
    drawn.reserve(files.size());
    for (const FileDiagnostics& file : files) drawn.push_back({file.path, file.diagnostics, models_[drawn.size()]});
    return printFindingsPage(drawn);
  }

  std::string format_ = "text";
  std::string output_;
  std::vector<std::string> targets_;
  bool strict_ = false;
  bool skipsSchema_ = false;
  unsigned threads_ = 0;
  ModelOptions model_;
  Batch batch_;
  ImportOptions import_;
  std::vector<std::shared_ptr<const Model>> models_;  ///< Kept only for drawing.
};

}  // namespace

std::unique_ptr<Subcommand> makeValidate() { return std::make_unique<ValidateCommand>(); }

}  // namespace dpmn::cli
