#include "exporters/plain_text.h"

#include <fmt/core.h>

namespace dpmn {
namespace {

/// The bytes of the control character that starts the text: one of ASCII's, or U+0080 to U+009F. 0 if there is none.
std::size_t controlCharacterLength(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) < ' ' || text[0] == '\x7F') return 1;
  const std::string_view pair = text.substr(0, 2);
  return pair >= "\xC2\x80" && pair <= "\xC2\x9F" ? 2 : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t control = controlCharacterLength(text);
    result += control > 0 ? ' ' : text[0];
    text.remove_prefix(control > 0 ? control : 1);
  }
  return result;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace dpmn
