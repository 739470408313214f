#include "tools/dpmn/input.h"

#include <atomic>

#include "engine/refusal.h"
#include "tools/dpmn/output.h"

namespace dpmn::cli {

InputFile readInput(const std::string& path, const Limits& limits) {
  static std::atomic<bool> standardInputIsUsed = false;
  if (path == "-" && standardInputIsUsed.exchange(true)) {
    refuseUsage("standard input can be read only once; give '-' for one input and files for the others");
  }
  protectInputs({path});
  return readFile(path, limits);
}

}  // namespace dpmn::cli
