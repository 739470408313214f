#include "importers/anylogic/parameters.h"

#include <fmt/core.h>

#include <cmath>

#include "importers/anylogic/words.h"
#include "model/expressions/analysis.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

/// Parameters of the animation and of statistics, and those that count only in a mode that is read or refused.
constexpr std::string_view harmlessParameters =
    "speed changeDimensions length width height addToCustomPopulation population restoreEntityLocationOnExit "
    "forceStatisticsCollection destroyEntity datasetCapacity startObjects homeLocationType homeNode homeNodes "
    "showDefaultAnimationStatic newUnit movingGoHome attachResources pushProtocol discardHangingEntities "
    "canceledUnitsBehavior canceledUnitsRelease rate interarrivalTime firstArrivalMode firstArrivalTime rateSchedule "
    "rateExpression arrivalSchedule databaseTable arrivalDate entitiesPerArrival maxArrivals startTime capacity "
    "queueCapacity timeout resourceSets resourcePool resourceQuantity quantity resources seizeBlocks condition "
    "probability condition1 condition2 condition3 condition4 probability1 probability2 probability3 probability4 "
    "probability5 exitNumber priority comparison comparisonForPreemption terminatedTasksEnter terminatedTaskProcessing "
    "resourceChoiceCondition resourceSelectionMode resourceRating resourceComparison requestChoiceCondition "
    "capacitySchedule capacityScheduleOnOff capacityOnValue capacityBasedOnAttractors shiftGroupSchedules "
    "shiftGroupSizes shiftGroupsPlan initialTimeToMaintenance timeBetweenMaintenances initialTimeToFailure "
    "timeBetweenFailures countBusyOnlyTimeToFailure breaksSchedule customTasks tripTime movementType setSpeed "
    "straightMovement useOffsets offsetX offsetY offsetZ restoreSpeedOnArrival conditionIsStochasticOrVolatile";

/// Switches for what is not read; each is harmless while it is false.
constexpr std::string_view switches =
    "modifyRate enableCustomStartTime setAgentParametersFromDB sendResources customizeResourceChoice enablePreemption "
    "enableMaintenance enableFailuresRepairs enableBreaks enableCustomTasks customizeRequestChoice destroyExcessUnits";

bool isHarmless(std::string_view name) {
  for (const std::string_view family :
       {"location", "entityLocation", "destination", "wrapUp", "repair", "break", "maintenanceT", "maintenanceU"}) {
    if (name.starts_with(family)) return true;
  }
  return isOneOf(name, harmlessParameters);
}

}  // namespace

void Parameters::refuse(std::string_view reason) {
  isRefused_ = true;
  reading_.obstacles.add("anylogic-block", object_.xml, object_.type, reason);
}

void Parameters::with(std::string_view name, std::string_view fallback, const std::function<void(Java)>& read) {
  read_.emplace(name);
  reading_.obstacles.attempt(object_.xml, object_.type, name, [&] {
    const auto value = object_.values.find(name);
    Java code = value == object_.values.end() ? Java{} : reading_.java.parse(value->second);
    read(code.kind == Java::Kind::Nothing ? parseValue(fallback, reading_.limits.expressionDepth) : std::move(code));
  });
}

std::string Parameters::choice(std::string_view name, std::string_view fallback) {
  std::string chosen(fallback);
  with(name, "", [&](const Java& code) {
    if (code.kind == Java::Kind::Nothing) return;
    if (code.kind != Java::Kind::Member || code.parts[0].kind != Java::Kind::Name) cannotRead(code);
    chosen = code.text;
  });
  return chosen;
}

double Parameters::constant(std::string_view name, double fallback) {
  with(name, "", [&](const Java& code) {
    if (code.kind != Java::Kind::Nothing) fallback = reading_.java.constant(code);
  });
  return fallback;
}

std::uint64_t Parameters::count(std::string_view name, std::uint64_t fallback) {
  constexpr double largest = 1e18;
  const double value = constant(name, static_cast<double>(fallback));
  if (value >= 0 && value <= largest && value == std::floor(value)) return static_cast<std::uint64_t>(value);
  refuse(fmt::format("its {} is {}, which is no count; give a whole number", name, value));
  return fallback;
}

Expression Parameters::number(std::string_view name, std::string_view fallback, Interpreter::Place place) {
  Expression value;
  with(name, fallback, [&](const Java& code) { value = reading_.java.number(code, place); });
  return value;
}

double Parameters::unitOf(std::string_view name) const {
  const auto value = object_.values.find(name);
  double seconds = 1;
  if (value != object_.values.end()) {
    seconds = value->second.child("Unit") ? secondsIn(textIn(value->second, "Unit")) : reading_.project.secondsPerUnit;
  }
  return seconds / secondsPer(reading_.network.timeUnit);
}

Expression Parameters::timeOf(std::string_view name, const Java& code, Interpreter::Place place) {
  const Expression value = reading_.java.number(code, place);
  const bool isNormal = value.op == Op::Draw && value.distribution == Distribution::Normal;
  constexpr double deviations = 5;
  if (isNormal && mean(value) < deviations * std::sqrt(variance(value).value_or(0))) {
    reading_.obstacles.warn("anylogic-negative-time", object_.xml, object_.type,
                            fmt::format("its {} can be negative; here such a time is drawn again, which AnyLogic does "
                                        "only for normal(min, max, mean, sigma)",
                                        name));
  }
  return pn::times(value, pn::number(unitOf(name)));
}

Expression Parameters::time(std::string_view name, std::string_view fallback, Interpreter::Place place) {
  Expression value;
  with(name, fallback, [&](const Java& code) { value = timeOf(name, code, place); });
  return value;
}

Action Parameters::action(std::string_view name, Privilege privilege, const std::vector<pn::Need>* needs) {
  read_.emplace(name);
  const auto value = object_.values.find(name);
  Action action;
  if (value == object_.values.end()) return action;
  Interpreter::Place place = perAgent();
  place.needs = needs;
  reading_.obstacles.attempt(object_.xml, object_.type, name,
                             [&] { action = reading_.java.action(textIn(value->second, "Code"), place, privilege); });
  return action;
}

void Parameters::finish() {
  // What was left unread after a refusal says nothing more.
  if (isRefused_) return;
  for (const auto& entry : object_.values) {
    const std::string& name = entry.first;
    if (read_.contains(name) || (isHarmless(name) && !isOneOf(name, switches))) continue;
    bool matters = true;
    if (isOneOf(name, switches)) {
      matters = flag(name, false);
    } else if (name.starts_with("on")) {
      matters = !action(name).statements.empty();
    } else {
      with(name, "{}", [&](const Java& code) { matters = code.kind != Java::Kind::List || !code.parts.empty(); });
    }
    if (matters) refuse(fmt::format("what its {} asks for has no counterpart here", name));
  }
}

}  // namespace dpmn::alp
