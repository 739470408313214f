#include "importers/xml.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "importers/depth.h"
#include "importers/encoding.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// Line ends inside an attribute are kept, because some editors write a label's lines that way.
constexpr unsigned parseOptions = pugi::parse_cdata | pugi::parse_escapes | pugi::parse_eol | pugi::parse_doctype;

/// Puts a true declaration at the very start, and keeps every line's number.
void mendDeclaration(std::string& text) {
  const std::size_t start = text.find_first_not_of(" \t\r\n");
  if (start == std::string::npos || text.compare(start, 6, "<?xml ") != 0) return;
  const std::size_t end = text.find("?>", start);
  if (end == std::string::npos) return;
  const std::string_view old(text.data(), end + 2);
  const bool namesOther =
      old.find("encoding") != std::string_view::npos && lowerCase(old).find("utf-8") == std::string::npos;
  if (start == 0 && !namesOther) return;
  const std::string lineEnds(static_cast<std::size_t>(std::count(old.begin(), old.end(), '\n')), '\n');
  text.replace(0, old.size(), R"(<?xml version="1.0" encoding="UTF-8"?>)" + lineEnds);
}

std::vector<std::size_t> findLineStarts(std::string_view text) {
  const char lineEnd = text.find('\n') == std::string_view::npos ? '\r' : '\n';
  std::vector<std::size_t> starts = {0};
  for (std::size_t end = text.find(lineEnd); end != std::string_view::npos; end = text.find(lineEnd, end + 1)) {
    starts.push_back(end + 1);
  }
  return starts;
}

/// The prefix that an `xmlns` attribute declares.
std::optional<std::string_view> declaredPrefix(pugi::xml_attribute attribute) {
  if (*attribute.name() != 'x') return std::nullopt;
  const std::string_view name = attribute.name();
  if (name == "xmlns") return std::string_view();
  if (name.starts_with("xmlns:")) return localName(name);
  return std::nullopt;
}

/// The next node in document order below `top`, without recursion. `depth` follows it.
pugi::xml_node following(pugi::xml_node node, pugi::xml_node top, std::size_t& depth) {
  if (const pugi::xml_node first = node.first_child()) {
    ++depth;
    return first;
  }
  for (; node != top; node = node.parent(), --depth) {
    if (const pugi::xml_node next = node.next_sibling()) return next;
  }
  return {};
}

[[noreturn]] void refuseXml(std::string rule, Location where, std::string message) {
  throw ModelError({Severity::Error, std::move(rule), "", std::move(where), std::move(message)});
}

}  // namespace

XmlDocument::XmlDocument(const InputFile& file, const Limits& limits, Diagnostics& diagnostics)
    : XmlDocument(file.name, toUtf8(file, diagnostics), limits, diagnostics) {}

XmlDocument::XmlDocument(std::string fileName, std::string text, const Limits& limits, Diagnostics& diagnostics)
    : fileName_(std::move(fileName)) {
  mendDeclaration(text);
  text_ = std::make_shared<const std::string>(std::move(text));
  lineStarts_ = findLineStarts(*text_);
  const pugi::xml_parse_result result =
      document_.load_buffer(text_->data(), text_->size(), parseOptions, pugi::encoding_utf8);
  if (!result) {
    const std::size_t offset = std::min(static_cast<std::size_t>(result.offset), text_->size());
    const bool cutOff = offset + 1 >= trimmed(*text_).size() || !trimmed(*text_).ends_with('>');
    refuseXml("xml-syntax", locate(offset),
              fmt::format("this is not well-formed XML: {}; {}", lowerCase(result.description()),
                          cutOff ? "the file seems to be cut off, so save it again"
                                 : "mend it here (in a value, write < as &lt; and \" as &quot;)"));
  }
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_element && node != root()) {
      refuseXml("xml-syntax", locate(node),
                "a second root element begins here; save each document as a file of its own");
    }
    if (node.type() == pugi::node_doctype) {
      diagnostics.warning("xml-doctype", "", locate(node),
                          "the document type is ignored, so an entity that it declares stays as it is written; "
                          "replace any such entity by its text");
    }
  }
  survey(limits);
}

void XmlDocument::survey(const Limits& limits) {
  // A root with more prefixes than any editor writes must not slow down each look-up.
  constexpr std::size_t mostGlobalPrefixes = 64;
  const pugi::xml_node top = root();
  std::size_t depth = 1;
  for (pugi::xml_node node = top; node; node = following(node, top, depth)) {
    if (depth > nestingAllowed(limits) && node.type() == pugi::node_element) {
      refuseXml("limit", locate(node), "elements nest " + tooDeepFor(limits));
    }
    for (pugi::xml_attribute each = node.first_attribute(); each; each = each.next_attribute()) {
      const std::optional<std::string_view> prefix = declaredPrefix(each);
      if (!prefix) continue;
      if (node != top) {
        std::erase_if(globalPrefixes_,
                      [&](const auto& bound) { return bound.first == *prefix && bound.second != each.value(); });
      } else if (globalPrefixes_.size() < mostGlobalPrefixes) {
        globalPrefixes_.emplace_back(*prefix, each.value());
      }
    }
  }
}

Location XmlDocument::locate(pugi::xml_node node) const {
  const std::ptrdiff_t name = node.offset_debug();
  return name > 0 ? locate(static_cast<std::size_t>(name - 1)) : Location{fileName_};
}

Location XmlDocument::locate(std::size_t offset) const {
  const auto next = std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset);
  const std::string_view before = std::string_view(*text_).substr(next[-1], offset - next[-1]);
  // In a file that is one long line, counting characters for every node would take quadratic time.
  constexpr std::size_t longestCountedLine = 500;
  auto column = static_cast<std::ptrdiff_t>(before.size());
  if (before.size() <= longestCountedLine) {
    column = std::count_if(before.begin(), before.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
  }
  return {fileName_, static_cast<int>(next - lineStarts_.begin()), static_cast<int>(column) + 1};
}

std::string_view XmlDocument::namespaceOf(std::string_view prefix, pugi::xml_node scope) const {
  for (const auto& [bound, uri] : globalPrefixes_) {
    if (bound == prefix) return uri;
  }
  for (; scope; scope = scope.parent()) {
    for (const pugi::xml_attribute each : scope.attributes()) {
      if (declaredPrefix(each) == prefix) return each.value();
    }
  }
  return {};
}

std::string_view XmlDocument::namespaceOf(pugi::xml_node element) const {
  return namespaceOf(prefixOf(element.name()), element);
}

bool looksLikeXml(std::string_view text) { return trimmed(text).starts_with('<'); }

std::string_view localName(std::string_view name) { return name.substr(name.find(':') + 1); }

std::string_view localName(pugi::xml_node element) { return localName(std::string_view(element.name())); }

std::string_view prefixOf(std::string_view name) {
  const std::size_t colon = name.find(':');
  return colon == std::string_view::npos ? std::string_view() : name.substr(0, colon);
}

pugi::xml_node child(pugi::xml_node parent, std::string_view local) {
  return parent.find_child([&](pugi::xml_node node) { return localName(node) == local; });
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view local) {
  std::vector<pugi::xml_node> found;
  for (pugi::xml_node node = parent.first_child(); node; node = node.next_sibling()) {
    if (node.type() == pugi::node_element && (local.empty() || localName(node) == local)) found.push_back(node);
  }
  return found;
}

std::vector<pugi::xml_node> descendants(pugi::xml_node ancestor, std::string_view local) {
  std::vector<pugi::xml_node> found;
  std::size_t depth = 0;
  for (pugi::xml_node node = following(ancestor, ancestor, depth); node; node = following(node, ancestor, depth)) {
    if (localName(node) == local) found.push_back(node);
  }
  return found;
}

std::string_view attribute(pugi::xml_node element, std::string_view local) {
  std::string_view prefixed;
  for (pugi::xml_attribute each = element.first_attribute(); each; each = each.next_attribute()) {
    const std::string_view name = each.name();
    if (name == local) return trimmed(each.value());
    if (name.ends_with(local) && localName(name) == local && !declaredPrefix(each)) prefixed = each.value();
  }
  return trimmed(prefixed);
}

std::string textOf(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node node : element.children()) {
    if (node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata) text += node.value();
  }
  return std::string(trimmed(text));
}

}  // namespace dpmn
