#include "model/network/lowering/draft.h"

#include <algorithm>

#include "model/network/algebra.h"

namespace dpmn::pn {
namespace {

Link linkTo(BlockIndex target) {
  Link link;
  link.target = target;
  return link;
}

}  // namespace

std::string Draft::wish(std::string_view purpose) const { return origin_.stem + "_" + std::string(purpose); }

BlockIndex Draft::add(BlockKind kind, std::string_view purpose, BlockIndex next) const {
  Block& block = network_.blocks.emplace_back();
  block.kind = kind;
  block.name = wish(purpose);
  block.element = origin_.element;
  if (next) block.exits.push_back(linkTo(next));
  return BlockIndex(network_.blocks.size() - 1);
}

BlockIndex Draft::main(BlockIndex block, Reports reports) const {
  network_.blocks[block].name = origin_.stem;
  network_.blocks[block].label = origin_.label.empty() ? origin_.stem : origin_.label;
  network_.blocks[block].reports = reports;
  return block;
}

BlockIndex Draft::junction() const { return add(BlockKind::Assign, "Set", {}); }

void Draft::connect(BlockIndex junction, BlockIndex next) const { network_.blocks[junction].exits = {linkTo(next)}; }

BlockIndex Draft::assign(Statements statements, BlockIndex next) const {
  if (statements.empty()) return next;
  const BlockIndex block = add(BlockKind::Assign, "Set", next);
  network_.blocks[block].onEnter = std::move(statements);
  return block;
}

BlockIndex Draft::delay(Expression duration, BlockIndex next) const {
  const BlockIndex block = add(BlockKind::Delay, "Delay", next);
  network_.blocks[block].duration = std::move(duration);
  return block;
}

BlockIndex Draft::seize(std::vector<Need> needs, BlockIndex next) const {
  const BlockIndex block = add(BlockKind::Seize, "Seize", next);
  network_.blocks[block].needs = std::move(needs);
  return block;
}

BlockIndex Draft::release(std::vector<PoolIndex> pools, BlockIndex next) const {
  if (pools.empty()) return next;
  std::sort(pools.begin(), pools.end());
  pools.erase(std::unique(pools.begin(), pools.end()), pools.end());
  const BlockIndex block = add(BlockKind::Release, "Release", next);
  network_.blocks[block].releases = std::move(pools);
  return block;
}

BlockIndex Draft::hold(Expression until, BlockIndex next) const {
  const BlockIndex block = add(BlockKind::Hold, "Wait", next);
  network_.blocks[block].until = std::move(until);
  return block;
}

void Draft::timeOut(BlockIndex block, Expression timeout, BlockIndex exit) const {
  network_.blocks[block].timeout = std::move(timeout);
  network_.blocks[block].timeoutExit = linkTo(exit);
}

BlockIndex Draft::branch(std::vector<Choice> choices, BlockIndex otherwise) const {
  std::erase_if(choices, [](const Choice& choice) { return choice.condition.constant() == 0.0; });
  const auto sure = std::ranges::find_if(choices, [](const Choice& one) { return one.condition.op == Op::Constant; });
  if (sure != choices.end()) {
    otherwise = sure->target;
    choices.erase(sure, choices.end());
  }
  if (choices.empty()) return otherwise;
  const Expression& first = choices.front().condition;
  if (choices.size() == 1 && first.op == Op::Draw && first.distribution == Distribution::Chance &&
      first.operands.front().constant()) {
    const double probability = std::clamp(first.operands.front().number, 0.0, 1.0);
    return branchByOdds({{probability, choices.front().target}, {1 - probability, otherwise}});
  }
  Statements draws;
  std::vector<Link> exits;
  for (Choice& choice : choices) {
    exits.push_back(linkTo(choice.target));
    exits.back().condition = isRandom(choice.condition) ? remember("Drawn", std::move(choice.condition), draws)
                                                        : std::move(choice.condition);
  }
  exits.push_back(linkTo(otherwise));
  const BlockIndex block = add(BlockKind::Branch, "Branch", {});
  network_.blocks[block].onEnter = std::move(draws);
  network_.blocks[block].exits = std::move(exits);
  return block;
}

BlockIndex Draft::branch(Expression condition, BlockIndex then, BlockIndex otherwise) const {
  return branch({{std::move(condition), then}}, otherwise);
}

BlockIndex Draft::decide(Statements statements, Expression condition, BlockIndex then, BlockIndex otherwise) const {
  Expression outcome = remember("Passes", std::move(condition), statements);
  return assign(std::move(statements), branch(std::move(outcome), then, otherwise));
}

BlockIndex Draft::branchByOdds(std::vector<Odds> odds) const {
  std::erase_if(odds, [](const Odds& one) { return one.weight <= 0; });
  if (odds.size() == 1) return odds.front().target;
  double total = 0;
  for (const Odds& one : odds) total += one.weight;
  const BlockIndex block = add(BlockKind::Branch, "Branch", {});
  for (const Odds& one : odds) {
    network_.blocks[block].exits.emplace_back(linkTo(one.target)).probability = one.weight / total;
  }
  return block;
}

BlockIndex Draft::split(const std::vector<BlockIndex>& targets) const {
  if (targets.size() == 1) return targets.front();
  const BlockIndex block = add(BlockKind::Split, "Split", {});
  for (const BlockIndex target : targets) network_.blocks[block].exits.push_back(linkTo(target));
  return block;
}

BlockIndex Draft::multiply(Expression count, BlockIndex next) const {
  if (count.constant() && count.number <= 1) return next;
  const Expression left = own("Left");
  const BlockIndex again = junction();
  connect(again, branch(above(left, number(1)), assign({increase(left, -1)}, split({again, next})), next));
  return assign({assignment(left, std::move(count))}, again);
}

BlockIndex Draft::sink(Expression completesCase, std::string_view purpose) const {
  const BlockIndex block = add(BlockKind::Sink, purpose, {});
  network_.blocks[block].completesCase = std::move(completesCase);
  return block;
}

BlockIndex Draft::discard() const { return sink(truth(false), "Drop"); }

Expression Draft::own(std::string_view purpose, Type type) const {
  return reference(Op::Attribute, network_.attributes.add({wish(purpose), {}, type, false}).value, type);
}

Expression Draft::shared(std::string_view purpose, Type type) const {
  Expression attribute = own(purpose, type);
  network_.attributes.back().shared = true;
  return attribute;
}

Expression Draft::global(std::string_view purpose) const {
  return reference(Op::Variable, network_.variables.add({wish(purpose), {}, Type::Number, number(0)}).value);
}

Expression Draft::remember(std::string_view purpose, Expression value, Statements& statements) const {
  if (value.constant()) return value;
  Expression attribute = own(purpose, value.type);
  statements.push_back(assignment(attribute, std::move(value)));
  return attribute;
}

}  // namespace dpmn::pn
