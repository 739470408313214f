#include <fmt/core.h>

#include <algorithm>

#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// Finds the start, catch and boundary events that nothing sets off.
class CauseFinder {
 public:
  explicit CauseFinder(Resolution& resolution)
      : resolution_(resolution),
        model_(resolution.result),
        edges_(consequences(model_)),
        reached_(reachableFrom(edges_, sourcesOf(model_))) {}

  /// The nodes that tokens can reach once the gaps are filled.
  NodeSet run() {
    findIdleProcesses();
    for (const NodeIndex index : model_.nodes.indices()) {
      const ResolvedNode& node = model_.nodes[index];
      if (hasOwnCause(index)) continue;
      if (node.kind == NodeKind::CatchEvent) explainWait(index);
      if (node.attachedTo || (node.kind == NodeKind::StartEvent && isEventScope(model_, node.scope)))
        explainInterruption(index);
    }
    return reached_;
  }

 private:
  using Throws = std::vector<EventDefinition>;

  bool hasOwnCause(NodeIndex index) const {
    const PropertyReader& reader = resolution_.nodes[index];
    const Wait& wait = model_.nodes[index].wait;
    return wait.message || wait.signal || reader.has(Key::Duration) || reader.has(Key::Date) ||
           reader.has(Key::Condition) || reader.has(Key::Probability) || reader.has(Key::WaitingTimeout);
  }

  /// Start events that wait for nobody come first; then, in turn, those that wait for each other.
  void findIdleProcesses() {
    for (const bool awaitsOthers : {false, true}) {
      for (const ScopeIndex scope : model_.scopes.indices()) {
        if (!model_.scopes[scope].owner && !resolution_.called[scope]) reportIdleStarts(scope, awaitsOthers);
      }
    }
    // A process that only calls itself is the main one.
    bool runs = std::find(reached_.begin(), reached_.end(), true) != reached_.end();
    for (const ScopeIndex scope : model_.scopes.indices()) {
      if (!runs && !model_.scopes[scope].owner) runs = reportIdleStarts(scope, false);
    }
  }

  /// Whether there were any.
  bool reportIdleStarts(ScopeIndex scope, bool awaitsOthers) {
    std::vector<NodeIndex> idle;
    bool runs = false;
    for (const NodeIndex index : model_.scopes[scope].nodes) {
      const ResolvedNode& node = model_.nodes[index];
      if (node.kind != NodeKind::StartEvent) continue;
      runs = runs || reached_[index];
      if (reached_[index] || node.arrivals || resolution_.nodes[index].has(Key::Condition)) continue;
      if ((node.wait.message || node.wait.signal) == awaitsOthers) idle.push_back(index);
    }
    if (runs && awaitsOthers) return false;
    for (const NodeIndex start : idle) {
      resolution_.addGap(
          Gap::Kind::Arrivals, start, runs ? Severity::Warning : Severity::Error, "missing-arrivals",
          fmt::format("has no arrivals{}; give them with {}, turn it off with maxCount = 0, or use --defaults",
                      awaitsOthers ? ", and its sender never runs"
                      : runs       ? " and never occurs"
                                   : "",
                      resolution_.setOption(start, Key::Recurrence, "Exp(mean=10)")));
      if (!runs) spread(edges_, {start}, reached_);
    }
    return !idle.empty();
  }

  /// Whether an event-based gateway before it draws the winner of its race.
  bool isDrawn(const ResolvedNode& event) const {
    return !event.incoming.empty() && std::all_of(event.incoming.begin(), event.incoming.end(), [&](FlowIndex index) {
      const ResolvedFlow& flow = model_.flows[index];
      return flow.probability && model_.nodes[flow.source].kind == NodeKind::EventBasedGateway;
    });
  }

  void explainWait(NodeIndex index) {
    const ResolvedNode& event = model_.nodes[index];
    const bool unsent = hasTrigger(event, Trigger::Message) || hasTrigger(event, Trigger::Signal);
    const bool timer = hasTrigger(event, Trigger::Timer);
    if (!unsent && !timer && !hasTrigger(event, Trigger::Conditional)) return;
    const bool passes = isDrawn(event) && !timer;
    const std::string_view fault = timer    ? "is a timer without a time"
                                   : unsent ? "waits for a message or signal that nothing in the model sends"
                                            : "has no condition that can be evaluated";
    resolution_.addGap(
        Gap::Kind::Wait, index, passes ? Severity::Warning : Severity::Error,
        unsent && !timer ? "unsent-message" : "missing-duration",
        fmt::format("{}{}; say how long it waits with {}, or use --defaults", fault,
                    passes ? ", so it occurs at once" : "", resolution_.setOption(index, Key::Duration, "5 min")));
  }

  /// Finds the errors, escalations and cancellations thrown within each scope, at any depth.
  void findThrows() {
    thrown_.resize(model_.scopes.size());
    for (const ScopeIndex scope : scopesInnermostFirst(model_)) {
      Throws& throws = thrown_[scope];
      for (const NodeIndex index : model_.scopes[scope].nodes) {
        const ResolvedNode& node = model_.nodes[index];
        const ScopeIndex content = node.activity ? node.activity->content : ScopeIndex();
        for (const EventDefinition& thrown : content ? thrown_[content] : thrownBy(node)) {
          if (std::find(throws.begin(), throws.end(), thrown) == throws.end()) throws.push_back(thrown);
        }
      }
    }
  }

  bool catchesThrow(const ResolvedNode& event) {
    const ResolvedNode& host = model_.nodes[event.attachedTo ? event.attachedTo : model_.scopes[event.scope].owner];
    const ScopeIndex watched = !event.attachedTo ? host.scope : host.activity ? host.activity->content : ScopeIndex();
    if (!watched) return false;
    if (thrown_.empty()) findThrows();
    return std::any_of(thrown_[watched].begin(), thrown_[watched].end(),
                       [&](const EventDefinition& thrown) { return catches(event, thrown, false); });
  }

  void explainInterruption(NodeIndex index) {
    const ResolvedNode& event = model_.nodes[index];
    if (hasTrigger(event, Trigger::Compensation) || catchesThrow(event)) return;
    if (hasTrigger(event, Trigger::Timer)) {
      resolution_.addGap(Gap::Kind::Timer, index, Severity::Error, "missing-duration",
                         fmt::format("is a timer without a time; give one with {}, or use --defaults",
                                     resolution_.setOption(index, Key::Duration, "5 min")));
    } else {
      resolution_.addGap(
          Gap::Kind::Cause, index, Severity::Warning, "never-occurs",
          fmt::format(
              "never occurs, because nothing in the model sets it off; give it a chance with {}, or use --defaults",
              resolution_.setOption(index, Key::Probability, "0.05")));
    }
  }

  Resolution& resolution_;
  const ResolvedModel& model_;
  NodeLists edges_;
  NodeSet reached_;
  Table<ScopeIndex, Throws> thrown_;  ///< Filled when first needed.
};

}  // namespace

void reportGaps(Resolution& resolution) {
  const NodeSet reached = CauseFinder(resolution).run();
  std::vector<Gap>& gaps = resolution.gaps;
  std::erase_if(gaps, [&](const Gap& gap) { return !reached[gap.node] && gap.kind != Gap::Kind::Arrivals; });
  std::stable_sort(gaps.begin(), gaps.end(), [](const Gap& a, const Gap& b) { return a.node < b.node; });
  for (const Gap& gap : gaps) resolution.diagnostics.add(gap.finding);
}

}  // namespace dpmn
