#include "model/utf8.h"

#include <algorithm>

namespace dpmn {
namespace {

template <class Predicate>
std::string withReplacements(std::string_view bytes, Predicate isAllowed) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const auto unusual = std::find_if(bytes.begin(), bytes.end(), [](char c) { return c < ' ' || c > '~'; });
    text.append(bytes.begin(), unusual);
    bytes = {unusual, bytes.end()};
    if (bytes.empty()) return text;
    const std::size_t length = utf8CharacterLength(bytes);
    const std::string_view character = bytes.substr(0, std::max<std::size_t>(length, 1));
    text += length > 0 && isAllowed(character) ? character : "\uFFFD";
    bytes.remove_prefix(character.size());
  }
}

}  // namespace

std::size_t utf8CharacterLength(std::string_view text) {
  const auto byte = [&](std::size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and values beyond Unicode.
  const unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < low || byte(1) > high) return 0;
  for (std::size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

std::string wellFormedUtf8(std::string_view bytes) {
  return withReplacements(bytes, [](std::string_view) { return true; });
}

std::string xmlCharacters(std::string_view bytes) {
  return withReplacements(bytes, [](std::string_view character) {
    const bool isControl = static_cast<unsigned char>(character[0]) < ' ';
    if (isControl) return character == "\t" || character == "\n" || character == "\r";
    return character != "\xEF\xBF\xBE" && character != "\xEF\xBF\xBF";
  });
}

}  // namespace dpmn
