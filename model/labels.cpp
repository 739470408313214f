#include "model/labels.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <vector>

#include "model/text.h"
#include "model/typography.h"

namespace dpmn {
namespace {

constexpr std::array<std::string_view, 3> zeroWidthSpaces = {"\u200B", "\u2060", "\uFEFF"};

/// What stands for the line end or space with which `text` begins; its first byte if it begins with neither.
LookAlike leadingSpace(std::string_view text) {
  if (text.starts_with('\r')) return {text.starts_with("\r\n") ? "\r\n" : "\r", "\n"};
  for (const std::string_view space : zeroWidthSpaces) {
    if (text.starts_with(space)) return {space, ""};
  }
  const std::optional<LookAlike> found = leadingLookAlike(text);
  return found && trimmed(found->plain).empty() ? *found : LookAlike{text.substr(0, 1), text.substr(0, 1)};
}

/// For the letters that UTF-8 writes in two bytes.
char32_t smallLetter(char32_t letter) {
  const auto within = [&](char32_t first, char32_t last) { return letter >= first && letter <= last; };
  constexpr char32_t alphabetOffset = U'a' - U'A';
  if ((within(U'À', U'Þ') && letter != U'×') || within(U'Α', U'Ω') || within(U'А', U'Я'))
    return letter + alphabetOffset;
  if (within(U'Ѐ', U'Џ')) return letter + (U'ѐ' - U'Ѐ');
  if (within(U'Ā', U'į') || within(U'Ŋ', U'ŷ')) return letter | 1;
  if (within(U'Ĺ', U'ň') || within(U'Ź', U'ž')) return letter + (letter & 1);
  return letter;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t typingErrors(std::string_view a, std::string_view b) {
  std::vector<std::size_t> beforeLast(b.size() + 1), last(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    beforeLast.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], beforeLast[j - 2] + 1);
    }
  }
  return row.back();
}

std::string withoutSeparators(std::string_view word) {
  std::string letters = folded(word);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return letters;
}

}  // namespace

std::string withPlainSpaces(std::string_view text) {
  std::string plain;
  while (true) {
    const auto unusual = std::find_if(text.begin(), text.end(), [](char c) { return c == '\r' || (c & 0x80) != 0; });
    plain.append(text.begin(), unusual);
    text = {unusual, text.end()};
    if (text.empty()) return plain;
    const LookAlike next = leadingSpace(text);
    plain += next.plain;
    text.remove_prefix(next.typographic.size());
  }
}

std::string oneLine(std::string_view text) {
  std::string line = withPlainSpaces(text);
  std::size_t length = 0;
  for (const char c : line) {
    if (c != ' ' && c != '\n' && c != '\t') {
      line[length++] = c;
    } else if (length > 0 && line[length - 1] != ' ') {
      line[length++] = ' ';
    }
  }
  line.resize(length);
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::string folded(std::string_view label) {
  std::string text = lowerCase(oneLine(label));
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    if ((text[i] & 0xE0) != 0xC0) continue;
    const char32_t letter = smallLetter(static_cast<char32_t>((text[i] & 0x1F) << 6 | (text[i + 1] & 0x3F)));
    text[i] = static_cast<char>(0xC0 | letter >> 6);
    text[++i] = static_cast<char>(0x80 | (letter & 0x3F));
  }
  return text;
}

std::optional<bool> parseBoolean(std::string_view text) {
  const std::string word = folded(text);
  if (word == "true" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "no" || word == "0") return false;
  return std::nullopt;
}

NearMiss::NearMiss(std::string_view typed) : typed_(withoutSeparators(typed)) {
  constexpr std::size_t shortWord = 4;
  constexpr std::size_t longWord = 8;
  distance_ = typed_.size() < shortWord ? 1 : typed_.size() < longWord ? 2 : 3;
}

void NearMiss::offer(std::string_view word) {
  constexpr std::size_t longestWord = 200;
  if (typed_.size() > longestWord || word.size() + distance_ <= typed_.size()) return;
  const std::string letters = withoutSeparators(word);
  if (letters.size() >= typed_.size() + distance_) return;
  if (const std::size_t distance = typingErrors(typed_, letters); distance < distance_) {
    distance_ = distance;
    best_ = word;
  }
}

}  // namespace dpmn
