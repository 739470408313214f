#include <fmt/format.h>

#include <algorithm>

#include "exporters/jaamsim/printer.h"
#include "model/network/algebra.h"

namespace dpmn::jaamsim {
namespace {

/// Lets all that is due at this instant and has been set off already happen first.
Object& addBreak(Printer& printer, const pn::Block& block, Point offset) {
  return printer.addFor(block, "EntityDelay", "_Yield", offset).set("Duration", "0 s").set("Animation", "FALSE");
}

Object& addDelay(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  Object& delay = printer.addFor(block, "EntityDelay", {});
  delay.set("Duration", printer.formulas.timeInput(block.duration, {block.name}));
  printer.tokensUnderWay.push_back(delay.output("NumberInProgress"));
  if (block.reports == pn::Reports::Activity || block.reports == pn::Reports::Waiting) {
    printer.outputs.addAmount("activities", block.element, "enqueued", delay.output("NumberAdded"));
    printer.outputs.addRatio("activities", block.element, "waitingTime", "0", delay.output("NumberAdded"));
    printer.outputs.addAmount("activities", block.element, "started", delay.output("NumberAdded"));
  }
  if (block.reports == pn::Reports::Activity || block.reports == pn::Reports::Work) {
    printer.outputs.addAmount("activities", block.element, "completed", delay.output("NumberProcessed"));
  }
  addWayOut(printer, index, {&delay});
  return delay;
}

Object& addHold(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  Object& queue = addQueue(printer, block, printer.formulas.queueOf(index), above);
  Object& server = printer.addFor(block, "Server", {});
  server.set("WaitQueue", queue.name())
      .set("SelectionCondition", inQuotes(printer.formulas.value(block.until, {block.name})));
  if (block.timeout) printer.tokensUnderWay.push_back(queue.output("QueueLength"));
  printer.holds.emplace_back(&server, index);
  printer.leadOn(server, block);
  return queue;
}

/// The position, from 1, of the exit that a token takes.
Expression choiceAmong(const std::vector<pn::Link>& exits) {
  const auto position = [](std::size_t exit) { return pn::number(static_cast<double>(exit + 1)); };
  std::vector<Expression> odds;
  for (std::size_t i = 0; i < exits.size(); ++i) {
    if (const auto probability = exits[i].probability) odds.insert(odds.end(), {position(i), pn::number(*probability)});
  }
  if (!odds.empty()) return pn::draw(Distribution::Frequency, std::move(odds));
  Expression choice = position(exits.size() - 1);
  for (std::size_t i = exits.size(); i-- > 0;) {
    if (const OptionalExpression& condition = exits[i].condition)
      choice = pn::choose(*condition, position(i), std::move(choice));
  }
  return choice;
}

Object& addBranch(Printer& printer, const pn::Block& block) {
  Object& branch = printer.addFor(block, "Branch", {});
  printer.connections.push_back({&branch, "NextComponentList", pn::linksFrom(block)});
  return branch.set("Choice", inQuotes(printer.formulas.value(choiceAmong(block.exits), {block.name})));
}

Object& addSplit(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  Object& duplicate = printer.addFor(block, "Duplicate", {});
  // JaamSim sends the copies first and does not mind who frees a unit, so this keeps the order of the exits.
  std::vector<const pn::Link*> copies = pn::linksFrom(block);
  const bool loops = !(index < copies.front()->target);
  const pn::Link* last = loops ? copies.front() : copies.back();
  std::erase(copies, last);
  printer.connections.push_back({&duplicate, "TargetComponentList", copies});
  // Tokens are passed on by calls within calls, so a loop that makes many would overflow the stack.
  Object& end = loops ? addBreak(printer, block, behind) : duplicate;
  if (loops) duplicate.set("NextComponent", end.name());
  printer.connections.push_back({&end, "NextComponent", {last}});
  return duplicate;
}

void addJoin(Printer& printer, pn::BlockIndex index) {
  constexpr double stagger = 0.5;
  const pn::Block& block = printer.network.blocks[index];
  std::vector<std::string> queues;
  for (std::uint32_t input = 0; input < block.inputs; ++input) {
    const Point place = {before.x, stagger * (input - (block.inputs - 1) / 2.0)};
    Object& queue = addQueue(printer, block, printer.config.claim(block.name + "_Queue"), place);
    queues.push_back(queue.set("Match", printer.formulas.caseNumber()).name());
    Object* assign = printer.addAssign(index, "_Enter", {2 * place.x, place.y},
                                       printer.formulas.assignments(block.onEnter, {block.name}));
    printer.clusters[index].inputs.push_back((assign ? assign->set("NextComponent", queue.name()) : queue).name());
  }
  Object& combine = printer.addFor(block, "Combine", {});
  combine.set("WaitQueueList", fmt::format("{}", fmt::join(queues, " "))).set("MatchRequired", "TRUE");
  printer.leadOn(combine, block);
}

/// A sink's figures are summed up in its own attributes as tokens enter.
Object& addSink(Printer& printer, const pn::Block& block, std::vector<std::string>& onEnter) {
  Formulas& formulas = printer.formulas;
  Object& sink = printer.addFor(block, "EntitySink", {});
  const std::string age = fmt::format("{} - {}", formulas.now(), formulas.caseBegan());
  const bool alwaysCompletes = block.completesCase.constant().value_or(0) != 0;
  std::string ages;
  if (block.reports == pn::Reports::Event || alwaysCompletes)
    onEnter.push_back(formulas.tally(ages = sink.counter("ages"), age));
  if (block.reports == pn::Reports::Event)
    printer.outputs.addRatio("events", block.element, "cycleTime", ages, sink.output("NumberAdded"));
  if (block.completesCase.constant() == 0.0) return sink;
  std::string completed = sink.output("NumberAdded");
  if (!alwaysCompletes) {
    const std::string completes = formulas.value(block.completesCase, {block.name});
    onEnter.push_back(formulas.tally(completed = sink.counter("cases"), completes));
    onEnter.push_back(formulas.tally(ages = sink.counter("caseAges"), fmt::format("({} ? {} : 0)", completes, age)));
  }
  printer.outputs.addAmount("process", {}, "completed", completed);
  printer.outputs.addRatio("process", {}, "cycleTime", ages, completed);
  return sink;
}

bool readsQueues(const pn::Block& block) {
  return block.kind == pn::BlockKind::Branch && std::ranges::any_of(block.exits, [](const pn::Link& exit) {
           return exit.condition &&
                  (contains(*exit.condition, Op::QueueLength) || contains(*exit.condition, Op::Available));
         });
}

/// The object that tokens enter after the block's statements.
Object& addCore(Printer& printer, pn::BlockIndex index, std::vector<std::string>& onEnter) {
  const pn::Block& block = printer.network.blocks[index];
  switch (block.kind) {
    case pn::BlockKind::Service:
    case pn::BlockKind::Seize: return addServiceOrSeize(printer, index, onEnter);
    case pn::BlockKind::Release: return addRelease(printer, index);
    case pn::BlockKind::Delay: return addDelay(printer, index);
    case pn::BlockKind::Hold: return addHold(printer, index);
    case pn::BlockKind::Branch: return addBranch(printer, block);
    case pn::BlockKind::Split: return addSplit(printer, index);
    case pn::BlockKind::Sink: return addSink(printer, block, onEnter);
    default: break;
  }
  // An Assign object has to assign something.
  const std::string& any = printer.formulas.caseNumber();
  Object& assign = *printer.addAssign(index, {}, {}, onEnter.empty() ? std::vector{any + " = " + any} : onEnter);
  onEnter.clear();
  printer.leadOn(assign, block);
  return assign;
}

void addBlock(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  if (printer.usesPriorities && (block.kind == pn::BlockKind::Join || block.kind == pn::BlockKind::Release)) {
    printer.approximate(block.element,
                        "Units that are freed as a token passes it go to the tasks that wait already, whatever the "
                        "priority of that token's next task.");
  }
  if (block.kind == pn::BlockKind::Source) return addSource(printer, index);
  if (block.kind == pn::BlockKind::Join) return addJoin(printer, index);
  std::vector<std::string> onEnter = printer.formulas.assignments(block.onEnter, {block.name});
  Object* first = &addCore(printer, index, onEnter);
  if (block.reports == pn::Reports::Event)
    printer.outputs.addAmount("events", block.element, "count", first->output("NumberAdded"));
  if (Object* assign = printer.addAssign(index, "_Enter", before, onEnter))
    first = &assign->set("NextComponent", first->name());
  // A token leaves a queue only in an event of its own, even if it need not wait.
  if (readsQueues(block)) first = &addBreak(printer, block, above).set("NextComponent", first->name());
  printer.clusters[index].inputs = {first->name()};
}

}  // namespace

Object& addQueue(Printer& printer, const pn::Block& block, std::string name, Point offset) {
  Object& queue = printer.config.define("Queue", std::move(name));
  printer.placeBeside(queue, block, offset);
  queue.set("MaxValidLength", "1e9").set("MaxPerLine", "5").set("MaxRows", "1");
  if (block.timeout) {
    queue.set("RenegeTime", printer.formulas.timeInput(*block.timeout, {block.name + "_Patience"}));
    printer.connections.push_back({&queue, "RenegeDestination", {&block.timeoutExit}});
  }
  return queue;
}

void addWayOut(Printer& printer, pn::BlockIndex index, const std::vector<Object*>& ends) {
  const pn::Block& block = printer.network.blocks[index];
  Object* assign = printer.addAssign(index, "_Exit", behind, printer.formulas.assignments(block.onExit, {block.name}));
  if (assign) printer.leadOn(*assign, block);
  for (Object* end : ends) {
    if (assign) {
      end->set("NextComponent", assign->name());
    } else {
      printer.leadOn(*end, block);
    }
  }
}

void addBlocks(Printer& printer) {
  for (const pn::BlockIndex index : printer.network.blocks.indices()) addBlock(printer, index);
  for (const Connection& connection : printer.connections) {
    std::vector<std::string_view> names;
    names.reserve(connection.links.size());
    for (const pn::Link* link : connection.links)
      names.emplace_back(printer.clusters[link->target].inputs[link->input]);
    connection.from->set(connection.keyword, fmt::format("{}", fmt::join(names, " ")));
  }
  for (const auto& [server, index] : printer.holds) {
    std::string watched = printer.formulas.queueOf(index);
    for (const pn::BlockIndex waker : printer.network.blocks[index].wakers) {
      for (const std::string& changer : printer.clusters[waker].changers) watched += " " + changer;
    }
    server->set("WatchList", watched);
  }
}

}  // namespace dpmn::jaamsim
