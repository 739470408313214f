#include <algorithm>

#include "exporters/dpmn/draft.h"
#include "model/diagram/markup.h"
#include "model/diagram/passages.h"
#include "model/diagram/text_settings.h"
#include "model/pool_mentions.h"
#include "model/settings.h"
#include "model/text.h"

namespace dpmn::draft {
namespace {

template <class AnyModel, class Visit>
void forEachLabelled(AnyModel& model, Visit visit) {
  const auto visitAll = [&](auto&... lists) { (std::for_each(lists.begin(), lists.end(), visit), ...); };
  visitAll(model.processes, model.participants, model.lanes, model.nodes, model.flows, model.messageFlows);
}

/// A setting in the text, held against the model.
struct HeldSetting {
  TextSetting text;
  std::pair<std::string, Key> property;
  bool agrees = false;
};

/// Leaves out the settings that name no property of the model, which are prose after all.
std::vector<HeldSetting> holdAgainst(Model model, std::vector<TextSetting> settings) {
  const Targets targets(model);
  const PoolMentions mentions(model);
  std::vector<HeldSetting> statements;
  for (TextSetting& text : settings) {
    const std::optional<Key> key = findKey(text.setting.key);
    if (!key) continue;
    std::vector<Target> found = targets.find(text.setting.target, key);
    const auto fits = [&] { return found.size() == 1 && findProperty(*key, found.front().owner) != nullptr; };
    if (const auto pool = fits() ? std::nullopt : mentions.poolFor(text.setting.target, targets))
      found = targets.find(*pool, key);
    if (!fits()) continue;
    const Target& target = found.front();
    const bool renamed = target.owner != Owner::Pool && !isXmlName(target.id);
    const bool agrees = !renamed && target.properties->text(*key) == trimmed(text.setting.value);
    statements.push_back({std::move(text), {statedName(target.owner, target.id), *key}, agrees});
  }
  return statements;
}

}  // namespace

std::string statedName(Owner owner, std::string_view id) {
  return owner == Owner::Process ? "process" : (owner == Owner::Pool ? "pool " : "element ") + std::string(id);
}

Wording chooseWording(const Draft& draft, bool keepSettings) {
  // What the source's labels would say if they were read again.
  Model reread = draft.model;
  std::unordered_map<std::string, std::string> texts;
  forEachLabelled(reread, [&](Element& element) {
    if (const pugi::xml_node xml = draft.find(element.id)) element.name = plainText(xml.attribute("name").value());
    texts[element.id] = element.name;
  });
  Diagnostics unheeded;
  std::vector<TextSetting> settings = takeTextSettings(reread, unheeded);

  Wording wording;
  std::unordered_map<std::string_view, std::string_view> names;
  forEachLabelled(reread, [&](const Element& element) { names.emplace(element.id, element.name); });
  forEachLabelled(draft.model, [&](const Element& element) {
    if (names.at(element.id) != element.name) wording.labels[element.id] = element.name;
  });
  std::erase_if(settings, [&](const TextSetting& text) { return wording.labels.contains(text.writtenIn); });
  if (settings.empty()) return wording;

  std::unordered_set<std::string_view> dataObjects;
  for (const Artifact& artifact : draft.model.artifacts) {
    texts[artifact.id] = artifact.name;
    if (artifact.kind != ArtifactKind::Annotation) dataObjects.insert(artifact.id);
  }
  const std::vector<HeldSetting> statements = holdAgainst(draft.model, std::move(settings));
  // Several data objects may make up one `do`, so their statements stand or fall together.
  const auto isShared = [&](const HeldSetting& each) {
    return each.property.second == Key::Do && dataObjects.contains(each.text.writtenIn);
  };
  const bool sharedAgree = std::all_of(statements.begin(), statements.end(),
                                       [&](const HeldSetting& each) { return each.agrees || !isShared(each); });
  std::map<std::string, std::set<std::size_t>> dropped;
  for (const HeldSetting& each : statements) {
    if (!keepSettings || !each.agrees || (isShared(each) && !sharedAgree))
      dropped[each.text.writtenIn].insert(each.text.passage);
  }
  for (const HeldSetting& each : statements) {
    const auto passages = dropped.find(each.text.writtenIn);
    if (passages == dropped.end() || !passages->second.contains(each.text.passage))
      wording.stated.insert(each.property);
  }
  for (const auto& [id, passages] : dropped)
    wording.labels[id] = textWithout(passagesOf(texts.at(id), dataObjects.contains(id)), passages);
  return wording;
}

}  // namespace dpmn::draft
