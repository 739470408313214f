#include "importers/prosimos/attributes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/dialect/value_text.h"
#include "importers/prosimos/distribution.h"
#include "importers/prosimos/python.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

std::string literalOf(const std::string& key, Type type) {
  const auto number = parseNumber(key);
  return type != Type::Symbol && number ? formatNumber(*number) : quoteString(key);
}

std::string flagOf(std::string_view attribute) { return quoteName(fmt::format("{} is set", attribute)); }

bool holdsForZero(std::string_view comparison, double value) {
  return (value == 0 && comparison != "!=" && comparison.ends_with('=')) ||
         (value > 0 && (comparison.starts_with('<') || comparison == "!=")) ||
         (value < 0 && (comparison.starts_with('>') || comparison == "!="));
}

}  // namespace

Attributes::Attributes(const Json& root, DataImport& importer) : importer_(importer), where_(root.where()) {
  const auto forEach = [&](const Json& list, const std::function<void(const Json&)>& read) {
    for (const Json& entry : list.items) importer_.attempt(entry["name"].text, [&] { read(entry); });
  };
  const auto learn = [&](const Json& entry) { learnType(entry); };
  forEach(root["global_attributes"], learn);
  forEach(root["case_attributes"], learn);
  for (const Json& event : root["event_attributes"].items) forEach(event["attributes"], learn);

  forEach(root["global_attributes"], [&](const Json& entry) {
    const Change first = readEntry(entry);
    attributes_[first.name].isGlobal = true;
    attributes_[first.name].initial = first.value;
  });
  forEach(root["case_attributes"], [&](const Json& entry) {
    const Change first = readEntry(entry);
    Attribute& attribute = attributes_[first.name];
    (attribute.isGlobal ? attribute.perCase : attribute.initial) = first.value;
  });
  for (const Json& event : root["event_attributes"].items) {
    Changes changes{importer_.node(event["event_id"].text, event.where()), event.where(), {}};
    forEach(event["attributes"], [&](const Json& entry) { changes.list.push_back(readEntry(entry)); });
    if (changes.node != nullptr) changes_.push_back(std::move(changes));
  }
}

/// An attribute is a string if any of its values is no number.
void Attributes::learnType(const Json& entry) {
  Type& type = attributes_[entry.required("name").text].type;
  const Json& values = entry.required("values");
  if (entry.required("type").text != "discrete") return;
  const bool isMarkov = values.kind == Json::Kind::Object;
  for (const Json& choice : values.list()) {
    if (!parseNumber(isMarkov ? choice.key : choice["key"].text)) type = Type::Symbol;
  }
}

Attributes::Change Attributes::readEntry(const Json& entry) {
  entry.expectOnly({"name", "type", "values"}, importer_);
  Change change{entry.required("name").text, "", {}};
  const std::string& kind = entry.required("type").text;
  const Json& values = entry.required("values");
  const Attribute& attribute = attributes_[change.name];
  if (kind == "continuous") {
    change.value = readValue(values, importer_);
  } else if (kind == "expression") {
    change.value = formulaText(values, change);
  } else if (kind == "dtree") {
    change.value = treeText(values, change);
  } else if (kind != "discrete") {
    refuseData(entry.where(),
               fmt::format("the type '{}' is unknown; use discrete, continuous, expression or dtree", kind));
  } else if (values.kind == Json::Kind::Array) {
    change.value = choiceText(values, attribute);
  } else {  // Markov transitions; a state that has none stays.
    for (const Json& state : values.list()) {
      change.value += fmt::format("{} = {} ? {} : ", quoteName(change.name), literalOf(state.key, attribute.type),
                                  choiceText(state, attribute));
    }
    change.value += quoteName(change.name);
  }
  return change;
}

std::string Attributes::choiceText(const Json& choices, const Attribute& attribute) const {
  std::vector<WeightedText> weighted;
  for (const Json& choice : choices.list()) {
    const Json& weight = choices.kind == Json::Kind::Object ? choice : choice.required("value");
    weighted.push_back({literalOf(choice.id("key"), attribute.type), weight.number()});
  }
  std::string text = mixtureText(weighted);
  if (text.empty()) refuseData(choices.where(), "no value has a probability above 0");
  return text;
}

std::string Attributes::formulaText(const Json& formula, Change& change) {
  const Formula read = readFormula(formula, change.reads, importer_);
  Type& type = attributes_[change.name].type;
  if (type == Type::Unknown) type = read.type;
  return read.text;
}

/// The formula of the first branch whose conditions all hold, or else 0.
std::string Attributes::treeText(const Json& tree, Change& change) {
  std::string text;
  for (const Json& branch : tree.list()) {
    if (branch.items.size() != 2) refuseData(branch.where(), "a branch of a `dtree` has to be [conditions, formula]");
    std::vector<std::string> conditions;
    for (const Json& condition : branch.items[0].items) {
      conditions.push_back(readFormula(condition, change.reads, importer_).text);
    }
    const std::string formula = formulaText(branch.items[1], change);
    if (conditions.empty()) return text + formula;
    text += fmt::format("{} ? {} : ", joined(conditions, " and "), formula);
  }
  return text + zeroText(attributes_[change.name].type);
}

std::string Attributes::condition(const Json& rules) {
  std::vector<std::string> alternatives;
  for (const Json& all : rules.list()) {
    std::vector<std::string> comparisons;
    for (const Json& rule : all.list()) comparisons.push_back(comparison(rule));
    alternatives.push_back(comparisons.empty() ? "true" : joined(comparisons, " and "));
  }
  return alternatives.empty() ? "false" : "(" + joined(alternatives, " or ") + ")";
}

std::string Attributes::comparison(const Json& rule) {
  const std::string& name = rule.required("attribute").text;
  const std::string& given = rule.required("comparison").text;
  const std::string relation = given == "==" ? "=" : given;
  const Json& value = rule.required("value");
  const auto found = attributes_.find(name);
  if (found == attributes_.end()) {
    importer_.report({Severity::Warning, "stale-reference", "", rule.where(),
                      fmt::format("a rule tests the attribute '{}', which nothing sets, so it never holds", name)});
    return "false";
  }
  Attribute& attribute = found->second;
  const bool isOrder = relation == "<" || relation == "<=" || relation == ">" || relation == ">=" || relation == "in";
  if ((!isOrder && relation != "=" && relation != "!=") || (isOrder && attribute.type == Type::Symbol) ||
      (relation == "in") != (value.items.size() == 2)) {
    refuseData(rule.where(), fmt::format("'{}' cannot be compared by '{}' with that value; a string takes = or !=, a "
                                         "number also <, <=, >, >= or `in` with [low, high]",
                                         name, given));
  }

  std::string test;
  bool holdsUnset = relation == "!=";
  if (attribute.type == Type::Symbol || attribute.type == Type::Boolean) {
    const bool isString = attribute.type == Type::Symbol;
    const bool isTrue = value.text == "1" || equalsIgnoringCase(value.text, "true");
    test = fmt::format("{} {} {}", quoteName(name), relation,
                       isString ? quoteString(value.text)
                       : isTrue ? "true"
                                : "false");
    holdsUnset = holdsUnset || !isString;
  } else if (relation == "in") {
    const double low = value.items[0].number();
    const double high = value.items[1].number();
    std::vector<std::string> limits;
    if (std::isfinite(low)) limits.push_back(fmt::format("{} >= {}", quoteName(name), formatNumber(low)));
    if (std::isfinite(high)) limits.push_back(fmt::format("{} <= {}", quoteName(name), formatNumber(high)));
    test = limits.empty() ? "true" : joined(limits, " and ");
    holdsUnset = low <= 0 && high >= 0;
  } else {
    test = fmt::format("{} {} {}", quoteName(name), relation, formatNumber(value.number()));
    holdsUnset = holdsForZero(relation, value.number());
  }
  // In Prosimos no comparison holds for an attribute that has not been set.
  if (!holdsUnset || !attribute.initial.empty()) return test;
  attribute.needsFlag = true;
  return fmt::format("{} and {}", flagOf(name), test);
}

/// Prosimos computes all of a task's new values from the old ones.
std::string Attributes::statements(const std::vector<Change>& changes) const {
  std::set<std::string> readByOthers;
  for (const Change& change : changes) {
    std::ranges::copy_if(change.reads, std::inserter(readByOthers, readByOthers.end()),
                         [&](const std::string& name) { return name != change.name; });
  }
  std::vector<std::string> lines;
  std::vector<std::string> afterwards;
  for (const Change& change : changes) {
    const std::string name = quoteName(change.name);
    if (readByOthers.contains(change.name)) {
      const std::string next = quoteName("next " + change.name);
      lines.push_back(fmt::format("let {} := {}", next, change.value));
      afterwards.push_back(fmt::format("{} := {}", name, next));
    } else {
      lines.push_back(fmt::format("{} := {}", name, change.value));
    }
    if (attributes_.at(change.name).needsFlag) afterwards.push_back(flagOf(change.name) + " := true");
  }
  lines.insert(lines.end(), afterwards.begin(), afterwards.end());
  return joined(lines, "; ");
}

void Attributes::declare(Node* start) {
  std::vector<std::string> variables;
  std::vector<std::string> ofCase;
  std::vector<std::string> atArrival;
  for (const auto& [name, attribute] : attributes_) {
    const std::string value = attribute.initial.empty() ? zeroText(attribute.type) : attribute.initial;
    (attribute.isGlobal ? variables : ofCase).push_back(fmt::format("{} = {}", quoteName(name), value));
    if (attribute.needsFlag) ofCase.push_back(flagOf(name) + " = false");
    if (!attribute.perCase.empty()) atArrival.push_back(fmt::format("{} := {}", quoteName(name), attribute.perCase));
  }
  if (!variables.empty()) importer_.setOnProcess(Key::Variables, joined(variables, "; "), where_);
  if (start != nullptr && !ofCase.empty()) importer_.set(*start, Key::Attributes, joined(ofCase, "; "), where_);
  if (start != nullptr && !atArrival.empty()) importer_.set(*start, Key::Do, joined(atArrival, "; "), where_);
  for (const Changes& changes : changes_)
    importer_.set(*changes.node, Key::Do, statements(changes.list), changes.where);
}

}  // namespace dpmn::prosimos
