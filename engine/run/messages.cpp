#include <algorithm>

#include "engine/run/control.h"
#include "model/elements.h"

namespace dpmn::run {
namespace {

void deliver(Run& run, Token& listener) {
  unlink<InLine>(listener);
  makeReady(run, listener, State::Triggered);
}

void startProcess(Run& run, Case& owner, Node& start) {
  makeReady(run, spawn(run, openProcess(run, owner, run.scopes[start.source->scope]), start), State::Arriving);
}

void sendMessage(Run& run, Case& owner, Node& receiver) {
  Extras& mailbox = *receiver.extras;
  if (mailbox.byCase) {
    for (Token& listener : owner.listeners) {
      if (listener.node == &receiver) return deliver(run, listener);
    }
    owner.letters.push_back(&receiver);
  } else if (!mailbox.listeners.empty()) {
    deliver(run, mailbox.listeners.front());
  } else if (receiver.source->kind == NodeKind::CatchEvent || receiver.queue) {
    ++mailbox.letters;
  }
}

/// An event with a timer or a condition waits for nothing else.
bool listens(const Node& node) { return !node.extras->timer && !node.extras->condition && !node.source->wait.date; }

/// For each scope, the processes with arrivals of their own whose cases can run in it.
Table<ScopeIndex, std::vector<ScopeIndex>> findOrigins(const ResolvedModel& model) {
  Table<ScopeIndex, std::vector<ScopeIndex>> leadsTo(model.scopes.size());
  std::vector<bool> isOrigin(model.scopes.size());
  for (const NodeIndex index : model.nodes.indices()) {
    const ResolvedNode& node = model.nodes[index];
    if (node.arrivals || (startsProcess(model, index) && node.wait.condition)) isOrigin[node.scope.value] = true;
    if (node.activity && node.activity->content) leadsTo[node.scope].push_back(node.activity->content);
    for (const auto* receivers : {&node.messageReceivers, &node.signalReceivers}) {
      for (const NodeIndex receiver : *receivers) {
        if (startsProcess(model, receiver)) leadsTo[node.scope].push_back(model.nodes[receiver].scope);
      }
    }
  }
  Table<ScopeIndex, std::vector<ScopeIndex>> origins(model.scopes.size());
  for (const ScopeIndex origin : model.scopes.indices()) {
    if (!isOrigin[origin.value]) continue;
    for (std::vector<ScopeIndex> open = {origin}; !open.empty();) {
      const ScopeIndex scope = open.back();
      open.pop_back();
      if (!origins[scope].empty() && origins[scope].back() == origin) continue;
      origins[scope].push_back(origin);
      open.insert(open.end(), leadsTo[scope].begin(), leadsTo[scope].end());
    }
  }
  return origins;
}

}  // namespace

void compileMessages(Run& run) {
  const auto origins = findOrigins(run.model);
  for (Node& node : run.nodes) node.extras->byCase = node.source->wait.message && !node.source->wait.signal;
  for (const ResolvedNode& sender : run.model.nodes) {
    const std::vector<ScopeIndex>& from = origins[sender.scope];
    for (const NodeIndex receiver : sender.messageReceivers) {
      const std::vector<ScopeIndex>& to = origins[run.model.nodes[receiver].scope];
      const bool related = std::find_first_of(from.begin(), from.end(), to.begin(), to.end()) != from.end();
      if (!from.empty() && !related) run.nodes[receiver].extras->byCase = false;
    }
  }
}

void listen(Run& run, Token& token) {
  Extras& mailbox = *token.node->extras;
  Case& owner = *token.instance->owner;
  token.state = State::Listening;
  (mailbox.byCase ? owner.listeners : mailbox.listeners).pushBack(token);
  if (const auto letter = std::find(owner.letters.begin(), owner.letters.end(), token.node);
      letter != owner.letters.end()) {
    owner.letters.erase(letter);
    deliver(run, token);
  } else if (mailbox.letters > 0) {
    --mailbox.letters;
    deliver(run, token);
  }
}

void sendMessagesAndSignals(Run& run, Token& sender) {
  const ResolvedNode& source = *sender.node->source;
  Case& owner = *sender.instance->owner;
  for (const NodeIndex index : source.messageReceivers) {
    Node& receiver = run.nodes[index];
    if (startsProcess(run.model, index)) {
      startProcess(run, owner, receiver);
    } else if (listens(receiver)) {
      sendMessage(run, owner, receiver);
    }
  }
  for (const NodeIndex index : source.signalReceivers) {
    Node& receiver = run.nodes[index];
    if (startsProcess(run.model, index)) startProcess(run, owner, receiver);
    Line& listeners = receiver.extras->listeners;
    while (listens(receiver) && !listeners.empty()) deliver(run, listeners.front());
  }
}

}  // namespace dpmn::run
