#pragma once

#include <initializer_list>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

// Reads and changes a BPMN document whatever prefixes it uses.

namespace dpmn::draft {

/// An element's name without its prefix.
std::string_view tagOf(pugi::xml_node element);
/// A reference without its prefix.
std::string_view withoutPrefix(std::string_view reference);
/// The URI that a prefix has at `scope`; empty if it is undeclared.
std::string_view uriOf(std::string_view prefix, pugi::xml_node scope);
std::string_view uriOf(pugi::xml_node element);
/// The child elements of that tag, or all of them; a copy, so that the tree can be changed on the way.
std::vector<pugi::xml_node> elementsIn(pugi::xml_node parent, std::string_view tag = {});
pugi::xml_node firstIn(pugi::xml_node parent, std::string_view tag);
/// Whether what it holds is text or another tool's, and so none of BPMN's structure.
bool isOpaque(pugi::xml_node element);
/// The element and all below it, but nothing inside an opaque one.
std::vector<pugi::xml_node> structureOf(pugi::xml_node top);
/// Trimmed; empty if there is none.
std::string_view valueOf(pugi::xml_node element, const char* attribute);

void setAttribute(pugi::xml_node element, const char* name, std::string_view value);
/// Sets the attribute, or removes it if the value is empty.
void setOrRemove(pugi::xml_node element, const char* name, std::string_view value);
/// Leaves a boolean attribute alone if it says so already, also by its default.
void setFlag(pugi::xml_node element, const char* name, bool value, bool fallback = false);
void setText(pugi::xml_node element, std::string_view text);
void removeAll(pugi::xml_node parent, std::string_view tag);
bool isAnyOf(std::string_view word, std::initializer_list<std::string_view> words);

/// Appends an element of BPMN's namespace to another.
pugi::xml_node appendBpmn(pugi::xml_node parent, std::string_view tag);
/// The first child of that tag, which is appended if there is none.
pugi::xml_node ensureBpmn(pugi::xml_node parent, std::string_view tag);

/// Whether XML allows the text as an id.
bool isXmlName(std::string_view text);
/// With `_` for each character that XML does not allow in an id.
std::string asXmlName(std::string_view text);

}  // namespace dpmn::draft
