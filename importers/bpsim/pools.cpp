#include "importers/bpsim/pools.h"

#include <fmt/core.h>

#include <set>

#include "importers/dialect/value_text.h"
#include "importers/dialect/weekly_hours.h"
#include "model/calendar_algebra.h"
#include "model/text.h"

namespace dpmn::bpsim {
namespace {

/// A number that changes by calendar. Where calendars overlap, the first holds.
struct Steps {
  std::vector<Calendar> calendars;
  std::vector<double> levels;
  double otherwise = 1;

  /// Of the calendars from position `from` of `open` on.
  double level(const std::vector<bool>& open, std::size_t from) const {
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (open[from + i]) return levels[i];
    }
    return otherwise;
  }
};

Steps readSteps(Translation& translation, const Parameter* parameter) {
  Steps steps;
  if (parameter == nullptr) return steps;
  for (const DataElement& value : parameter->values) {
    const auto number = Values::numberOf(value, parameter->unitSeconds);
    if (!number) refuseData(value.where(), fmt::format("<{}> has to be a constant", parameter->element.name()));
    const auto level = static_cast<double>(readCount(formatNumber(*number), parameter->element.name(), value.where()));
    if (&value == Values::defaultOf(*parameter)) {
      steps.otherwise = level;
    } else if (value["validFor"].empty()) {
      translation.importer.unsupported("a second value without a calendar", value.where());
    } else {
      steps.calendars.push_back(translation.values.calendarOf(value));
      steps.levels.push_back(level);
    }
  }
  return steps;
}

struct Shift {
  double size = 0;
  Calendar hours;
};

/// For each size above 0 that the pool ever has, the hours in which it has it.
std::vector<Shift> shiftsOf(const Steps& quantity, const Steps& availability) {
  std::vector<Calendar> calendars = quantity.calendars;
  calendars.insert(calendars.end(), availability.calendars.begin(), availability.calendars.end());
  std::set<double> sizes(quantity.levels.begin(), quantity.levels.end());
  sizes.insert(quantity.otherwise);
  sizes.erase(0);
  std::vector<Shift> shifts;
  for (const double size : sizes) {
    Calendar hours = combined(calendars, [&](const std::vector<bool>& open) {
      return quantity.level(open, 0) == size && availability.level(open, quantity.levels.size()) != 0;
    });
    if (!hours.weekly.empty() || !hours.extra.empty()) shifts.push_back({size, std::move(hours)});
  }
  return shifts;
}

}  // namespace

void translatePool(Translation& translation, std::string_view id, Pool& pool) {
  DataImport& importer = translation.importer;
  const Parameter* quantity = translation.take(id, "Quantity");
  const Location where = quantity != nullptr ? quantity->element.where() : translation.scenario.where;
  const std::vector<Shift> shifts =
      shiftsOf(readSteps(translation, quantity), readSteps(translation, translation.take(id, "Availability")));
  if (shifts.size() > 1) {
    std::vector<std::string> parts;
    parts.reserve(shifts.size());
    for (const Shift& shift : shifts) {
      parts.push_back(fmt::format("{} during {}", formatNumber(shift.size), toString(shift.hours)));
    }
    importer.set(pool, Key::Shifts, joined(parts, " | "), where);
    // When a staff only shrinks, work does not lie still until the same unit is back.
    importer.set(pool, Key::ShiftEnd, "finish", where);
  } else if (shifts.empty()) {
    importer.set(pool, Key::Size, "0", where);
  } else {
    importer.set(pool, Key::Size, formatNumber(shifts.front().size), where);
    importer.set(pool, Key::Calendar, calendarText(shifts.front().hours, where), where);
  }

  translation.setHourlyCost(pool, id);
  if (const Parameter* cost = translation.take(id, "FixedCost")) {
    importer.set(pool, Key::CostPerUse, formatNumber(translation.constantOf(*cost)), cost->element.where());
  }
}

}  // namespace dpmn::bpsim
