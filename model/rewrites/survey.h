#pragma once

#include <set>

#include "model/reach.h"

namespace dpmn::rewriting {

/// What the rewrites need to know about a model as a whole.
struct Survey {
  explicit Survey(const ResolvedModel& model);

  /// Whether the value is the same whenever a case at that node evaluates it, but for its draws.
  bool isSettled(const Expression& expression, NodeIndex node) const;

  NodeLists consequences;
  /// Nodes that a case can reach with several tokens, which share its attributes.
  NodeSet afterFork;
  /// Nodes on the paths that a `forEach` starts, which have attributes of their own.
  NodeSet onPaths;
  /// Nodes that a token can reach from a station, so that a full buffer blocks it instead of turning it away.
  NodeSet afterStation;
  /// For each node, one at or after it for which it matters which case a token belongs to; none if there is none.
  Table<NodeIndex, NodeIndex> caseReader;
  std::set<NodeIndex> watchedQueues;  ///< By `queueLength`.
  std::set<PoolIndex> watchedPools;   ///< By `available`.
  std::set<AttributeIndex> usedAttributes;

 private:
  void noteTarget(const Expression& target);

  std::set<VariableIndex> assignedVariables_;
  std::set<AttributeIndex> assignedAttributes_;
  bool assignsIndirectly_ = false;
};

}  // namespace dpmn::rewriting
