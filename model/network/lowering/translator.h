#pragma once

#include <string_view>
#include <vector>

#include "model/network/algebra.h"
#include "model/network/lowering/pools.h"

namespace dpmn::pn {

/// What an expression of the source can refer to at the place where it stands.
struct Context {
  struct Filled {
    Expression count;
    OptionalExpression member;  ///< The object of the unit, where it is known.
  };
  std::string_view element;  ///< Of which remarks are made.
  std::vector<Filled> roles = {};
  OptionalExpression loopCounter = {};
};

/// Rewrites the source's expressions in the few operations that a network has. Variables and attributes keep their
/// indices. `QueueLength` keeps its node, as the blocks are not all there yet.
class Translator {
 public:
  /// Adds the source's variables, attributes and locals to a network that has none.
  Translator(const ResolvedModel& source, const PoolMap& pools, Network& network, Remarks& remarks);

  Expression value(const Expression& expression, const Context& context) const;
  /// As `value`, but never negative.
  Expression time(const Expression& expression, const Context& context) const;
  /// As `value`, but a whole number that is never negative.
  Expression count(const Expression& expression, const Context& context) const;
  Statements statements(const Statements& statements, const Context& context) const;
  /// The free units of one of the source's pools.
  Expression available(PoolIndex sourcePool) const;

 private:
  /// The places that a field or an element of a list can be, and what decides between them.
  struct Candidates {
    Expression selector;
    std::vector<Alternative> places;
  };

  /// `leavesEach` are those of what will be written out beside each place.
  Candidates candidates(const Expression& access, const Context& context, std::size_t leavesEach) const;
  Expression read(const Expression& access, const Context& context) const;
  Statements write(const Statement& statement, const Context& context) const;
  Expression during(const Calendar& calendar) const;
  Expression ofRole(const Expression& expression, const Context& context) const;

  const ResolvedModel& source_;
  const PoolMap& pools_;
  Remarks& remarks_;
};

}  // namespace dpmn::pn
