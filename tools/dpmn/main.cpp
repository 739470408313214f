#include <fmt/format.h>

#include <algorithm>
#include <csignal>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "engine/refusal.h"
#include "model/version.h"
#include "tools/dpmn/arguments.h"
#include "tools/dpmn/help.h"
#include "tools/dpmn/output.h"
#include "tools/dpmn/terminal.h"

namespace dpmn::cli {
namespace {

const SubcommandInfo& findSubcommand(const std::string& name) {
  for (const SubcommandInfo& info : subcommands()) {
    if (info.name == name) return info;
  }
  refuseUsage(
      fmt::format("'{}' is not a command; begin with one of {}", name, fmt::join(namesOf(subcommands()), ", ")));
}

bool isHelpOption(const std::string& argument) { return argument == "--help" || argument == "-h"; }

ExitStatus answer(std::string_view text) {
  writeOutput("-", text);
  return ExitStatus::Fine;
}

ExitStatus dispatch(std::vector<std::string> arguments) {
  if (arguments.empty()) {
    printMessage(overallHelp());
    return ExitStatus::Usage;
  }
  if (arguments[0] == "--version" || arguments[0] == "-V") return answer(fmt::format("dpmn {}\n", version()));
  if (arguments[0] == "help" || isHelpOption(arguments[0])) {
    if (arguments.size() == 1) return answer(overallHelp());
    arguments = {arguments[1], "--help"};
  }

  const SubcommandInfo& info = findSubcommand(arguments[0]);
  arguments.erase(arguments.begin());
  Declared declared(info);
  const auto endOfOptions = std::find(arguments.begin(), arguments.end(), "--");
  if (std::any_of(arguments.begin(), endOfOptions, isHelpOption)) return answer(helpOn(info, declared.options));
  parseArguments(std::string(info.name), arguments, declared.options);
  return declared.subcommand->run();
}

/// By default glibc gives its heap back after each model or workbook sheet, and faults it in again for the next.
void keepFreedMemory() {
#ifdef __GLIBC__
  constexpr int mebibyte = 1 << 20;
  mallopt(M_TRIM_THRESHOLD, 16 * mebibyte);
  mallopt(M_MMAP_THRESHOLD, 4 * mebibyte);
#endif
}

}  // namespace
}  // namespace dpmn::cli

int main(int argc, char** argv) {
  using namespace dpmn::cli;
  keepFreedMemory();
  reserveClosedStreams();
  // A limit on file size is then reported like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  dpmn::Diagnostics diagnostics;
  const ExitStatus status = guarded([&] { return dispatch({argv + 1, argv + argc}); }, "", diagnostics);
  printDiagnostics(diagnostics);
  return static_cast<int>(interrupted() ? ExitStatus::Interrupted : status);
}
