#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "importers/bpsim/icalendar.h"
#include "importers/bpsim/scenario.h"
#include "model/expressions/expression.h"

namespace dpmn::bpsim {

/// Turns the values of one scenario's parameters into the text of properties.
class Values {
 public:
  Values(const FlatScenario& scenario, DataImport& importer) : scenario_(scenario), importer_(importer) {}

  /// Has to be called before a calendar is read.
  void setHorizon(const Horizon& horizon) { horizon_ = horizon; }
  /// The calendar that a value is valid for.
  const Calendar& calendarOf(const DataElement& value);

  /// As a time with its unit. Each value holds within its calendar, the first where they overlap, and the one without a
  /// calendar elsewhere. If there is no such value, `otherwise` holds; if that is empty, the last value does.
  std::string time(const Parameter& parameter, std::string_view otherwise = "0");
  /// Likewise as a number, condition or string. A time in it is in the base unit.
  std::string plain(const Parameter& parameter, std::string_view otherwise = "0");
  /// The number, if the parameter is the same at all times.
  static std::optional<double> constant(const Parameter& parameter);
  /// The value without a calendar; null if there is none.
  static const DataElement* defaultOf(const Parameter& parameter);
  static const DataElement& defaultOrFirst(const Parameter& parameter);
  /// The value of a constant of any kind, with true as 1 and a time in units of `unitSeconds`. None for others.
  static std::optional<double> numberOf(const DataElement& value, double unitSeconds);

  /// Whether a property's value is a number, a condition or a string.
  Type typeOf(const Parameter& property);
  /// The names that expressions have read so far.
  const std::set<std::string>& propertiesRead() const { return propertiesRead_; }

 private:
  std::string text(const DataElement& value, double unitSeconds);
  std::string userDistribution(const DataElement& distribution, double unitSeconds);
  Expression expression(const DataElement& value);
  std::string byCalendar(const Parameter& parameter, std::string_view otherwise,
                         const std::function<std::string(const DataElement&)>& textOf);

  const FlatScenario& scenario_;
  DataImport& importer_;
  Horizon horizon_;
  std::map<std::string_view, Calendar> calendars_;
  std::set<std::string> propertiesRead_;
};

}  // namespace dpmn::bpsim
