#include "exporters/network/traits.h"

#include <algorithm>
#include <cmath>

namespace dpmn::pn {
namespace {

bool usesOperation(const Block& block, Op op) {
  bool found = false;
  forEachExpression(block, [&](const Expression& part) { found = found || contains(part, op); });
  return found;
}

}  // namespace

bool hasBlock(const Network& network, BlockKind kind) {
  return std::ranges::find(network.blocks, kind, &Block::kind) != network.blocks.end();
}

bool hasPriorities(const Network& network) {
  return std::ranges::any_of(network.blocks, [](const Block& block) { return block.priority.has_value(); });
}

bool readsCaseNumber(const Network& network) {
  return std::ranges::any_of(network.blocks, [](const Block& block) { return usesOperation(block, Op::CaseNumber); });
}

bool readsOccupancy(const Block& block) {
  return usesOperation(block, Op::Available) || usesOperation(block, Op::QueueLength);
}

std::uint64_t experimentReplications(const Network& network) {
  constexpr std::uint64_t usual = 30;
  return network.replications > 1 ? network.replications : usual;
}

bool pausesWork(const Pool& pool) { return pool.onDuty && pool.shiftEnd == ShiftEnd::Pause; }

bool isEverPartlyOnDuty(const Network& network, const Pool& pool) {
  return pool.onDuty && std::ranges::any_of(network.schedules[pool.onDuty].steps, [&](const Schedule::Step& step) {
           return step.value > 0 && step.value < static_cast<double>(pool.size);
         });
}

double integral(const Schedule& schedule, double end) {
  const auto within = [&](double limit) {
    double sum = 0;
    for (std::size_t i = 0; i < schedule.steps.size(); ++i) {
      const double until = i + 1 < schedule.steps.size() ? std::min(limit, schedule.steps[i + 1].time) : limit;
      if (schedule.steps[i].value > 0) sum += schedule.steps[i].value * std::max(0.0, until - schedule.steps[i].time);
    }
    return sum;
  };
  if (!schedule.period || std::isinf(end)) return within(end);
  return std::floor(end / *schedule.period) * within(*schedule.period) + within(std::fmod(end, *schedule.period));
}

UnderlyingNormal underlyingNormal(double mean, double deviation) {
  const double ratio = deviation / mean;
  const double variance = std::log1p(ratio * ratio);
  return {std::log(mean) - variance / 2, std::sqrt(variance)};
}

}  // namespace dpmn::pn
