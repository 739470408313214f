#include "model/network/lowering/walks.h"

#include "model/network/algebra.h"

namespace dpmn::pn {
namespace {

void visitAssignments(const Statements& statements, const std::function<void(const Statement&)>& visit) {
  for (const Statement& statement : statements) {
    if (statement.kind != Statement::Kind::If) visit(statement);
    visitAssignments(statement.then, visit);
    visitAssignments(statement.otherwise, visit);
  }
}

}  // namespace

void forEachAssignment(const Block& block, const std::function<void(const Statement&)>& visit) {
  for (const Statements* statements : {&block.onEnter, &block.onStart, &block.onExit}) {
    visitAssignments(*statements, visit);
  }
}

void changeLeaves(Network& network, const std::function<void(Expression&)>& change) {
  const auto changeAll = [&](Expression& expression) { forEachLeaf(expression, change); };
  for (Block& block : network.blocks) changeExpressions(block, changeAll);
  for (Variable& variable : network.variables) changeAll(variable.initial);
}

}  // namespace dpmn::pn
