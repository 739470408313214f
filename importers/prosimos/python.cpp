#include "importers/prosimos/python.h"

#include <fmt/core.h>

#include <array>

#include "importers/dialect/formula.h"
#include "importers/prosimos/distribution.h"
#include "model/expressions/parser.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

constexpr std::array<FormulaOperator, 17> pythonOperators = {{
    {"or", 1, Op::Or},
    {"and", 2, Op::And},
    {"not", 3, Op::Not, FormulaOperator::Fixity::Prefix},
    {"==", 4, Op::Equal},
    {"!=", 4, Op::NotEqual},
    {"<=", 4, Op::LessOrEqual},
    {"<", 4, Op::Less},
    {">=", 4, Op::GreaterOrEqual},
    {">", 4, Op::Greater},
    {"+", 5, Op::Add},
    {"-", 5, Op::Subtract},
    {"**", 8, Op::Power, FormulaOperator::Fixity::Right},
    {"*", 6, Op::Multiply},
    {"//", 6, Op::Call},
    {"/", 6, Op::Divide},
    {"%", 6, Op::Call},
    {"-", 7, Op::Negate, FormulaOperator::Fixity::Prefix},
}};

class PythonTranslator {
 public:
  PythonTranslator(std::set<std::string>& names, Location where, DataImport& importer)
      : names_(names), where_(std::move(where)), importer_(importer) {}

  Expression translate(Expression python) {
    if (python.op == Op::Name && (python.text == "True" || python.text == "False")) {
      return constantExpression(python.text == "True" ? 1 : 0, Type::Boolean);
    }
    if (python.op == Op::Name) names_.insert(python.text);
    std::size_t beforeLast = 0;
    for (Expression& operand : python.operands) {
      beforeLast = unrepeatable_;
      operand = translate(std::move(operand));
    }
    if (python.op == Op::Call && python.text == "%" && unrepeatable_++ != beforeLast) {
      refuseData(where_,
                 "the right side of `%` cannot hold a distribution or another `%`; use fmod, or give that side an "
                 "attribute of its own");
    }
    if (python.op == Op::Negate && python.operands.front().op == Op::Constant) {
      return constantExpression(-python.operands.front().number);
    }
    return python.op == Op::Call ? translateCall(std::move(python)) : python;
  }

 private:
  static Expression call(std::string_view function, Expression argument) {
    return formulaNode(Op::Call, function, {std::move(argument)});
  }

  static Expression logarithm(Expression value, Expression base) {
    return formulaNode(Op::Divide, "", {call("log", std::move(value)), call("log", std::move(base))});
  }

  Expression translateCall(Expression python) {
    const std::string& function = python.text;
    std::vector<Expression>& arguments = python.operands;
    if (arguments.size() == 1) {
      for (const std::string_view same : {"sqrt", "exp", "log", "floor", "ceil"}) {
        if (function == same) return python;
      }
      if (function == "fabs") return call("abs", arguments[0]);
      if (function == "log10") return logarithm(arguments[0], constantExpression(10));
      if (function == "log2") return logarithm(arguments[0], constantExpression(2));
    }
    if (arguments.size() == 2) {
      if (function == "log") return logarithm(arguments[0], arguments[1]);
      if (function == "pow") return formulaNode(Op::Power, "", arguments);
      if (function == "fmod") return formulaNode(Op::Remainder, "", arguments);
      if (function == "//") return call("floor", formulaNode(Op::Divide, "", arguments));
      if (function == "%") {  // Python's remainder has the sign of the divisor.
        const Expression raised = formulaNode(Op::Add, "", {formulaNode(Op::Remainder, "", arguments), arguments[1]});
        return formulaNode(Op::Remainder, "", {raised, arguments[1]});
      }
    }
    return translateDraw(python);
  }

  Expression translateDraw(const Expression& python) {
    std::vector<double> parameters;
    for (const Expression& argument : python.operands) {
      if (argument.op == Op::Constant) parameters.push_back(argument.number);
    }
    const bool allConstant = parameters.size() == python.operands.size();
    const std::string draw = allConstant ? calledDistribution(python.text, parameters, where_, importer_) : "";
    if (draw.empty()) {
      refuseData(where_, fmt::format("`{}` is not supported in a formula; use sqrt, exp, log, log2, log10, pow, floor, "
                                     "ceil, fabs, fmod or a distribution with constant parameters",
                                     toString(python)));
    }
    if (!parseNumber(draw)) ++unrepeatable_;
    try {
      return parseExpression(draw);
    } catch (const SyntaxError& error) {
      refuseData(where_, fmt::format("`{}` is no distribution: {}", toString(python), error.what()));
    }
  }

  std::set<std::string>& names_;
  Location where_;
  DataImport& importer_;
  /// The draws and remainders so far. The divisor of `%` is written three times, which suits neither.
  std::size_t unrepeatable_ = 0;
};

}  // namespace

Formula readFormula(const Json& formula, std::set<std::string>& names, DataImport& importer) {
  if (formula.kind == Json::Kind::Boolean) return {formula.text, Type::Boolean};
  const Expression python = parseFormula(formula.text, pythonOperators, formula.where(), importer.options().limits);
  const Expression ours = PythonTranslator(names, formula.where(), importer).translate(python);
  return {"(" + toString(ours) + ")", typeOfFormula(ours)};
}

}  // namespace dpmn::prosimos
