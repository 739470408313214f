#include <fmt/core.h>

#include <algorithm>

#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

void runAsTask(ResolvedNode& node) {
  node.kind = NodeKind::Task;
  if (node.activity) node.activity->content = ScopeIndex();
}

void refuseContent(Resolution& resolution, NodeIndex node, std::string_view rule, const std::string& fault) {
  resolution.addGap(
      Gap::Kind::Content, node, Severity::Error, rule,
      fmt::format("{}, or run it as one task with {}", fault, resolution.setOption(node, Key::AsTask, "true")));
  runAsTask(resolution.result.nodes[node]);
}

void linkCalls(Resolution& resolution) {
  ResolvedModel& model = resolution.result;
  std::unordered_map<std::string, ScopeIndex> processes;
  for (const ScopeIndex scope : model.scopes.indices()) {
    if (!model.scopes[scope].owner && !model.scopes[scope].nodes.empty())
      processes.emplace(model.scopes[scope].id, scope);
  }
  const auto calledBy = [&](const Node& call) {
    auto process = processes.find(call.calledElement);
    // It is a qualified name.
    if (process == processes.end())
      process = processes.find(call.calledElement.substr(call.calledElement.find(':') + 1));
    return call.kind != NodeKind::CallActivity || process == processes.end() ? ScopeIndex() : process->second;
  };
  resolution.called.assign(model.scopes.size(), false);
  for (const Node& node : resolution.model.nodes) {
    if (const ScopeIndex process = calledBy(node)) resolution.called[process] = true;
  }
  for (const NodeIndex index : model.nodes.indices()) {
    ResolvedNode& node = model.nodes[index];
    if (!node.activity || resolution.nodes[index].boolean(Key::AsTask) == true) continue;
    if (const ScopeIndex process = calledBy(resolution.source(index))) {
      node.kind = NodeKind::SubProcess;
      node.activity->content = process;
    }
    if (node.activity->content && model.scopes[node.activity->content].entries.empty() &&
        !isEventScope(model, node.activity->content)) {
      refuseContent(resolution, index, "no-entry", "has content with nowhere to begin; add a start event");
    }
  }
}

/// Walks down through sub-processes and calls, and cuts off those that recur or go too deep.
class NestingGuard {
 public:
  explicit NestingGuard(Resolution& resolution)
      : resolution_(resolution), heights_(resolution.result.scopes.size()), open_(heights_.size(), false) {}

  void walkFrom(ScopeIndex process) {
    if (!heights_[process]) enter(process);
    while (!path_.empty()) {
      Level& level = path_.back();
      const std::vector<NodeIndex>& nodes = resolution_.result.scopes[level.scope].nodes;
      if (level.done < nodes.size()) {
        step(nodes[level.done]);
      } else {
        open_[level.scope] = false;
        heights_[level.scope] = level.height;
        path_.pop_back();
      }
    }
  }

 private:
  struct Level {
    ScopeIndex scope;
    std::size_t done = 0;    ///< Of its nodes.
    std::size_t height = 0;  ///< The levels of content within those.
  };

  void enter(ScopeIndex scope) {
    open_[scope] = true;
    path_.push_back({scope});
  }

  /// A node whose content has yet to be measured comes up again after that.
  void step(NodeIndex node) {
    const std::optional<Activity>& activity = resolution_.result.nodes[node].activity;
    const ScopeIndex content = activity ? activity->content : ScopeIndex();
    const std::size_t deepest = resolution_.result.limits.nesting;
    const std::size_t room = deepest - (path_.size() - 1);
    if (content && !open_[content] && !heights_[content] && room > 0) return enter(content);

    Level& level = path_.back();
    ++level.done;
    if (!content) return;
    const std::size_t height = heights_[content].value_or(0) + 1;
    if (open_[content]) {
      refuseContent(resolution_, node, "recursive-call",
                    "calls a process that it is itself part of; draw a loop instead");
    } else if (height > room) {
      resolution_.error("limit", node,
                        fmt::format("nests more than {} deep; raise the bound with --limit nesting=N", deepest));
      runAsTask(resolution_.result.nodes[node]);
    } else {
      level.height = std::max(level.height, height);
    }
  }

  Resolution& resolution_;
  Table<ScopeIndex, std::optional<std::size_t>> heights_;
  Table<ScopeIndex, bool> open_;
  std::vector<Level> path_;
};

}  // namespace

void resolveCalls(Resolution& resolution) {
  linkCalls(resolution);
  NestingGuard guard(resolution);
  const ResolvedModel& model = resolution.result;
  // From the processes that nobody calls first, so that the call that closes a circle is the one refused.
  for (const bool called : {false, true}) {
    for (const ScopeIndex scope : model.scopes.indices()) {
      if (!model.scopes[scope].owner && resolution.called[scope] == called) guard.walkFrom(scope);
    }
  }
}

}  // namespace dpmn
