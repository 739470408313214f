#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "model/expressions/expression.h"

namespace dpmn {

/// From the loosest to the tightest.
enum class Precedence : std::uint8_t { Choice, Or, And, Not, Comparison, Sum, Product, Sign, Power, Unit, Primary };

constexpr Precedence tighter(Precedence precedence) {
  return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

/// The `index` of a constant symbol that was written as `BUSY` and not as a string, and is printed so.
constexpr std::uint32_t bareSymbol = 1;

struct InfixOperator {
  std::string_view spelling;
  Op op;
  Precedence precedence;
};

/// An operator's first spelling is the one that is printed. The two-letter words are those of JUEL and XPath.
constexpr auto infixOperators = std::to_array<InfixOperator>({
    {"or", Op::Or, Precedence::Or},
    {"||", Op::Or, Precedence::Or},
    {"|", Op::Or, Precedence::Or},
    {"and", Op::And, Precedence::And},
    {"&&", Op::And, Precedence::And},
    {"&", Op::And, Precedence::And},
    {"==", Op::Equal, Precedence::Comparison},
    {"=", Op::Equal, Precedence::Comparison},
    {"eq", Op::Equal, Precedence::Comparison},
    {"!=", Op::NotEqual, Precedence::Comparison},
    {"<>", Op::NotEqual, Precedence::Comparison},
    {"ne", Op::NotEqual, Precedence::Comparison},
    {"<", Op::Less, Precedence::Comparison},
    {"lt", Op::Less, Precedence::Comparison},
    {"<=", Op::LessOrEqual, Precedence::Comparison},
    {"le", Op::LessOrEqual, Precedence::Comparison},
    {">", Op::Greater, Precedence::Comparison},
    {"gt", Op::Greater, Precedence::Comparison},
    {">=", Op::GreaterOrEqual, Precedence::Comparison},
    {"ge", Op::GreaterOrEqual, Precedence::Comparison},
    {"+", Op::Add, Precedence::Sum},
    {"-", Op::Subtract, Precedence::Sum},
    {"*", Op::Multiply, Precedence::Product},
    {"/", Op::Divide, Precedence::Product},
    {"div", Op::Divide, Precedence::Product},
    {"%", Op::Remainder, Precedence::Product},
    {"mod", Op::Remainder, Precedence::Product},
    {"^", Op::Power, Precedence::Power},
    {"**", Op::Power, Precedence::Power},
});

struct NumericFunction {
  std::string_view name;
  Op op;
};

constexpr auto numericFunctions = std::to_array<NumericFunction>({
    {"min", Op::Min},
    {"max", Op::Max},
    {"floor", Op::Floor},
    {"ceil", Op::Ceil},
    {"ceiling", Op::Ceil},
    {"round", Op::Round},
    {"abs", Op::Abs},
    {"sqrt", Op::Sqrt},
    {"exp", Op::Exp},
    {"log", Op::Log},
    {"ln", Op::Log},
});

}  // namespace dpmn
