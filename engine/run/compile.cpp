#include <algorithm>

#include "engine/run/control.h"
#include "model/elements.h"

namespace dpmn::run {
namespace {

bool hasWait(const ResolvedNode& node) {
  const Wait& wait = node.wait;
  return wait.duration || wait.date || wait.condition || wait.message || wait.signal;
}

void compileFlow(Run& run, Flow& flow, FlowIndex index) {
  const ResolvedFlow& source = run.model.flows[index];
  flow.index = index;
  flow.source = &source;
  flow.target = &run.nodes[source.target];
  flow.isDefault = source.isDefault;
  if (!source.isDefault) flow.condition = run.terms.compile(source.condition, {&source, Key::Condition});
  flow.probability = run.terms.compile(source.probability, {&source, Key::Probability});
  flow.delay = run.terms.compile(source.delay, {&source, Key::Delay});
  if (source.forEach) flow.copies = run.terms.compile(source.forEach->count, {&source, Key::ForEach});
  if (source.forEach) run.hasScopes = true;
  flow.direct = !source.delay && !source.forEach;
}

/// Works out the thresholds of a split that only fixed weights decide. False if it is not one.
bool fixWeights(Node& node) {
  double total = 0;
  for (Flow& flow : node) {
    const OptionalExpression& weight = flow.source->probability;
    if (flow.condition || !weight || !weight->constant() || weight->number < 0) return false;
    flow.threshold = total += weight->number;
  }
  if (total == 0) return false;
  for (Flow& flow : node) flow.threshold /= total;
  return true;
}

Routing routingOf(Node& node) {
  const auto count = node.end() - node.begin();
  const bool weighted = std::any_of(node.begin(), node.end(), [](const Flow& flow) { return flow.probability; });
  const bool hasDefault = std::any_of(node.begin(), node.end(), [](const Flow& flow) { return flow.isDefault; });
  const NodeKind kind = node.source->kind;
  if (count == 0) return Routing::None;
  if (kind == NodeKind::EventBasedGateway && !weighted) return Routing::Race;
  if (count == 1 && !node.conditional && !weighted) return Routing::Single;
  switch (kind) {
    case NodeKind::ExclusiveGateway:
    case NodeKind::EventBasedGateway: return fixWeights(node) ? Routing::Weighted : Routing::Exclusive;
    case NodeKind::ParallelGateway: return Routing::All;
    case NodeKind::InclusiveGateway: return Routing::Inclusive;
    default: return node.conditional || weighted || hasDefault ? Routing::Each : Routing::All;
  }
}

Entry entryOf(const Run& run, const Node& node) {
  const ResolvedNode& source = *node.source;
  const bool merges = source.incoming.size() > 1;
  if (merges && source.kind == NodeKind::ParallelGateway) return Entry::ParallelJoin;
  if (merges && source.kind == NodeKind::InclusiveGateway) return Entry::InclusiveJoin;
  const bool quiet = !node.hasEffects && source.onEnter.empty();
  if (isGateway(source.kind)) return quiet ? Entry::PlainGateway : Entry::Gateway;
  if (!source.activity) {
    const bool onlyEnds = source.kind == NodeKind::EndEvent && source.definitions.empty() && source.outgoing.empty();
    const bool onlyBegins = source.kind == NodeKind::StartEvent || source.kind == NodeKind::BoundaryEvent;
    if (quiet && onlyBegins) return Entry::PlainEvent;
    return quiet && onlyEnds ? Entry::PlainEnd : Entry::Event;
  }
  const Activity& activity = *source.activity;
  const bool surrounded = !source.onEnter.empty() || activity.delay || activity.loop != LoopType::None ||
                          !activity.boundaryEvents.empty() || hasWait(source) || activity.content || activity.outputs ||
                          node.extras->compensationHandler || run.scopes[source.scope].adHoc ||
                          !source.messageReceivers.empty() || !source.signalReceivers.empty();
  return surrounded ? Entry::Activity : Entry::PlainTask;
}

OpenHours hoursOf(const Run& run, CalendarIndex calendar) {
  return {run.model.calendars[calendar], run.model.start, run.model.timeUnit};
}

void compileBatching(Run& run, Node& node, const Batching& batching) {
  const ResolvedNode* source = node.source;
  Extras& extras = *node.extras;
  extras.batchSize = run.terms.compile(batching.size, {source, Key::BatchSize});
  extras.batchWait = run.terms.compile(batching.wait, {source, Key::BatchWait});
  extras.batchIdle = run.terms.compile(batching.idle, {source, Key::BatchIdle});
  extras.batchSetup = run.terms.compile(batching.setup, {source, Key::BatchSetup});
  if (batching.calendar) extras.batchHours = hoursOf(run, batching.calendar);
  run.batchingActivities.push_back(&node);
}

void compileActivity(Run& run, Node& node, const Activity& activity) {
  const ResolvedNode* source = node.source;
  Terms& terms = run.terms;
  Extras& extras = *node.extras;
  node.duration = terms.compile(activity.duration, {source, Key::Duration});
  for (const auto& [pool, duration] : activity.durations) {
    extras.durations.emplace_back(&run.pools[pool.value], terms.compile(duration, {source, Key::Durations}));
  }
  node.timeout = terms.compile(activity.waitingTimeout, {source, Key::WaitingTimeout});
  node.priority = terms.compile(activity.priority, {source, Key::Priority});
  node.queueCapacity = activity.queueCapacity;
  if (node.queueCapacity != unlimited) run.limitsQueues = true;
  extras.onStart = terms.compile(activity.onStart, {source, Key::OnStart});
  extras.delay = terms.compile(activity.delay, {source, Key::Delay});
  extras.outputs = terms.compile(activity.outputs, {source, Key::Outputs});
  extras.loopCondition = terms.compile(activity.loopCondition, {source, Key::LoopCondition});
  extras.instances = terms.compile(activity.instances, {source, Key::Instances});
  extras.completionCondition = terms.compile(activity.completionCondition, {source, Key::CompletionCondition});
  if (activity.content) extras.content = &run.scopes[activity.content];
  if (activity.compensationHandler) extras.compensationHandler = &run.nodes[activity.compensationHandler];
  if (activity.batching) compileBatching(run, node, *activity.batching);
  const bool timesFromStart = std::any_of(activity.boundaryEvents.begin(), activity.boundaryEvents.end(),
                                          [&](NodeIndex event) { return run.model.nodes[event].wait.fromStart; });
  node.specialStart = extras.onStart || extras.fixedCost || extras.content || activity.batching || timesFromStart ||
                      !extras.durations.empty();
  if (activity.preempt != Preemption::None) run.preempts = true;
  if (node.priority || extras.onStart || run.preempts) run.eager = false;
}

void compileCondition(Run& run, Node& node, const Expression& condition) {
  Extras& extras = *node.extras;
  const Origin origin{node.source, Key::Condition};
  extras.condition = run.terms.compile(condition, origin);
  extras.sharedCondition = true;
  forEachPart(condition, [&](const Expression& part) {
    if (part.op == Op::Attribute || part.op == Op::CaseNumber || part.op == Op::LoopCounter)
      extras.sharedCondition = false;
    if (part.op >= Op::Equal && part.op <= Op::GreaterOrEqual) {
      if (const auto time = crossingTime(part)) extras.deadlines.push_back(run.terms.compile(*time, origin));
    }
  });
  run.conditionalEvents.push_back(&node);
  run.hasConditions = true;
}

void compileSource(Run& run, Node& node, const Arrivals& arrivals) {
  Source& source = run.sources.emplace_back();
  source.isSource = true;
  source.node = &node;
  source.arrivals = &arrivals;
  source.scope = &run.scopes[node.source->scope];
  source.recurrence = run.terms.compile(arrivals.recurrence, {node.source, Key::Recurrence});
  source.first = run.terms.compile(arrivals.first, {node.source, Key::First});
  source.batchSize = run.terms.compile(arrivals.batchSize, {node.source, Key::BatchSize});
  if (arrivals.calendar) source.hours = hoursOf(run, arrivals.calendar);
  if (!arrivals.recurrence) return;
  forEachPart(*arrivals.recurrence, [&](const Expression& part) {
    if (part.op == Op::During) run.shifts[part.index].sources.push_back(&source);
  });
}

void compileNode(Run& run, Node& node) {
  const ResolvedNode& source = *node.source;
  Terms& terms = run.terms;
  Extras& extras = *node.extras;
  node.action = terms.compile(source.action, {&source, Key::Do});
  extras.onEnter = terms.compile(source.onEnter, {&source, Key::OnEnter});
  extras.fixedCost = terms.compile(source.fixedCost, {&source, Key::FixedCost});
  for (const auto& [attribute, value] : source.attributes) {
    extras.attributes.emplace_back(attribute.value, terms.compile(value, {&source, Key::Attributes}));
  }
  extras.timer = terms.compile(source.wait.duration, {&source, Key::Duration});
  extras.probability = terms.compile(source.wait.probability, {&source, Key::Probability});
  if (source.wait.condition && !source.arrivals) compileCondition(run, node, *source.wait.condition);
  if (source.wait.message || source.wait.signal) run.hasScopes = true;
  if (source.activity) compileActivity(run, node, *source.activity);
  if (source.arrivals) compileSource(run, node, *source.arrivals);
  node.hasEffects = node.action || extras.fixedCost || !source.messageReceivers.empty() ||
                    !source.signalReceivers.empty() || !source.attributes.empty() ||
                    (source.kind == NodeKind::StartEvent && extras.onEnter);
  node.conditional = std::any_of(node.begin(), node.end(), [](const Flow& flow) { return flow.condition; });
  node.routing = routingOf(node);
  node.entry = entryOf(run, node);
  if (node.entry == Entry::Activity) run.hasScopes = true;
  if (node.entry == Entry::InclusiveJoin) run.hasInclusiveJoins = true;
  const bool chooses = node.routing != Routing::Single && node.routing != Routing::None;
  if (chooses || source.arrivals || extras.probability || extras.content || node.entry == Entry::Activity ||
      (source.activity && source.activity->batching)) {
    node.random = terms.stream(source);
  }
}

void compileScope(Run& run, Scope& scope, const ResolvedScope& source) {
  scope.source = &source;
  scope.adHoc = isAdHoc(source.type);
  for (const NodeIndex entry : source.entries) scope.entries.push_back(&run.nodes[entry]);
  for (const NodeIndex subProcess : source.eventSubProcesses) {
    const std::optional<Activity>& activity = run.model.nodes[subProcess].activity;
    if (!activity || !activity->content) continue;
    for (const NodeIndex start : run.model.scopes[activity->content].entries)
      scope.eventStarts.push_back(&run.nodes[start]);
  }
}

void linkFlows(Run& run) {
  const ResolvedModel& model = run.model;
  run.flows.resize(model.flows.size());
  Table<FlowIndex, Flow*> byIndex(model.flows.size());
  Flow* next = run.flows.data();
  for (Node& node : run.nodes) {
    node.firstFlow = next;
    for (const FlowIndex index : node.source->outgoing) compileFlow(run, *(byIndex[index] = next++), index);
    node.endOfFlows = next;
  }
  for (const ResolvedNode& node : model.nodes) {
    std::uint32_t port = 0;
    for (const FlowIndex index : node.incoming) {
      if (byIndex[index]) byIndex[index]->port = port;
      ++port;
    }
  }
}

}  // namespace

void compile(Run& run) {
  const ResolvedModel& model = run.model;
  run.process = {"process", "", model.where};
  run.end = model.runLength.value_or(never);
  run.nodes.reserve(model.nodes.size());
  preferHugePages(run.nodes.data(), model.nodes.size() * sizeof(Node));
  while (run.nodes.size() < model.nodes.size()) run.nodes.emplace_back(run.memory);
  run.scopes.resize(model.scopes.size());
  run.hasScopes = model.scopes.size() > 1;
  while (run.pools.size() < model.pools.size()) run.pools.emplace_back(run.memory);
  run.locals.resize(model.locals.size());
  for (const Attribute& attribute : model.attributes)
    run.unsetAttributes.push_back(attribute.type == Type::Object ? noObject : 0);
  run.sources.reserve(static_cast<std::size_t>(std::count_if(
      model.nodes.begin(), model.nodes.end(), [](const ResolvedNode& node) { return node.arrivals.has_value(); })));
  for (const CalendarIndex calendar : model.calendars.indices()) run.shifts.push_back({hoursOf(run, calendar)});
  for (const Variable& variable : model.variables) {
    run.variables.push_back({.initial = run.terms.compile(variable.initial, {&run.process, Key::Variables})});
  }
  for (const NodeIndex index : model.nodes.indices()) {
    Node& node = run.nodes[index];
    node.index = index;
    node.source = &model.nodes[index];
    node.extras = &run.extras.emplace_back();
  }
  for (const ScopeIndex index : model.scopes.indices()) compileScope(run, run.scopes[index], model.scopes[index]);
  linkFlows(run);
  for (Node& node : run.nodes) compileNode(run, node);
  findUpstreamNodes(run);
  compileResources(run);
  compileMessages(run);
  if (run.terms.uses(Op::Available) || run.terms.uses(Op::QueueLength)) run.eager = false;
}

}  // namespace dpmn::run
