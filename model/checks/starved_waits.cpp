#include <utility>

#include "model/checks/progress.h"

namespace dpmn {
namespace {

/// Follows tokens along all flows at once, and holds them up only where they need something.
class Advance {
 public:
  explicit Advance(const ResolvedModel& model)
      : model_(model),
        nodes_(model.nodes.size()),
        callers_(model.scopes.size()),
        finished_(model.scopes.size(), false) {}

  std::vector<NodeIndex> starved() {
    for (const NodeIndex source : sourcesOf(model_)) open_.push_back(source);
    std::vector<NodeIndex> found;
    settle();
    for (std::size_t next = 0; next < waiting_.size();) {
      const NodeIndex node = waiting_[next++];
      if (nodes_[node].passed) continue;
      found.push_back(node);
      open_.push_back(node);
      settle();
    }
    return found;
  }

 private:
  struct Progress {
    std::size_t tokens = 0;
    bool sent = false;
    bool passed = false;
  };

  void settle() {
    while (!open_.empty()) {
      const NodeIndex node = open_.back();
      open_.pop_back();
      if (!std::exchange(nodes_[node].passed, true)) leave(model_.nodes[node]);
    }
  }

  /// Brings a token to the node, and to all that begins with it, at any depth.
  void arrive(NodeIndex first) {
    std::vector<NodeIndex> passable;
    for (arriving_ = {first}; !arriving_.empty();) {
      const NodeIndex index = arriving_.back();
      arriving_.pop_back();
      if (admit(index)) passable.push_back(index);
    }
    // An activity's own path is followed before those of its events.
    open_.insert(open_.end(), passable.rbegin(), passable.rend());
  }

  /// Whether the token is the node's first, and can go on at once.
  bool admit(NodeIndex index) {
    const ResolvedNode& node = model_.nodes[index];
    if (++nodes_[index].tokens > 1) return false;
    const bool needsSender = (node.wait.message || node.wait.signal) && !nodes_[index].sent;
    if (needsSender && node.kind != NodeKind::StartEvent && !node.attachedTo) waiting_.push_back(index);
    const bool waitsAsStart = node.kind == NodeKind::StartEvent && isEventScope(model_, node.scope);
    const bool blocked = needsSender && (node.kind != NodeKind::StartEvent || waitsAsStart);
    if (node.activity) begin(index, *node.activity);
    return node.activity && node.activity->content ? finished_[node.activity->content] : !blocked;
  }

  void watch(const ResolvedScope& scope) {
    for (const NodeIndex handler : scope.eventSubProcesses) arrive(handler);
  }

  void begin(NodeIndex index, const Activity& activity) {
    if (activity.content) {
      callers_[activity.content].push_back(index);
      const std::vector<NodeIndex>& entries = model_.scopes[activity.content].entries;
      arriving_.insert(arriving_.end(), entries.rbegin(), entries.rend());
    }
    if (activity.compensationHandler) arriving_.push_back(activity.compensationHandler);
    if (activity.timeoutEvent) arriving_.push_back(activity.timeoutEvent);
    arriving_.insert(arriving_.end(), activity.boundaryEvents.rbegin(), activity.boundaryEvents.rend());
  }

  void leave(const ResolvedNode& node) {
    if (node.kind == NodeKind::StartEvent) watch(model_.scopes[node.scope]);
    for (const FlowIndex flow : node.outgoing) arrive(model_.flows[flow].target);
    if (node.linkTarget) arrive(node.linkTarget);
    for (const NodeIndex receiver : receiversOf(node)) {
      nodes_[receiver].sent = true;
      if (nodes_[receiver].tokens > 0 || startsProcess(model_, receiver)) open_.push_back(receiver);
    }
    if (!node.outgoing.empty() || node.linkTarget || finished_[node.scope]) return;
    finished_[node.scope] = true;
    open_.insert(open_.end(), callers_[node.scope].begin(), callers_[node.scope].end());
  }

  const ResolvedModel& model_;
  Table<NodeIndex, Progress> nodes_;
  Table<ScopeIndex, std::vector<NodeIndex>> callers_;  ///< The activities that wait for a scope to finish.
  Table<ScopeIndex, bool> finished_;
  std::vector<NodeIndex> arriving_;
  std::vector<NodeIndex> open_;
  std::vector<NodeIndex> waiting_;
};

}  // namespace

std::vector<NodeIndex> starvedWaits(const ResolvedModel& model) { return Advance(model).starved(); }

}  // namespace dpmn
