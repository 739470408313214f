#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "exporters/anylogic/translation.h"
#include "exporters/network/traits.h"
#include "model/expressions/analysis.h"

namespace dpmn::anylogic {
namespace {

constexpr std::size_t freeBlocks = 200;
constexpr double freeAgents = 50'000;
constexpr double endless = std::numeric_limits<double>::infinity();

/// 0 where only a run can tell.
double expectedCases(const pn::Network& network, const pn::Arrivals& arrivals) {
  const double end = network.runLength.value_or(endless);
  double events = endless;
  if (arrivals.rates) {
    events = pn::integral(network.schedules[arrivals.rates], end);
  } else if (const auto gap = meanTime(*arrivals.gap); gap > 0) {
    events = (arrivals.opening ? pn::integral(network.schedules[arrivals.opening], end) : end) / *gap;
  }
  if (arrivals.maxCount != unlimited) events = std::min(events, static_cast<double>(arrivals.maxCount));
  return std::isinf(events) ? 0 : events * (arrivals.batchSize ? mean(*arrivals.batchSize).value_or(1) : 1);
}

/// Cases, units and copies, as if each case passed each split once.
double expectedAgents(const pn::Network& network) {
  double cases = 0;
  double tokensPerCase = 1;
  for (const pn::Block& block : network.blocks) {
    if (block.kind == pn::BlockKind::Source) cases += expectedCases(network, block.arrivals);
    if (block.kind == pn::BlockKind::Split) tokensPerCase += static_cast<double>(block.exits.size() - 1);
  }
  double units = 0;
  for (const pn::Pool& pool : network.pools) units += static_cast<double>(pool.size);
  return cases * tokensPerCase + units;
}

}  // namespace

void checkFreeEdition(const pn::Network& network, const Project& project, const Location& where,
                      Diagnostics& diagnostics) {
  constexpr std::string_view rule = "anylogic-free-edition";
  if (project.blocks.size() > freeBlocks) {
    diagnostics.warning(rule, network.element, where,
                        fmt::format("the AnyLogic model has {} blocks, and the Personal Learning Edition allows {} in "
                                    "one agent type; use a paid edition",
                                    project.blocks.size(), freeBlocks));
  }
  if (const double agents = expectedAgents(network); agents > freeAgents) {
    diagnostics.warning(rule, network.element, where,
                        fmt::format("a run in AnyLogic creates about {:.0f} agents, and the Personal Learning Edition "
                                    "stops at {:.0f}; use a paid edition, or shorten the run with --set",
                                    agents, freeAgents));
  }
}

}  // namespace dpmn::anylogic
