#include "exporters/diagnostics/print.h"

#include <fmt/core.h>

#include <algorithm>

#include "exporters/diagnostics/junit.h"
#include "exporters/plain_text.h"

namespace dpmn {
namespace {

bool isFailure(const Diagnostic& diagnostic, bool strict) {
  return diagnostic.severity >= (strict ? Severity::Warning : Severity::Error);
}

JunitCase junitCaseOf(const FileDiagnostics& file, bool strict) {
  JunitCase test{file.path, JunitOutcome::Passed, "", printDiagnosticLines(file.diagnostics)};
  for (const Diagnostic& diagnostic : file.diagnostics.all()) {
    if (!isFailure(diagnostic, strict)) continue;
    test.outcome = JunitOutcome::Failed;
    test.message = toString(diagnostic);
    break;
  }
  return test;
}

}  // namespace

bool fails(const Diagnostics& diagnostics, bool strict) {
  return std::any_of(diagnostics.all().begin(), diagnostics.all().end(),
                     [&](const Diagnostic& diagnostic) { return isFailure(diagnostic, strict); });
}

std::string printDiagnosticLines(const Diagnostics& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics.all()) text += printable(toString(diagnostic)) + '\n';
  return text;
}

std::string printDiagnosticCounts(std::span<const FileDiagnostics> files) {
  std::size_t errors = 0;
  std::size_t warnings = 0;
  for (const FileDiagnostics& file : files) {
    for (const Diagnostic& diagnostic : file.diagnostics.all()) {
      errors += diagnostic.severity == Severity::Error ? 1 : 0;
      warnings += diagnostic.severity == Severity::Warning ? 1 : 0;
    }
  }
  if (errors + warnings == 0) return fmt::format("no problems in {}\n", counted(files.size(), "file"));
  return fmt::format("{} and {} in {}\n", counted(errors, "error"), counted(warnings, "warning"),
                     counted(files.size(), "file"));
}

std::string printDiagnosticsAsText(std::span<const FileDiagnostics> files) {
  std::string text;
  for (const FileDiagnostics& file : files) text += printDiagnosticLines(file.diagnostics);
  return text + printDiagnosticCounts(files);
}

std::string printDiagnosticsAsJunit(std::span<const FileDiagnostics> files, bool strict) {
  JunitSuite suite{"dpmn validate", {}};
  for (const FileDiagnostics& file : files) suite.cases.push_back(junitCaseOf(file, strict));
  return printJunit({suite});
}

}  // namespace dpmn
