#include "model/expressions/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "model/expressions/bounds.h"
#include "model/expressions/expression.h"
#include "model/scanner.h"
#include "model/time.h"
#include "model/typography.h"

namespace dpmn {
namespace {

constexpr auto longMarks =
    std::to_array<std::string_view>({":=", "+=", "-=", "*=", "/=", "==", "!=", "<>", "<=", ">=", "&&", "||", "**"});
constexpr std::string_view shortMarks = "+-*/%^=<>!?:.,;()[]{}&|";
constexpr auto reservedWords =
    std::to_array<std::string_view>({"and", "or", "not", "true", "false", "if", "else", "let"});

/// Any letter outside ASCII counts as a letter.
std::size_t wordLength(std::string_view text, bool withDigits = true) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const char c = text[length];
    const bool foreign = (c & 0x80) != 0 && !leadingLookAlike(text.substr(length));
    if (!foreign && !isAsciiLetter(c) && c != '_' && !(withDigits && length > 0 && isAsciiDigit(c))) break;
  }
  return length;
}

class Lexer {
 public:
  explicit Lexer(std::string_view text) : text_(text) {}

  std::vector<Lexeme> run(std::size_t most) {
    while (!text_.atEnd()) {
      if (lexemes_.size() > most) {
        throw LimitError(fmt::format("it has more than {} words; raise the bound with --limit fileSize=N", most));
      }
      step();
    }
    add(Lexeme::Kind::End, "");
    return std::move(lexemes_);
  }

 private:
  using Kind = Lexeme::Kind;

  void add(Kind kind, std::string_view text, double number = 0) {
    lexemes_.push_back({kind, afterSpace_, false, number, std::string(text)});
    afterSpace_ = false;
  }

  /// The next character as it is written and as it is meant.
  LookAlike character() const {
    const std::string_view byte = text_.rest().substr(0, 1);
    return leadingLookAlike(text_.rest()).value_or(LookAlike{byte, byte});
  }

  void step() {
    const auto [written, meant] = character();
    if (meant == " " || meant == "\t" || meant == "\n" || meant == "\r") {
      text_.take(written.size());
      const bool inBrackets = !open_.empty() && lexemes_[open_.back()].text != "{";
      if (meant != " " && meant != "\t" && !inBrackets) add(Kind::LineEnd, "");
      afterSpace_ = true;
    } else if (meant == "\"" || meant == "'" || meant == "`") {
      quoted(written, meant);
    } else if (isAsciiDigit(text_.peek()) || (text_.peek() == '.' && isAsciiDigit(text_.peek(1)))) {
      number();
    } else if (wordLength(text_.rest().substr(0, written.size() + 3)) > 0) {
      word();
    } else {
      mark(written, meant);
    }
  }

  void quoted(std::string_view opening, std::string_view quote) {
    text_.take(opening.size());
    std::string content;
    while (true) {
      if (text_.atEnd())
        throw SyntaxError(fmt::format("the {0} before '{1}' lacks its closing {0}", quote, excerpt(content)));
      const auto [written, meant] = character();
      text_.take(written.size());
      // A typographic quote closes only what a typographic quote opened.
      const bool closes = opening == quote ? written == quote : meant == quote;
      if (closes && !text_.accept(written)) break;
      content += written;
    }
    add(quote == "`" ? Kind::QuotedName : Kind::String, content);
  }

  void number() {
    const std::string_view from = text_.rest();
    text_.takeWhile(isAsciiDigit);
    if (text_.accept(".")) text_.takeWhile(isAsciiDigit);
    const std::size_t sign = text_.peek(1) == '-' || text_.peek(1) == '+' ? 1 : 0;
    if ((text_.peek() == 'e' || text_.peek() == 'E') && isAsciiDigit(text_.peek(1 + sign))) {
      text_.take(1 + sign);
      text_.takeWhile(isAsciiDigit);
    }
    const std::string_view written = from.substr(0, from.size() - text_.rest().size());
    const auto value = parseNumber(written);
    if (!value) throw SyntaxError(fmt::format("the number {} is out of range", excerpt(written)));
    add(Kind::Number, written, *value);
    // In `1h30min`, the unit ends at the next digit.
    if (const std::size_t length = wordLength(text_.rest(), false)) add(Kind::Word, text_.take(length));
  }

  void word() {
    if (text_.peek() == 'P' || text_.peek() == 'p') {
      const std::string_view rest = text_.rest();
      constexpr std::size_t longestDuration = 100;
      std::size_t length = 1;
      const auto isFraction = [&] { return text_.peek(length) == '.' || text_.peek(length) == ','; };
      while (length < longestDuration &&
             (isAsciiLetter(text_.peek(length)) || isAsciiDigit(text_.peek(length)) || text_.peek(length) == '_' ||
              (isFraction() && isAsciiDigit(rest[length - 1]) && isAsciiDigit(text_.peek(length + 1))))) {
        ++length;
      }
      if (const auto seconds = parseIsoDuration(rest.substr(0, length)); seconds && wordLength(rest) <= length) {
        return add(Kind::Duration, text_.take(length), *seconds);
      }
    }
    add(Kind::Word, text_.take(wordLength(text_.rest())));
  }

  void mark(std::string_view written, std::string_view meant) {
    for (const std::string_view candidate : longMarks) {
      if (text_.accept(candidate)) return add(Kind::Mark, candidate);
    }
    if (shortMarks.find(meant.front()) == std::string_view::npos) {
      throw SyntaxError(fmt::format("'{}' has no meaning in an expression", excerpt(written)));
    }
    text_.take(written.size());
    if (meant == "(" || meant == "[" || meant == "{") open_.push_back(lexemes_.size());
    if (!open_.empty() && meant == ";") lexemes_[open_.back()].holdsSemicolon = true;
    if (!open_.empty() && (meant == ")" || meant == "]" || meant == "}")) open_.pop_back();
    add(Kind::Mark, meant);
  }

  Scanner text_;
  std::vector<Lexeme> lexemes_;
  std::vector<std::size_t> open_;  ///< The brackets not yet closed.
  bool afterSpace_ = false;
};

}  // namespace

std::vector<Lexeme> lex(std::string_view text, const Limits& limits) {
  // A syntax tree takes some hundred bytes a word, so a file that is all one list needs a bound of its own.
  constexpr std::size_t fileBytesPerWord = 32;
  constexpr std::size_t alwaysAllowed = 10'000;
  return Lexer(text).run(std::max(limits.fileSize / fileBytesPerWord, alwaysAllowed));
}

bool isIdentifier(std::string_view text) {
  const auto reserved = [&](std::string_view word) { return equalsIgnoringCase(word, text); };
  return !text.empty() && wordLength(text) == text.size() && !parseIsoDuration(text) &&
         std::none_of(reservedWords.begin(), reservedWords.end(), reserved);
}

}  // namespace dpmn
