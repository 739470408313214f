#include <algorithm>

#include "engine/run/control.h"
#include "engine/run/work.h"
#include "model/reach.h"

namespace dpmn::run {
namespace {

/// Fewer than `Limits::liveTokens` if cases have attributes, so that those add nothing to the memory at the limit.
std::size_t mostTokens(const Run& run) {
  constexpr std::size_t plainBytes = sizeof(Token) + sizeof(Case);
  const std::size_t limit = run.model.limits.liveTokens;
  const std::size_t attributeBytes = run.model.attributes.size() * sizeof(double);
  return attributeBytes == 0 ? limit : limit - limit / (plainBytes + attributeBytes) * attributeBytes;
}

[[gnu::noinline]] void checkTokenLimit(Run& run, const Node& node) {
  // Threads take turns at growing large, so that a runaway model fills the memory once and not once for each.
  constexpr std::size_t crowdedShare = 32;
  static std::mutex turn;
  const std::size_t limit = mostTokens(run);
  if (!run.crowded && run.tokens.size() > limit / crowdedShare) run.crowded = std::unique_lock(turn);
  if (run.tokens.size() < limit) return;
  const Node* worst = &node;
  for (const Node& other : run.nodes) {
    if (other.waiting > worst->waiting) worst = &other;
  }
  const ResolvedNode& source = *worst->source;
  failRun(run, "limit-exceeded", source,
          std::to_string(run.tokens.size()) + " tokens are alive at once, piling up near " + describe(source) +
              "; look for an overloaded pool or a loop that forks, or raise the limit with --limit liveTokens=N");
}

void endCase(Run& run, Case& owner) {
  const bool completed = owner.reachedEnd || !owner.lost;
  if (completed && owner.counted) run.cycleTime.add(run.now - owner.began);
  if (run.observer) run.observer->caseEnded(run.now, owner.number, run.now - owner.began, completed);
  run.cases.giveBack(owner);
}

void closeInstance(Run& run, Instance& instance) {
  if (instance.host) instance.host->child = nullptr;
  instance.wipe();
  if (&instance != &instance.owner->first) run.instances.giveBack(instance);
}

bool startNextAdHocPart(Run& run, Instance& instance) {
  const Scope* scope = instance.scope;
  if (!scope || !scope->adHoc || instance.nextEntry >= scope->entries.size()) return false;
  makeReady(run, spawn(run, instance, *scope->entries[instance.nextEntry++]), State::Arriving);
  return true;
}

[[gnu::noinline]] void endInstance(Run& run, Instance& instance) {
  if (startNextAdHocPart(run, instance)) return;
  if (instance.watchers) {
    fireDeferred(run, instance.watchers);
    if (!instance.tokens.empty()) return;
    disarm(run, instance.watchers);
  }
  Case& owner = *instance.owner;
  Token* host = instance.host;
  if (host) {
    liftCompensables(run, instance);
    makeReady(run, *host, host->state);
  }
  closeInstance(run, instance);
  if (host || --owner.processes > 0) return;
  owner.letters.clear();
  endCase(run, owner);
}

Instance& newInstance(Run& run, Case& owner, double* values) {
  Instance& instance = run.instances.take();
  instance.owner = &owner;
  instance.values = values;
  instance.scope = nullptr;
  return instance;
}

void letGo(Run& run, Token& token) {
  if (token.units) releaseAll(run, token);
  if (token.berth) leaveBerth(run, token);
}

}  // namespace

Token& newToken(Run& run, Node& node, Purpose purpose) {
  if (!run.tokens.hasSpare()) [[unlikely]] {
    checkTokenLimit(run, node);
  }
  Token& token = run.tokens.take();
  token.state = State::Idle;
  token.purpose = purpose;
  token.processed = token.triggered = false;
  token.node = &node;
  token.flow = nullptr;
  return token;
}

Token& spawn(Run& run, Instance& instance, Node& node) {
  Token& token = newToken(run, node, Purpose::Path);
  token.instance = &instance;
  token.counted = instance.owner->counted;
  instance.tokens.pushBack(token);
  return token;
}

Token& duplicate(Run& run, Token& token) {
  Token& copy = spawn(run, *token.instance, *token.node);
  copy.processed = token.processed;
  copy.berth = token.berth;
  if (copy.berth) ++copy.berth->claims;
  return copy;
}

void freeToken(Run& run, Token& token) {
  token.state = State::Spare;
  run.tokens.giveBack(token);
}

void retire(Run& run, Token& token) {
  Instance& instance = *token.instance;
  letGo(run, token);
  unlink<InInstance>(token);
  freeToken(run, token);
  if (!instance.tokens.empty()) {
    if (run.hasInclusiveJoins) touch(run, instance);
  } else if (run.hasScopes) {
    endInstance(run, instance);
  } else {
    endCase(run, *instance.owner);
  }
}

void withdraw(Run& run, Token& token, TaskOutcome outcome) {
  const bool inLine = token.turn == 0 && (token.state == State::BlockedAtExit || token.state == State::BlockedAtDoor);
  unschedule(run, token);
  if (token.child) cancelChild(run, token);
  if (token.isTask) abandonTask(run, token, outcome);
  if (token.state == State::Queued) token.queue->tasks.remove(token);
  if (token.state == State::Batched) leaveBatch(run, token);
  if (inLine || token.state == State::Joining || token.state == State::Listening || token.state == State::Watching) {
    unlink<InLine>(token);
  }
  token.state = State::Idle;
  if (token.watchers) disarm(run, token.watchers);
  letGo(run, token);
  if (token.place) vacate(run, token);
}

void cancelTokens(Run& run, Instance& instance, const Token* spared) {
  for (auto next = instance.tokens.begin(); next != instance.tokens.end();) {
    Token& token = *next;
    ++next;
    if (&token == spared) continue;
    withdraw(run, token);
    unlink<InInstance>(token);
    freeToken(run, token);
  }
  dropJoins(run, instance);
  disarm(run, instance.watchers);
  instance.nextEntry = NodeIndex::none;
}

void cancelChild(Run& run, Token& host) {
  Instance& child = *host.child;
  cancelTokens(run, child);
  closeInstance(run, child);
}

Instance& openChild(Run& run, Token& host, State state) {
  Instance& child = newInstance(run, *host.instance->owner, host.instance->values);
  child.host = &host;
  host.child = &child;
  host.state = state;
  return child;
}

void copyAttributes(Run& run, Instance& instance, const double* values) {
  const std::size_t count = run.unsetAttributes.size();
  if (!instance.ownValues)
    instance.ownValues = std::pmr::polymorphic_allocator<double>(&run.caseMemory).allocate(count);
  std::copy_n(values, count, instance.values = instance.ownValues);
}

Instance& openProcess(Run& run, Case& owner, const Scope& scope) {
  Instance& instance = newInstance(run, owner, owner.first.values);
  instance.scope = &scope;
  ++owner.processes;
  armEventSubProcesses(run, instance);
  return instance;
}

void openContent(Run& run, Token& token) {
  const Scope& scope = *token.node->extras->content;
  Instance& content = openChild(run, token, State::Hosting);
  content.scope = &scope;
  const bool inTurn = scope.source->type == SubProcessType::AdHocSequential;
  content.nextEntry = 0;
  if (scope.source->type == SubProcessType::Event && token.planned < scope.entries.size()) {
    makeReady(run, spawn(run, content, *scope.entries[token.planned]), State::Arriving);
  } else {
    while (content.nextEntry < scope.entries.size() && !(inTurn && content.nextEntry == 1)) {
      makeReady(run, spawn(run, content, *scope.entries[content.nextEntry++]), State::Arriving);
    }
  }
  content.tokens.empty() ? endInstance(run, content) : armEventSubProcesses(run, content);
}

Instance& enclosingScope(Instance& instance) {
  Instance* found = &instance;
  while (!found->scope) found = found->host->instance;
  return *found;
}

}  // namespace dpmn::run
