#pragma once

#include <vector>

#include "model/elements.h"

// The resolved model as a graph.

namespace dpmn {

using NodeSet = Table<NodeIndex, bool>;
using NodeLists = Table<NodeIndex, std::vector<NodeIndex>>;

/// The nodes that a token on the flow has left last, looking back through gateways, and through intermediate events too
/// if that is asked for.
std::vector<NodeIndex> originsOf(const ResolvedModel& model, const ResolvedFlow& flow, bool throughEvents = false);
/// Where a token at the node can be next within its scope: along flows, at a link's target or at a boundary event.
std::vector<NodeIndex> successors(const ResolvedModel& model, NodeIndex node);
NodeLists successors(const ResolvedModel& model);
/// For each node, all that its occurrence can set going: successors, its content, the start events that its messages
/// and signals reach, event sub-processes and compensation.
NodeLists consequences(const ResolvedModel& model);
NodeLists reversed(const NodeLists& edges);

/// Adds to `reached` the sources and all that the edges lead to from them, and returns the nodes that are new.
std::vector<NodeIndex> spread(const NodeLists& edges, const std::vector<NodeIndex>& sources, NodeSet& reached);
NodeSet reachableFrom(const NodeLists& edges, const std::vector<NodeIndex>& sources);
/// The start events that occur by themselves.
std::vector<NodeIndex> sourcesOf(const ResolvedModel& model);

/// All nodes, in the order in which a depth-first search leaves them. It begins at those that no edge leads to.
std::vector<NodeIndex> postOrder(const NodeLists& edges);
/// All scopes, each after the content of its sub-processes and calls.
std::vector<ScopeIndex> scopesInnermostFirst(const ResolvedModel& model);
/// The strongly connected components, each before those that it leads to.
std::vector<std::vector<NodeIndex>> components(const NodeLists& edges);
/// The groups of nodes in `within` that lie on loops which stay within it.
std::vector<std::vector<NodeIndex>> loopsAmong(const NodeLists& edges, const NodeSet& within);

}  // namespace dpmn
