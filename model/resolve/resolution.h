#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/expressions/vocabulary.h"
#include "model/resolve/gap.h"
#include "model/resolve/property_reader.h"
#include "model/roles.h"

namespace dpmn {

/// What the steps of `resolve` share.
struct Resolution {
  Resolution(const Model& source, Diagnostics& findings, const Limits& limits);
  Resolution(const Resolution&) = delete;
  Resolution& operator=(const Resolution&) = delete;

  const Node& source(NodeIndex node) const { return model.nodes[result.nodes[node].original]; }
  /// None if there is no such node, or if it is not run.
  NodeIndex find(const std::string& id) const;

  /// `message` follows the node's description.
  void error(std::string_view rule, NodeIndex node, const std::string& message) const;
  void warning(std::string_view rule, NodeIndex node, const std::string& message) const;
  Gap& addGap(Gap::Kind kind, NodeIndex node, Severity severity, std::string_view rule, const std::string& message);
  /// Such as `--set 'Task_1.duration=5'`.
  std::string setOption(NodeIndex node, Key key, std::string_view value) const;

  const Model& model;
  Diagnostics& diagnostics;
  ResolvedModel result;
  Vocabulary vocabulary;
  std::vector<Gap> gaps;

  PropertyReader process;
  Table<NodeIndex, PropertyReader> nodes;
  Table<FlowIndex, PropertyReader> flows;
  Table<PoolIndex, PropertyReader> pools;

  std::unordered_map<std::string, NodeIndex> nodeIds;  ///< Of all nodes; none for those that are not run.
  Table<ScopeIndex, bool> called;                      ///< Whether a call activity names it.
  Table<NodeIndex, Slots> locals;                      ///< The `let` names that a node's arrows see.
};

// The steps, in order.

/// The process's own properties, but for its state and trims.
void resolveSettings(Resolution& resolution);
/// Scopes, nodes and flows, and how they hang together.
void resolveStructure(Resolution& resolution);
void resolveCalls(Resolution& resolution);
void resolvePools(Resolution& resolution);
/// Each activity's roles, with the pools that fill them.
void resolveRoles(Resolution& resolution);
/// Objects, variables and attributes.
void resolveState(Resolution& resolution);
void resolveFailures(Resolution& resolution);
void resolveArrivals(Resolution& resolution);
void resolveWaits(Resolution& resolution);
/// Who gets which messages and signals, and where links and compensation lead.
void resolveLinks(Resolution& resolution);
void resolveActivities(Resolution& resolution);
/// The statements, cost and location of the nodes that are not activities.
void resolveRules(Resolution& resolution);
void resolveFlows(Resolution& resolution);
/// The conditions and probabilities of each node's outgoing flows.
void resolveSplits(Resolution& resolution);
void resolveTrims(Resolution& resolution);
/// Finds the events that nothing sets off, and reports the gaps that a token can reach.
void reportGaps(Resolution& resolution);
void reportPoolUse(Resolution& resolution);

}  // namespace dpmn
