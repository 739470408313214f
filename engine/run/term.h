#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "engine/run/alarm.h"
#include "engine/run/cache.h"
#include "engine/run/random.h"
#include "engine/run/region.h"
#include "model/resolved.h"

namespace dpmn::run {

struct Run;
struct Token;

/// How many values of an expression are drawn ahead, if nothing in the run can change it.
constexpr std::size_t stockSize = 16;

/// The property that an expression came from.
struct Origin {
  const ResolvedElement* element = nullptr;
  Key key{};
};

/// One operation of a compiled expression or statement, with the function that does it.
struct alignas(cacheLine) Term {
  using Function = double (*)(Term& term, Run& run, Token* token);
  using Parameters = std::array<double, 4>;

  Function function = nullptr;
  std::size_t nextInStock = stockSize;
  std::array<double, stockSize> stock{};  ///< Values that were drawn ahead.
  Parameters parameters{};
  Random random;
  std::vector<Term*> operands;
  std::uint32_t index = 0;
  bool isRandom = false;  ///< It or one of its operands draws.
  Origin origin;
};

/// `token` gives the case's attributes and the task's units, and may be null.
inline double evaluate(Term& term, Run& run, Token* token) {
  return term.nextInStock < stockSize ? term.stock[term.nextInStock++] : term.function(term, run, token);
}

inline bool holds(Term& term, Run& run, Token* token) { return evaluate(term, run, token) != 0; }

/// Stops the run with an error that names the term's property and the time.
[[noreturn]] void failAt(const Term& term, const Run& run, const std::string& fault);

/// Sums of times up to this stay within what a histogram can count.
constexpr double longestTime = 1e100;

double redrawTime(Term& term, Run& run, Token* token, double drawn);

/// A negative time is drawn again.
inline double drawTime(Term& term, Run& run, Token* token) {
  const double time = evaluate(term, run, token);
  return time >= 0 && time <= longestTime ? time : redrawTime(term, run, token, time);
}

/// A whole number from 0 to the limit on live tokens.
std::uint32_t drawCount(Term& term, Run& run, Token* token);
/// A weight or probability: finite and not negative.
double drawWeight(Term& term, Run& run, Token* token);

/// Calls `visit` for an expression and all its parts.
template <class Visit>
void forEachPart(const Expression& expression, Visit visit) {
  visit(expression);
  for (const Expression& operand : expression.operands) forEachPart(operand, visit);
}

/// Compiles expressions and statements, and owns the result. Each draw gets a random stream of its own.
class Terms {
 public:
  explicit Terms(Region& memory) : terms_(&memory) {}

  Term* compile(const Expression& expression, Origin origin);
  /// These give null for nothing.
  Term* compile(const OptionalExpression& expression, Origin origin);
  Term* compile(const Statements& statements, Origin origin);
  /// A stream for an element's choices.
  Random* stream(const ResolvedElement& element);

  /// Starts every stream and sequence afresh.
  void seed(std::uint64_t seed, std::uint64_t replication);
  /// Whether any compiled expression has this operation.
  bool uses(Op op) const;

 private:
  struct Stream {
    Term* term;
    std::uint64_t key;
  };

  Term& add(Term::Function function, Origin origin);
  Term& operation(const Expression& expression, Origin origin);
  Term& draw(const Expression& expression, Origin origin);
  Term& part(const Expression& expression, Origin origin);
  Term& block(const Statements& statements, Origin origin);
  void addStream(Term& term);

  std::pmr::deque<Term> terms_;
  std::vector<Stream> streams_;
  std::vector<Term*> stocked_;
  std::uint64_t used_ = 0;
};

}  // namespace dpmn::run
