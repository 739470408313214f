#include "model/expressions/time_units.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "model/expressions/distributions.h"
#include "model/text.h"

namespace dpmn {
namespace {

bool readsClock(const Expression& syntax) {
  return (syntax.op == Op::Name && equalsIgnoringCase(syntax.text, "time")) ||
         std::any_of(syntax.operands.begin(), syntax.operands.end(), readsClock);
}

bool isExponential(const Expression& syntax) {
  return syntax.op == Op::Call && findDistribution(syntax.text) == Distribution::Exponential;
}

/// Whether an operand is a time if its parent is one.
bool sharesUnit(const Expression& parent, std::size_t position) {
  switch (parent.op) {
    case Op::Call:
      return findDistribution(parent.text) || equalsIgnoringCase(parent.text, "min") ||
             equalsIgnoringCase(parent.text, "max") || equalsIgnoringCase(parent.text, "abs");
    case Op::List:
    case Op::Named:
    case Op::Negate:
    case Op::Add:
    case Op::Subtract: return true;
    case Op::Element:
    case Op::Pair: return position == 0;
    case Op::Choose: return position > 0;
    default: return false;
  }
}

}  // namespace

int timeDimension(const Expression& syntax) {
  const std::vector<Expression>& operands = syntax.operands;
  if (syntax.op == Op::Unit) return timeDimension(operands[0]) + 1;
  if (syntax.op == Op::Multiply) return timeDimension(operands[0]) + timeDimension(operands[1]);
  if (syntax.op == Op::Divide) return timeDimension(operands[0]) - timeDimension(operands[1]);
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const int dimension = sharesUnit(syntax, i) ? timeDimension(operands[i]) : 0;
    if (dimension != 0) return isExponential(syntax) ? std::abs(dimension) : dimension;
  }
  return 0;
}

void readFractionsAsTimes(Expression& syntax) {
  std::vector<Expression>& operands = syntax.operands;
  // Dividing by `1 h`, or dividing the clock, asks how many such times there are.
  if (syntax.op == Op::Divide && operands[1].op == Op::Unit && operands[1].operands[0].constant() != 1.0 &&
      timeDimension(operands[0]) == 0 && !readsClock(operands[0])) {
    Expression time = std::move(operands[1]);
    operands[1] = std::move(time.operands[0]);
    time.operands[0] = std::move(syntax);
    syntax = std::move(time);
    return;
  }
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const bool rate =
        isExponential(syntax) && !(operands[i].op == Op::Named && equalsIgnoringCase(operands[i].text, "mean"));
    if (sharesUnit(syntax, i) && !rate) readFractionsAsTimes(operands[i]);
  }
}

}  // namespace dpmn
