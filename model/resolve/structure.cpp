#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "model/labels.h"
#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// Copies the processes and what they contain, but for the content of sub-processes that run as tasks.
class StructureBuilder {
 public:
  explicit StructureBuilder(Resolution& resolution)
      : resolution_(resolution), model_(resolution.model), result_(resolution.result), scopeOf_(model_.nodes.size()) {}

  void build() {
    for (std::size_t i = 0; i < model_.nodes.size(); ++i) children_[model_.nodes[i].parent].push_back(i);
    for (const Process& process : model_.processes) addScopes(process);
    addNodes();
    addFlows();
    for (const NodeIndex node : result_.nodes.indices()) attach(node);
    for (ResolvedScope& scope : result_.scopes) findEntries(scope);
    nameActivities();
  }

 private:
  PropertyReader readerFor(const Node& node, Diagnostics& diagnostics) const {
    return {node.properties,
            {node.id, [&node] { return describe(node); }, node.where},
            resolution_.vocabulary,
            diagnostics};
  }

  /// A scope whose children are being gone through.
  struct OpenScope {
    ScopeIndex index;
    std::vector<std::size_t> children;
    std::size_t done = 0;
  };

  OpenScope addScope(const Element& element, SubProcessType type) {
    ResolvedScope scope;
    static_cast<ResolvedElement&>(scope) = {element.id, element.name, element.where};
    scope.type = type;
    // Taking the children away keeps repeated ids from making a scope contain itself.
    return {result_.scopes.add(std::move(scope)), std::exchange(children_[element.id], {})};
  }

  void addScopes(const Process& process) {
    std::vector<OpenScope> path;
    path.push_back(addScope(process, SubProcessType::Embedded));
    while (!path.empty()) {
      OpenScope& scope = path.back();
      if (scope.done == scope.children.size()) {
        path.pop_back();
        continue;
      }
      const std::size_t child = scope.children[scope.done++];
      scopeOf_[child] = scope.index;
      if (!runsContent(model_.nodes[child], path.size() - 1)) continue;
      path.push_back(addScope(model_.nodes[child], model_.nodes[child].subProcessType));
      contentOf_[child] = path.back().index;
    }
  }

  bool runsContent(const Node& node, std::size_t depth) {
    if (node.kind != NodeKind::SubProcess || children_[node.id].empty()) return false;
    Diagnostics later;
    if (readerFor(node, later).boolean(Key::AsTask) == true) return false;
    if (depth < result_.limits.nesting) return true;
    resolution_.diagnostics.error("limit", node.id, node.where,
                                  fmt::format("{} is nested more than {} deep; raise the bound with --limit nesting=N",
                                              describe(node), result_.limits.nesting));
    return false;
  }

  void addNodes() {
    result_.nodes.reserve(model_.nodes.size());
    resolution_.nodes.reserve(model_.nodes.size());
    resolution_.nodeIds.reserve(model_.nodes.size());
    for (std::size_t i = 0; i < model_.nodes.size(); ++i) {
      const Node& source = model_.nodes[i];
      const NodeIndex index = scopeOf_[i] ? NodeIndex(result_.nodes.size()) : NodeIndex();
      if (!resolution_.nodeIds.try_emplace(source.id, index).second) {
        resolution_.diagnostics.error("duplicate-id", source.id, source.where,
                                      describe(source) + " has the id of an earlier node; give it one of its own");
      }
      if (index) addNode(source, i);
    }
    resolution_.locals.resize(result_.nodes.size());
  }

  void addNode(const Node& source, std::size_t position) {
    const NodeIndex index = result_.nodes.add({});
    resolution_.nodes.push_back(readerFor(source, resolution_.diagnostics));
    ResolvedNode& node = result_.nodes[index];
    static_cast<ResolvedElement&>(node) = {source.id, source.name, source.where};
    node.kind = isActivity(source.kind) ? NodeKind::Task : source.kind;
    node.original = position;
    node.scope = scopeOf_[position];
    node.definitions = source.definitions;
    node.interrupting = source.interrupting;
    node.allTriggers = source.allTriggers;
    result_.scopes[node.scope].nodes.push_back(index);
    if (isActivity(source.kind)) node.activity.emplace();
    if (const auto content = contentOf_.find(position); content != contentOf_.end() && node.activity) {
      node.kind = NodeKind::SubProcess;
      node.activity->content = content->second;
      result_.scopes[content->second].owner = index;
    }
    if (source.kind == NodeKind::ComplexGateway) {
      node.kind = NodeKind::InclusiveGateway;
      resolution_.warning(
          "complex-gateway", index,
          "runs as an inclusive gateway, without its activation condition; redraw it if that is not meant");
    }
  }

  void addFlows() {
    result_.flows.reserve(model_.flows.size());
    resolution_.flows.reserve(model_.flows.size());
    for (std::size_t i = 0; i < model_.flows.size(); ++i) {
      const Flow& source = model_.flows[i];
      ResolvedFlow flow;
      static_cast<ResolvedElement&>(flow) = {source.id, source.name, source.where};
      flow.original = i;
      flow.source = resolution_.find(source.source);
      flow.target = resolution_.find(source.target);
      if (!connects(source, flow)) continue;
      flow.isDefault = resolution_.source(flow.source).defaultFlow == source.id;
      result_.nodes[flow.source].outgoing.emplace_back(result_.flows.size());
      result_.nodes[flow.target].incoming.emplace_back(result_.flows.size());
      const auto describeFlow = [&model = result_, index = FlowIndex(result_.flows.size())] {
        return describe(model, model.flows[index]);
      };
      resolution_.flows.emplace_back(source.properties, Subject{flow.id, describeFlow, flow.where},
                                     resolution_.vocabulary, resolution_.diagnostics);
      result_.flows.push_back(std::move(flow));
    }
  }

  bool connects(const Flow& source, const ResolvedFlow& flow) const {
    const auto refuse = [&](std::string_view rule, const std::string& fault) {
      resolution_.diagnostics.error(rule, source.id, source.where, "flow " + describe(source.id, source.name) + fault);
      return false;
    };
    for (const std::string& end : {std::cref(source.source), std::cref(source.target)}) {
      if (resolution_.nodeIds.contains(end)) continue;
      return refuse("dangling-reference",
                    fmt::format(" joins '{}', which is no node; connect or delete it", oneLine(end)));
    }
    if (!flow.source && !flow.target) return false;
    if (!flow.source || !flow.target || result_.nodes[flow.source].scope != result_.nodes[flow.target].scope) {
      return refuse("crossing-flow",
                    " crosses the border of a process or sub-process; end it at the border, or use a message flow");
    }
    return true;
  }

  void attach(NodeIndex index) {
    ResolvedNode& node = result_.nodes[index];
    if (node.kind != NodeKind::BoundaryEvent) return;
    const NodeIndex host = resolution_.find(resolution_.source(index).attachedTo);
    if (host && result_.nodes[host].activity && result_.nodes[host].scope == node.scope) {
      node.attachedTo = host;
    } else {
      resolution_.warning("dangling-reference", index,
                          "is attached to no activity beside it and never occurs; attach it");
    }
  }

  bool isEventSubProcess(NodeIndex node) const {
    const Node& source = resolution_.source(node);
    return source.kind == NodeKind::SubProcess && source.subProcessType == SubProcessType::Event;
  }

  bool startsUnasked(NodeIndex index) const {
    const ResolvedNode& node = result_.nodes[index];
    return node.incoming.empty() && node.kind != NodeKind::BoundaryEvent && !isEventSubProcess(index) &&
           !resolution_.source(index).forCompensation &&
           !(node.kind == NodeKind::CatchEvent && hasTrigger(node, Trigger::Link));
  }

  void findEntries(ResolvedScope& scope) const {
    const auto enterWhere = [&](auto test) {
      if (scope.entries.empty())
        std::copy_if(scope.nodes.begin(), scope.nodes.end(), std::back_inserter(scope.entries), test);
    };
    const auto isStart = [&](NodeIndex node) { return result_.nodes[node].kind == NodeKind::StartEvent; };
    if (scope.type != SubProcessType::Event) {
      // A call enters a process by its plain start events, if it has any.
      enterWhere([&](NodeIndex node) { return isStart(node) && result_.nodes[node].definitions.empty(); });
    }
    enterWhere(isStart);
    if (scope.type != SubProcessType::Event) enterWhere([&](NodeIndex node) { return startsUnasked(node); });
    for (const NodeIndex node : scope.nodes) {
      if (isEventSubProcess(node) && result_.nodes[node].kind == NodeKind::SubProcess)
        scope.eventSubProcesses.push_back(node);
    }
  }

  void nameActivities() const {
    auto& activities = resolution_.vocabulary.activities;
    for (const NodeIndex index : result_.nodes.indices()) {
      if (!result_.nodes[index].activity || result_.nodes[index].name.empty()) continue;
      const auto [entry, isNew] = activities.try_emplace(oneLine(result_.nodes[index].name), index);
      if (!isNew) entry->second = NodeIndex();
    }
    for (const NodeIndex index : result_.nodes.indices()) {
      if (result_.nodes[index].activity) activities[result_.nodes[index].id] = index;
    }
  }

  Resolution& resolution_;
  const Model& model_;
  ResolvedModel& result_;
  std::unordered_map<std::string, std::vector<std::size_t>> children_;  ///< By their parent's id.
  std::vector<ScopeIndex> scopeOf_;                                     ///< By position in the model.
  std::unordered_map<std::size_t, ScopeIndex> contentOf_;
};

}  // namespace

void resolveStructure(Resolution& resolution) { StructureBuilder(resolution).build(); }

}  // namespace dpmn
