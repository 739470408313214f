#include "exporters/dpmn/xml_editing.h"

#include <algorithm>

#include "model/text.h"
#include "model/utf8.h"

namespace dpmn::draft {
namespace {

/// The ASCII characters of a name, and the letters of the Latin, Greek, Cyrillic and East Asian scripts. Validators
/// disagree about the rest.
bool isNameCharacter(std::string_view character, bool first) {
  const char c = character.front();
  if (character.size() == 1) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
           (!first && ((c >= '0' && c <= '9') || c == '-' || c == '.'));
  }
  const auto within = [&](std::string_view low, std::string_view high) {
    return character >= low && character <= high;
  };
  return within("À", "Ö") || within("Ø", "ö") || within("ø", "ı") || within("Ł", "ň") || within("Ŋ", "ž") ||
         within("Α", "Ρ") || within("Σ", "ώ") || within("А", "я") || within("ぁ", "ゔ") || within("ァ", "ヺ") ||
         within("一", "龥") || within("가", "힣");
}

}  // namespace

std::string_view withoutPrefix(std::string_view reference) { return reference.substr(reference.find(':') + 1); }

std::string_view tagOf(pugi::xml_node element) { return withoutPrefix(element.name()); }

std::string_view uriOf(std::string_view prefix, pugi::xml_node scope) {
  const std::string declaration = prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix);
  for (; scope; scope = scope.parent()) {
    if (const pugi::xml_attribute found = scope.attribute(declaration.c_str())) return found.value();
  }
  return {};
}

std::string_view uriOf(pugi::xml_node element) {
  const std::string_view name = element.name();
  return uriOf(name.substr(0, name == tagOf(element) ? 0 : name.find(':')), element);
}

std::vector<pugi::xml_node> elementsIn(pugi::xml_node parent, std::string_view tag) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (node.type() == pugi::node_element && (tag.empty() || tagOf(node) == tag)) found.push_back(node);
  }
  return found;
}

pugi::xml_node firstIn(pugi::xml_node parent, std::string_view tag) {
  return parent.find_child([&](pugi::xml_node node) { return tagOf(node) == tag; });
}

bool isOpaque(pugi::xml_node element) {
  return isAnyOf(tagOf(element), {"extensionElements", "extension", "documentation", "text", "script"});
}

std::vector<pugi::xml_node> structureOf(pugi::xml_node top) {
  std::vector<pugi::xml_node> found;
  for (std::vector<pugi::xml_node> pending = {top}; !pending.empty();) {
    const pugi::xml_node element = found.emplace_back(pending.back());
    pending.pop_back();
    if (isOpaque(element)) continue;
    for (pugi::xml_node inner = element.last_child(); inner; inner = inner.previous_sibling()) {
      if (inner.type() == pugi::node_element) pending.push_back(inner);
    }
  }
  return found;
}

std::string_view valueOf(pugi::xml_node element, const char* attribute) {
  return trimmed(element.attribute(attribute).value());
}

void setAttribute(pugi::xml_node element, const char* name, std::string_view value) {
  pugi::xml_attribute attribute = element.attribute(name);
  if (!attribute) attribute = element.append_attribute(name);
  attribute.set_value(std::string(value).c_str());
}

void setOrRemove(pugi::xml_node element, const char* name, std::string_view value) {
  if (value.empty()) {
    element.remove_attribute(name);
  } else {
    setAttribute(element, name, value);
  }
}

void setFlag(pugi::xml_node element, const char* name, bool value, bool fallback) {
  if (element.attribute(name) || value != fallback) setAttribute(element, name, value ? "true" : "false");
}

void setText(pugi::xml_node element, std::string_view text) {
  element.remove_children();
  if (!text.empty()) element.text().set(std::string(text).c_str());
}

void removeAll(pugi::xml_node parent, std::string_view tag) {
  for (const pugi::xml_node element : elementsIn(parent, tag)) parent.remove_child(element);
}

bool isAnyOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

pugi::xml_node appendBpmn(pugi::xml_node parent, std::string_view tag) {
  const std::string_view name = parent.name();
  return parent.append_child(std::string(name.substr(0, name.find(':') + 1)).append(tag).c_str());
}

pugi::xml_node ensureBpmn(pugi::xml_node parent, std::string_view tag) {
  const pugi::xml_node found = firstIn(parent, tag);
  return found ? found : appendBpmn(parent, tag);
}

std::string asXmlName(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    const std::string_view character = text.substr(0, std::max<std::size_t>(utf8CharacterLength(text), 1));
    const bool allowed = isNameCharacter(character, false);
    if (allowed && name.empty() && !isNameCharacter(character, true)) name += '_';
    name += allowed ? character : "_";
    text.remove_prefix(character.size());
  }
  return name.empty() ? "_" : name;
}

bool isXmlName(std::string_view text) { return asXmlName(text) == text; }

}  // namespace dpmn::draft
