#include <fmt/core.h>

#include <algorithm>

#include "model/elements.h"
#include "model/expressions/folding.h"
#include "model/expressions/parser.h"
#include "model/resolve/resolution.h"
#include "model/typography.h"

namespace dpmn {
namespace {

class ActivityReader {
 public:
  ActivityReader(Resolution& resolution, NodeIndex index, Activity& activity)
      : resolution_(resolution),
        index_(index),
        node_(resolution.result.nodes[index]),
        activity_(activity),
        reader_(resolution.nodes[index]) {}

  void read(Selection selection) {
    const auto own = reader_.choice(Key::Selection, {"preferred", "longestIdle"});
    activity_.selection = own ? static_cast<Selection>(*own) : selection;
    chooseLoop();
    const bool batched = isBatched();
    waiting_ = {.hasCase = true, .inLoop = activity_.loop != LoopType::None || hasAdHocContent()};
    working_ = waiting_;
    working_.inBatch = batched;
    working_.roles = &activity_.roles;
    readQueue();
    readStation();
    if (batched) readBatching();
    readRepetition();
    readWork();
    readEnd();
  }

 private:
  static Context seeing(Context context, Slots& locals) {
    context.locals = &locals;
    return context;
  }

  bool hasAdHocContent() const {
    return activity_.content && isAdHoc(resolution_.result.scopes[activity_.content].type);
  }

  bool isMultiInstance() const {
    return activity_.loop == LoopType::InstancesInTurn || activity_.loop == LoopType::InstancesAtOnce;
  }

  bool isBatched() {
    bool batched = false;
    for (const Key key : {Key::BatchSize, Key::BatchWait, Key::BatchIdle, Key::BatchCalendar}) {
      if (!reader_.has(key)) continue;
      batched = !activity_.content;
      if (batched) break;
      reader_.refuse(key, "only tasks can be batched; batch those within it, or set asTask");
      reader_.drop(key);
    }
    return batched;
  }

  void chooseLoop() {
    activity_.loop = resolution_.source(index_).loop;
    if (activity_.loop != LoopType::None) return;
    if (reader_.has(Key::Instances)) {
      activity_.loop = LoopType::InstancesAtOnce;
    } else if (reader_.has(Key::LoopCondition) || reader_.has(Key::LoopProbability) || reader_.has(Key::LoopMaximum)) {
      activity_.loop = LoopType::TestAfter;
    }
  }

  void readQueue() {
    Slots locals;
    node_.onEnter = reader_.statements(Key::OnEnter, seeing(waiting_, locals));
    activity_.delay = reader_.time(Key::Delay, waiting_);
    activity_.priority = reader_.number(Key::Priority, waiting_);
    if (const auto preempt = reader_.choice(Key::Preempt, {"neither", "suspend", "abort"})) {
      activity_.preempt = static_cast<Preemption>(*preempt);
    }
    activity_.interruptible = reader_.boolean(Key::Interruptible).value_or(true);
    activity_.queueCapacity = reader_.count(Key::QueueCapacity).value_or(unlimited);
    const Value* own = reader_.find(Key::WaitingTimeout);
    const Value* events =
        activity_.timeoutEvent ? resolution_.nodes[activity_.timeoutEvent].find(Key::WaitingTimeout) : nullptr;
    if (own != nullptr && (events == nullptr || own->rank > events->rank)) {
      activity_.waitingTimeout = reader_.time(Key::WaitingTimeout, waiting_);
    }
  }

  void readStation() {
    node_.location = reader_.location();
    if (!reader_.has(Key::Capacity) && !reader_.has(Key::InputBuffer)) return;
    activity_.station = {reader_.count(Key::Capacity, 1).value_or(1),
                         reader_.count(Key::InputBuffer).value_or(unlimited)};
  }

  void readBatching() {
    Context gathering = waiting_;
    gathering.inBatch = true;
    Batching& batching = activity_.batching.emplace();
    batching.size = reader_.quantity(Key::BatchSize, waiting_, 1);
    batching.wait = reader_.time(Key::BatchWait, gathering);
    batching.idle = reader_.time(Key::BatchIdle, gathering);
    batching.setup = reader_.time(Key::BatchSetup, working_);
    batching.calendar = reader_.calendar(Key::BatchCalendar);
    batching.probability = reader_.fixedNumber(Key::BatchProbability, 1).value_or(1);
    batching.sequential = reader_.choice(Key::BatchMode, {"parallel", "sequential"}) == 1U;
  }

  void readRepetition() {
    if (isMultiInstance() || hasAdHocContent())
      activity_.completionCondition = reader_.condition(Key::CompletionCondition, waiting_);
    if (isMultiInstance()) return readInstances();
    if (activity_.loop != LoopType::None) readLoop();
  }

  void readInstances() {
    activity_.instances = reader_.quantity(Key::Instances, {.hasCase = true}).value_or(constantExpression(1));
    if (reader_.has(Key::Instances)) return;
    resolution_.addGap(
        Gap::Kind::Instances, index_, Severity::Error, "missing-count",
        fmt::format("is multi-instance, but nothing says how many there are; give a number with {}, or use --defaults",
                    resolution_.setOption(index_, Key::Instances, "3")));
  }

  void readLoop() {
    const Value* condition = reader_.find(Key::LoopCondition);
    const Value* probability = reader_.find(Key::LoopProbability);
    if (condition != nullptr && probability != nullptr && condition->rank != probability->rank &&
        probability->rank != Rank::Assumed) {
      reader_.keepStrongest({Key::LoopCondition, Key::LoopProbability});
    }
    // Some editors write 0 for no limit.
    const Value* limit = reader_.find(Key::LoopMaximum);
    if (limit != nullptr && limit->rank == Rank::Bpmn && limit->text == "0") reader_.drop(Key::LoopMaximum);
    activity_.loopMaximum = reader_.count(Key::LoopMaximum).value_or(unlimited);
    activity_.loopCondition = reader_.condition(Key::LoopCondition, waiting_);
    if (auto chance = reader_.probability(Key::LoopProbability, waiting_)) {
      activity_.loopCondition =
          operation(Op::And, Type::Boolean, activity_.loopCondition.value_or(constantExpression(1, Type::Boolean)),
                    chanceOf(std::move(*chance)));
    }
    if (reader_.has(Key::LoopCondition) || reader_.has(Key::LoopProbability)) return;
    const Value* maximum = reader_.find(Key::LoopMaximum);
    if (maximum != nullptr && (maximum->rank > Rank::Bpmn || !reader_.wasForeign(Key::LoopCondition))) return;
    activity_.loopMaximum = std::min<std::uint64_t>(activity_.loopMaximum, 1);
    resolution_.addGap(Gap::Kind::Loop, index_, Severity::Error, "missing-count",
                       fmt::format("is a loop, but nothing says how often it repeats; give the chance of one more pass "
                                   "with {}, or use --defaults",
                                   resolution_.setOption(index_, Key::LoopProbability, "0.2")));
  }

  void readWork() {
    Slots locals;
    const Context started = seeing(working_, locals);
    activity_.onStart = reader_.statements(Key::OnStart, started);
    activity_.costPerHour = reader_.fixedNumber(Key::CostPerHour).value_or(0);
    if (activity_.content) return dropOwnDuration();
    const Value* duration = reader_.find(Key::Duration);
    const Value* durations = reader_.find(Key::Durations);
    if (duration != nullptr && durations != nullptr && duration->rank > durations->rank) reader_.drop(Key::Durations);
    const bool readable = !reader_.has(Key::Durations) || readPoolDurations(started);
    if (auto own = reader_.time(Key::Duration, started)) activity_.duration = std::move(*own);
    if (reader_.has(Key::Duration) || node_.wait.message || !readable) return;
    if (poolDurationsSuffice()) {
      activity_.duration = activity_.durations.front().duration;
    } else {
      reportNoDuration();
    }
  }

  void dropOwnDuration() {
    if (!reader_.has(Key::Duration)) return;
    reader_.report(
        Severity::Warning, "ignored-property", Key::Duration,
        fmt::format("takes as long as its content, so its duration has no effect; to use that instead, add {}",
                    resolution_.setOption(index_, Key::AsTask, "true")));
    reader_.drop(Key::Duration);
  }

  bool readPoolDurations(Context context) {
    const auto read = [&](std::string_view text) {
      for (Declaration& entry : parseDeclarations(text, resolution_.result.limits)) {
        const auto pool = resolution_.vocabulary.pools.find(entry.name);
        if (pool == resolution_.vocabulary.pools.end())
          throw SyntaxError(fmt::format("'{}' is no pool", excerpt(entry.name)));
        Expression duration = reader_.bindTime(Key::Durations, std::move(entry.value), context);
        if (fillsFirstRole(pool->second)) {
          activity_.durations.push_back({pool->second, std::move(duration)});
        } else {
          reader_.report(
              Severity::Warning, "ignored-property", Key::Durations,
              fmt::format("has a duration for '{}', which never fills its first role; remove it", excerpt(entry.name)));
        }
      }
      return true;
    };
    return reader_.read(Key::Durations, read).has_value();
  }

  bool fillsFirstRole(PoolIndex pool) const {
    if (activity_.roles.empty()) return false;
    const std::vector<PoolIndex>& pools = activity_.roles.front().pools;
    return std::find(pools.begin(), pools.end(), pool) != pools.end();
  }

  bool poolDurationsSuffice() const {
    if (activity_.durations.empty() || activity_.roles.front().min == 0) return false;
    const std::vector<PoolIndex>& pools = activity_.roles.front().pools;
    return std::all_of(pools.begin(), pools.end(), [&](PoolIndex pool) {
      return std::any_of(activity_.durations.begin(), activity_.durations.end(),
                         [&](const PoolDuration& entry) { return entry.pool == pool; });
    });
  }

  void reportNoDuration() const {
    const Node& source = resolution_.source(index_);
    std::string_view why;
    if (source.kind == NodeKind::CallActivity) why = " and runs no process of this file";
    if (source.kind == NodeKind::SubProcess) why = " and runs no content";
    if (source.taskType == TaskType::Receive) why = " and no sender whose message it could wait for";
    if (!activity_.durations.empty()) why = " for some of its pools";
    resolution_.addGap(Gap::Kind::Duration, index_, Severity::Error, "missing-duration",
                       fmt::format("has no duration{}; give one with {}, or use --defaults", why,
                                   resolution_.setOption(index_, Key::Duration, "Tri(3,4,6)")));
  }

  void readEnd() {
    node_.action = reader_.statements(Key::Do, seeing(working_, resolution_.locals[index_]));
    node_.fixedCost = reader_.number(Key::FixedCost, working_);
    activity_.outputs = reader_.quantity(Key::Outputs, working_);
  }

  Resolution& resolution_;
  NodeIndex index_;
  ResolvedNode& node_;
  Activity& activity_;
  PropertyReader& reader_;
  Context waiting_;  ///< Before it has its resources.
  Context working_;
};

}  // namespace

void resolveActivities(Resolution& resolution) {
  const auto selection = resolution.process.choice(Key::Selection, {"preferred", "longestIdle"}).value_or(0);
  for (const NodeIndex node : resolution.result.nodes.indices()) {
    if (auto& activity = resolution.result.nodes[node].activity) {
      ActivityReader(resolution, node, *activity).read(static_cast<Selection>(selection));
    }
  }
}

}  // namespace dpmn
