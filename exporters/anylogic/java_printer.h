#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "exporters/anylogic/project.h"
#include "model/network/network.h"

namespace dpmn::anylogic {

/// The names of what the export adds to each token.
struct TokenFields {
  std::string createdAt;
  std::string caseNumber;  ///< Empty if nothing reads it.
  std::string caseData;    ///< The object that the tokens of a case share; empty if they share nothing.
  std::string caseClass;
  std::string goesOn;   ///< Whether the token was the last to reach a join; empty if there is none.
  std::string newCopy;  ///< The function that copies a token at a split.
  bool sharesAttributes = false;
};

/// Prints the view's expressions and statements as Java for a block's parameters, where the token is `agent`.
/// It adds the constants, counters and support classes that they need to the project.
class JavaPrinter {
 public:
  JavaPrinter(pn::Network& network, const TokenFields& fields, Project& project)
      : network_(network), fields_(fields), project_(project) {}

  /// The block whose code is printed from now on.
  void enter(const pn::Block& block) { block_ = &block; }

  std::string number(const Expression& expression);
  std::string integer(const Expression& expression);
  std::string condition(const Expression& expression);
  /// The current block's duration, which may depend on the pool that serves it.
  std::string duration();
  /// One statement a line.
  std::string statements(const Statements& statements);

 private:
  /// How tightly the outermost operator binds.
  enum class Binding : std::uint8_t { Choice, Or, And, Equality, Comparison, Sum, Product, Unary, Primary };
  enum class JavaType : std::uint8_t { Int, Double, Boolean };
  struct Code {
    std::string text;
    JavaType type = JavaType::Double;
    Binding binding = Binding::Primary;

    std::string within(Binding outer) const { return binding < outer ? '(' + text + ')' : text; }
  };

  static JavaType javaType(Type type) { return type == Type::Boolean ? JavaType::Boolean : JavaType::Double; }

  /// Adds a remark on the current block's element, or else on the process.
  void amend(pn::Fidelity fidelity, std::string remark);

  Code print(const Expression& expression);
  Code numeric(const Expression& expression);
  Code logical(const Expression& expression);
  Code constant(const Expression& expression);
  Code attribute(AttributeIndex index) const;
  Code unitsTaken(const pn::Need& need);
  Code queueLength(const pn::Block& block) const;
  Code arithmetic(const Expression& expression, std::string_view sign, Binding binding);
  Code comparison(const Expression& expression, std::string_view sign, Binding binding);
  Code connective(const Expression& expression, std::string_view sign, Binding binding);
  Code choice(const Code& test, const Expression& then, const Code& otherwise);
  Code rounded(const Expression& value);
  Code extremum(std::string_view function, std::span<const Expression> operands);
  Code call(std::string_view function, std::span<const Expression> arguments);
  std::string assignment(const Statement& statement);

  // In `java_draws.cpp`.
  Code draw(const Expression& expression);
  Code truncated(const Expression& expression);
  Code logNormal(const Expression& mean, const Expression& deviation);
  Code erlang(const Expression& phases, const Expression& mean);
  Code byWeight(std::span<const Expression> pairs, Type type);
  Code inTurn(const Expression& expression);
  std::string sampling(std::string_view method, std::string_view first, std::span<const Expression> rest);

  pn::Network& network_;
  const TokenFields& fields_;
  Project& project_;
  const pn::Block* block_ = nullptr;
  std::map<std::pair<std::string, double>, std::string> symbols_;  ///< The names of their constants.
};

}  // namespace dpmn::anylogic
