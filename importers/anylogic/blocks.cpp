#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "importers/anylogic/block_reader.h"
#include "importers/anylogic/words.h"
#include "model/expressions/analysis.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

using pn::BlockKind;

constexpr std::uint64_t usualPlaces = 100;

bool mentions(const Expression& expression, const Expression& target) {
  if (expression.op == target.op && expression.index == target.index) return true;
  return std::ranges::any_of(expression.operands, [&](const Expression& part) { return mentions(part, target); });
}

bool isMereWatching(const Reading& reading, pugi::xml_node action) {
  try {
    return reading.java.onlyWatches(parseAction(textIn(action, "Code"), reading.limits.expressionDepth));
  } catch (const Unreadable&) {
    return false;
  }
}

/// Whether the statements may change the expression's value.
bool affects(const Statements& statements, const Expression& expression) {
  return std::ranges::any_of(statements, [&](const Statement& statement) {
    if (statement.kind != Statement::Kind::If) return mentions(expression, statement.target);
    return affects(statement.then, expression) || affects(statement.otherwise, expression);
  });
}

}  // namespace

void BlockReader::read() {
  const std::string& type = object_.type;
  if (type == "Source")
    readSource();
  else if (type == "Sink")
    begin(BlockKind::Sink);
  else if (type == "Delay")
    readDelay();
  else if (type == "Queue")
    readQueue();
  else if (type == "Service" || type == "Seize")
    readService();
  else if (type == "Release")
    readRelease();
  else if (type == "Wait")
    readWait();
  else if (type == "SelectOutput")
    readSelectOutput();
  else if (type == "SelectOutput5")
    readSelectOutput5();
  else if (type == "Split")
    readSplit();
  else if (type == "Exit")
    readExit();
  else if (type == "MoveTo")
    readMoveTo();
  else if (isOneOf(type, "Enter TimeMeasureStart TimeMeasureEnd"))
    readPassage();
  else
    return parameters_.refuse("this kind of block is not read");
  parameters_.finish();
}

void BlockReader::begin(BlockKind kind) {
  block().kind = kind;
  block().onEnter = pn::joined(std::move(block().onEnter), statements("onEnter"));
}

void BlockReader::requireIndependent(const Statements& action, std::string_view actionName, const Expression& value,
                                     std::string_view valueName) {
  if (!affects(action, value)) return;
  parameters_.refuse(
      fmt::format("its {} changes what its {} reads, which AnyLogic may evaluate first; move that code "
                  "to onAtExit of the block before",
                  actionName, valueName));
}

pn::Link BlockReader::linkFrom(std::string_view port, Statements onExit, bool needsOwnBlock) {
  const auto exit = object_.exits.find(port);
  if (exit == object_.exits.end() || exit->second.size() > 1) {
    parameters_.refuse(fmt::format("its port {} has to lead to exactly one block", port));
    return {index_, 0, {}, {}, {}};
  }
  pn::Link link;
  link.target = pn::BlockIndex(exit->second.front());
  if (onExit.empty() && !needsOwnBlock) return link;
  extras().lateStatements = pn::joined(std::move(extras().lateStatements), onExit);
  pn::Block action;
  action.name = fmt::format("{}_{}", object_.name, port);
  const Point next = reading_.network.blocks[link.target].position;
  action.position = {(block().position.x + next.x) / 2, (block().position.y + next.y) / 2};
  action.onEnter = std::move(onExit);
  action.exits = {link};
  link.target = reading_.network.blocks.add(std::move(action));
  reading_.extras.emplace_back();
  reading_.owners.push_back(&object_);
  return link;
}

void BlockReader::leave(std::string_view port, Statements onExit) {
  pn::Link link = linkFrom(port, std::move(onExit));
  block().exits.push_back(std::move(link));
}

Statements BlockReader::leaveByOut(const std::vector<pn::Need>* needs) {
  Action atExit = parameters_.action("onAtExit", Privilege::CountAtJoin, needs);
  extras().joinArrival = atExit.joinArrival;
  extras().lateStatements = statements("onExit");
  leave("out");
  if (atExit.joinArrival) block().exits.back().input = atExit.joinArrival->input;
  return pn::joined(std::move(atExit.statements), extras().lateStatements);
}

void BlockReader::readSource() {
  block().kind = BlockKind::Source;
  readArrivals(reading_, parameters_, index_);
  reading_.births.push_back(readBirth(reading_, parameters_));
  reading_.births.back().block = index_;
  Statements onLeaving = leaveByOut();
  block().onEnter = std::move(onLeaving);
}

void BlockReader::readTimeout(pn::BlockIndex waitsIn) {
  if (!parameters_.flag("enableTimeout", false)) return parameters_.pass("onExitTimeout");
  const Expression timeout = parameters_.time("timeout", "100", parameters_.perAgent());
  Statements onExit = statements("onExitTimeout");
  if (timeout.constant() == HUGE_VAL) return;
  requireIndependent(block().onEnter, "onEnter", timeout, "timeout");
  pn::Link exit = linkFrom("outTimeout", std::move(onExit));
  reading_.network.blocks[waitsIn].timeout = timeout;
  reading_.network.blocks[waitsIn].timeoutExit = std::move(exit);
}

void BlockReader::readPriority(pn::BlockIndex waitsIn) {
  const Expression priority = parameters_.number("priority", "0", parameters_.perAgent());
  requireIndependent(block().onEnter, "onEnter", priority, "priority");
  if (priority.constant() != 0) reading_.network.blocks[waitsIn].priority = priority;
}

std::uint64_t BlockReader::places(std::string_view name, std::uint64_t fallback) {
  return parameters_.flag("maximumCapacity", false) ? unlimited : parameters_.count(name, fallback);
}

void BlockReader::readDuration(const Statements& onStart, std::string_view actionName) {
  Interpreter::Place place = parameters_.perAgent();
  place.needs = &block().needs;
  parameters_.with("delayTime", "triangular(0.5, 1, 1.5)", [&](Java code) {
    block().onStart = pn::joined(std::move(block().onStart), reading_.java.takeLeadingStatements(code, place));
    const Java* rest = &code;
    for (PoolIndex pool; (pool = testedPool(*rest)); rest = &rest->parts[2]) {
      block().durations.push_back({pool, parameters_.timeOf("delayTime", rest->parts[1], place)});
      requireIndependent(onStart, actionName, block().durations.back().duration, "delayTime");
    }
    block().duration = parameters_.timeOf("delayTime", *rest, place);
    requireIndependent(onStart, actionName, block().duration, "delayTime");
  });
  block().onStart = pn::joined(std::move(block().onStart), onStart);
}

PoolIndex BlockReader::testedPool(const Java& code) {
  if (code.kind != Java::Kind::Choice || block().needs.empty()) return {};
  const Java& test = code.parts[0];
  if (test.kind != Java::Kind::Binary || test.text != ">" || test.parts[1].text != "0") return {};
  const std::vector<PoolIndex> pools = reading_.java.countedPools(test.parts[0]);
  return pools.size() == 1 && std::ranges::count(block().needs[0].pools, pools[0]) > 0 ? pools[0] : PoolIndex();
}

void BlockReader::readDelay() {
  block().kind = BlockKind::Delay;
  if (parameters_.choice("type", "TIMEOUT") != "TIMEOUT") parameters_.refuse("it waits for a call of stopDelay");
  if (const std::uint64_t capacity = places("capacity", 1); capacity != unlimited) {
    extras().capacity = capacity;
    const bool hasQueue =
        object_.entrances.size() == 1 && delayBehind(reading_, reading_.project.objects[object_.entrances[0]]);
    if (!hasQueue) extras().places = 0;
  }
  readDuration(statements("onEnter"), "onEnter");
  const bool onlyRunsCode = !extras().capacity && block().duration.constant() == 0 && !parameters_.has("onEnter") &&
                            parameters_.has("onAtExit") && block().onStart.empty();
  // Code that runs straight after a Seize is the start of that task, and can ask which units it got.
  const pn::BlockIndex seize = onlyRunsCode ? seizeBefore() : pn::BlockIndex();
  Statements onLeaving = leaveByOut(seize ? &reading_.network.blocks[seize].needs : nullptr);
  if (onlyRunsCode) block().kind = BlockKind::Assign;
  (seize          ? reading_.network.blocks[seize].onStart
   : onlyRunsCode ? block().onEnter
                  : block().onExit) = std::move(onLeaving);
}

pn::BlockIndex BlockReader::seizeBefore() const {
  if (object_.entrances.size() != 1) return {};
  const pn::BlockIndex before(object_.entrances[0]);
  const Object& seize = *reading_.owners[before];
  const auto onExit = seize.values.find("onExit");
  const bool exitOnlyWatches = onExit == seize.values.end() || isMereWatching(reading_, onExit->second);
  const bool takesUnits = seize.is("Seize") && !reading_.network.blocks[before].needs.empty();
  return takesUnits && seize.next("out") == index_.value && exitOnlyWatches ? before : pn::BlockIndex();
}

void BlockReader::readQueue() {
  begin(BlockKind::Assign);
  const std::optional<std::size_t> delay = delayBehind(reading_, object_);
  const std::string order = parameters_.choice("queuing", "QUEUING_FIFO");
  const bool neverHolds = reading_.java.queues.contains(object_.name) && !delay;
  reading_.extras[delay ? pn::BlockIndex(*delay) : index_].places =
      neverHolds ? unlimited : places("capacity", usualPlaces);
  parameters_.pass("maximumCapacity");
  if (delay && order == "QUEUING_PRIORITY") {
    readPriority(pn::BlockIndex(*delay));
  } else if (order != "QUEUING_FIFO" && !neverHolds) {
    parameters_.refuse(fmt::format("its order {} is not read here; use FIFO, or priorities before a Delay", order));
  }
  if (delay) {
    readTimeout(pn::BlockIndex(*delay));
    Statements onExit = statements("onExit");
    Statements& onStart = reading_.network.blocks[pn::BlockIndex(*delay)].onStart;
    onStart = pn::joined(onExit, onStart);
    extras().lateStatements = std::move(onExit);
    return leave("out");
  }
  if (!neverHolds) return leave("out");
  for (const char* unused : {"enableTimeout", "onExitTimeout"}) parameters_.pass(unused);
  const Statements onLeaving = leaveByOut();
  block().onEnter = pn::joined(std::move(block().onEnter), onLeaving);
}

void BlockReader::readService() {
  const bool isService = object_.type == "Service";
  const bool takesUnits = !block().needs.empty();
  for (const char* name : {"seizeFromOnePool", "seizePolicy", "maximumCapacity"}) parameters_.pass(name);
  begin(isService ? (takesUnits ? BlockKind::Service : BlockKind::Delay)
                  : (takesUnits ? BlockKind::Seize : BlockKind::Assign));
  const std::string policy = parameters_.choice("taskPreemptionPolicy", "PP_NO_PREEMPTION");
  extras().pausesForShifts = policy == "PP_WAIT_FOR_ORIGINAL_RESOURCE";
  extras().mayPreempt = parameters_.flag("taskMayPreemptOtherTasks", true);
  if (!extras().pausesForShifts && policy != "PP_NO_PREEMPTION") {
    parameters_.refuse(fmt::format("its preemption policy {} is not read", policy));
  }
  if (takesUnits) {
    extras().places = places(isService ? "queueCapacity" : "capacity", usualPlaces);
    readPriority(index_);
    readTimeout(index_);
  } else {
    for (const char* unused : {"enableTimeout", "onExitTimeout"}) parameters_.pass(unused);
  }
  if (!isService) return leave("out", statements("onExit"));
  readDuration(parameters_.action("onEnterDelay", Privilege::None, &block().needs).statements, "onEnterDelay");
  Statements onLeaving = leaveByOut();
  block().onExit = std::move(onLeaving);
}

void BlockReader::readRelease() {
  begin(BlockKind::Release);
  readReleases(reading_, parameters_, index_);
  leave("out", statements("onExit"));
}

void BlockReader::readWait() {
  const Action entry = parameters_.action("onEnter", Privilege::Hold);
  if (!entry.holdUntil || isRandom(*entry.holdUntil)) return parameters_.refuse("it waits for a call of free");
  block().kind = BlockKind::Hold;
  block().onEnter = entry.statements;
  block().until = *entry.holdUntil;
  extras().places = places("capacity", usualPlaces);
  readTimeout(index_);
  leave("out", statements("onExit"));
}

void readBlock(Reading& reading, std::size_t position) { BlockReader(reading, position).read(); }

void checkDecisionOrder(Reading& reading, std::size_t position) {
  const Object& object = reading.project.objects[position];
  const pn::Block& block = reading.network.blocks[pn::BlockIndex(position)];
  std::vector<const Expression*> decisions;
  for (const pn::Link& exit : block.exits) {
    if (exit.condition) decisions.push_back(&*exit.condition);
  }
  for (const std::size_t before : object.entrances) {
    const Statements& late = reading.extras[pn::BlockIndex(before)].lateStatements;
    if (std::ranges::none_of(decisions, [&](const Expression* decision) { return affects(late, *decision); })) continue;
    Parameters(reading, object)
        .refuse(fmt::format("its condition reads what an action of '{}' changes, which AnyLogic runs only after the "
                            "decision; move that code to an onAtExit",
                            reading.project.objects[before].name));
  }
}

}  // namespace dpmn::alp
