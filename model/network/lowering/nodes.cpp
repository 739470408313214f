#include "model/network/lowering/nodes.h"

#include "model/network/algebra.h"
#include "model/network/lowering/activities.h"
#include "model/network/lowering/compensation.h"
#include "model/network/lowering/joins.h"
#include "model/network/lowering/messages.h"
#include "model/network/lowering/scopes.h"
#include "model/network/lowering/splits.h"

namespace dpmn::pn {
namespace {

BlockIndex lowerEvent(Lowering& lowering, const Visit& visit) {
  const Site& site = visit.site;
  const ResolvedNode& node = lowering.node(site);
  const Draft draft = lowering.at(site);

  const BlockIndex next =
      send(lowering, site, compensate(lowering, site, raise(lowering, site, depart(lowering, site))));
  const BlockIndex occurs = draft.main(draft.add(BlockKind::Assign, "Event", next), Reports::Event);
  Statements statements;
  for (const AttributeValue& given : node.attributes) {
    const Type type = lowering.network.attributes[given.attribute].type;
    statements.push_back(assignment(reference(Op::Attribute, given.attribute.value, type),
                                    lowering.translator.value(given.value, {node.id})));
  }
  const Statements onEnter = lowering.translator.statements(node.onEnter, {node.id});
  const bool waits = node.kind == NodeKind::CatchEvent && !visit.cued;
  if (!waits) statements = joined(std::move(statements), onEnter);
  lowering.network.blocks[occurs].onEnter = joined(statements, lowering.translator.statements(node.action, {node.id}));
  if (waits) return draft.assign(onEnter, awaitCue(lowering, site, occurs));
  // A throw event occurs after waiting tasks have been served, which matters only to a task of higher priority.
  const bool yields = lowering.usesPriorities && node.kind == NodeKind::ThrowEvent && !node.linkTarget;
  return yields ? draft.delay(number(0), occurs) : occurs;
}

BlockIndex lowerGateway(Lowering& lowering, const Site& site) {
  const ResolvedNode& node = lowering.node(site);
  const Draft draft = lowering.at(site);
  const BlockIndex next = depart(lowering, site);
  const Block& block = lowering.network.blocks[next];
  if (block.element == node.id && (block.kind == BlockKind::Branch || block.kind == BlockKind::Split)) draft.main(next);
  const Statements onEnter = isJoin(lowering, site.node) ? Statements{} : node.onEnter;
  return draft.assign(lowering.translator.statements(joined(onEnter, node.action), {node.id}), next);
}

}  // namespace

BlockIndex lowerNode(Lowering& lowering, const Visit& visit) {
  const ResolvedNode& node = lowering.node(visit.site);
  if (node.activity) return lowerActivity(lowering, visit);
  return isGateway(node.kind) ? lowerGateway(lowering, visit.site) : lowerEvent(lowering, visit);
}

}  // namespace dpmn::pn
