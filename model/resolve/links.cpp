#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "model/labels.h"
#include "model/reach.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// Joins what is thrown to what catches it.
class Linker {
 public:
  explicit Linker(Resolution& resolution)
      : resolution_(resolution),
        model_(resolution.result),
        sendsByFlow_(model_.nodes.size(), false),
        receivesByFlow_(model_.nodes.size(), false) {}

  void link() {
    followMessageFlows();
    for (const NodeIndex node : model_.nodes.indices()) listCatcher(node);
    for (const NodeIndex node : model_.nodes.indices()) {
      if (throws(node)) linkThrower(node);
      linkCompensation(node);
    }
    for (ResolvedScope& scope : model_.scopes) moveCompensationHandlers(scope);
  }

 private:
  bool throws(NodeIndex node) const {
    const Node& source = resolution_.source(node);
    return source.kind == NodeKind::ThrowEvent || source.kind == NodeKind::EndEvent ||
           (source.kind == NodeKind::Task && source.taskType != TaskType::Receive);
  }

  /// Whether it waits for others. An event with a time or a chance of its own does not.
  bool listens(NodeIndex index) const {
    const ResolvedNode& node = model_.nodes[index];
    if (node.kind == NodeKind::Task) return resolution_.source(index).taskType == TaskType::Receive;
    if (node.arrivals || node.wait.duration || node.wait.date || node.wait.probability) return false;
    if (node.kind == NodeKind::StartEvent) return startsProcess(model_, index) || isEventScope(model_, node.scope);
    return node.kind == NodeKind::CatchEvent || (node.attachedTo && !resolution_.nodes[index].has(Key::WaitingTimeout));
  }

  bool takesMessages(NodeIndex index) const {
    const ResolvedNode& node = model_.nodes[index];
    return listens(index) && (node.definitions.empty() || hasTrigger(node, Trigger::Message));
  }

  void deliver(NodeIndex sender, NodeIndex receiver, Trigger trigger) {
    const bool message = trigger == Trigger::Message;
    std::vector<NodeIndex>& receivers =
        message ? model_.nodes[sender].messageReceivers : model_.nodes[sender].signalReceivers;
    if (sender == receiver || (!receivers.empty() && receivers.back() == receiver)) return;
    receivers.push_back(receiver);
    (message ? model_.nodes[receiver].wait.message : model_.nodes[receiver].wait.signal) = true;
  }

  void followMessageFlows() {
    std::unordered_set<std::string> blackBoxes;
    for (const Participant& participant : resolution_.model.participants) {
      if (participant.process.empty()) blackBoxes.insert(participant.id);
    }
    for (const Flow& flow : resolution_.model.messageFlows) {
      const NodeIndex sender = resolution_.find(flow.source);
      const NodeIndex receiver = resolution_.find(flow.target);
      // A flow that ends at the border of a pool leaves the message to find its way within by name.
      if (sender && (receiver || blackBoxes.contains(flow.target))) sendsByFlow_[sender] = true;
      if (receiver && (sender || blackBoxes.contains(flow.source))) receivesByFlow_[receiver] = true;
      if (sender && receiver && takesMessages(receiver)) deliver(sender, receiver, Trigger::Message);
      if (sender && receiver && isEvent(model_.nodes[receiver].kind) && !takesMessages(receiver)) {
        resolution_.diagnostics.note(
            "message-ignored", flow.id, flow.where,
            fmt::format("{} has arrivals, a time or a trigger of its own, so it takes no notice of the message from {}",
                        describe(model_.nodes[receiver]), describe(model_.nodes[sender])));
      }
      const auto describeFlow = [&] { return "message flow " + describe(flow.id, flow.name); };
      PropertyReader(flow.properties, {flow.id, describeFlow, flow.where}, resolution_.vocabulary,
                     resolution_.diagnostics)
          .reportUnread();
    }
  }

  /// A link holds within one scope. Many editors name it only in the event's label, and some drop its spaces.
  std::string address(NodeIndex node, const EventDefinition& definition) const {
    if (definition.trigger != Trigger::Link) return folded(definition.reference);
    const ResolvedNode& event = model_.nodes[node];
    std::string name = folded(definition.reference.empty() ? event.name : definition.reference);
    std::erase(name, ' ');
    return fmt::format("{} {}", event.scope.value, name);
  }

  void listCatcher(NodeIndex node) {
    for (const EventDefinition& definition : model_.nodes[node].definitions) {
      if (definition.trigger == Trigger::Link && model_.nodes[node].kind == NodeKind::CatchEvent) {
        catchers_[{Trigger::Link, address(node, definition)}].push_back(node);
        if (!model_.nodes[node].name.empty()) linksByLabel_[address(node, {Trigger::Link, ""})].push_back(node);
      }
      const bool byName =
          definition.trigger == Trigger::Message && !definition.reference.empty() && !receivesByFlow_[node];
      if ((byName || definition.trigger == Trigger::Signal) && listens(node)) {
        catchers_[{definition.trigger, address(node, definition)}].push_back(node);
      }
    }
  }

  /// Nobody means that by leaving a signal without a name.
  bool restartsOwnProcess(NodeIndex thrower, NodeIndex catcher) const {
    ScopeIndex scope = model_.nodes[thrower].scope;
    while (model_.scopes[scope].owner) scope = model_.nodes[model_.scopes[scope].owner].scope;
    return model_.nodes[catcher].kind == NodeKind::StartEvent && model_.nodes[catcher].scope == scope;
  }

  void linkThrower(NodeIndex node) {
    for (const EventDefinition& definition : model_.nodes[node].definitions) {
      const Trigger trigger = definition.trigger;
      const std::vector<NodeIndex>& catchers = catchers_[{trigger, address(node, definition)}];
      if (trigger == Trigger::Link) {
        followLink(node, catchers.empty() ? linksByLabel_[address(node, {Trigger::Link, ""})] : catchers);
      } else if (trigger == Trigger::Signal || (trigger == Trigger::Message && !sendsByFlow_[node])) {
        for (const NodeIndex catcher : catchers) {
          if (!definition.reference.empty() || !restartsOwnProcess(node, catcher)) deliver(node, catcher, trigger);
        }
      }
      if (trigger == Trigger::Signal && !definition.reference.empty()) {
        for (const NodeIndex catchesAny : catchers_[{trigger, ""}]) {
          if (!restartsOwnProcess(node, catchesAny)) deliver(node, catchesAny, trigger);
        }
      }
    }
  }

  void followLink(NodeIndex node, const std::vector<NodeIndex>& targets) const {
    if (targets.size() == 1) {
      model_.nodes[node].linkTarget = targets.front();
    } else if (targets.empty()) {
      resolution_.warning("dangling-link", node,
                          "has no catching link event of its name, so its path ends here; name the two alike");
    } else {
      resolution_.error("dangling-link", node, "has several catching link events of its name; rename all but one");
    }
  }

  void linkCompensation(NodeIndex index) const {
    const ResolvedNode& event = model_.nodes[index];
    if (!event.attachedTo || !hasTrigger(event, Trigger::Compensation)) return;
    NodeIndex handler = resolution_.find(resolution_.source(index).compensatedBy);
    // Some editors draw a sequence flow where BPMN asks for an association.
    if (!handler && !event.outgoing.empty()) handler = model_.flows[event.outgoing.front()].target;
    std::optional<Activity>& host = model_.nodes[event.attachedTo].activity;
    if (host && handler && model_.nodes[handler].activity && model_.nodes[handler].scope == event.scope) {
      host->compensationHandler = handler;
    } else {
      resolution_.warning("dangling-reference", index,
                          "has no compensating activity and does nothing; associate it with one");
    }
  }

  /// An event sub-process that starts by compensation is the handler of the sub-process around it.
  void moveCompensationHandlers(ResolvedScope& scope) const {
    if (!scope.owner) return;
    std::optional<Activity>& owner = model_.nodes[scope.owner].activity;
    std::erase_if(scope.eventSubProcesses, [&](NodeIndex handler) {
      const std::optional<Activity>& activity = model_.nodes[handler].activity;
      if (!owner || owner->compensationHandler || !activity || !activity->content) return false;
      const std::vector<NodeIndex>& starts = model_.scopes[activity->content].entries;
      if (starts.empty() || !hasTrigger(model_.nodes[starts.front()], Trigger::Compensation)) return false;
      owner->compensationHandler = handler;
      return true;
    });
  }

  Resolution& resolution_;
  ResolvedModel& model_;
  NodeSet sendsByFlow_;
  NodeSet receivesByFlow_;
  std::map<std::pair<Trigger, std::string>, std::vector<NodeIndex>> catchers_;
  std::unordered_map<std::string, std::vector<NodeIndex>> linksByLabel_;
};

}  // namespace

void resolveLinks(Resolution& resolution) { Linker(resolution).link(); }

}  // namespace dpmn
