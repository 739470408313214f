#include "model/roles.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "model/expressions/expression.h"
#include "model/labels.h"
#include "model/scanner.h"
#include "model/typography.h"

namespace dpmn {
namespace {

constexpr std::string_view rolePunctuation = ",;|:[]`\n";
constexpr std::string_view noRoles = "none";
constexpr auto irregularPlurals = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"person", "people"}, {"child", "children"}, {"shelf", "shelves"}, {"man", "men"}});

class RoleReader {
 public:
  explicit RoleReader(std::string_view text) : plain_(withPlainSpaces(text)), text_(plain_) {}
  RoleReader(const RoleReader&) = delete;
  RoleReader& operator=(const RoleReader&) = delete;

  /// Moves to the next entry of a list, if there is one.
  bool next() {
    text_.takeWhile([](char c) { return c == ' ' || c == '\t' || isSeparator(c); });
    return !text_.atEnd();
  }

  void endEntry() {
    text_.skipSpaces();
    if (!text_.atEnd() && !isSeparator(text_.peek())) fail("a comma");
  }

  std::string name() {
    text_.skipSpaces();
    std::string name = text_.accept("`") ? quoted() : bare();
    if (name.empty()) fail("a name");
    return name;
  }

  RoleText role() {
    RoleText role;
    text_.skipSpaces();
    if (text_.peek() != ':' && text_.peek() != '[') {
      do {
        role.names.push_back(name());
      } while (accept("|"));
    }
    const bool counted = accept("[");
    if (counted) cardinality(role);
    if (accept(":")) role.type = name();
    if (!counted && accept("[")) cardinality(role);
    if (role.names.empty() && role.type.empty()) fail("a name");
    return role;
  }

 private:
  static bool isSeparator(char c) { return c == ',' || c == ';' || c == '\n'; }

  [[noreturn]] void fail(std::string_view expected) const {
    const std::string found = text_.atEnd() ? "the end" : "'" + excerpt(text_.rest()) + "'";
    throw SyntaxError(
        fmt::format("expected {} but found {}; a name with any of , ; | : [ ] needs backticks", expected, found));
  }

  bool accept(std::string_view mark) {
    text_.skipSpaces();
    return text_.accept(mark);
  }

  std::string bare() {
    return oneLine(text_.takeWhile([](char c) { return rolePunctuation.find(c) == std::string_view::npos; }));
  }

  std::string quoted() {
    std::string name;
    while (true) {
      name += text_.takeWhile([](char c) { return c != '`'; });
      if (!text_.accept("`")) fail("a closing backtick");
      if (!text_.accept("`")) return name;
      name += '`';
    }
  }

  std::uint64_t count() {
    text_.skipSpaces();
    const auto number = text_.digits(1, 9);
    if (!number) throw SyntaxError("a cardinality is written like [2], [1..2] or [2..*]");
    return static_cast<std::uint64_t>(*number);
  }

  void cardinality(RoleText& role) {
    if (accept("*")) {
      role.max = RoleText::any;
    } else {
      role.min = role.max = count();
      if (accept("...") || accept("..") || accept("\u2026") || accept("-") || accept("\u2013")) {
        role.max = accept("*") ? RoleText::any : count();
      }
    }
    if (!accept("]")) throw SyntaxError("a cardinality is written like [2], [1..2] or [2..*]");
    if (role.max < role.min) throw SyntaxError("a cardinality's first number must not exceed its second");
    if (role.max == 0) throw SyntaxError("a role of 0 units does nothing; leave it out");
  }

  std::string plain_;
  Scanner text_;
};

std::optional<RoleText> wholeRole(std::string_view text) {
  try {
    RoleReader reader(text);
    RoleText role = reader.role();
    reader.endEntry();
    if (!reader.next()) return role;
  } catch (const SyntaxError&) {
    // Then the label is prose.
  }
  return std::nullopt;
}

/// `Sales: Europe` and `Invoice: paid` are prose, whereas `clerk:Clerk` and `clerk : Clerk` are roles.
bool colonIsProse(std::string_view line) {
  const std::size_t colon = line.find(": ");
  return colon != std::string_view::npos && colon > 0 && line[colon - 1] != ' ' && line[colon - 1] != ']' &&
         !(line.front() >= 'a' && line.front() <= 'z');
}

/// Whether `word` is the end of a name such as `deliveryMan`, and not a mere part of a word, as in `human`.
bool endsWithWord(std::string_view name, std::string_view word) {
  if (!lowerCase(name).ends_with(word)) return false;
  const std::size_t begin = name.size() - word.size();
  return begin == 0 || name[begin] != word.front() || name[begin - 1] == ' ';
}

std::string withEnding(std::string_view name, std::string_view oldWord, std::string_view newWord) {
  // The first letter is the same in both and keeps its case.
  return std::string(name.substr(0, name.size() - oldWord.size() + 1)).append(newWord.substr(1));
}

std::string pluralOf(const std::string& noun) {
  for (const auto& [one, many] : irregularPlurals) {
    if (endsWithWord(noun, one)) return withEnding(noun, one, many);
  }
  const bool afterVowel = noun.size() > 1 && std::string_view("aeiou").find(noun[noun.size() - 2]) != std::string::npos;
  if (noun.ends_with('y') && !afterVowel) return noun.substr(0, noun.size() - 1) + "ies";
  for (const std::string_view hiss : {"s", "x", "z", "ch", "sh"}) {
    if (noun.ends_with(hiss)) return noun + "es";
  }
  return noun + 's';
}

std::string singularOf(std::string_view noun) {
  for (const auto& [one, many] : irregularPlurals) {
    if (endsWithWord(noun, many)) return withEnding(noun, many, one);
  }
  if (noun.ends_with("ies")) return std::string(noun.substr(0, noun.size() - 3)) + 'y';
  for (const std::string_view hiss : {"sses", "xes", "ches", "shes", "buses"}) {
    if (noun.ends_with(hiss)) return std::string(noun.substr(0, noun.size() - 2));
  }
  if (noun.size() > 1 && noun.ends_with('s') && !noun.ends_with("ss")) noun.remove_suffix(1);
  return std::string(noun);
}

std::string withSmallInitial(std::string_view name) {
  const auto* const rest =
      std::find_if(name.begin() + (name.empty() ? 0 : 1), name.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
  return folded({name.begin(), rest}).append(rest, name.end());
}

}  // namespace

std::vector<RoleText> parseRoles(std::string_view text) {
  std::vector<RoleText> roles;
  if (equalsIgnoringCase(trimmed(text), noRoles)) return roles;
  // The ways to fill an activity's roles are searched by recursion.
  constexpr std::size_t mostRoles = 1000;
  for (RoleReader reader(text); reader.next(); reader.endEntry()) {
    if (roles.size() == mostRoles)
      throw SyntaxError(fmt::format("it has more than {} roles; join those of one pool, as in clerks[3]", mostRoles));
    roles.push_back(reader.role());
  }
  return roles;
}

std::optional<RoleText> laneRole(std::string_view label) {
  const std::string line = oneLine(label);
  if (line.empty()) return std::nullopt;
  if (line.find_first_of(":[") != std::string::npos && !colonIsProse(line)) {
    if (auto role = wholeRole(line)) return role;
  }
  return RoleText{{line}, "", 1, 1};
}

std::optional<RoleText> objectRole(std::string_view label) {
  const std::string plain = withPlainSpaces(label);
  const std::string_view text = trimmed(plain);
  const std::string line = oneLine(text.substr(0, text.find('\n')));
  if (colonIsProse(line)) return std::nullopt;
  auto role = wholeRole(line);
  if (!role || role->type.empty()) return std::nullopt;
  // A type is a name with a capital, or in a script that has none; `file:report.pdf` and `10:30` are no roles.
  const char initial = role->type.front();
  const bool typeName = (initial >= 'A' && initial <= 'Z') || (initial & 0x80) != 0;
  return typeName || role->names.empty() ? role : std::nullopt;
}

std::string toString(const RoleText& role) {
  std::string text;
  for (const std::string& name : role.names) text += (text.empty() ? "" : "|") + quotePoolName(name);
  std::string count;
  if (role.min != role.max) {
    count = fmt::format("[{}..{}]", role.min, role.max == RoleText::any ? "*" : std::to_string(role.max));
  } else if (role.min != 1) {
    count = fmt::format("[{}]", role.min);
  }
  const std::string type = role.type.empty() ? "" : ':' + quotePoolName(role.type);
  return text.empty() ? type + count : text + count + type;
}

std::string toString(const std::vector<RoleText>& roles) {
  std::string text;
  for (const RoleText& role : roles) text += (text.empty() ? "" : ", ") + toString(role);
  return text;
}

std::string roleName(const RoleText& role) {
  return role.names.empty() ? withSmallInitial(role.type) : role.names.front();
}

std::string defaultPoolName(std::string_view type) { return pluralOf(withSmallInitial(type)); }

std::string defaultPoolType(std::string_view pool) {
  std::string type = singularOf(pool);
  if (!type.empty() && type.front() >= 'a' && type.front() <= 'z') type.front() += 'A' - 'a';
  return type;
}

std::vector<std::string> parseNames(std::string_view text) {
  text = trimmed(text);
  // A TOML array arrives in brackets.
  const bool array = text.starts_with('[') && text.ends_with(']');
  if (array) text = text.substr(1, text.size() - 2);
  std::vector<std::string> names;
  for (RoleReader reader(text); reader.next(); reader.endEntry()) {
    const std::string name = reader.name();
    const bool inQuotes = array && name.size() > 2 && name.starts_with('"') && name.ends_with('"');
    names.push_back(inQuotes ? name.substr(1, name.size() - 2) : name);
  }
  return names;
}

std::vector<std::string> namesOrNone(std::string_view text) {
  try {
    return parseNames(text);
  } catch (const SyntaxError&) {
    return {};
  }
}

std::string joinNames(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + quotePoolName(name);
  return text;
}

std::string quotePoolName(std::string_view name) {
  if (name.find_first_of(rolePunctuation) == std::string_view::npos && oneLine(name) == name &&
      !equalsIgnoringCase(name, noRoles)) {
    return std::string(name);
  }
  std::string text = "`";
  for (const char c : name) text.append(c == '`' ? 2 : 1, c);
  return text + '`';
}

}  // namespace dpmn
