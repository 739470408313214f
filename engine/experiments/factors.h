#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dpmn {

/// A property that a sweep varies, and the values that it takes.
struct Factor {
  std::string target;  ///< Empty if the values name scenarios of the model.
  std::string key;
  std::vector<std::string> values;

  /// `Target.key`, or `scenario`.
  std::string name() const { return target.empty() ? key : target + "." + key; }
};

/// Reads `ovens.size=2,3,4`, `ovens.size=2..8`, `Load.duration=1..2:0.25 h` or `scenario=small,large`. A comma inside
/// brackets or quotes does not part values. Throws `UsageError`.
Factor parseFactor(std::string_view text);

/// Every combination of the factors' values, the last changing fastest. Throws `UsageError` if there are too many, or
/// if a property is varied twice.
std::vector<std::vector<std::string>> combinations(const std::vector<Factor>& factors);

}  // namespace dpmn
