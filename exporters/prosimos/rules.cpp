#include "exporters/prosimos/rules.h"

#include <algorithm>
#include <array>
#include <functional>

namespace dpmn::prosimos {
namespace {

struct Relation {
  Op op;
  std::string_view spelling;
  Op negated;
  Op mirrored;
};

constexpr std::array<Relation, 6> relations = {{
    {Op::Equal, "=", Op::NotEqual, Op::Equal},
    {Op::NotEqual, "!=", Op::Equal, Op::NotEqual},
    {Op::Less, "<", Op::GreaterOrEqual, Op::Greater},
    {Op::LessOrEqual, "<=", Op::Greater, Op::GreaterOrEqual},
    {Op::Greater, ">", Op::LessOrEqual, Op::Less},
    {Op::GreaterOrEqual, ">=", Op::Less, Op::LessOrEqual},
}};

const Relation* relationOf(Op op) {
  const auto* const found = std::ranges::find(relations, op, &Relation::op);
  return found == relations.end() ? nullptr : found;
}

bool isStored(const Expression& value) { return value.op == Op::Attribute || value.op == Op::Variable; }

std::optional<Rules> joinedRules(Rules a, const Rules& b, bool both) {
  constexpr std::size_t mostAlternatives = 256;
  constexpr std::size_t mostComparisons = 256;
  if ((both ? a.size() * b.size() : a.size() + b.size()) > mostAlternatives) return std::nullopt;
  if (!both) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  }
  Rules product;
  for (const std::vector<Comparison>& first : a) {
    for (const std::vector<Comparison>& second : b) {
      if (first.size() + second.size() > mostComparisons) return std::nullopt;
      std::vector<Comparison>& all = product.emplace_back(first);
      all.insert(all.end(), second.begin(), second.end());
    }
  }
  return product;
}

/// The rules that hold when the condition is `wanted`.
std::optional<Rules> rulesFor(const Expression& condition, bool wanted) {
  const std::vector<Expression>& operands = condition.operands;
  if (condition.op == Op::Constant) return (condition.number != 0) == wanted ? Rules(1) : Rules();
  if (isStored(condition)) return Rules{{{condition.text, Op::Equal, constantExpression(wanted ? 1 : 0)}}};
  if (condition.op == Op::Not) return rulesFor(operands[0], !wanted);
  if (condition.op == Op::And || condition.op == Op::Or) {
    const auto a = rulesFor(operands[0], wanted);
    const auto b = rulesFor(operands[1], wanted);
    return a && b ? joinedRules(*a, *b, (condition.op == Op::And) == wanted) : std::nullopt;
  }
  const Relation* relation = relationOf(condition.op);
  if (relation == nullptr) return std::nullopt;
  if (!wanted) relation = relationOf(relation->negated);
  if (isStored(operands[0]) && operands[1].op == Op::Constant)
    return Rules{{{operands[0].text, relation->op, operands[1]}}};
  if (isStored(operands[1]) && operands[0].op == Op::Constant)
    return Rules{{{operands[1].text, relation->mirrored, operands[0]}}};
  return std::nullopt;
}

void writeEach(JsonWriter& json, const Rules& rules, const std::function<void(const Comparison&)>& writeTest) {
  json.key("rules").beginArray();
  for (const std::vector<Comparison>& all : rules) {
    json.beginArray(JsonWriter::Layout::Line);
    for (const Comparison& comparison : all) {
      json.beginObject();
      json.key("attribute").string(comparison.attribute);
      writeTest(comparison);
      json.end();
    }
    json.end();
  }
  json.end();
}

}  // namespace

std::optional<Rules> rulesOf(const Expression& condition) { return rulesFor(condition, true); }

void writeConstant(JsonWriter& json, const Expression& constant) {
  if (constant.type == Type::Number || constant.type == Type::Boolean) {
    json.number(constant.number);
  } else {
    json.string(constant.text);
  }
}

void writeRules(JsonWriter& json, const Rules& rules) {
  writeEach(json, rules, [&](const Comparison& comparison) {
    json.key("comparison").string(relationOf(comparison.relation)->spelling);
    writeConstant(json.key("value"), comparison.value);
  });
}

bool suitPriority(const Rules& rules) {
  return std::ranges::all_of(rules, [](const std::vector<Comparison>& all) {
    return std::ranges::all_of(all, [](const Comparison& one) {
      return one.relation == Op::Equal || one.relation == Op::LessOrEqual || one.relation == Op::GreaterOrEqual;
    });
  });
}

void writePriorityRules(JsonWriter& json, const Rules& rules) {
  writeEach(json, rules, [&](const Comparison& comparison) {
    json.key("comparison").string(comparison.relation == Op::Equal ? "=" : "in");
    if (comparison.relation == Op::Equal) return writeConstant(json.key("value"), comparison.value);
    json.key("value").beginArray();
    if (comparison.relation == Op::LessOrEqual) json.string("-inf");
    json.number(comparison.value.number);
    if (comparison.relation == Op::GreaterOrEqual) json.string("inf");
    json.end();
  });
}

}  // namespace dpmn::prosimos
