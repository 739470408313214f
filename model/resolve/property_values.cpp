#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "model/expressions/analysis.h"
#include "model/expressions/parser.h"
#include "model/expressions/printer.h"
#include "model/expressions/time_units.h"
#include "model/labels.h"
#include "model/resolve/property_reader.h"
#include "model/text.h"

namespace dpmn {
namespace {

void requireNotNegative(const Expression& bound) {
  const Range values = range(bound);
  if (values.max < 0 || (values.max == 0 && values.min < 0)) throw SyntaxError("it must not be negative");
}

bool isDrawOfConstants(const Expression& bound) {
  return bound.op == Op::Draw &&
         std::ranges::all_of(bound.operands, [](const Expression& part) { return part.op == Op::Constant; });
}

bool isWhole(double number) { return number == std::floor(number); }

}  // namespace

double requireConstant(const Expression& bound) {
  if (bound.op != Op::Constant) throw SyntaxError("it must be a fixed value, without distributions or variables");
  return bound.number;
}

Expression PropertyReader::bindText(std::string_view text, Type type, Context context) {
  return Binder(*vocabulary_, context).bind(parseExpression(text, vocabulary_->model().limits), type);
}

Expression PropertyReader::bindTime(Key key, Expression syntax, Context context) {
  readFractionsAsTimes(syntax);
  Binder binder(*vocabulary_, context);
  Expression bound = binder.bind(syntax, Type::Number);
  requireNotNegative(bound);
  if (binder.rateUnit(syntax) || (bound.op == Op::Constant && timeDimension(syntax) < 0)) {
    throw SyntaxError("it is a rate where a time is needed; write Exp(5/h) for random times at 5 an hour, or 12 min");
  }
  const Expression& amount = syntax.op == Op::Unit ? syntax.operands[0] : syntax;
  if (amount.op == Op::Call && amount.text == "exp" && bound.op == Op::Constant) {
    report(Severity::Warning, "exp-function", key,
           fmt::format("has the fixed {} {:.4g}, because exp is the function; for the distribution, write Exp",
                       name(key), bound.number));
  }
  return bound;
}

std::uint64_t PropertyReader::parseCount(std::string_view text) {
  const std::string word = folded(text);
  for (const std::string_view endless : {"unlimited", "infinite", "infinity", "inf", "*", "\u221E"}) {
    if (word == endless) return unlimited;
  }
  // A seed has more digits than a double holds.
  std::uint64_t whole = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), whole);
  if (error == std::errc() && end == word.data() + word.size()) return whole;
  const Expression syntax = parseExpression(text, vocabulary_->model().limits);
  constexpr double largestExact = 9e15;
  const double number = syntax.op == Op::Name || contains(syntax, Op::Unit)
                            ? -1
                            : requireConstant(Binder(*vocabulary_, {}).bind(syntax, Type::Number));
  if (number < 0 || !isWhole(number) || number > largestExact) throw SyntaxError("it must be a whole number from 0");
  return static_cast<std::uint64_t>(number);
}

double PropertyReader::parseDate(std::string_view text) const {
  const ResolvedModel& model = vocabulary_->model();
  const auto moment = parseDateTime(text);
  if (!moment) throw SyntaxError("write a date like 2024-01-02T12:00:00Z");
  return (moment->utcSeconds - model.start.utcSeconds) / secondsPer(model.timeUnit);
}

std::string PropertyReader::text(Key key) { return read(key, oneLine).value_or(""); }

std::optional<std::size_t> PropertyReader::choice(Key key, std::initializer_list<std::string_view> words) {
  return read(key, [&](std::string_view text) {
    std::string choices;
    std::size_t position = 0;
    for (const std::string_view word : words) {
      if (equalsIgnoringCase(oneLine(text), word)) return position;
      choices.append(position++ == 0 ? "" : position == words.size() ? " or " : ", ").append(word);
    }
    throw SyntaxError("write " + choices);
  });
}

std::optional<bool> PropertyReader::boolean(Key key) {
  return read(key, [](std::string_view text) {
    if (const std::optional<bool> truth = parseBoolean(text)) return *truth;
    throw SyntaxError("write true or false");
  });
}

std::optional<std::uint64_t> PropertyReader::count(Key key, std::uint64_t least) {
  return read(key, [&](std::string_view text) {
    const std::uint64_t number = parseCount(text);
    if (number < least) throw SyntaxError(fmt::format("it must be at least {}", least));
    return number;
  });
}

std::optional<double> PropertyReader::fixedNumber(Key key, double most) {
  return read(key, [&](std::string_view text) {
    const Expression bound = bindText(text, Type::Number, {});
    requireNotNegative(bound);
    if (requireConstant(bound) > most) throw SyntaxError("it must be at most " + formatNumber(most));
    return bound.number;
  });
}

std::optional<double> PropertyReader::fixedTime(Key key) {
  return read(key, [&](std::string_view text) {
    return requireConstant(bindTime(key, parseExpression(text, vocabulary_->model().limits), {}));
  });
}

std::optional<double> PropertyReader::date(Key key) {
  return read(key, [&](std::string_view text) { return parseDate(text); });
}

CalendarIndex PropertyReader::calendar(Key key) {
  return read(key, [&](std::string_view text) { return vocabulary_->calendar(parseCalendar(text)); })
      .value_or(CalendarIndex());
}

std::optional<std::array<double, 3>> PropertyReader::location() {
  return read(Key::Location, [&](std::string_view text) {
    const std::vector<Expression> given = bindText(text, Type::List, {}).operands;
    std::array<double, 3> place{};
    if (given.size() < 2 || given.size() > place.size() || given[0].type != Type::Number) {
      throw SyntaxError("write [x, y] or [x, y, z]");
    }
    for (std::size_t i = 0; i < given.size(); ++i) place[i] = requireConstant(given[i]);
    return place;
  });
}

OptionalExpression PropertyReader::number(Key key, Context context) {
  return read(key, [&](std::string_view text) { return bindText(text, Type::Number, context); });
}

OptionalExpression PropertyReader::amount(Key key, Context context) {
  return read(key, [&](std::string_view text) {
    Expression bound = bindText(text, Type::Number, context);
    requireNotNegative(bound);
    return bound;
  });
}

OptionalExpression PropertyReader::quantity(Key key, Context context, double least) {
  return read(key, [&](std::string_view text) {
    Expression bound = bindText(text, Type::Number, context);
    if (range(bound).max < least || !isWhole(bound.constant().value_or(0))) {
      throw SyntaxError(fmt::format("it must be a whole number from {}", least));
    }
    return bound;
  });
}

OptionalExpression PropertyReader::probability(Key key, Context context) {
  return read(key, [&](std::string_view text) {
    Expression bound = bindText(text, Type::Number, context);
    requireNotNegative(bound);
    if (range(bound).min > 1) throw SyntaxError("it must be from 0 to 1, or a percentage such as 30%");
    return bound;
  });
}

OptionalExpression PropertyReader::time(Key key, Context context) {
  return read(key, [&](std::string_view text) {
    auto& known = vocabulary_->plainTimes;
    if (const auto found = known.find(text); found != known.end()) return found->second;
    Expression syntax = parseExpression(text, vocabulary_->model().limits);
    const bool usesNames = contains(syntax, Op::Name);
    Expression bound = bindTime(key, std::move(syntax), context);
    if (!usesNames && isDrawOfConstants(bound)) known.emplace(text, bound);
    return bound;
  });
}

OptionalExpression PropertyReader::condition(Key key, Context context) {
  return read(key, [&](std::string_view text) { return bindText(text, Type::Boolean, context); });
}

Statements PropertyReader::statements(Key key, Context context) {
  const auto bind = [&](std::string_view text) {
    const Statements syntax = parseStatements(text, vocabulary_->model().limits);
    try {
      return Binder(*vocabulary_, context).bind(syntax);
    } catch (const SyntaxError&) {
      for (const Statement& statement : syntax) {
        if (statement.kind == Statement::Kind::Let) vocabulary_->unreadable.insert(statement.target.text);
      }
      throw;
    }
  };
  return read(key, bind).value_or(Statements());
}

}  // namespace dpmn
