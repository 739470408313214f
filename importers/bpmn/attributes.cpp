#include <fmt/core.h>

#include "importers/bpmn/reading.h"
#include "model/labels.h"
#include "model/text.h"

namespace dpmn::bpmn {
namespace {

/// Whether a name is in DPMN's namespace. The prefix `dpmn` counts as that if it is undeclared or mistyped.
bool isDpmn(Reading& reading, std::string_view name, pugi::xml_node scope, bool isElement) {
  const std::string_view prefix = prefixOf(name);
  if ((prefix.empty() && !isElement) || prefix == "xmlns") return false;
  const std::string_view uri = reading.document.namespaceOf(prefix, scope);
  if (uri == dpmnNamespace) return true;
  if (!equalsIgnoringCase(prefix, "dpmn") && !uri.starts_with("urn:dpmnkit:dpmn")) return false;
  if (!reading.reportedPrefixes.emplace(prefix).second) return true;
  const std::string_view version = uri.starts_with("urn:dpmnkit:dpmn:") ? uri.substr(uri.rfind(':') + 1) : "";
  if (parseNumber(version) > 1) {
    reading.diagnostics.error(
        "unknown-format", "", reading.document.locate(scope),
        fmt::format("the file is in version {} of the notation, and this program reads version 1; update it", version));
  } else {
    reading.diagnostics.warning(
        "bpmn-repaired", "", reading.document.locate(scope),
        fmt::format("the prefix '{0}' was read as DPMN's; declare xmlns:{0}=\"{1}\"", prefix, dpmnNamespace));
  }
  return true;
}

void refuseElement(Reading& reading, pugi::xml_node xml, std::string_view expected) {
  reading.diagnostics.error("unknown-element", "", reading.document.locate(xml),
                            fmt::format("<{}> cannot stand here; {}", xml.name(), expected));
}

void readScenario(Reading& reading, pugi::xml_node xml) {
  Scenario scenario{std::string(attribute(xml, "name")), {}, Rank::Scenario, reading.document.locate(xml)};
  if (scenario.name.empty()) refuseElement(reading, xml, "give the scenario a name attribute");
  for (const pugi::xml_node set : children(xml)) {
    const bool hasValue =
        set.find_attribute([](pugi::xml_attribute each) { return localName(each.name()) == "value"; });
    if (localName(set) != "set" || attribute(set, "key").empty() || !hasValue) {
      refuseElement(reading, set, R"(a scenario holds <dpmn:set target="..." key="..." value="..."/>)");
      continue;
    }
    const std::string_view target = attribute(set, "target");
    scenario.settings.push_back({std::string(target.empty() ? "process" : target), std::string(attribute(set, "key")),
                                 std::string(attribute(set, "value")), reading.document.locate(set)});
  }
  reading.model.scenarios.push_back(std::move(scenario));
}

void readExtensions(Reading& reading, pugi::xml_node xml) {
  for (const pugi::xml_node extensions : children(xml, "extensionElements")) {
    for (const pugi::xml_node extension : children(extensions)) {
      if (!isDpmn(reading, extension.name(), extension, true)) continue;
      if (localName(extension) == "scenario") {
        readScenario(reading, extension);
      } else {
        refuseElement(reading, extension,
                      "a property is an attribute, as in dpmn:duration=\"5\", and the only element is <dpmn:scenario>");
      }
    }
  }
}

/// Warns of a property that lacks its prefix. BPMN itself has an attribute of none of the keys' names.
void warnIfUnprefixed(Reading& reading, pugi::xml_node xml, std::string_view name, Owner owner) {
  if (name == "id" || name == "name" || name.ends_with("Ref") || name.starts_with("is")) return;
  const std::optional<Key> key = findKey(name);
  if (!key || findProperty(*key, owner) == nullptr) return;
  const std::string_view id = ownAttribute(xml, "id");
  reading.diagnostics.warning(
      "near-miss", id, reading.document.locate(xml),
      fmt::format("the attribute '{0}' of '{1}' sets nothing; did you mean dpmn:{0}?", name, id));
}

std::vector<Setting> settingsOf(Reading& reading, pugi::xml_node xml, std::optional<Owner> owner) {
  std::vector<Setting> settings;
  for (pugi::xml_attribute each = xml.first_attribute(); each; each = each.next_attribute()) {
    const std::string_view name = each.name();
    if (name.find(':') == std::string_view::npos) {
      if (owner) warnIfUnprefixed(reading, xml, name, *owner);
    } else if (isDpmn(reading, name, xml, false)) {
      settings.push_back({{}, std::string(localName(name)), each.value(), reading.document.locate(xml)});
    }
  }
  readExtensions(reading, xml);
  return settings;
}

/// An attribute that is given twice, as on two processes, must agree with itself, unless it declares things.
void applyAttribute(Reading& reading, const Target& target, Setting setting) {
  const std::optional<Key> key = findKey(setting.key);
  const Value* earlier = key ? target.properties->find(*key) : nullptr;
  if (earlier != nullptr && earlier->rank == Rank::Attribute && earlier->text != trimmed(setting.value)) {
    if (*key == Key::Variables || *key == Key::Objects) {
      setting.value = earlier->text + '\n' + setting.value;
    } else {
      reading.diagnostics.error(
          "set-twice", target.id, setting.where,
          fmt::format("{} of {} is '{}' here and '{}' in line {}; keep one", name(*key), target.description,
                      oneLine(setting.value), oneLine(earlier->text), earlier->where.line));
    }
  }
  applyTo(target, setting, Rank::Attribute, reading.diagnostics);
}

}  // namespace

void readProperties(Reading& reading, pugi::xml_node xml, Element& element, Owner owner) {
  std::vector<Setting> settings = settingsOf(reading, xml, owner);
  if (settings.empty()) return;
  const bool pool = owner == Owner::Pool;
  const Target target{&element.properties, owner, pool ? element.name : element.id,
                      fmt::format("{} {}", name(owner), describe(element.id, element.name))};
  for (Setting& setting : settings) applyAttribute(reading, target, std::move(setting));
}

void readProcessProperties(Reading& reading, pugi::xml_node xml) {
  const Target target{&reading.model.properties, Owner::Process, std::string(ownAttribute(xml, "id")), "the process"};
  for (Setting& setting : settingsOf(reading, xml, Owner::Process)) applyAttribute(reading, target, std::move(setting));
}

void refuseProperties(Reading& reading, pugi::xml_node xml) {
  for (const Setting& setting : settingsOf(reading, xml, std::nullopt)) {
    reading.diagnostics.error(
        "misplaced-property", ownAttribute(xml, "id"), setting.where,
        fmt::format("<{}> has no properties; set '{}' on an event, activity, gateway, flow, resource or process",
                    localName(xml), setting.key));
  }
}

}  // namespace dpmn::bpmn
