#include "importers/dialect/formula.h"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "importers/dialect/data_import.h"
#include "model/expressions/bounds.h"
#include "model/scanner.h"
#include "model/text.h"

namespace dpmn {
namespace {

using Fixity = FormulaOperator::Fixity;

bool isNamePart(char c) {
  const bool isAscii = static_cast<unsigned char>(c) < 0x80;
  return !isAscii || isAsciiDigit(c) || c == '_' || isAsciiLetter(c);
}

class FormulaParser {
 public:
  FormulaParser(std::string_view text, std::span<const FormulaOperator> operators, const Location& where,
                const Limits& limits)
      : text_(text),
        rest_(trimmed(text)),
        operators_(operators),
        where_(where),
        depthLeft_(std::min(limits.expressionDepth, greatestExpressionDepth)) {}

  Expression whole() {
    Expression result = expression(0);
    if (!rest_.empty()) fail();
    return result;
  }

 private:
  Expression expression(int weakest) {
    const std::size_t depthBefore = depthLeft_;
    deepen();
    Expression left = operand();
    for (const auto* next = peekOperator(false); next != nullptr && next->precedence > weakest;
         next = peekOperator(false)) {
      deepen();
      skip(next->spelling.size());
      std::vector<Expression> operands;
      operands.push_back(std::move(left));
      operands.push_back(expression(next->fixity == Fixity::Right ? next->precedence - 1 : next->precedence));
      left = formulaNode(next->op, next->op == Op::Call ? next->spelling : "", std::move(operands));
    }
    depthLeft_ = depthBefore;
    return left;
  }

  Expression operand() {
    if (rest_.empty()) fail();
    if (const FormulaOperator* prefix = peekOperator(true)) {
      skip(prefix->spelling.size());
      return formulaNode(prefix->op, "", {expression(prefix->precedence)});
    }
    if (take('[')) return formulaNode(Op::List, "", values(']'));
    if (take('(')) {
      std::vector<Expression> inner = values(')');
      return inner.size() == 1 ? std::move(inner.front()) : formulaNode(Op::List, "", std::move(inner));
    }
    if (rest_.front() == '"' || rest_.front() == '\'') return string();
    if (isAsciiDigit(rest_.front()) || rest_.front() == '.') return number();
    std::string_view name = word();
    if (take(':')) name = word();
    return take('(') ? formulaNode(Op::Call, name, values(')')) : formulaNode(Op::Name, name);
  }

  std::vector<Expression> values(char closer) {
    std::vector<Expression> list;
    while (!take(closer)) {
      if (!list.empty() && !take(',')) fail();
      list.push_back(expression(0));
    }
    return list;
  }

  Expression string() {
    const std::size_t end = rest_.find(rest_.front(), 1);
    if (end == std::string_view::npos) fail();
    Expression literal = constantExpression(0, Type::Symbol);
    literal.text = rest_.substr(1, end - 1);
    skip(end + 1);
    return literal;
  }

  Expression number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) fail();
    skip(static_cast<std::size_t>(end - rest_.data()));
    return constantExpression(value);
  }

  std::string_view word() {
    std::size_t length = 0;
    while (length < rest_.size() && isNamePart(rest_[length])) ++length;
    if (length == 0) fail();
    const std::string_view found = rest_.substr(0, length);
    skip(length);
    return found;
  }

  const FormulaOperator* peekOperator(bool prefix) const {
    for (const FormulaOperator& candidate : operators_) {
      const std::size_t length = candidate.spelling.size();
      if ((candidate.fixity == Fixity::Prefix) != prefix || !rest_.starts_with(candidate.spelling)) continue;
      const bool wordGoesOn = isNamePart(rest_.front()) && length < rest_.size() && isNamePart(rest_[length]);
      if (!wordGoesOn) return &candidate;
    }
    return nullptr;
  }

  bool take(char mark) {
    if (!rest_.starts_with(mark)) return false;
    skip(1);
    return true;
  }

  void skip(std::size_t length) { rest_ = trimmed(rest_.substr(length)); }

  void deepen() {
    if (depthLeft_-- > 0) return;
    throw ModelError({Severity::Error, "limit", "", where_,
                      "an expression is nested too deeply; raise the limit with `--limit expressionDepth=N`"});
  }

  [[noreturn]] void fail() const {
    refuseData(where_, fmt::format("the expression `{}` cannot be read {}", text_,
                                   rest_.empty() ? "because it ends too early" : fmt::format("from `{}` on", rest_)));
  }

  std::string_view text_;
  std::string_view rest_;
  std::span<const FormulaOperator> operators_;
  const Location& where_;
  std::size_t depthLeft_;
};

}  // namespace

Expression parseFormula(std::string_view text, std::span<const FormulaOperator> operators, const Location& where,
                        const Limits& limits) {
  return FormulaParser(text, operators, where, limits).whole();
}

Expression formulaNode(Op op, std::string_view text, std::vector<Expression> operands) {
  Expression node;
  node.op = op;
  node.type = Type::Unknown;
  node.text = text;
  node.operands = std::move(operands);
  return node;
}

Type typeOfFormula(const Expression& translated) {
  if (translated.op == Op::Constant) return translated.type;
  if (translated.op == Op::Name) return Type::Unknown;
  const bool compares = translated.op >= Op::Equal && translated.op <= Op::Or;
  return compares || translated.op == Op::Not ? Type::Boolean : Type::Number;
}

}  // namespace dpmn
