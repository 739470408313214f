#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <utility>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

const AgentType* typeNamed(const Project& project, std::string_view name) {
  const auto type = project.agentTypes.find(name);
  if (type == project.agentTypes.end() && name != "Agent") throw Unreadable(fmt::format("the agent type `{}`", name));
  return type == project.agentTypes.end() ? nullptr : &type->second;
}

std::string pickedType(pugi::xml_node value) {
  return textIn(value.child("EntityEmbeddedObject").child("ActiveObjectClass"), "ClassName");
}

ByName<Java> constructorArguments(const Java& code, const AgentType* type) {
  ByName<Java> arguments;
  if (code.parts.empty()) return arguments;
  if (type == nullptr) cannotRead(code);
  std::vector<pugi::xml_node> parameters = children(type->xml.child("Variables"));
  std::erase_if(parameters, [](pugi::xml_node variable) { return attribute(variable, "Class") != "Parameter"; });
  if (parameters.size() != code.parts.size()) cannotRead(code);
  for (std::size_t i = 0; i < parameters.size(); ++i) arguments[textIn(parameters[i], "Name")] = code.parts[i];
  return arguments;
}

/// Reads `original.f()`, where the body of `f` is `T copy = new T(); copy.x = this.x; ... return copy;`.
void readCopyFunction(Reading& reading, const Java& call, Birth& birth) {
  const std::vector<const AgentType*>& types = reading.java.tokenTypes;
  const auto owner =
      std::ranges::find_if(types, [&](const AgentType* type) { return type->functions.contains(call.text); });
  if (owner == types.end()) cannotRead(call);
  birth.type = *owner;
  const Java body = parseAction(textIn(birth.type->functions.at(call.text), "Body"), reading.limits.expressionDepth);
  if (body.parts.size() < 2 || body.parts[0].kind != Java::Kind::Declare || body.parts[0].parts.size() != 2)
    cannotRead(call);
  const std::string& copy = body.parts[0].parts[0].text;
  const Java& made = body.parts[0].parts[1];
  if (made.kind != Java::Kind::New || made.text != birth.type->name || !made.parts.empty() ||
      body.parts.back().kind != Java::Kind::Return || !body.parts.back().parts[0].isName(copy)) {
    cannotRead(call);
  }
  for (const Java& statement : std::span(body.parts).subspan(1, body.parts.size() - 2)) {
    const std::string field = statement.parts.empty() ? "" : statement.parts[0].text;
    if (sketch(statement) != fmt::format("{0}.{1} = this.{1}", copy, field)) cannotRead(statement);
    birth.copied.insert(field);
  }
}

/// The code of a field's first value, and where that code stands.
std::pair<Java, Interpreter::Place> firstValue(Reading& reading, const Birth& birth, const std::string& field) {
  if (const auto argument = birth.arguments.find(field); argument != birth.arguments.end()) {
    return {argument->second, {.self = birth.maker}};
  }
  if (birth.type == nullptr || !birth.type->variables.contains(field)) return {};
  const pugi::xml_node variable = birth.type->variables.at(field);
  const pugi::xml_node value = firstValueOf(variable);
  if (!value) return {};
  Java code = reading.java.parse(value);
  if (code.kind != Java::Kind::Nothing &&
      textIn(value, "Unit") != textIn(variable.child("Properties"), "UnitOfValue")) {
    throw Unreadable(fmt::format("`{}`, whose default is in another unit than itself,", field));
  }
  return {code, {.inOtherAgent = true}};
}

}  // namespace

std::string madeType(const Reading& reading, pugi::xml_node value) {
  try {
    return value.child("Code") ? reading.java.parse(value).text : pickedType(value);
  } catch (const Unreadable&) {
    return {};
  }
}

void findTokenTypes(Reading& reading) {
  std::vector<const AgentType*>& types = reading.java.tokenTypes;
  for (const Object& object : reading.project.objects) {
    const auto value = object.values.find("newEntity");
    if (value == object.values.end()) continue;
    const auto type = reading.project.agentTypes.find(madeType(reading, value->second));
    if (type != reading.project.agentTypes.end() && std::ranges::count(types, &type->second) == 0) {
      types.push_back(&type->second);
    }
  }
}

Birth readBirth(Reading& reading, Parameters& parameters) {
  Birth birth;
  birth.maker = &parameters.object();
  const auto value = birth.maker->values.find("newEntity");
  if (value != birth.maker->values.end() && !pickedType(value->second).empty()) {
    parameters.pass("newEntity");
    reading.obstacles.attempt(birth.maker->xml, birth.maker->type, "newEntity", [&] {
      birth.type = typeNamed(reading.project, pickedType(value->second));
      for (const auto& [name, argument] : parameterValues(value->second.child("EntityEmbeddedObject"))) {
        // What cannot be read matters only if the field is used.
        const bool isPlain = argument.child("Code") && !argument.child("Unit");
        birth.arguments[name] = isPlain ? reading.java.parse(argument) : Java{Java::Kind::Name, "the value of " + name};
      }
    });
    return birth;
  }
  parameters.with("newEntity", "new Agent()", [&](const Java& code) {
    if (code.isCall("original", code.text) && code.argumentCount() == 0) return readCopyFunction(reading, code, birth);
    if (code.kind != Java::Kind::New) cannotRead(code);
    birth.type = typeNamed(reading.project, code.text);
    birth.arguments = constructorArguments(code, birth.type);
  });
  return birth;
}

void giveFirstValues(Reading& reading) {
  pn::Network& network = reading.network;
  const bool hasJoins = std::ranges::count(network.blocks, pn::BlockKind::Join, &pn::Block::kind) > 0;
  for (const Birth& birth : reading.births) {
    const bool isCopy = birth.maker->is("Split");
    Statements values;
    for (const AttributeIndex index : network.attributes.indices()) {
      const pn::Attribute field = network.attributes[index];
      if (field.element.empty() || birth.copied.contains(field.shared ? "caseData" : field.name)) continue;
      reading.obstacles.attempt(birth.maker->xml, birth.maker->type, "newEntity", [&] {
        if (isCopy && (hasJoins || field.shared)) throw Unreadable(fmt::format("a copy without `{}`", field.name));
        const auto [code, place] = firstValue(reading, birth, field.name);
        Statement first = reading.java.initialValue(index, code, place);
        if (isCopy || first.value.constant() != 0) values.push_back(std::move(first));
      });
    }
    Statements& onEnter = network.blocks[birth.block].onEnter;
    onEnter = pn::joined(std::move(values), onEnter);
  }
}

}  // namespace dpmn::alp
