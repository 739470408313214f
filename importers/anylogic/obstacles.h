#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "importers/xml.h"

namespace dpmn::alp {

/// Collects what stops the import.
class Obstacles {
 public:
  Obstacles(const XmlDocument& document, Diagnostics& diagnostics) : document_(document), diagnostics_(diagnostics) {}

  /// The message reads `kind 'name': reason`.
  void add(std::string_view rule, pugi::xml_node element, std::string_view kind, std::string_view reason);
  void warn(std::string_view rule, pugi::xml_node element, std::string_view kind, std::string_view reason);
  /// Runs one step on an element, and adds an `Unreadable` that it throws. `part` names what was being read.
  void attempt(pugi::xml_node element, std::string_view kind, std::string_view part, const std::function<void()>& step);
  Location locate(pugi::xml_node element) const { return document_.locate(element); }
  /// Throws `ModelError` with the names of all that were added, if there are any.
  void stopIfAny() const;

 private:
  const XmlDocument& document_;
  Diagnostics& diagnostics_;
  std::vector<std::string> names_;
  std::set<std::string> named_;
  std::set<std::string> messages_;  ///< A parameter may be looked at more than once.
};

}  // namespace dpmn::alp
