#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "exporters/anylogic/java_printer.h"
#include "exporters/anylogic/java_text.h"
#include "exporters/network/traits.h"
#include "model/expressions/analysis.h"

// AnyLogic's distributions take their arguments in orders of their own, which differ even between overloads.

namespace dpmn::anylogic {
namespace {

/// A list of this many numbers still fits into the 64 KiB of code that a Java method may have.
constexpr std::size_t longestList = 5000;

bool isConstant(const Expression& expression) { return expression.constant().has_value(); }

}  // namespace

JavaPrinter::Code JavaPrinter::draw(const Expression& expression) {
  const std::vector<Expression>& of = expression.operands;
  const Expression zero = constantExpression(0);
  const auto callWith = [this](std::string_view function, std::initializer_list<Expression> arguments) {
    return call(function, arguments);
  };
  switch (expression.distribution) {
    case Distribution::Uniform: return call("uniform", of);
    case Distribution::DiscreteUniform: {
      const std::string min = integer(of[0]);
      return {fmt::format("uniform_discr({}, {})", min, integer(of[1])), JavaType::Int};
    }
    case Distribution::Triangular: return callWith("triangular", {of[0], of[2], of[1]});
    case Distribution::Exponential: {
      const auto mean = of[0].constant();
      return {fmt::format("exponential({})",
                          mean ? javaReciprocal(*mean) : "1.0 / " + numeric(of[0]).within(Binding::Unary))};
    }
    case Distribution::Normal: return callWith("normal", {of[1], of[0]});
    case Distribution::LogNormal: return logNormal(of[0], of[1]);
    case Distribution::Gamma: return callWith("gamma", {of[0], of[1], zero});
    case Distribution::Weibull: return callWith("weibull", {of[0], of[1], zero});
    case Distribution::Erlang: return erlang(of[0], of[1]);
    case Distribution::Beta: return callWith("beta", {of[0], of[1], zero, constantExpression(1)});
    case Distribution::Pert: return callWith("pert", {of[0], of[2], of[1]});
    case Distribution::Poisson: return {call("poisson", of).text, JavaType::Int};
    case Distribution::Binomial: {
      const std::string trials = integer(of[0]);
      return {fmt::format("binomial({}, {})", number(of[1]), trials), JavaType::Int};
    }
    case Distribution::Chance: return {call("randomTrue", of).text, JavaType::Boolean};
    case Distribution::Frequency: return byWeight(of, expression.type);
    case Distribution::Sequence: return inTurn(expression);
  }
  throw std::logic_error("unknown distribution");
}

JavaPrinter::Code JavaPrinter::truncated(const Expression& expression) {
  const Expression& value = expression.operands[0];
  const std::string min = number(expression.operands[1]);
  const std::string max = number(expression.operands[2]);
  if (value.op == Op::Draw && value.distribution == Distribution::Normal) {
    const std::string mean = number(value.operands[0]);
    return {fmt::format("normal({}, {}, {}, {})", min, max, mean, number(value.operands[1]))};
  }
  return {sampling("within", fmt::format("{}, {}, () -> {}", min, max, number(value)), {})};
}

JavaPrinter::Code JavaPrinter::logNormal(const Expression& mean, const Expression& deviation) {
  if (!isConstant(mean) || !isConstant(deviation)) {
    return {sampling("logNormal", "normal(1, 0)", std::initializer_list<Expression>{mean, deviation})};
  }
  const auto [mu, sigma] = pn::underlyingNormal(mean.number, deviation.number);
  return {fmt::format("lognormal({}, {}, 0)", javaNumber(mu), javaNumber(sigma))};
}

JavaPrinter::Code JavaPrinter::erlang(const Expression& phases, const Expression& mean) {
  const Code count = numeric(phases);
  const std::string scale =
      fmt::format("{} / (double) {}", numeric(mean).within(Binding::Product), count.within(Binding::Unary));
  if (isConstant(phases)) return {fmt::format("erlang({}, {}, 0)", scale, integer(phases))};
  if (isRandom(phases)) {
    amend(pn::Fidelity::Approximate,
          "The number of phases of its `Erlang` is drawn twice, which changes the mean. Draw it into an attribute "
          "first.");
  }
  // A number of phases that is computed need not be whole.
  return {fmt::format("gamma({}, {}, 0)", count.text, scale)};
}

JavaPrinter::Code JavaPrinter::byWeight(std::span<const Expression> pairs, Type type) {
  if (pairs.size() == 2) return print(pairs[0]);
  if (pairs.size() == 4 && isConstant(pairs[1]) && isConstant(pairs[3])) {
    const double share = pairs[1].number / (pairs[1].number + pairs[3].number);
    return choice({fmt::format("randomTrue({})", javaNumber(share)), JavaType::Boolean}, pairs[0], print(pairs[2]));
  }
  const auto takesTurns = [](const Expression& value) {
    return value.op == Op::Draw && value.distribution == Distribution::Sequence;
  };
  if (std::ranges::any_of(pairs, takesTurns)) {
    amend(pn::Fidelity::Approximate, "A `Seq` inside a `Freq` moves on with every draw, not only when it is chosen.");
  }
  const std::string text = sampling("byWeight", "uniform()", pairs);
  return type == Type::Boolean ? Code{text + " != 0", JavaType::Boolean, Binding::Equality} : Code{text};
}

JavaPrinter::Code JavaPrinter::inTurn(const Expression& expression) {
  if (expression.operands.size() == 1) return print(expression.operands[0]);
  const std::string turn = network_.names.claim(block_ != nullptr ? block_->name + " turn" : "turn");
  project_.main.fields.push_back({{turn}, Field::Kind::Variable, "int", ""});
  const std::string text = sampling("inTurn", turn + "++", expression.operands);
  return expression.type == Type::Boolean ? Code{text + " != 0", JavaType::Boolean, Binding::Equality} : Code{text};
}

std::string JavaPrinter::sampling(std::string_view method, std::string_view first, std::span<const Expression> rest) {
  project_.use(Support::Sampling);
  if (rest.size() > longestList) {
    amend(pn::Fidelity::Unsupported,
          fmt::format("Its list of {} numbers is too long for Java; at most {} fit. In AnyLogic, "
                      "read them from a database table instead.",
                      rest.size(), longestList));
  }
  std::string text = fmt::format("Sampling.{}({}", method, first);
  for (const Expression& argument : rest) text += ", " + number(argument);
  return text + ')';
}

}  // namespace dpmn::anylogic
