#include "model/init.h"

#include <filesystem>

#include "engine/refusal.h"
#include "tools/dpmn/input.h"
#include "tools/dpmn/model_options.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/subcommand.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

bool holdsOtherText(const std::string& path, std::string_view text, const Limits& limits) {
  std::error_code error;
  if (path == "-" || !std::filesystem::is_regular_file(path, error)) return false;
  const std::string bytes = readFile(path, limits).bytes;
  return !bytes.empty() && bytes != text;
}

class InitCommand : public Subcommand {
 public:
  void declare(Options& options) override {
    options.operand("MODEL", path_, "A model file, or - for standard input");
    options.text("-o,--output", "FILE", output_, "Write the parameters there instead of to standard output");
    model_.declare(options);
  }

  ExitStatus run() override {
    const ImportOptions options = model_.read();
    Diagnostics diagnostics;
    const Model model = importModel(readInput(path_, options.limits), options, diagnostics);
    printDiagnostics(diagnostics);
    if (diagnostics.hasErrors()) return ExitStatus::Failed;
    const std::string text = parameterTemplate(model, options.limits);
    AtomicFile file(output_);
    if (holdsOtherText(output_, text, options.limits)) {
      refuseRequest("overwrites-parameters", output_,
                    "this file may have been filled in and will not be replaced; delete it, or choose another name");
    }
    file.write(text);
    file.commit();
    return ExitStatus::Fine;
  }

 private:
  std::string path_;
  std::string output_ = "-";
  ModelOptions model_;
};

}  // namespace

std::unique_ptr<Subcommand> makeInit() { return std::make_unique<InitCommand>(); }

}  // namespace dpmn::cli
