#pragma once

#include <string>
#include <utility>

#include "model/diagnostics.h"

namespace dpmn {

/// Throws a `UsageError`. `file` is empty if none is to blame.
[[noreturn]] inline void refuseRequest(std::string rule, std::string file, std::string message) {
  throw UsageError({Severity::Error, std::move(rule), "", {std::move(file)}, std::move(message)});
}

/// Throws a `UsageError` of the rule `usage`.
[[noreturn]] inline void refuseUsage(std::string message) { refuseRequest("usage", "", std::move(message)); }

}  // namespace dpmn
