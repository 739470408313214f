#include <fmt/core.h>

#include <algorithm>

#include "exporters/anylogic/translation.h"
#include "exporters/network/traits.h"

namespace dpmn::anylogic {
namespace {

std::string fieldType(const pn::Attribute& attribute) { return attribute.type == Type::Boolean ? "boolean" : "double"; }

JavaClass caseClass(const pn::Network& network, const TokenFields& fields) {
  std::string members = fields.goesOn.empty() ? "" : "\tpublic final Joins joins = new Joins();\n";
  for (const pn::Attribute& attribute : network.attributes) {
    if (attribute.shared) members += fmt::format("\tpublic {} {};\n", fieldType(attribute), attribute.name);
  }
  return {fields.caseClass,
          fmt::format("/** What all tokens of one case share. */\npublic class {} implements Serializable {{\n{}}}\n",
                      fields.caseClass, members)};
}

Function copyFunction(const AgentType& token, const std::string& name) {
  std::string body =
      fmt::format("// Another token of the same case, for a Split.\n{0} copy = new {0}();\n", token.name);
  for (const Field& field : token.fields) body += fmt::format("copy.{0} = this.{0};\n", field.name);
  return {{name}, token.name, {}, body + "return copy;"};
}

}  // namespace

TokenFields defineToken(pn::Network& network, Project& project) {
  const bool splits = pn::hasBlock(network, pn::BlockKind::Split);
  const bool joins = pn::hasBlock(network, pn::BlockKind::Join);
  AgentType& token = project.token;
  token.name = network.flowingObject;
  // None has an initial value: AnyLogic would assign it when a copy enters the flowchart, after `newCopy`.
  const auto add = [&](std::string name, std::string type, std::string description) {
    token.fields.push_back({{name, std::move(description)}, Field::Kind::Variable, std::move(type), ""});
    return name;
  };

  TokenFields fields;
  fields.sharesAttributes = splits && std::ranges::any_of(network.attributes, &pn::Attribute::shared);
  fields.createdAt = add(network.names.claim("createdAt"), "double", "When its case began.");
  if (pn::readsCaseNumber(network)) {
    fields.caseNumber = add(network.names.claim("serialNumber"), "double", "Of its case, from 1.");
    project.main.fields.push_back({{fields.caseNumber, "Of the latest case."}, Field::Kind::Variable, "double", ""});
  }
  for (const pn::Attribute& attribute : network.attributes) {
    if (attribute.shared && fields.sharesAttributes) continue;
    add(attribute.name, fieldType(attribute), attribute.element == attribute.name ? "" : attribute.element);
  }
  if (joins) {
    project.use(Support::Joins);
    fields.goesOn = add(network.names.claim("goesOn"), "boolean", "Whether it was the last to reach a join.");
  }
  if (joins || fields.sharesAttributes) {
    fields.caseClass = "CaseData";
    fields.caseData = add("caseData", fields.caseClass, "Shared by all tokens of its case.");
    project.classes.push_back(caseClass(network, fields));
  }
  if (splits) {
    fields.newCopy = network.names.claim("newCopy");
    token.functions.push_back(copyFunction(token, fields.newCopy));
    network.fidelity.relyOn("A variable with no initial value keeps what it is given before its agent enters a block.");
  }
  return fields;
}

std::string newCaseCode(const TokenFields& fields) {
  std::string code = fmt::format("agent.{} = time();", fields.createdAt);
  if (!fields.caseNumber.empty()) code += fmt::format("\n{0}++;\nagent.{0} = {0};", fields.caseNumber);
  if (!fields.caseData.empty()) code += fmt::format("\nagent.{} = new {}();", fields.caseData, fields.caseClass);
  return code;
}

}  // namespace dpmn::anylogic
