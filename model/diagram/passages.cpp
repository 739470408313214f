#include "model/diagram/passages.h"

#include <algorithm>
#include <array>
#include <optional>

#include "model/properties.h"
#include "model/scanner.h"
#include "model/text.h"

namespace dpmn {
namespace {

using Form = Passage::Form;

bool isKeyLike(std::string_view word) {
  constexpr std::size_t longestKey = 30;
  return !word.empty() && word.size() <= longestKey && std::all_of(word.begin(), word.end(), [](char c) {
    return isAsciiLetter(c) || c == '_' || c == '-' || c == ' ';
  });
}

std::string_view withoutBullet(std::string_view line) {
  for (const std::string_view bullet : {"- ", "* ", "• "}) {
    if (line.starts_with(bullet)) return trimmed(line.substr(bullet.size()));
  }
  return line;
}

std::string_view withoutQuotes(std::string_view text) {
  const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                      text.find(text.front(), 1) == text.size() - 1 &&
                      (text.front() == '"' || text.front() == '\'' || text.front() == '`');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

bool isDashes(std::string_view line) {
  int dashes = 0;
  for (line = trimmed(line); !line.empty(); ++dashes) {
    constexpr std::array<std::string_view, 5> kinds = {"-", "_", "–", "—", "─"};
    const auto dash =
        std::find_if(kinds.begin(), kinds.end(), [&](std::string_view kind) { return line.starts_with(kind); });
    if (dash == kinds.end()) return false;
    line = trimmed(line.substr(dash->size()));
  }
  return dashes >= 2;
}

Passage passageOf(std::string_view line) {
  Passage passage{Form::Prose, std::string(line)};
  // An East Asian keyboard types a wide equals sign.
  constexpr std::string_view wideEquals = "＝";
  std::string narrow(line);
  if (const std::size_t wide = narrow.find(wideEquals); wide != std::string::npos)
    narrow.replace(wide, wideEquals.size(), "=");
  line = withoutBullet(trimmed(narrow));
  std::size_t sign = line.find('=');
  if (sign != std::string_view::npos && line.substr(sign).starts_with("==")) return passage;
  std::string_view left = trimmed(line.substr(0, sign));
  Form form = Form::Equation;
  if (sign == std::string_view::npos || !isKeyLike(trimmed(left.substr(left.rfind('.') + 1)))) {
    sign = line.find(':');
    left = trimmed(line.substr(0, sign));
    form = Form::Colon;
  }
  const std::size_t dot = left.rfind('.');
  const std::string_view key = trimmed(left.substr(dot + 1));
  if (sign == std::string_view::npos || !isKeyLike(key)) return passage;
  passage.form = form;
  if (dot != std::string_view::npos) passage.target = withoutQuotes(trimmed(left.substr(0, dot)));
  passage.key = key;
  passage.value = trimmed(line.substr(sign + 1));
  return passage;
}

std::optional<ValueType> typeOf(const Passage& passage) {
  if (passage.form != Form::Equation) return std::nullopt;
  const std::optional<Key> key = findKey(passage.key);
  for (const PropertyInfo& row : propertyTable()) {
    if (row.key == key) return row.type;
  }
  return std::nullopt;
}

bool holdsAny(std::string_view text, std::initializer_list<std::string_view> pieces) {
  return std::any_of(pieces.begin(), pieces.end(),
                     [&](auto piece) { return text.find(piece) != std::string_view::npos; });
}

int bracketBalance(std::string_view text) {
  int open = 0;
  for (const char c : text) open += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
  return open;
}

bool continues(const Passage& passage, ValueType type, const Passage& next) {
  const std::string_view line = trimmed(next.text);
  if (line.empty()) return false;
  if (type == ValueType::Declarations && next.form == Form::Equation) {
    // `Truck.capacity = 15` is a variable only if the line before asks for more.
    return !findKey(next.key) || passage.value.empty() || passage.value.ends_with(';') || passage.value.ends_with(',');
  }
  if (typeOf(next)) return false;
  if (passage.value.ends_with(',') || passage.value.ends_with(';') || passage.value.ends_with('|')) return true;
  if (type == ValueType::Statements)
    return holdsAny(line, {":=", "+=", "-=", "++", "--", "{", "if ("}) || line == "else";
  return type == ValueType::Declarations && holdsAny(line, {"=", "{"});
}

/// Makes `duration = 5; priority = 1` two passages. Values that have semicolons of their own stay whole.
void appendSplit(Passage passage, std::vector<Passage>& passages) {
  const std::optional<ValueType> type = typeOf(passage);
  const bool whole = !type || type == ValueType::Statements || type == ValueType::Declarations;
  const std::vector<std::string_view> parts = split(passage.text, ';');
  if (!whole && parts.size() > 1 && std::all_of(parts.begin(), parts.end(), [](std::string_view part) {
        return typeOf(passageOf(part)).has_value();
      })) {
    for (const std::string_view part : parts) passages.push_back(passageOf(part));
  } else {
    passages.push_back(std::move(passage));
  }
}

}  // namespace

std::vector<Passage> passagesOf(std::string_view text, bool rules) {
  std::vector<Passage> passages;
  std::optional<ValueType> openType;
  int openBrackets = 0;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    if (rules && isDashes(line)) {
      passages.push_back({Form::Rule, std::string(text.substr(start)), {}, {}, std::string(trimmed(text.substr(end)))});
      break;
    }
    start = end + 1;
    Passage next = passageOf(line);
    if (openType && (openBrackets > 0 || continues(passages.back(), *openType, next))) {
      passages.back().text.append("\n").append(line);
      passages.back().value.append(passages.back().value.empty() ? "" : "\n").append(trimmed(line));
      openBrackets += bracketBalance(line);
      continue;
    }
    appendSplit(std::move(next), passages);
    openType = typeOf(passages.back());
    openBrackets = bracketBalance(passages.back().value);
  }
  for (Passage& passage : passages) {
    if (passage.form != Form::Equation) continue;
    // Those who know the TOML file write its quotes here too.
    if (passage.value.ends_with(';')) passage.value.pop_back();
    if (passage.value.starts_with('"')) passage.value = std::string(withoutQuotes(passage.value));
    passage.value = std::string(trimmed(passage.value));
  }
  return passages;
}

std::string textWithout(const std::vector<Passage>& passages, const std::set<std::size_t>& positions) {
  std::string text;
  const char* separator = "";
  for (std::size_t i = 0; i < passages.size(); ++i) {
    if (positions.contains(i)) continue;
    text.append(separator).append(passages[i].text);
    separator = "\n";
  }
  return text;
}

}  // namespace dpmn
