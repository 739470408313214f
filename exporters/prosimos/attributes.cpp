#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "exporters/dialect/formula_text.h"
#include "exporters/dialect/plain_draw.h"
#include "exporters/prosimos/distribution.h"
#include "exporters/prosimos/sections.h"
#include "model/expressions/printer.h"
#include "model/typography.h"

namespace dpmn::prosimos {
namespace {

constexpr std::array<FormulaPattern, 22> pythonPatterns = {{
    {Op::Negate, "-{}"},
    {Op::Not, "not {}"},
    {Op::Add, "{} + {}"},
    {Op::Subtract, "{} - {}"},
    {Op::Multiply, "{} * {}"},
    {Op::Divide, "{} / {}"},
    {Op::Remainder, "fmod({}, {})"},
    {Op::Power, "{} ** {}"},
    {Op::Equal, "{} == {}"},
    {Op::NotEqual, "{} != {}"},
    {Op::Less, "{} < {}"},
    {Op::LessOrEqual, "{} <= {}"},
    {Op::Greater, "{} > {}"},
    {Op::GreaterOrEqual, "{} >= {}"},
    {Op::And, "{} and {}"},
    {Op::Or, "{} or {}"},
    {Op::Floor, "floor({})"},
    {Op::Ceil, "ceil({})"},
    {Op::Abs, "fabs({})"},
    {Op::Sqrt, "sqrt({})"},
    {Op::Exp, "exp({})"},
    {Op::Log, "log({})"},
}};

std::optional<std::string> pythonName(const std::string& name) {
  return quoteName(name) == name ? std::optional(name) : std::nullopt;
}

struct Outcome {
  Expression value;
  double share = 1;
};

/// Empty unless the value is one of some constants.
std::vector<Outcome> outcomesOf(const Expression& value) {
  if (value.op == Op::Constant) return {{value}};
  if (value.op == Op::Draw && value.distribution == Distribution::Chance && value.operands[0].op == Op::Constant) {
    return {{constantExpression(1), value.operands[0].number}, {constantExpression(0), 1 - value.operands[0].number}};
  }
  std::vector<Outcome> outcomes;
  for (const MixturePart& part : mixtureParts(value)) {
    if (part.value->op != Op::Constant) return {};
    outcomes.push_back({*part.value, part.share});
  }
  return outcomes;
}

void writeOutcomes(JsonWriter& json, const std::vector<Outcome>& outcomes) {
  json.beginArray();
  // Prosimos wants the sum to be exactly 1.
  double sum = 0;
  for (const Outcome& outcome : outcomes) {
    json.beginObject();
    writeConstant(json.key("key"), outcome.value);
    json.key("value").number(&outcome == &outcomes.back() ? 1 - sum : outcome.share);
    json.end();
    sum += outcome.share;
  }
  json.end();
}

/// Returns whether it could be written. Only a task's attribute can be a formula.
bool writeAttribute(ParameterDraft& draft, const std::string& name, const Expression& value,
                    const ResolvedElement& owner, bool ofTask) {
  const std::vector<Outcome> outcomes = outcomesOf(value);
  const bool isContinuous = value.type == Type::Number && !readsState(value);
  const auto formula = ofTask ? formulaText(value, {pythonPatterns, "1", "0", pythonName}) : std::nullopt;
  if (outcomes.empty() && !isContinuous && !formula) return false;
  JsonWriter& json = draft.json;
  json.beginObject(JsonWriter::Layout::Line);
  json.key("name").string(name);
  json.key("type").string(!outcomes.empty() ? "discrete" : isContinuous ? "continuous" : "expression");
  json.key("values");
  if (!outcomes.empty()) {
    writeOutcomes(json, outcomes);
  } else if (isContinuous) {
    if (range(value).min < 0)
      draft.losses.approximated(owner, fmt::format("'{}' is drawn again if it is negative", name));
    json.beginObject();
    writeDistribution(json, value, owner, fmt::format("value of '{}'", name), draft.losses);
    json.end();
  } else {
    json.string(formula.value_or(""));
  }
  json.end();
  draft.attributes.insert(name);
  return true;
}

bool readsAny(const Expression& value, const std::set<std::string>& names) {
  return ((value.op == Op::Attribute || value.op == Op::Variable) && names.contains(value.text)) ||
         std::ranges::any_of(value.operands, [&](const Expression& operand) { return readsAny(operand, names); });
}

void addTargets(const Statements& statements, std::set<std::string>& names) {
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::Assign) names.insert(statement.target.text);
    addTargets(statement.then, names);
    addTargets(statement.otherwise, names);
  }
}

/// Prosimos computes a task's new values from the old ones, and lets no task change what the start has set.
void writeChanges(ParameterDraft& draft, const ResolvedNode& task, const std::set<std::string>& ofCase,
                  std::set<std::string>& stale) {
  std::set<std::string> changed;
  for (const Statements* statements : {&task.onEnter, &task.action}) {
    for (const Statement& statement : *statements) {
      const Expression& target = statement.target;
      const bool fits = statement.kind == Statement::Kind::Assign &&
                        (target.op == Op::Attribute || target.op == Op::Variable) && !ofCase.contains(target.text) &&
                        !changed.contains(target.text) && !readsAny(statement.value, changed);
      if (!fits || !writeAttribute(draft, target.text, statement.value, task, true)) {
        draft.losses.omitted(task, fmt::format("its statement {}", excerpt(toString(Statements{statement}))));
        addTargets({statement}, stale);
        continue;
      }
      changed.insert(target.text);
      if (target.op == Op::Variable)
        draft.losses.approximated(task, fmt::format("it changes '{}' as it is booked", target.text));
    }
  }
}

std::set<std::string> changedByTasks(const ParameterDraft& draft) {
  std::set<std::string> names;
  for (const FlatProcess::Task& task : draft.process.tasks) {
    const ResolvedNode& node = draft.model.nodes[task.source];
    addTargets(node.onEnter, names);
    addTargets(node.action, names);
  }
  return names;
}

}  // namespace

void writeAttributes(ParameterDraft& draft, const ResolvedNode& start) {
  JsonWriter& json = draft.json;
  json.key("global_attributes").beginArray();
  for (const Variable& variable : draft.model.variables) {
    if (writeAttribute(draft, variable.name, variable.initial, draft.losses.process(), false)) continue;
    draft.losses.omitted(draft.losses.process(), fmt::format("the variable '{}'", variable.name));
  }
  json.end();

  const std::set<std::string> changed = changedByTasks(draft);
  std::set<std::string> ofCase;
  json.key("case_attributes").beginArray();
  for (const AttributeValue& initial : start.attributes) {
    const std::string& name = draft.model.attributes[initial.attribute].name;
    if (changed.contains(name) && initial.value.constant() == 0) {
      if (initial.value.type != Type::Symbol)
        draft.losses.approximated(start, fmt::format("no rule on '{}' holds until a task has set it", name));
    } else if (writeAttribute(draft, name, initial.value, start, false)) {
      ofCase.insert(name);
    } else {
      draft.losses.omitted(start, fmt::format("its attribute '{}'", name));
    }
  }
  json.end();

  // No rule may test a value whose changes are left out: a loop that counts it down would never end.
  std::set<std::string> stale;
  for (const ResolvedNode& node : draft.model.nodes) {
    if (node.kind == NodeKind::Task) continue;
    addTargets(node.onEnter, stale);
    addTargets(node.action, stale);
  }
  json.key("event_attributes").beginArray();
  for (const FlatProcess::Task& task : draft.process.tasks) {
    const ResolvedNode& node = draft.model.nodes[task.source];
    if (node.onEnter.empty() && node.action.empty()) continue;
    json.beginObject();
    json.key("event_id").string(draft.document.writtenId(task.id));
    json.key("attributes").beginArray();
    writeChanges(draft, node, ofCase, stale);
    json.end();
    json.end();
  }
  json.end();
  for (const std::string& name : stale) draft.attributes.erase(name);
}

std::optional<Rules> ParameterDraft::rulesFor(const Expression& condition) const {
  auto rules = rulesOf(condition);
  for (const std::vector<Comparison>& all : rules.value_or(Rules())) {
    if (!std::ranges::all_of(all, [&](const Comparison& one) { return attributes.contains(one.attribute); }))
      return std::nullopt;
  }
  return rules;
}

}  // namespace dpmn::prosimos
