#include "importers/anylogic/java_syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "importers/anylogic/words.h"
#include "model/expressions/bounds.h"

namespace dpmn::alp {
namespace {

/// 0 for what is no binary operator; higher binds tighter.
int precedence(std::string_view sign) {
  int level = 0;
  for (const std::string_view signs : {"||", "&&", "== !=", "< <= > >=", "+ -", "* / %"}) {
    ++level;
    if (isOneOf(sign, signs)) return level;
  }
  return 0;
}

template <class... Parts>
Java javaNode(Java::Kind kind, std::string_view text, Parts... parts) {
  Java node{kind, std::string(text)};
  (node.parts.push_back(std::move(parts)), ...);
  return node;
}

class JavaParser {
 public:
  JavaParser(std::string_view code, std::size_t maxDepth)
      : tokens_(tokenize(code)), depthLeft_(std::min(maxDepth, greatestExpressionDepth)) {}

  Java value() {
    Java result = atEnd() || sees(";") ? Java{} : expression();
    while (accept(";")) continue;
    if (!atEnd()) refuse();
    return result;
  }

  Java action() {
    Java block{Kind::Block};
    while (!atEnd()) statement(block.parts);
    return block;
  }

 private:
  using Kind = Java::Kind;

  /// Counts levels of the tree for as long as it lives.
  class Depth {
   public:
    explicit Depth(std::size_t& left) : left_(left), before_(left) { descend(); }
    Depth(const Depth&) = delete;
    Depth& operator=(const Depth&) = delete;
    ~Depth() { left_ = before_; }

    void descend() {
      if (left_ == 0) throw Unreadable("code that nests too deeply; raise the limit with --limit expressionDepth=N");
      --left_;
    }

   private:
    std::size_t& left_;
    std::size_t before_;
  };

  const JavaToken& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  bool atEnd() const { return peek().kind == JavaToken::Kind::End; }
  bool sees(std::string_view text, std::size_t ahead = 0) const { return peek(ahead).text == text; }
  bool seesWord(std::size_t ahead = 0) const { return peek(ahead).kind == JavaToken::Kind::Word; }
  std::string_view take() { return tokens_[next_++].text; }

  bool accept(std::string_view text) {
    if (!sees(text)) return false;
    ++next_;
    return true;
  }

  [[noreturn]] void refuse() const {
    throw Unreadable(atEnd() ? "code that breaks off" : fmt::format("the Java at `{}`", peek().text));
  }

  void expect(std::string_view text) {
    if (!accept(text)) refuse();
  }

  std::string_view word() {
    if (!seesWord() || isOneOf(peek().text, "for while do switch try throw break continue class else instanceof"))
      refuse();
    return take();
  }

  Java branch() {
    Java block{Kind::Block};
    statement(block.parts);
    return block.parts.size() == 1 ? std::move(block.parts.front()) : std::move(block);
  }

  void statement(std::vector<Java>& into) {
    const Depth depth(depthLeft_);
    if (accept(";")) return;
    if (accept("{")) {
      Java block{Kind::Block};
      while (!accept("}")) statement(block.parts);
      into.push_back(std::move(block));
    } else if (accept("if")) {
      expect("(");
      Java test = expression();
      expect(")");
      Java then = branch();
      into.push_back(javaNode(Kind::If, "if", std::move(test), std::move(then), accept("else") ? branch() : Java{}));
    } else {
      simpleStatement(into);
      if (!atEnd()) expect(";");
    }
  }

  void simpleStatement(std::vector<Java>& into) {
    if (accept("return")) return into.push_back(javaNode(Kind::Return, "return", sees(";") ? Java{} : expression()));
    accept("final");
    if (!seesWord() || !seesWord(1) || sees("new")) return into.push_back(expression());
    const std::string_view type = word();
    do {
      Java declaration = javaNode(Kind::Declare, type, javaNode(Kind::Name, word()));
      if (accept("=")) declaration.parts.push_back(expression());
      into.push_back(std::move(declaration));
    } while (accept(","));
  }

  Java expression() {
    const Depth depth(depthLeft_);
    Java left = binary(1);
    if (accept("?")) {
      Java then = expression();
      expect(":");
      return javaNode(Kind::Choice, "?", std::move(left), std::move(then), expression());
    }
    if (!isOneOf(peek().text, "= += -= *= /= %=")) return left;
    const std::string_view sign = take();
    return javaNode(Kind::Assign, sign, std::move(left), expression());
  }

  Java binary(int lowest) {
    Java left = unary();
    if (precedence(peek().text) < lowest) return left;
    for (Depth depth(depthLeft_); precedence(peek().text) >= lowest; depth.descend()) {
      const std::string_view sign = take();
      left = javaNode(Kind::Binary, sign, std::move(left), binary(precedence(sign) + 1));
    }
    return left;
  }

  bool seesCast() const {
    if (!sees("(") || !seesWord(1) || !sees(")", 2)) return false;
    const bool operandFollows = seesWord(3) || sees("(", 3) || peek(3).kind == JavaToken::Kind::Number;
    return operandFollows || isOneOf(peek(1).text, "int long double float");
  }

  Java unary() {
    if (!seesCast() && !isOneOf(peek().text, "- + ! ++ --")) return postfix();
    const Depth depth(depthLeft_);
    if (accept("(")) {
      const std::string_view type = take();
      expect(")");
      return javaNode(Kind::Cast, type, unary());
    }
    const std::string_view sign = take();
    return javaNode(sign.size() == 1 ? Kind::Unary : Kind::Increment, sign, unary());
  }

  Java postfix() {
    Java value = primary();
    if (sees(".")) {
      for (Depth depth(depthLeft_); accept("."); depth.descend()) {
        value = javaNode(Kind::Member, word(), std::move(value));
        if (accept("(")) value = withItems(Kind::Call, std::move(value), ")");
      }
    }
    if (!sees("++") && !sees("--")) return value;
    return javaNode(Kind::Increment, take(), std::move(value));
  }

  Java withItems(Kind kind, Java node, std::string_view closer) {
    node.kind = kind;
    while (!accept(closer)) {
      node.parts.push_back(expression());
      if (!sees(closer)) expect(",");
    }
    return node;
  }

  Java primary() {
    if (peek().kind == JavaToken::Kind::Number) return javaNode(Kind::Number, take());
    if (peek().kind == JavaToken::Kind::String) return javaNode(Kind::String, take());
    if (accept("{")) return withItems(Kind::List, {}, "}");
    if (accept("(")) {
      if (accept(")")) {
        expect("->");
        return javaNode(Kind::Lambda, "->", expression());
      }
      Java inner = expression();
      expect(")");
      return inner;
    }
    if (accept("new")) {
      std::string_view type = word();
      while (accept(".")) type = word();
      expect("(");
      return withItems(Kind::New, javaNode(Kind::New, type), ")");
    }
    const std::string_view name = word();
    return accept("(") ? withItems(Kind::Call, javaNode(Kind::Call, name, Java{}), ")") : javaNode(Kind::Name, name);
  }

  std::vector<JavaToken> tokens_;
  std::size_t next_ = 0;
  std::size_t depthLeft_;
};

}  // namespace

Java parseValue(std::string_view code, std::size_t maxDepth) { return JavaParser(code, maxDepth).value(); }

Java parseAction(std::string_view code, std::size_t maxDepth) { return JavaParser(code, maxDepth).action(); }

std::string sketch(const Java& code) {
  const auto qualified = [&code] {
    return code.parts[0].kind == Java::Kind::Nothing ? code.text : sketch(code.parts[0]) + '.' + code.text;
  };
  switch (code.kind) {
    case Java::Kind::Member: return qualified();
    case Java::Kind::Call: return qualified() + (code.argumentCount() == 0 ? "()" : "(...)");
    case Java::Kind::New: return fmt::format("new {}(...)", code.text);
    case Java::Kind::List: return "{...}";
    case Java::Kind::Cast: return fmt::format("(({}) {})", code.text, sketch(code.parts[0]));
    case Java::Kind::Increment: return sketch(code.parts[0]) + code.text;
    case Java::Kind::Binary:
    case Java::Kind::Assign: return fmt::format("{} {} {}", sketch(code.parts[0]), code.text, sketch(code.parts[1]));
    default: return code.text;
  }
}

}  // namespace dpmn::alp
