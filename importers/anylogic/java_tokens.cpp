#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "importers/anylogic/java_syntax.h"
#include "model/scanner.h"
#include "model/utf8.h"

namespace dpmn::alp {
namespace {

bool isWordCharacter(char c) {
  return isAsciiDigit(c) || isAsciiLetter(c) || c == '_' || c == '$' || static_cast<unsigned char>(c) > '\x7F';
}

std::size_t numberLength(std::string_view code) {
  std::size_t length = 1;
  const auto followsExponent = [&] { return code[length - 1] == 'e' || code[length - 1] == 'E'; };
  while (length < code.size() && (isWordCharacter(code[length]) || code[length] == '.' ||
                                  ((code[length] == '+' || code[length] == '-') && followsExponent()))) {
    ++length;
  }
  return length;
}

std::size_t quotedLength(std::string_view code) {
  for (std::size_t i = 1; i < code.size() && code[i] != '\n'; i += code[i] == '\\' ? 2U : 1U) {
    if (code[i] == code.front()) return i + 1;
  }
  throw Unreadable("a string is not closed");
}

/// 0 if no comment begins here.
std::size_t commentLength(std::string_view code) {
  std::size_t length = 0;
  if (code.starts_with("//")) length = std::min(code.find_first_of("\r\n"), code.size());
  if (code.starts_with("/*")) {
    if (code.find("*/", 2) == std::string_view::npos) throw Unreadable("a comment is not closed");
    length = code.find("*/", 2) + 2;
  }
  // Java reads such an escape first, so it can end the comment.
  if (code.substr(0, length).find("\\u00") != std::string_view::npos) throw Unreadable("a comment has a \\u escape");
  return length;
}

JavaToken nextToken(std::string_view code) {
  using enum JavaToken::Kind;
  if (isAsciiDigit(code[0]) || (code[0] == '.' && code.size() > 1 && isAsciiDigit(code[1]))) {
    return {Number, code.substr(0, numberLength(code))};
  }
  if (isWordCharacter(code[0])) return {Word, {code.begin(), std::ranges::find_if_not(code, isWordCharacter)}};
  if (code[0] == '"' || code[0] == '\'') return {code[0] == '"' ? String : Sign, code.substr(0, quotedLength(code))};
  constexpr std::array<std::string_view, 17> pairs = {
      "==", "!=", "<=", ">=", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "->", "::", "<<", ">>"};
  return {Sign, code.substr(0, std::ranges::count(pairs, code.substr(0, 2)) > 0 ? 2 : 1)};
}

void appendCodePoint(std::string& text, unsigned code) {
  constexpr std::array<unsigned, 3> limits = {0x80, 0x800, 0x10000};
  constexpr std::array<unsigned, 4> leads = {0, 0xC0, 0xE0, 0xF0};
  constexpr unsigned payloadBits = 6;
  constexpr unsigned payload = 0x3F;
  auto more = static_cast<unsigned>(std::ranges::upper_bound(limits, code) - limits.begin());
  text += static_cast<char>(leads.at(more) | (code >> (payloadBits * more)));
  while (more-- > 0) text += static_cast<char>(limits[0] | ((code >> (payloadBits * more)) & payload));
}

/// Takes `\uXXXX` off the front.
unsigned takeUnicodeEscape(std::string_view& text) {
  constexpr std::size_t length = 6;
  constexpr int hexadecimal = 16;
  unsigned unit = 0;
  if (text.size() < length ||
      std::from_chars(text.data() + 2, text.data() + length, unit, hexadecimal).ptr != text.data() + length) {
    throw Unreadable("a string has a broken \\u escape");
  }
  text.remove_prefix(length);
  return unit;
}

}  // namespace

std::vector<JavaToken> tokenize(std::string_view code) {
  std::vector<JavaToken> tokens;
  while (!code.empty()) {
    std::size_t skipped = static_cast<unsigned char>(code[0]) <= ' ' ? 1 : commentLength(code);
    if (skipped == 0) skipped = tokens.emplace_back(nextToken(code)).text.size();
    code.remove_prefix(skipped);
  }
  tokens.emplace_back();
  return tokens;
}

std::string stringValue(std::string_view literal) {
  constexpr unsigned high = 0xD800;
  constexpr unsigned low = 0xDC00;
  constexpr unsigned halfBits = 10;
  constexpr unsigned firstPair = 0x10000;
  constexpr std::string_view escapes = "ntrbf\"'\\";
  constexpr std::string_view meanings = "\n\t\r\b\f\"'\\";
  std::string text;
  for (std::string_view rest = literal.substr(1, literal.size() - 2); !rest.empty();) {
    if (rest.starts_with("\\u")) {
      unsigned code = takeUnicodeEscape(rest);
      if (code >= high && code < low && rest.starts_with("\\u")) {
        code = firstPair + ((code - high) << halfBits) + takeUnicodeEscape(rest) % (1U << halfBits);
      }
      appendCodePoint(text, code);
    } else if (rest[0] == '\\') {
      if (escapes.find(rest[1]) == std::string_view::npos) throw Unreadable(fmt::format("the escape in {}", literal));
      text += meanings[escapes.find(rest[1])];
      rest.remove_prefix(2);
    } else {
      text += rest[0];
      rest.remove_prefix(1);
    }
  }
  return wellFormedUtf8(text);
}

}  // namespace dpmn::alp
