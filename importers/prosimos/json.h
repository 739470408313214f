#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "importers/dialect/data_import.h"

namespace dpmn::prosimos {

/// A JSON value that knows its line. A value of the wrong kind is refused by name.
struct Json {
  enum class Kind : std::uint8_t { Null, Boolean, Number, String, Array, Object };

  Kind kind = Kind::Null;
  std::string key;          ///< Its name in the object that holds it.
  std::string text;         ///< Of a string, number or boolean.
  std::vector<Json> items;  ///< Of an array or object.
  const std::string* file = nullptr;
  int line = 0;

  explicit operator bool() const { return kind != Kind::Null; }
  Location where() const { return {file != nullptr ? *file : std::string(), line, line > 0 ? 1 : 0}; }

  /// A member; null if there is none.
  const Json& operator[](std::string_view name) const;
  /// A member that has to be there.
  const Json& required(std::string_view name) const;
  /// The items of an array or the members of an object; none of null.
  const std::vector<Json>& list() const;
  /// Also from a string, and infinite for `Infinity` or `inf`.
  double number() const;
  std::uint64_t count() const;
  /// The member `name` of an entry in a list, or the entry's own key in the oldest files, which use objects for lists.
  const std::string& id(std::string_view name) const;
  /// The same, but empty if it has none.
  const std::string& idIfAny(std::string_view name) const { return key.empty() ? (*this)[name].text : key; }

  /// Reports its other members as not supported, unless they are empty.
  void expectOnly(std::initializer_list<std::string_view> known, DataImport& importer) const;
};

/// Also takes the bare `Infinity` and `NaN` that Python writes. `file` has to outlive the result. Throws `ModelError`.
Json parseJson(const ParameterFile& file, const Limits& limits);

}  // namespace dpmn::prosimos
