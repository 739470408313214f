#include <fmt/core.h>

#include <limits>
#include <numbers>

#include "importers/anylogic/interpreter.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

constexpr double infinite = std::numeric_limits<double>::infinity();

Type modelType(JavaType type) { return type == JavaType::Boolean ? Type::Boolean : Type::Number; }

Value zeroOf(JavaType type) { return {constantExpression(0, modelType(type)), type}; }

JavaType readableType(pugi::xml_node variable) {
  const std::string_view kind = dpmn::attribute(variable, "Class");
  const auto type = javaType(declaredType(variable));
  if (type && (kind == "PlainVariable" || kind == "Parameter")) return *type;
  throw Unreadable(fmt::format("`{}`, which is a {}", textIn(variable, "Name"), type ? kind : declaredType(variable)));
}

/// The type of a field of a Java class that has nothing but public fields with no initial values, and `Joins`.
std::optional<JavaType> plainFieldType(std::string_view classCode, std::string_view field) {
  const std::vector<JavaToken> tokens = tokenize(classCode);
  std::optional<JavaType> type;
  std::size_t blocks = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].text == "{") ++blocks;
    if (i >= 2 && tokens[i].text == field && tokens[i - 2].text == "public" && tokens[i + 1].text == ";") {
      type = javaType(tokens[i - 1].text);
    }
  }
  return blocks == 1 ? type : std::nullopt;
}

}  // namespace

bool Interpreter::isAgent(const Java& code) const {
  if (code.kind == Java::Kind::Cast) return isAgent(code.parts[0]);
  if (code.kind != Java::Kind::Name) return false;
  const auto local = locals_.find(code.text);
  return local == locals_.end() ? place_.hasAgent && code.text == "agent" : !local->second.value;
}

bool Interpreter::isSupport(const Java& code, std::string_view className) const {
  if (code.kind != Java::Kind::Name || !project_.supportClasses.contains(className)) return false;
  const auto variable = project_.main->variables.find(code.text);
  return (variable == project_.main->variables.end() ? code.text : declaredType(variable->second)) == className;
}

std::string Interpreter::elementName(const Java& code) const {
  if (code.kind != Java::Kind::Name) cannotRead(code);
  const auto variable = project_.main->variables.find(code.text);
  if (variable == project_.main->variables.end()) return code.text;
  // Code that assigned to such a variable would be refused, so it keeps its first value.
  const pugi::xml_node value = firstValueOf(variable->second);
  const Java first = value ? parse(value) : Java{};
  if (first.kind != Java::Kind::Name) cannotRead(code);
  return first.text;
}

Value Interpreter::name(const std::string& text) {
  if (const auto local = locals_.find(text); local != locals_.end() && local->second.value) return *local->second.value;
  if (text == "true" || text == "false") return {pn::truth(text == "true"), JavaType::Boolean};
  if (text == "null") return {pn::number(0), JavaType::String};
  if (!place_.inOtherAgent && project_.main->variables.contains(text)) return mainVariable(text);
  if (text == "infinity") return {pn::number(infinite)};
  if (text == "PI") return {pn::number(std::numbers::pi)};
  throw Unreadable(fmt::format("`{}`", text));
}

Value Interpreter::member(const Java& code) {
  const Java& owner = code.parts[0];
  if (isAgent(owner)) return agentField(code.text);
  if (owner.kind == Java::Kind::Member && isAgent(owner.parts[0])) return caseField(owner.text, code.text);
  const bool isMain = owner.isName("main") || (owner.isName("this") && !place_.inOtherAgent);
  if (isMain && project_.main->variables.contains(code.text)) return mainVariable(code.text);
  const std::string text = sketch(code);
  if (text == "Double.POSITIVE_INFINITY") return {pn::number(infinite)};
  if (text == "Double.NEGATIVE_INFINITY") return {pn::number(-infinite)};
  if (text == "Double.MAX_VALUE") return {pn::number(std::numeric_limits<double>::max())};
  if (text == "Integer.MAX_VALUE") return {pn::number(std::numeric_limits<std::int32_t>::max()), JavaType::Int};
  if (text == "Math.PI") return {pn::number(std::numbers::pi)};
  cannotRead(code);
}

Value Interpreter::initialOf(pugi::xml_node variable) {
  const JavaType type = readableType(variable);
  const pugi::xml_node properties = variable.child("Properties");
  pugi::xml_node value = firstValueOf(variable);
  for (const pugi::xml_node setting : project_.experiment.child("Parameters").children("Parameter")) {
    const bool isForIt = textIn(setting, "ParameterName") == textIn(variable, "Name");
    if (isForIt && !textIn(setting.child("ParameterValue"), "Code").empty()) value = setting.child("ParameterValue");
  }
  const Java code = value ? parse(value) : Java{};
  if (code.kind == Java::Kind::Nothing) return zeroOf(type);
  const Call call(*this, {}, {.atCreation = true});
  Value initial = converted(evaluate(code), type);
  if (!value.child("Unit") || textIn(value, "Unit") == textIn(properties, "UnitOfValue")) return initial;
  const double ratio = secondsIn(textIn(value, "Unit")) / secondsIn(textIn(properties, "UnitOfValue"));
  return arithmetic(textIn(value, "Unit").starts_with("PER_") ? '/' : '*', std::move(initial), {pn::number(ratio)});
}

Value Interpreter::mainVariable(const std::string& variableName) {
  if (turnCounters_.contains(variableName)) throw Unreadable(fmt::format("`{}`, which counts turns", variableName));
  const auto known = variables_.find(variableName);
  if (known != variables_.end() && !place_.atCreation) return known->second;
  const pugi::xml_node variable = project_.main->variables.at(variableName);
  Value initial = initialOf(variable);
  const bool isFixed = dpmn::attribute(variable, "Class") == "Parameter" ||
                       dpmn::attribute(variable.child("Properties"), "Constant") == "true";
  if (initial.expression.constant() && (isFixed || place_.atCreation)) return initial;
  if (known != variables_.end()) return known->second;
  const Type type = modelType(initial.type);
  const VariableIndex index = network_.variables.add({variableName, variableName, type, std::move(initial.expression)});
  return variables_[variableName] = {pn::reference(Op::Variable, index.value, type), initial.type};
}

Value Interpreter::attribute(const std::string& field, JavaType type, bool shared) {
  const auto [entry, isNew] = attributes_.try_emplace(shared ? '.' + field : field);
  if (isNew) {
    const AttributeIndex index = network_.attributes.add({field, field, modelType(type), shared});
    attributeTypes_.push_back(type);
    entry->second = {pn::reference(Op::Attribute, index.value, modelType(type)), type};
  }
  if (entry->second.type != type) throw Unreadable(fmt::format("`{}`, which has several types", field));
  return entry->second;
}

Value Interpreter::agentField(const std::string& field) {
  std::optional<Value> value;
  for (const AgentType* type : tokenTypes) {
    const auto variable = type->variables.find(field);
    if (variable != type->variables.end()) value = attribute(field, readableType(variable->second), false);
  }
  if (!value) throw Unreadable(fmt::format("`agent.{}`", field));
  return *value;
}

Value Interpreter::caseField(const std::string& holder, const std::string& field) {
  if (const auto known = attributes_.find('.' + field); known != attributes_.end() && holder == "caseData") {
    return known->second;
  }
  const auto javaClass = project_.javaClasses.find("CaseData");
  const bool isOurs = holder == "caseData" && javaClass != project_.javaClasses.end();
  const auto type = isOurs ? plainFieldType(javaClass->second, field) : std::nullopt;
  if (!type) throw Unreadable(fmt::format("`agent.{}.{}`", holder, field));
  return attribute(field, *type, true);
}

Statement Interpreter::initialValue(AttributeIndex attribute, const Java& code, const Place& place) {
  begin(place);
  const JavaType type = attributeTypes_.at(attribute.value);
  Value value = code.kind == Java::Kind::Nothing ? zeroOf(type) : converted(evaluate(code), type);
  return pn::assignment(pn::reference(Op::Attribute, attribute.value, modelType(type)), std::move(value.expression));
}

}  // namespace dpmn::alp
