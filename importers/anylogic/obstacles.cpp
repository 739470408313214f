#include "importers/anylogic/obstacles.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "importers/anylogic/java_syntax.h"

namespace dpmn::alp {

void Obstacles::add(std::string_view rule, pugi::xml_node element, std::string_view kind, std::string_view reason) {
  const std::string name = textOf(element.child("Name"));
  std::string message = fmt::format("{} '{}': {}", kind, name, reason);
  if (!messages_.insert(message).second) return;
  diagnostics_.error(rule, name, locate(element), std::move(message));
  if (named_.insert(name).second) names_.push_back(name);
}

void Obstacles::warn(std::string_view rule, pugi::xml_node element, std::string_view kind, std::string_view reason) {
  const std::string name = textOf(element.child("Name"));
  diagnostics_.warning(rule, name, locate(element), fmt::format("{} '{}': {}", kind, name, reason));
}

void Obstacles::attempt(pugi::xml_node element, std::string_view kind, std::string_view part,
                        const std::function<void()>& step) {
  try {
    step();
  } catch (const Unreadable& problem) {
    add("anylogic-java", element, kind, fmt::format("cannot interpret {} in {}", problem.what(), part));
  }
}

void Obstacles::stopIfAny() const {
  if (names_.empty()) return;
  constexpr std::size_t mostListed = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(names_.size(), mostListed); ++i) list += (i == 0 ? "" : ", ") + names_[i];
  if (names_.size() > mostListed) list += fmt::format(" and {} more", names_.size() - mostListed);
  throw ModelError(
      {Severity::Error, "anylogic-import", "", locate(document_.root()),
       fmt::format("the import is stopped by {}; simplify or remove them in a copy of the project", list)});
}

}  // namespace dpmn::alp
