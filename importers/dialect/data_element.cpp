#include "importers/dialect/data_element.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/text.h"

namespace dpmn {

double readNumber(std::string_view text, std::string_view what, const Location& where) {
  if (const auto number = parseNumber(trimmed(text))) return *number;
  const bool hasComma = text.find(',') != std::string_view::npos;
  refuseData(where, fmt::format("`{}` is '{}', which is no number{}", what, text,
                                hasComma ? "; write it with a decimal point and no thousands separator" : ""));
}

std::uint64_t readCount(std::string_view text, std::string_view what, const Location& where) {
  constexpr double largestExact = 9007199254740992.0;
  const double number = readNumber(text, what, where);
  if (number < 0 || number != std::floor(number) || number > largestExact) {
    refuseData(where, fmt::format("`{}` is '{}', but has to be a whole number from 0", what, text));
  }
  return static_cast<std::uint64_t>(number);
}

DateTime readDateTime(std::string_view text, std::string_view what, const Location& where) {
  if (const auto moment = parseDateTime(trimmed(text))) return *moment;
  refuseData(where, fmt::format("`{}` is '{}'; write a date and time as 2025-03-03T09:00:00+01:00", what, text));
}

std::string readSeed(std::string_view text, const Location& where) {
  constexpr double seeds = 1e15;
  return std::to_string(static_cast<std::uint64_t>(std::fmod(std::abs(readNumber(text, "seed", where)), seeds)));
}

std::vector<DataElement> DataElement::children(std::string_view name) const {
  std::vector<DataElement> found;
  for (const pugi::xml_node node : dpmn::children(node_, name)) found.emplace_back(*document_, node);
  return found;
}

std::string_view DataElement::required(std::string_view name) const {
  const std::string_view value = (*this)[name];
  if (value.empty()) refuseData(where(), fmt::format("<{}> needs the attribute `{}`", this->name(), name));
  return value;
}

std::optional<double> DataElement::optionalNumber(std::string_view name) const {
  const std::string_view value = (*this)[name];
  if (value.empty() || equalsIgnoringCase(value, "NaN")) return std::nullopt;
  return readNumber(value, name, where());
}

double DataElement::childNumber(std::string_view name) const {
  const DataElement holder = child(name);
  if (!holder) refuseData(where(), fmt::format("<{}> needs the element <{}>", this->name(), name));
  return readNumber(holder.text(), name, holder.where());
}

bool DataElement::isTrue(std::string_view name) const {
  const std::string value = lowerCase((*this)[name]);
  if (value == "true" || value == "1") return true;
  if (value.empty() || value == "false" || value == "0") return false;
  refuseData(where(), fmt::format("`{}` is '{}'; write true or false", name, (*this)[name]));
}

void DataElement::expectOnly(std::initializer_list<std::string_view> known, DataImport& importer) const {
  const auto isKnown = [&](std::string_view name) { return std::ranges::find(known, name) != known.end(); };
  for (const pugi::xml_attribute given : node_.attributes()) {
    const std::string_view name = given.name();
    // A prefix marks a namespace declaration, a schema hint or another tool's own data.
    if (name == "id" || name == "name" || name == "xmlns" || !prefixOf(name).empty() || isKnown(name)) continue;
    importer.unsupported(fmt::format("the attribute `{}` of <{}>", name, this->name()), where());
  }
  for (const DataElement& given : children()) {
    const bool isEmpty = !given.node_.first_child() && !given.node_.first_attribute();
    if (isKnown(given.name()) || isEmpty) continue;
    importer.unsupported(fmt::format("<{}> in <{}>", given.name(), name()), given.where());
  }
}

}  // namespace dpmn
