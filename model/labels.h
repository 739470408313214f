#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dpmn {

/// With a plain space for each no-break or other Unicode space, `\n` for each kind of line end, and no zero-width
/// space.
std::string withPlainSpaces(std::string_view text);

/// On one line, with single spaces between its words.
std::string oneLine(std::string_view text);

/// The form in which labels are compared: on one line, and with Latin, Greek and Cyrillic letters in lower case.
std::string folded(std::string_view label);

/// `true`, `yes` or `1`, or their opposites, in any letter case.
std::optional<bool> parseBoolean(std::string_view text);

/// Keeps, of the words offered, the one that a mistyped word most likely means.
class NearMiss {
 public:
  explicit NearMiss(std::string_view typed);
  void offer(std::string_view word);
  /// Empty if no word was close.
  const std::string& best() const { return best_; }

 private:
  std::string typed_;
  std::string best_;
  std::size_t distance_;  ///< What an offer has to beat.
};

}  // namespace dpmn
