#include "engine/run/term.h"

#include <algorithm>
#include <cmath>

#include "engine/run/operations.h"
#include "engine/run/run.h"
#include "engine/run/samplers.h"
#include "model/text.h"

namespace dpmn::run {
namespace {

constexpr int negativeTimeTries = 100'000;

constexpr std::uint64_t bitOf(Op op) { return std::uint64_t{1} << static_cast<unsigned>(op); }
static_assert(static_cast<unsigned>(Op::Choose) < 64);

bool ignoresState(const Expression& expression) {
  constexpr std::uint64_t pure = bitOf(Op::Constant) | bitOf(Op::Draw) | bitOf(Op::Truncate) | bitOf(Op::Add) |
                                 bitOf(Op::Subtract) | bitOf(Op::Multiply) | bitOf(Op::Min) | bitOf(Op::Max);
  return (bitOf(expression.op) & pure) != 0 &&
         std::all_of(expression.operands.begin(), expression.operands.end(), ignoresState);
}

// Draws in a row overlap in the processor, and the event loop need not wait for one. The values are the same.
double restock(Term& term, Run& run, Token* token) {
  Term& source = *term.operands[0];
  for (double& value : term.stock) value = source.function(source, run, token);
  term.nextInStock = 1;
  return term.stock[0];
}

}  // namespace

void failAt(const Term& term, const Run& run, const std::string& fault) {
  const ResolvedElement& element = *term.origin.element;
  failRun(run, "run-time-error", element,
          "`" + std::string(name(term.origin.key)) + "` of " + describe(element.id, element.name) + " " + fault);
}

[[gnu::noinline]] double redrawTime(Term& term, Run& run, Token* token, double drawn) {
  for (int i = 0; drawn < 0 && term.isRandom && i < negativeTimeTries; ++i) drawn = evaluate(term, run, token);
  if (drawn >= 0 && drawn <= longestTime) return drawn;
  failAt(term, run, drawn < 0 ? "is " + formatNumber(drawn) + "; a time cannot be negative" : "is not a finite time");
}

[[gnu::noinline]] std::uint32_t drawCount(Term& term, Run& run, Token* token) {
  const double count = std::round(evaluate(term, run, token));
  if (!(count >= 0)) failAt(term, run, "is " + formatNumber(count) + "; a count cannot be negative");
  if (count > static_cast<double>(std::min<std::size_t>(run.model.limits.liveTokens, NodeIndex::none))) {
    failAt(term, run, "is " + formatNumber(count) + ", past the limit on tokens; raise it with --limit liveTokens=N");
  }
  return static_cast<std::uint32_t>(count);
}

double drawWeight(Term& term, Run& run, Token* token) {
  const double weight = evaluate(term, run, token);
  if (!(weight >= 0 && weight < never))
    failAt(term, run, "gives the weight " + formatNumber(weight) + "; use 0 or more");
  return weight;
}

Term& Terms::add(Term::Function function, Origin origin) {
  Term& term = terms_.emplace_back();
  term.function = function;
  term.origin = origin;
  return term;
}

// A stream is known by its element, its property and its place there, so a change elsewhere leaves it alone.
void Terms::addStream(Term& term) {
  const Origin origin = term.origin;
  const bool sameProperty = !streams_.empty() && streams_.back().term->origin.element == origin.element &&
                            streams_.back().term->origin.key == origin.key;
  const std::uint64_t key =
      sameProperty ? scramble(streams_.back().key) : streamKey(name(origin.key), streamKey(origin.element->id));
  streams_.push_back({&term, key});
  term.isRandom = true;
}

Term& Terms::draw(const Expression& expression, Origin origin) {
  Term& term = add(drawAnew, origin);
  addStream(term);
  std::vector<double> constants;
  for (const Expression& operand : expression.operands) {
    term.operands.push_back(&part(operand, origin));
    if (operand.constant()) constants.push_back(operand.number);
  }
  term.index = static_cast<std::uint32_t>(expression.distribution);
  if (expression.distribution == Distribution::Frequency) {
    term.function = drawByWeight;
  } else if (expression.distribution == Distribution::Sequence) {
    term.function = drawInTurn;
  } else if (constants.size() == term.operands.size()) {
    if (const auto prepared = prepareSampler(expression.distribution, constants)) {
      term.parameters = *prepared;
      term.function = sampler(expression.distribution).one;
    }
  }
  return term;
}

Term& Terms::operation(const Expression& expression, Origin origin) {
  const bool scales = expression.op == Op::Multiply && expression.operands[1].constant();
  Term& term = add(scales ? scaled : operationFunction(expression.op), origin);
  term.index = expression.index;
  term.parameters[0] = scales ? expression.operands[1].number : expression.number;
  for (const Expression& operand : expression.operands) {
    term.operands.push_back(&part(operand, origin));
    term.isRandom = term.isRandom || term.operands.back()->isRandom;
  }
  return term;
}

Term& Terms::part(const Expression& expression, Origin origin) {
  used_ |= bitOf(expression.op);
  return expression.op == Op::Draw ? draw(expression, origin) : operation(expression, origin);
}

Term* Terms::compile(const Expression& expression, Origin origin) {
  Term& whole = part(expression, origin);
  if (!whole.isRandom || !ignoresState(expression)) return &whole;
  if (const Sampler fixed = sampler(expression.distribution); whole.function == fixed.one) {
    whole.function = fixed.stock;
    return stocked_.emplace_back(&whole);
  }
  Term& stocked = add(restock, origin);
  stocked.operands = {&whole};
  stocked.isRandom = true;
  return stocked_.emplace_back(&stocked);
}

Term* Terms::compile(const OptionalExpression& expression, Origin origin) {
  return expression ? compile(*expression, origin) : nullptr;
}

Term& Terms::block(const Statements& statements, Origin origin) {
  Term& whole = add(runBlock, origin);
  for (const Statement& statement : statements) {
    const bool branches = statement.kind == Statement::Kind::If;
    Term& term = add(branches ? operationFunction(Op::Choose) : assign, origin);
    if (branches) {
      term.operands = {compile(statement.value, origin), &block(statement.then, origin),
                       &block(statement.otherwise, origin)};
    } else {
      term.operands = {compile(statement.target, origin), compile(statement.value, origin)};
    }
    whole.operands.push_back(&term);
  }
  return whole.operands.size() == 1 ? *whole.operands[0] : whole;
}

Term* Terms::compile(const Statements& statements, Origin origin) {
  return statements.empty() ? nullptr : &block(statements, origin);
}

Random* Terms::stream(const ResolvedElement& element) {
  Term& term = add(nullptr, {nullptr, Key::Probability});
  streams_.push_back({&term, streamKey(element.id)});
  return &term.random;
}

void Terms::seed(std::uint64_t seed, std::uint64_t replication) {
  const std::uint64_t base = scramble(scramble(seed) + replication);
  for (Term* term : stocked_) term->nextInStock = stockSize;
  for (const Stream& stream : streams_) {
    stream.term->random.seed(base ^ stream.key);
    if (stream.term->function == drawInTurn) stream.term->index = 0;
  }
}

bool Terms::uses(Op op) const { return (used_ & bitOf(op)) != 0; }

}  // namespace dpmn::run
