#include "exporters/anylogic/java_text.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "model/text.h"

namespace dpmn::anylogic {
namespace {

constexpr char32_t firstEscaped = 0x7F;

/// Takes one character off the front of UTF-8 text.
char32_t takeCharacter(std::string_view& text) {
  constexpr int payloadBits = 6;
  constexpr unsigned payload = 0x3F;
  const auto lead = static_cast<unsigned char>(text.front());
  const int ones = std::countl_one(lead);
  char32_t code = lead & (0xFFU >> ones);
  text.remove_prefix(1);
  for (int i = 1; i < ones && !text.empty(); ++i, text.remove_prefix(1)) {
    code = (code << payloadBits) | (static_cast<unsigned char>(text.front()) & payload);
  }
  return ones == 1 || (ones > 1 && code < firstEscaped) ? U'\uFFFD' : code;
}

std::string unicodeEscape(char32_t code) {
  constexpr char32_t firstPair = 0x10000;
  constexpr unsigned halfBits = 10;
  constexpr unsigned high = 0xD800;
  constexpr unsigned low = 0xDC00;
  if (code < firstPair) return fmt::format("\\u{:04x}", static_cast<unsigned>(code));
  const unsigned offset = code - firstPair;
  return unicodeEscape(high + (offset >> halfBits) % (1U << halfBits)) + unicodeEscape(low + offset % (1U << halfBits));
}

}  // namespace

std::string javaString(std::string_view text) {
  std::string literal = "\"";
  literal.reserve(text.size() + 2);
  while (!text.empty()) {
    const char32_t code = takeCharacter(text);
    if (code >= firstEscaped) {
      literal += unicodeEscape(code);
    } else {
      // A doubled backslash also keeps the compiler from reading a `\u` escape.
      if (code == '"' || code == '\\') literal += '\\';
      literal += code < ' ' ? ' ' : static_cast<char>(code);
    }
  }
  literal += '"';
  return literal;
}

bool isJavaInt(double number) {
  constexpr double largest = 1e9;
  return std::abs(number) <= largest && number == std::floor(number);
}

std::string javaNumber(double number) {
  if (std::isnan(number)) return "Double.NaN";
  if (std::isinf(number)) return number > 0 ? "Double.POSITIVE_INFINITY" : "Double.NEGATIVE_INFINITY";
  if (isJavaInt(number)) return std::to_string(static_cast<long>(number));
  std::string text = formatNumber(number);
  return text.find_first_of(".eE") == std::string::npos ? text + ".0" : text;
}

std::string javaReciprocal(double number) {
  std::string quotient = "1.0 / " + javaNumber(number);
  std::string value = javaNumber(1 / number);
  return quotient.size() < value.size() ? quotient : value;
}

std::string indented(std::string_view code) {
  std::string text = "\t";
  for (const char c : code) text.append(c == '\n' ? "\n\t" : std::string_view(&c, 1));
  return text;
}

}  // namespace dpmn::anylogic
