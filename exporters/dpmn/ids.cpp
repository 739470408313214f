#include "exporters/dpmn/draft.h"
#include "model/text.h"

namespace dpmn::draft {
namespace {

class IdMender {
 public:
  explicit IdMender(Draft& draft) : draft_(draft), elements_(structureOf(draft.definitions)) {}

  void mend() {
    // The model's own elements have the first right to an id.
    for (const bool claimed : {true, false}) {
      for (const pugi::xml_node element : elements_) {
        if (element.attribute("id") && draft_.isClaimed(element) == claimed) mendId(element);
      }
    }
    std::vector<pugi::xml_node> dangling;
    for (const pugi::xml_node element : elements_) {
      mendAttributes(element);
      if (isReference(tagOf(element)) && !mendText(element)) dangling.push_back(element);
      if (tagOf(element) == "extensionElements") mendScenarios(element);
    }
    for (auto element = dangling.rbegin(); element != dangling.rend(); ++element)
      element->parent().remove_child(*element);
  }

 private:
  static bool isReference(std::string_view name) {
    if (isAnyOf(name, {"structureRef", "implementationRef", "evaluatesToTypeRef"})) return false;
    return name.ends_with("Ref") || name.ends_with("Refs") ||
           isAnyOf(name, {"incoming", "outgoing", "default", "bpmnElement", "calledElement", "sourceElement",
                          "targetElement", "labelStyle", "source", "target"});
  }

  void mendId(pugi::xml_node element) {
    const std::string old(valueOf(element, "id"));
    const std::string id =
        isXmlName(old) && !ids_.contains(old) ? old : draft_.newId(old.empty() ? tagOf(element) : old);
    ids_.emplace(old, id);
    setAttribute(element, "id", id);
  }

  /// Empty if the reference can name nothing. One with a prefix may name an element of another file.
  std::string mended(std::string_view reference, pugi::xml_node scope) const {
    if (const auto found = ids_.find(std::string(reference)); found != ids_.end()) return found->second;
    const std::string_view local = withoutPrefix(reference);
    const auto found = ids_.find(std::string(local));
    const bool declared = local != reference && !uriOf(reference.substr(0, reference.find(':')), scope).empty();
    if (found != ids_.end()) return found->second;
    return declared && isXmlName(local) ? std::string(reference) : local.empty() ? "" : asXmlName(local);
  }

  void mendAttributes(pugi::xml_node element) const {
    for (pugi::xml_attribute next, each = element.first_attribute(); each; each = next) {
      next = each.next_attribute();
      if (each.name() != withoutPrefix(each.name()) || !isReference(each.name())) continue;
      const std::string reference = mended(trimmed(each.value()), element);
      if (reference.empty()) {
        element.remove_attribute(each);
      } else {
        each.set_value(reference.c_str());
      }
    }
  }

  /// False if the element had better go.
  bool mendText(pugi::xml_node element) const {
    const std::string_view old = trimmed(element.text().get());
    const bool mustExist = tagOf(element).ends_with("Refs") || tagOf(element) == "sourceRef";
    if (old.empty() || (mustExist && !ids_.contains(std::string(old)))) return false;
    setText(element, mended(old, element));
    return true;
  }

  void mendScenarios(pugi::xml_node extensions) const {
    for (const pugi::xml_node scenario : elementsIn(extensions, "scenario")) {
      if (uriOf(scenario) != dpmnNamespace) continue;
      for (const pugi::xml_node setting : elementsIn(scenario)) {
        if (const auto id = ids_.find(setting.attribute("target").value()); id != ids_.end())
          setAttribute(setting, "target", id->second);
      }
    }
  }

  Draft& draft_;
  std::vector<pugi::xml_node> elements_;
  std::unordered_map<std::string, std::string> ids_;  ///< What each id has become.
};

}  // namespace

void mendIds(Draft& draft) { IdMender(draft).mend(); }

}  // namespace dpmn::draft
