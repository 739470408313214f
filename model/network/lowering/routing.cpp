#include "model/network/lowering/routing.h"

#include <algorithm>
#include <functional>

#include "model/network/algebra.h"
#include "model/network/lowering/frames.h"
#include "model/network/lowering/holdings.h"
#include "model/network/lowering/joins.h"
#include "model/network/lowering/waiting.h"

namespace dpmn::pn {
namespace {

/// An object sets out from its station only when it is sure of room at the next.
BlockIndex travel(Lowering& lowering, const Site& site, const Expression& time,
                  const std::function<BlockIndex(const Holding&)>& arrive) {
  Site moving = {site.frame, site.node, withoutStations(site.holding)};
  const Holding carried = moving.holding;
  const PoolIndex places = holdsStation(site.holding) ? stationPools(lowering, site.node).places : PoolIndex();
  const bool comesBack =
      std::ranges::any_of(site.holding, [&](const Held& held) { return meets(held.need, {places}); });
  if (places) moving.holding.push_back({Held::Kind::Station, {{places}}});
  const BlockIndex onTheWay = pause(lowering, moving, time, arrive(moving.holding));
  const BlockIndex setOut = releaseDownTo(lowering, site, comesBack ? moving.holding : carried, onTheWay);
  return places && !comesBack ? lowering.at(site).seize({{{places}}}, setOut) : setOut;
}

BlockIndex arrive(Lowering& lowering, const Site& site, FlowIndex index, bool cued) {
  const ResolvedFlow& flow = lowering.source.flows[index];
  const Draft draft = lowering.at(site);
  const Statements move = countMove(lowering, *site.frame, site.node, flow.target);
  const bool joins = isJoin(lowering, flow.target);
  const auto enterWith = [&](const Holding& holding) {
    const Site there = {site.frame, flow.target, holding};
    return joins ? enterJoin(lowering, there, index) : enter(lowering, there, cued);
  };
  if (!flow.delay) return draft.assign(move, enterWith(site.holding));
  const Expression delay = lowering.translator.time(*flow.delay, {flow.id});
  // An inclusive join has to wait for a token that is on the flow into it.
  if (joins) return pause(lowering, site, delay, draft.assign(move, enterWith(site.holding)));
  return draft.assign(move, travel(lowering, {site.frame, flow.target, site.holding}, delay, enterWith));
}

/// One path for each free unit of a pool.
BlockIndex pathsByUnit(Lowering& lowering, const Site& site, FlowIndex index, const ForEach& each) {
  const ResolvedPool& pool = lowering.source.pools[each.pool];
  const Draft draft = lowering.at(site);
  Held unit = {Held::Kind::Path, {lowering.pools.partsOf(each.pool)}, {number(1), {}}};
  Statements name;
  if (each.attribute) {
    // The members are named in turn, which is right as long as all of them were free.
    const Expression turn = draft.global("Turn");
    std::vector<Alternative> objects;
    for (const UnitGroup& group : pool.groups)
      objects.push_back({static_cast<double>(objects.size()), number(group.object.value)});
    const Expression member = pool.individual ? selected(turn, objects) : plus(turn, number(1));
    unit.filled.member = reference(Op::Attribute, each.attribute.value);
    const Expression members = number(static_cast<double>(pool.size));
    name = {assignment(*unit.filled.member, member),
            assignment(turn, compose(Op::Remainder, Type::Number, {plus(turn, number(1)), members}))};
    lowering.namedInTurn.emplace_back(index, each.attribute);
  }
  for (const PoolIndex part : unit.need.pools) lowering.network.pools[part].held = true;
  lowering.network.flowingObject = pool.type;
  Site path = site;
  path.holding.push_back(unit);
  lowering.paths.push_back(
      draft.seize({unit.need}, draft.assign(std::move(name), arrive(lowering, path, index, false))));
  return fanOut(lowering, site, lowering.translator.available(each.pool), lowering.paths.back());
}

BlockIndex startPaths(Lowering& lowering, const Site& site, FlowIndex index, const ForEach& each) {
  const ResolvedFlow& flow = lowering.source.flows[index];
  const Site bare = {site.frame, site.node, borrowed(site.holding)};
  if (each.count) {
    lowering.paths.push_back(arrive(lowering, bare, index, false));
    const Expression count = lowering.translator.count(*each.count, {flow.id});
    return releaseEarly(lowering, site, bare.holding, fanOut(lowering, bare, count, lowering.paths.back()));
  }
  if (lowering.pools.partsOf(each.pool).empty()) {
    lowering.remarks.unsupported(flow.id, "It starts a path for each unit of an unlimited pool.");
    return arrive(lowering, site, index, false);
  }
  return releaseEarly(lowering, site, bare.holding, pathsByUnit(lowering, bare, index, each));
}

}  // namespace

BlockIndex enter(Lowering& lowering, const Site& site, bool cued) {
  BlockIndex& entry = site.frame->entries[{site.node, cued, keyOf(site.holding)}];
  if (!entry) {
    entry = lowering.at(site).junction();
    lowering.pending.push_back({site, cued, entry});
    lowering.visits.emplace_back(site.node, entry);
  }
  return entry;
}

BlockIndex enterFrom(Lowering& lowering, Frame& frame, NodeIndex from, NodeIndex node, const Holding& holding) {
  return lowering.at(node).assign(countMove(lowering, frame, from, node), enter(lowering, {&frame, node, holding}));
}

BlockIndex follow(Lowering& lowering, const Site& site, FlowIndex index, bool cued) {
  const ResolvedFlow& flow = lowering.source.flows[index];
  Site carrying = site;
  std::erase_if(carrying.holding, [&](const Held& held) { return !isWanted(held, lowering.wanted[index]); });
  for (Held& held : carrying.holding) {
    for (const PoolIndex pool : flow.keep) held.pinned = held.pinned || meets(held.need, lowering.pools.partsOf(pool));
  }
  const BlockIndex next =
      flow.forEach ? startPaths(lowering, carrying, index, *flow.forEach) : arrive(lowering, carrying, index, cued);
  const Draft draft = lowering.at(site);
  const BlockIndex link = draft.junction();
  draft.connect(link, next);
  lowering.network.blocks[link].exits.front().flow = flow.id;
  return releaseDownTo(lowering, site, carrying.holding, link);
}

BlockIndex fanOut(Lowering& lowering, const Site& site, const Expression& count, BlockIndex next) {
  const Draft draft = lowering.at(site);
  Statements statements;
  const Expression known = draft.remember("Count", count, statements);
  const BlockIndex some =
      draft.assign(countTokens(lowering, site, minus(known, number(1))), draft.multiply(known, next));
  const Expression isNone = range(count).min >= 1 ? truth(false) : below(known, number(1));
  return draft.assign(std::move(statements), draft.branch(isNone, endPath(lowering, site, Ending::Quiet), some));
}

}  // namespace dpmn::pn
