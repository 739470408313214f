#include "importers/scylla/fields.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/dialect/value_text.h"
#include "importers/scylla/distribution.h"
#include "model/expressions/printer.h"
#include "model/text.h"

namespace dpmn::scylla {
namespace {

constexpr std::string_view comparisonMarks = "=<>!";

/// A dot would make the name one of an object's attribute.
std::string attributeName(std::string_view field) {
  std::string name(field);
  std::ranges::replace(name, '.', '_');
  return quoteName(name);
}

}  // namespace

Fields::Fields(DataImport& importer) : importer_(importer) {
  const pugi::xml_node root = importer.document().root();
  for (const std::string_view kind : {"dataObjectReference", "dataObject", "dataInput"}) {
    for (const pugi::xml_node object : descendants(root, kind)) {
      objectNames_[std::string(attribute(object, "id"))] = attribute(object, "name");
    }
  }
  for (const pugi::xml_node output : descendants(root, "dataOutputAssociation")) {
    Node* writer = importer.targets().node(attribute(output.parent(), "id"));
    if (writer != nullptr) writers_[textOf(child(output, "targetRef"))].push_back(writer);
  }
}

void Fields::read(const DataElement& object) {
  object.expectOnly({"field"}, importer_);
  const std::string id(object.required("id"));
  const auto objectName = objectNames_.find(id);
  if (objectName == objectNames_.end()) return importer_.staleReference(id, object.where());
  for (const DataElement& field : object.children("field")) {
    const std::string name = fmt::format("{}.{}", objectName->second, field.required("name"));
    const std::string type = lowerCase(field["type"]);
    std::string value = readValue(field, type == "string", importer_);
    if (type == "long") value = fmt::format("round({})", value);
    if (type == "boolean") value = fmt::format("({} = 1)", value);
    Field& declared = fields_[name];
    declared.type = type == "string" ? Type::Symbol : type == "boolean" ? Type::Boolean : Type::Number;
    declared.isWhole = type == "long";
    declared.initial = writers_[id].empty() ? value : zeroText(declared.type);
    for (Node* writer : writers_[id]) draws_[writer].push_back(fmt::format("{} := {}", attributeName(name), value));
  }
}

std::string Fields::condition(const Flow& flow) const {
  const std::string_view first =
      trimmed(std::string_view(flow.name).substr(0, flow.name.find_first_of(comparisonMarks)));
  if (first.size() == trimmed(flow.name).size() || !fields_.contains(first)) return "";
  std::vector<std::string> comparisons;
  for (const std::string_view part : split(flow.name, '&')) comparisons.push_back(comparison(part, flow));
  return "(" + joined(comparisons, " and ") + ")";
}

std::string Fields::comparison(std::string_view text, const Flow& flow) const {
  const std::size_t markAt = std::min(text.find_first_of(comparisonMarks), text.size());
  const std::size_t valueAt = std::min(text.find_first_not_of(comparisonMarks, markAt), text.size());
  const auto field = fields_.find(trimmed(text.substr(0, markAt)));
  if (field == fields_.end() || valueAt == text.size()) {
    refuseData(flow.where,
               fmt::format("'{}' in a flow's label does not compare a field of a data object with a value", text));
  }
  const std::string_view relation = text.substr(markAt, valueAt - markAt);
  const std::string_view value = trimmed(text.substr(valueAt));
  const Type type = field->second.type;
  const std::string literal = type == Type::Symbol    ? quoteString(value)
                              : type == Type::Boolean ? lowerCase(value)
                                                      : formatNumber(readNumber(value, field->first, flow.where));
  if (relation.find_first_of("<>") != std::string_view::npos && !field->second.isWhole) {
    importer_.peerDiffers("Scylla takes <, <=, > and >= on anything but whole numbers as false; here they compare",
                          flow.where, flow.id);
  }
  return fmt::format("{} {} {}", attributeName(field->first), relation, literal);
}

void Fields::declare(const std::vector<Node*>& starts, const Location& where) const {
  if (fields_.empty()) return;
  std::vector<std::string> declarations;
  declarations.reserve(fields_.size());
  for (const auto& [name, field] : fields_)
    declarations.push_back(fmt::format("{} = {}", attributeName(name), field.initial));
  for (Node* start : starts) importer_.set(*start, Key::Attributes, joined(declarations, "; "), where);
  for (const auto& [writer, draws] : draws_) importer_.set(*writer, Key::Do, joined(draws, "; "), where);
}

}  // namespace dpmn::scylla
