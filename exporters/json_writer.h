#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dpmn {

/// Writes JSON in the order of the calls, in linear time. (An ordered document searches its keys at each insertion.)
class JsonWriter {
 public:
  /// `Line` keeps an object or array, and all in it, on one line.
  enum class Layout : std::uint8_t { Block, Line };

  /// Names the next value of an object.
  JsonWriter& key(std::string_view name);
  void beginObject(Layout layout = Layout::Block) { begin('{', '}', layout); }
  void beginArray(Layout layout = Layout::Block) { begin('[', ']', layout); }
  void end();

  /// With U+FFFD for each byte that is not UTF-8.
  void string(std::string_view text);
  void stringOrNull(std::string_view text);
  /// With the fewest digits that read back exactly; `null` unless it is finite.
  void number(double value);
  void integer(std::uint64_t value);
  void boolean(bool value);

  /// Closes all that is open, and ends the last line.
  std::string finish();

 private:
  struct Level {
    char closer;
    Layout layout;
    bool empty = true;
  };

  void begin(char opener, char closer, Layout layout);
  void literal(std::string_view text);
  void newLine();

  std::string text_;
  std::vector<Level> levels_;
  bool afterKey_ = false;
};

}  // namespace dpmn
