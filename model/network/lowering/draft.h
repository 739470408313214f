#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/network/network.h"

// A network under construction. It is built from its sinks backwards: each function takes the block that comes next and
// returns the one to enter. Names are only wishes, and blocks are made freely, until `tidy` has been over it.

namespace dpmn::pn {

/// The source element for which blocks are made.
struct Origin {
  std::string element;
  std::string label;
  std::string stem;  ///< Of their names.
};

struct Choice {
  Expression condition;
  BlockIndex target;
};

struct Odds {
  double weight = 0;
  BlockIndex target;
};

/// Adds blocks for one source element.
class Draft {
 public:
  Draft(Network& network, const Origin& origin) : network_(network), origin_(origin) {}

  BlockIndex add(BlockKind kind, std::string_view purpose, BlockIndex next) const;
  /// Makes the block the one that stands for the element, and gives it the element's name.
  BlockIndex main(BlockIndex block, Reports reports = Reports::Nothing) const;

  /// A block that does nothing, to be connected later.
  BlockIndex junction() const;
  void connect(BlockIndex junction, BlockIndex next) const;

  BlockIndex assign(Statements statements, BlockIndex next) const;
  BlockIndex delay(Expression duration, BlockIndex next) const;
  BlockIndex seize(std::vector<Need> needs, BlockIndex next) const;
  BlockIndex release(std::vector<PoolIndex> pools, BlockIndex next) const;
  BlockIndex hold(Expression until, BlockIndex next) const;
  /// Gives a service, seize or hold its timeout.
  void timeOut(BlockIndex block, Expression timeout, BlockIndex exit) const;
  /// To the first choice that holds. Conditions may draw.
  BlockIndex branch(std::vector<Choice> choices, BlockIndex otherwise) const;
  BlockIndex branch(Expression condition, BlockIndex then, BlockIndex otherwise) const;
  /// Runs the statements and tests the condition in one step, so that no other token can come between.
  BlockIndex decide(Statements statements, Expression condition, BlockIndex then, BlockIndex otherwise) const;
  BlockIndex branchByOdds(std::vector<Odds> odds) const;
  BlockIndex split(const std::vector<BlockIndex>& targets) const;
  /// Turns one token into `count` of them, which is a whole number of at least 1.
  BlockIndex multiply(Expression count, BlockIndex next) const;
  BlockIndex sink(Expression completesCase, std::string_view purpose = "End") const;
  /// Ends a token that leaves its case as it is.
  BlockIndex discard() const;

  /// A new attribute of each token.
  Expression own(std::string_view purpose, Type type = Type::Number) const;
  /// A new attribute of the case.
  Expression shared(std::string_view purpose, Type type = Type::Number) const;
  /// A new variable, 0 at first.
  Expression global(std::string_view purpose) const;
  /// `value` itself if it is a constant, and otherwise a new attribute that `statements` is made to set to it.
  Expression remember(std::string_view purpose, Expression value, Statements& statements) const;

 private:
  std::string wish(std::string_view purpose) const;

  Network& network_;
  const Origin& origin_;
};

}  // namespace dpmn::pn
