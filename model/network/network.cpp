#include "model/network/network.h"

#include <array>

namespace dpmn::pn {
namespace {

template <class AnyStatements, class Visit>
void visitStatements(AnyStatements& statements, const Visit& visit) {
  for (auto& statement : statements) {
    if (statement.kind != Statement::Kind::If) visit(statement.target);
    visit(statement.value);
    visitStatements(statement.then, visit);
    visitStatements(statement.otherwise, visit);
  }
}

template <class AnyBlock, class Visit>
void visitBlock(AnyBlock& block, const Visit& visit) {
  for (auto* statements : {&block.onEnter, &block.onStart, &block.onExit}) {
    visitStatements(*statements, visit);
  }
  for (auto* expression :
       {&block.arrivals.gap, &block.arrivals.first, &block.arrivals.batchSize, &block.priority, &block.timeout}) {
    if (*expression) visit(**expression);
  }
  for (auto& exit : block.exits) {
    if (exit.condition) visit(*exit.condition);
  }
  if (block.kind == BlockKind::Service || block.kind == BlockKind::Delay) visit(block.duration);
  for (auto& special : block.durations) visit(special.duration);
  if (block.kind == BlockKind::Hold) visit(block.until);
  if (block.kind == BlockKind::Sink) visit(block.completesCase);
}

}  // namespace

std::string_view name(BlockKind kind) {
  constexpr std::array<std::string_view, 11> names = {"source", "service", "seize", "release", "delay", "hold",
                                                      "branch", "split",   "join",  "assign",  "sink"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string_view name(Reports reports) {
  constexpr std::array<std::string_view, 5> names = {"nothing", "event", "activity", "waiting", "work"};
  return names.at(static_cast<std::size_t>(reports));
}

std::string_view name(CalendarRule rule) {
  constexpr std::array<std::string_view, 3> names = {"pause", "defer", "skip"};
  return names.at(static_cast<std::size_t>(rule));
}

std::vector<const Link*> linksFrom(const Block& block) {
  std::vector<const Link*> links;
  links.reserve(block.exits.size() + 1);
  for (const Link& exit : block.exits) links.push_back(&exit);
  if (block.timeout) links.push_back(&block.timeoutExit);
  return links;
}

void forEachExpression(const Block& block, const std::function<void(const Expression&)>& visit) {
  visitBlock(block, visit);
}

void changeExpressions(Block& block, const std::function<void(Expression&)>& change) { visitBlock(block, change); }

}  // namespace dpmn::pn
