#include "exporters/anylogic/action_plan.h"

#include <algorithm>
#include <vector>

#include "exporters/network/traits.h"
#include "model/expressions/analysis.h"

namespace dpmn::anylogic {
namespace {

using pn::BlockKind;

/// Whether it becomes a block that an agent passes through without ever being inside.
bool isPassedThrough(BlockKind kind) {
  return kind == BlockKind::Branch || kind == BlockKind::Release || kind == BlockKind::Split;
}

bool hasAtExit(BlockKind kind) {
  return kind == BlockKind::Source || kind == BlockKind::Service || kind == BlockKind::Delay ||
         kind == BlockKind::Assign;
}

bool readsStateOnEntry(const pn::Block& block) {
  const auto reads = [](const OptionalExpression& expression) { return expression && readsState(*expression); };
  return reads(block.priority) || reads(block.timeout) || readsState(block.duration) ||
         std::ranges::any_of(block.durations, [](const PoolDuration& special) { return readsState(special.duration); });
}

/// Marks a block on each loop in which no block holds agents. The library would follow such a loop without end.
Table<pn::BlockIndex, bool> findOpenLoops(const pn::Network& network) {
  enum class Visit : std::uint8_t { New, Open, Done };
  Table<pn::BlockIndex, Visit> visits(network.blocks.size(), Visit::New);
  Table<pn::BlockIndex, bool> closesLoop(network.blocks.size(), false);
  std::vector<std::pair<pn::BlockIndex, std::size_t>> path;
  const auto reach = [&](pn::BlockIndex block) {
    if (visits[block] == Visit::Open) closesLoop[block] = true;
    // One with statements has a block that holds agents before it.
    const bool isOpen = isPassedThrough(network.blocks[block].kind) && network.blocks[block].onEnter.empty();
    if (visits[block] != Visit::New || !isOpen) return;
    visits[block] = Visit::Open;
    path.emplace_back(block, 0);
  };
  for (const pn::BlockIndex start : network.blocks.indices()) {
    for (reach(start); !path.empty();) {
      auto& [block, next] = path.back();
      if (next < network.blocks[block].exits.size()) {
        reach(network.blocks[block].exits[next++].target);
      } else {
        visits[block] = Visit::Done;
        path.pop_back();
      }
    }
  }
  return closesLoop;
}

EntryPlace placeOf(const pn::Block& block, bool followsAtExit) {
  // A join's statements run on each of its inputs, together with its counting.
  if (block.kind == BlockKind::Source || block.kind == BlockKind::Sink || block.kind == BlockKind::Join) {
    return EntryPlace::OwnAction;
  }
  if (block.kind != BlockKind::Assign && block.kind != BlockKind::Branch && block.onEnter.empty()) {
    return EntryPlace::OwnAction;
  }
  // Queues and pools are not settled while a token is between two blocks.
  if (pn::readsOccupancy(block)) return EntryPlace::OwnDelay;
  if (block.kind == BlockKind::Assign) {
    const bool isDrawn = !block.label.empty() || block.reports != pn::Reports::Nothing;
    return followsAtExit && !isDrawn ? EntryPlace::Predecessor : EntryPlace::OwnDelay;
  }
  if (block.onEnter.empty() || (!isPassedThrough(block.kind) && !readsStateOnEntry(block)))
    return EntryPlace::OwnAction;
  return followsAtExit ? EntryPlace::Predecessor : EntryPlace::OwnDelay;
}

}  // namespace

Table<pn::BlockIndex, EntryPlace> planEntries(const pn::Network& network) {
  Table<pn::BlockIndex, std::size_t> entrances(network.blocks.size(), 0);
  Table<pn::BlockIndex, bool> followsAtExit(network.blocks.size(), false);
  for (const pn::Block& block : network.blocks) {
    for (const pn::Link& exit : block.exits) ++entrances[exit.target];
    if (block.timeout) ++entrances[block.timeoutExit.target];
    if (hasAtExit(block.kind)) followsAtExit[block.exits.front().target] = true;
  }
  const Table<pn::BlockIndex, bool> closesLoop = findOpenLoops(network);
  Table<pn::BlockIndex, EntryPlace> places;
  for (const pn::BlockIndex index : network.blocks.indices()) {
    places.add(closesLoop[index] ? EntryPlace::OwnDelay
                                 : placeOf(network.blocks[index], followsAtExit[index] && entrances[index] == 1));
  }
  return places;
}

}  // namespace dpmn::anylogic
