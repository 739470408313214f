#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "importers/prosimos/json.h"
#include "model/expressions/expression.h"

namespace dpmn::prosimos {

/// The global, case and event attributes of a file, and the rules that test them.
class Attributes {
 public:
  Attributes(const Json& root, DataImport& importer);

  /// An OR-list of AND-lists of comparisons, as a condition that can stand as an operand.
  std::string condition(const Json& rules);
  /// Sets the properties that declare and change the attributes. Comes after all rules have been read.
  void declare(Node* start);

 private:
  struct Attribute {
    Type type = Type::Unknown;
    bool isGlobal = false;
    std::string initial;     ///< Empty if only tasks set it.
    std::string perCase;     ///< What each new case sets a global one to.
    bool needsFlag = false;  ///< A rule has to know whether it has been set.
  };
  struct Change {
    std::string name;
    std::string value;
    std::set<std::string> reads;
  };
  struct Changes {
    Node* node = nullptr;
    Location where;
    std::vector<Change> list;
  };

  void learnType(const Json& entry);
  Change readEntry(const Json& entry);
  std::string choiceText(const Json& choices, const Attribute& attribute) const;
  std::string treeText(const Json& tree, Change& change);
  std::string formulaText(const Json& formula, Change& change);
  std::string comparison(const Json& rule);
  std::string statements(const std::vector<Change>& changes) const;

  DataImport& importer_;
  Location where_;
  std::map<std::string, Attribute> attributes_;
  std::vector<Changes> changes_;
};

}  // namespace dpmn::prosimos
