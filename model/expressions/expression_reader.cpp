#include "model/expressions/expression_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/expressions/bounds.h"
#include "model/scanner.h"
#include "model/time.h"
#include "model/typography.h"

namespace dpmn {
namespace {

Expression textual(Op op, Type type, std::string text) {
  Expression leaf;
  leaf.op = op;
  leaf.type = type;
  leaf.text = std::move(text);
  return leaf;
}

bool isWholeNumber(const Lexeme& lexeme) {
  return lexeme.kind == Lexeme::Kind::Number && std::all_of(lexeme.text.begin(), lexeme.text.end(), isAsciiDigit);
}

/// Whether nothing but the commas themselves tells how many items the function has.
bool takesAnyNumber(std::string_view function) {
  const std::string word = lowerCase(function);
  return word == "min" || word == "max" || word == "seq" || word == "sequence";
}

}  // namespace

ExpressionReader::ExpressionReader(std::string_view text, const Limits& limits, Lines lines)
    : lexemes_(lex(text, limits)), deepest_(std::min(limits.expressionDepth, greatestExpressionDepth)) {
  if (lines == Lines::Separate) return;
  std::erase_if(lexemes_, [](const Lexeme& lexeme) { return lexeme.kind == Lexeme::Kind::LineEnd; });
}

const Lexeme& ExpressionReader::peek(std::size_t ahead) const {
  return lexemes_[std::min(position_ + ahead, lexemes_.size() - 1)];
}

bool ExpressionReader::at(std::string_view spelling, std::size_t ahead) const {
  const Lexeme& next = peek(ahead);
  return (next.kind == Lexeme::Kind::Mark || next.kind == Lexeme::Kind::Word) &&
         equalsIgnoringCase(next.text, spelling);
}

bool ExpressionReader::atName(std::size_t ahead) const {
  const Lexeme& next = peek(ahead);
  return next.kind == Lexeme::Kind::QuotedName || (next.kind == Lexeme::Kind::Word && isIdentifier(next.text));
}

bool ExpressionReader::accept(std::string_view spelling) {
  if (!at(spelling)) return false;
  skip();
  return true;
}

void ExpressionReader::expect(std::string_view spelling) {
  if (!accept(spelling)) fail(fmt::format("'{}'", spelling));
}

void ExpressionReader::expectEnd() const {
  if (atEnd()) return;
  fail(peek().kind == Lexeme::Kind::Word ? "an operator or a time unit (ms, s, min, h, d)" : "an operator or the end");
}

bool ExpressionReader::skipLineEnds() {
  const std::size_t before = position_;
  while (peek().kind == Lexeme::Kind::LineEnd) skip();
  return position_ > before;
}

void ExpressionReader::fail(std::string_view expected) const {
  const std::string found = atEnd()                                ? "the end"
                            : peek().kind == Lexeme::Kind::LineEnd ? "the end of the line"
                                                                   : "'" + excerpt(peek().text) + "'";
  throw SyntaxError(fmt::format("expected {} but found {}", expected, found));
}

void ExpressionReader::checkDepth(std::size_t depth) const {
  if (depth <= deepest_) return;
  throw LimitError(fmt::format("it is nested more than {} deep; {}", deepest_,
                               deepest_ < greatestExpressionDepth
                                   ? "raise the bound with --limit expressionDepth=N"
                                   : "that is the greatest expressionDepth, so work out its parts in statements"));
}

// A long sum is as deep a tree as many brackets make, so each part keeps its height in `index` until it is bound.
void ExpressionReader::append(Expression& parent, Expression operand) const {
  parent.index = std::max(parent.index, operand.index + 1);
  checkDepth(parent.index);
  parent.operands.push_back(std::move(operand));
}

Expression ExpressionReader::combine(Op op, Expression first) const {
  Expression parent = textual(op, Type::Unknown, "");
  append(parent, std::move(first));
  return parent;
}

Expression ExpressionReader::combine(Op op, Expression first, Expression second) const {
  Expression parent = combine(op, std::move(first));
  append(parent, std::move(second));
  return parent;
}

std::string ExpressionReader::name() {
  if (!atName() || peek().text.empty()) fail("a name");
  return lexemes_[position_++].text;
}

const InfixOperator* ExpressionReader::infixAhead() const {
  for (const InfixOperator& row : infixOperators) {
    if (at(row.spelling)) return &row;
  }
  return nullptr;
}

Expression ExpressionReader::expression(Precedence loosest) {
  const Level level(*this);
  skipLineEnds();
  Expression left = prefixed();
  for (const InfixOperator* infix = infixAhead(); infix != nullptr && infix->precedence >= loosest;
       infix = infixAhead()) {
    skip();
    Expression right = expression(infix->op == Op::Power ? Precedence::Power : tighter(infix->precedence));
    left = combine(infix->op, std::move(left), std::move(right));
  }
  if (loosest != Precedence::Choice || !accept("?")) return left;
  Expression choice = combine(Op::Choose, std::move(left), expression());
  skipLineEnds();
  expect(":");
  append(choice, expression());
  return choice;
}

Expression ExpressionReader::prefixed() {
  if (accept("not") || accept("!")) return combine(Op::Not, expression(Precedence::Not));
  if (accept("-")) return combine(Op::Negate, expression(Precedence::Sign));
  if (accept("+")) return expression(Precedence::Sign);
  return withUnit(withSelectors(primary()));
}

std::optional<double> ExpressionReader::unitAhead(std::size_t ahead) const {
  if (peek(ahead).kind != Lexeme::Kind::Word || at("(", ahead + 1)) return std::nullopt;
  if (at("w", ahead) || at("week", ahead) || at("weeks", ahead)) return secondsPerWeek;
  const auto unit = parseTimeUnit(peek(ahead).text);
  return unit ? std::optional(secondsPer(*unit)) : std::nullopt;
}

Expression ExpressionReader::withUnit(Expression amount) {
  const auto seconds = unitAhead();
  if (!seconds) return amount;
  skip();
  Expression time = combine(Op::Unit, std::move(amount));
  time.number = *seconds;
  if (peek().kind != Lexeme::Kind::Number) return time;
  // As in `1 h 30 min`.
  const Level level(*this);
  Expression next = number();
  if (!unitAhead()) fail("a time unit");
  return combine(Op::Add, std::move(time), withUnit(std::move(next)));
}

Expression ExpressionReader::reference() { return withSelectors(textual(Op::Name, Type::Unknown, name())); }

Expression ExpressionReader::withSelectors(Expression owner) {
  while (true) {
    if (accept(".")) {
      owner = combine(Op::Member, std::move(owner));
      owner.text = name();
    } else if (accept("[")) {
      owner = combine(Op::Element, std::move(owner), enclosed("]"));
    } else {
      return owner;
    }
  }
}

Expression ExpressionReader::enclosed(std::string_view closing) {
  const bool outer = std::exchange(commaSeparates_, false);
  Expression inner = expression();
  commaSeparates_ = outer;
  expect(closing);
  return inner;
}

Expression ExpressionReader::primary() {
  if (peek().kind == Lexeme::Kind::Number) return number();
  if (peek().kind == Lexeme::Kind::String) return textual(Op::Constant, Type::Symbol, lexemes_[position_++].text);
  if (peek().kind == Lexeme::Kind::Duration) {
    Expression time = combine(Op::Unit, constantExpression(lexemes_[position_++].number));
    time.number = 1;
    return time;
  }
  if (at("true") || at("false")) {
    const bool truth = at("true");
    skip();
    // XPath writes `true()`.
    if (accept("(")) expect(")");
    return constantExpression(truth ? 1 : 0, Type::Boolean);
  }
  if (accept("(")) return enclosed(")");
  if (at("[")) return items(Op::List, "]");
  if (at("{")) return items(Op::List, "}");
  if (!atName()) fail("a value");
  std::string word = name();
  if (!at("(")) return textual(Op::Name, Type::Unknown, std::move(word));
  Expression call = items(Op::Call, ")");
  call.text = std::move(word);
  return call;
}

bool ExpressionReader::atTightComma() const {
  return position_ > 0 && isWholeNumber(lexemes_[position_ - 1]) && at(",") && !peek().afterSpace &&
         isWholeNumber(peek(1)) && !peek(1).afterSpace;
}

Expression ExpressionReader::number() {
  std::string digits = peek().text;
  double value = lexemes_[position_++].number;
  if (!commaSeparates_ && atTightComma()) {
    const std::string& fraction = peek(1).text;
    if (fraction.size() == 3 && digits.size() <= 3 && value != 0) {
      throw SyntaxError(fmt::format(
          "{0},{1} may have a decimal comma or a thousands separator; write {0}.{1} or {0}{1}", digits, fraction));
    }
    digits += '.' + fraction;
    value = parseNumber(digits).value_or(value);
    position_ += 2;
  }
  const bool operandFollows = atName(1) || at("(", 1) || peek(1).kind == Lexeme::Kind::Number;
  if (!operandFollows && accept("%")) value = parseNumber(digits + "e-2").value_or(value / 100);
  return constantExpression(value);
}

Expression ExpressionReader::items(Op op, std::string_view closing) {
  const bool open = op == Op::List || takesAnyNumber(lexemes_[position_ - 1].text);
  const bool outer = std::exchange(commaSeparates_, !peek().holdsSemicolon);
  const std::string_view separator = commaSeparates_ ? "," : ";";
  skip();
  Expression list = textual(op, Type::Unknown, "");
  std::string tight;
  bool spaced = false;
  for (skipLineEnds(); !accept(closing); skipLineEnds()) {
    append(list, item());
    skipLineEnds();
    if (atTightComma()) tight = lexemes_[position_ - 1].text + ',' + peek(1).text;
    spaced = spaced || (at(",") && peek(1).afterSpace);
    if (!accept(separator) && !at(closing)) fail(fmt::format("'{}' or '{}'", separator, closing));
  }
  if (open && spaced && !tight.empty()) {
    throw SyntaxError(fmt::format(
        "{} may be two values or have a decimal comma; use a decimal point, or put a space after every comma", tight));
  }
  commaSeparates_ = outer;
  return list;
}

// `x = 1` names an argument, except in an item such as `x = 1 ? a : b`, where it compares.
bool ExpressionReader::choiceAhead() const {
  int brackets = 0;
  for (std::size_t ahead = 2; brackets >= 0 && peek(ahead).kind != Lexeme::Kind::End; ++ahead) {
    if (at("(", ahead) || at("[", ahead) || at("{", ahead)) ++brackets;
    if (at(")", ahead) || at("]", ahead) || at("}", ahead)) --brackets;
    if (brackets == 0 && (at(",", ahead) || at(";", ahead))) return false;
    if (brackets == 0 && at("?", ahead)) return true;
  }
  return false;
}

Expression ExpressionReader::item() {
  const bool onlyParameter = at("mean") || at("sd") || at("min") || at("max");
  if (atName() && at("=", 1) && (onlyParameter || !choiceAhead())) {
    const std::string parameter = name();
    skip();
    Expression named = combine(Op::Named, expression());
    named.text = parameter;
    return named;
  }
  Expression value = expression();
  return accept(":") ? combine(Op::Pair, std::move(value), expression()) : std::move(value);
}

}  // namespace dpmn
