#include "model/rewrites/rules.h"

#include "model/expressions/printer.h"

namespace dpmn::rewriting {
namespace {

void forEachStatement(const Statements& statements, const std::function<void(const Statement&)>& visit) {
  for (const Statement& statement : statements) {
    visit(statement);
    forEachStatement(statement.then, visit);
    forEachStatement(statement.otherwise, visit);
  }
}

void forEachStatement(const ResolvedNode& node, const std::function<void(const Statement&)>& visit) {
  forEachStatement(node.onEnter, visit);
  forEachStatement(node.action, visit);
  if (node.activity) forEachStatement(node.activity->onStart, visit);
}

using KeyedExpressions = std::vector<std::pair<Key, const OptionalExpression*>>;

KeyedExpressions expressionsOf(const ResolvedNode& node) {
  KeyedExpressions all = {{Key::FixedCost, &node.fixedCost},
                          {Key::Duration, &node.wait.duration},
                          {Key::Condition, &node.wait.condition},
                          {Key::Probability, &node.wait.probability}};
  if (!node.arrivals) return all;
  all.insert(all.end(), {{Key::Recurrence, &node.arrivals->recurrence},
                         {Key::First, &node.arrivals->first},
                         {Key::BatchSize, &node.arrivals->batchSize}});
  return all;
}

KeyedExpressions expressionsOf(const ResolvedFlow& flow) {
  KeyedExpressions all = {
      {Key::Condition, &flow.condition}, {Key::Probability, &flow.probability}, {Key::Delay, &flow.delay}};
  if (flow.forEach) all.emplace_back(Key::ForEach, &flow.forEach->count);
  return all;
}

KeyedExpressions expressionsOf(const Activity& activity) {
  KeyedExpressions all = {{Key::Delay, &activity.delay},
                          {Key::Priority, &activity.priority},
                          {Key::Outputs, &activity.outputs},
                          {Key::WaitingTimeout, &activity.waitingTimeout},
                          {Key::Instances, &activity.instances},
                          {Key::LoopCondition, &activity.loopCondition},
                          {Key::CompletionCondition, &activity.completionCondition}};
  if (!activity.batching) return all;
  all.insert(all.end(), {{Key::BatchSize, &activity.batching->size},
                         {Key::BatchWait, &activity.batching->wait},
                         {Key::BatchIdle, &activity.batching->idle},
                         {Key::BatchSetup, &activity.batching->setup}});
  return all;
}

template <class Rule>
void substituteText(Properties& properties, Key key, const Rule& rule, const Substitution& substitution) {
  std::string text = toString(substituted(rule, substitution));
  if (text != toString(rule)) replace(properties, key, std::move(text));
}

}  // namespace

void forEachPart(const Expression& expression, const Visitor& visit) {
  visit(expression);
  for (const Expression& operand : expression.operands) forEachPart(operand, visit);
}

void forEachPart(const ResolvedModel& model, NodeIndex index, const Visitor& visit) {
  const ResolvedNode& node = model.nodes[index];
  const auto visitAll = [&](const KeyedExpressions& expressions) {
    for (const auto& [key, expression] : expressions) {
      if (*expression) forEachPart(**expression, visit);
    }
  };
  visitAll(expressionsOf(node));
  for (const FlowIndex flow : node.outgoing) visitAll(expressionsOf(model.flows[flow]));
  for (const AttributeValue& attribute : node.attributes) forEachPart(attribute.value, visit);
  forEachStatement(node, [&](const Statement& statement) {
    forEachPart(statement.target, visit);
    forEachPart(statement.value, visit);
  });
  if (!node.activity) return;
  visitAll(expressionsOf(*node.activity));
  forEachPart(node.activity->duration, visit);
  for (const PoolDuration& special : node.activity->durations) forEachPart(special.duration, visit);
}

void forEachTarget(const ResolvedNode& node, const Visitor& visit) {
  forEachStatement(node, [&](const Statement& statement) {
    if (statement.kind == Statement::Kind::Assign) visit(statement.target);
  });
}

Expression substituted(Expression expression, const Substitution& substitution) {
  for (Expression& operand : expression.operands) operand = substituted(std::move(operand), substitution);
  std::optional<Expression> replacement = substitution(expression);
  return replacement ? std::move(*replacement) : std::move(expression);
}

Statements substituted(Statements statements, const Substitution& substitution) {
  for (Statement& statement : statements) {
    statement.target = substituted(std::move(statement.target), substitution);
    statement.value = substituted(std::move(statement.value), substitution);
    statement.then = substituted(std::move(statement.then), substitution);
    statement.otherwise = substituted(std::move(statement.otherwise), substitution);
  }
  return statements;
}

void substitute(Draft& draft, NodeIndex index, const Substitution& substitution) {
  const auto substituteAll = [&](Properties& properties, const KeyedExpressions& expressions) {
    for (const auto& [key, expression] : expressions) {
      if (*expression) substituteText(properties, key, **expression, substitution);
    }
  };
  const ResolvedModel& model = draft.source();
  const ResolvedNode& node = model.nodes[index];
  Properties& properties = draft.node(index).properties;
  substituteAll(properties, expressionsOf(node));
  substituteText(properties, Key::OnEnter, node.onEnter, substitution);
  substituteText(properties, Key::Do, node.action, substitution);
  for (const FlowIndex flow : node.outgoing)
    substituteAll(draft.flow(flow).properties, expressionsOf(model.flows[flow]));
  std::vector<Declaration> attributes;
  for (const AttributeValue& value : node.attributes) {
    attributes.push_back({model.attributes[value.attribute].name, substituted(value.value, substitution)});
  }
  if (!attributes.empty()) replace(properties, Key::Attributes, toString(attributes));
}

Expression reference(std::string name) {
  Expression variable;
  variable.op = Op::Variable;
  variable.text = std::move(name);
  return variable;
}

}  // namespace dpmn::rewriting
