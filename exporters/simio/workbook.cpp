#include "exporters/simio/workbook.h"

#include <fmt/core.h>

#include <map>
#include <utility>

namespace dpmn::simio {
namespace {

std::string groupCell(const RepeatGroup& group) {
  std::string text = rowCount(group);
  char glue = ';';
  for (std::size_t i = 0; i < group.rows.size(); ++i) {
    for (const Field& field : group.rows[i]) {
      text += fmt::format("{}{};{};{}", std::exchange(glue, '~'), i + 1, field.name, field.value);
    }
  }
  return text;
}

xlsx::Sheet objectSheet(const Facility& facility) {
  xlsx::Sheet sheet{"Objects1", {{"Object Class", "Object Name", "X", "Y", "Z", "Length", "Width", "Height"}}};
  std::map<std::string, std::size_t> columns;
  for (const Object& object : facility.objects) {
    std::vector<xlsx::Cell> row{object.className, object.name};
    // An attached node stays where its owner put it.
    if (!object.isAttached()) row.insert(row.end(), {object.spot.x, 0L, object.spot.z});
    const auto put = [&](const std::string& property, const std::string& value) {
      const auto [column, isNew] = columns.emplace(property, sheet.rows.front().size());
      if (isNew) sheet.rows.front().emplace_back(property);
      row.resize(sheet.rows.front().size());
      row[column->second] = value;
    };
    for (const Field& field : object.fields) put(field.name, field.value);
    for (const RepeatGroup& group : object.groups) put(group.name, groupCell(group));
    sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

/// The add-in takes a link's property only from a text cell that is filled.
xlsx::Sheet linkSheet(const Facility& facility, const std::string& network) {
  xlsx::Sheet sheet{"Links1", {{"Link Class", "Link Name", "From Node", "To Node", "Network", "SelectionWeight"}}};
  for (const Connector& link : facility.connectors) {
    sheet.rows.push_back(
        {"Connector", link.name, link.from, link.to, network, link.weight.empty() ? "1" : link.weight});
  }
  return sheet;
}

}  // namespace

std::vector<xlsx::Sheet> sheetsOf(const Facility& facility, const std::string& network) {
  std::vector<xlsx::Sheet> sheets;
  sheets.push_back(objectSheet(facility));
  sheets.push_back(linkSheet(facility, network));
  return sheets;
}

}  // namespace dpmn::simio
