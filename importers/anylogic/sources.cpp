#include <fmt/core.h>

#include "importers/anylogic/parameters.h"
#include "importers/anylogic/reading.h"
#include "importers/anylogic/words.h"
#include "model/network/algebra.h"

namespace dpmn::alp {
namespace {

/// A gap, which our export wraps in a call of `Sampling` if the source has opening hours.
void readGap(Reading& reading, Parameters& parameters, pn::Arrivals& arrivals) {
  parameters.with("interarrivalTime", "exponential(1)", [&](const Java& code) {
    const bool hasHours = code.isCall("Sampling", code.text) && isOneOf(code.text, "pausedGap deferredGap skippedGap");
    if (!hasHours) {
      arrivals.gap = parameters.timeOf("interarrivalTime", code, parameters.withoutAgent());
      return;
    }
    const bool isInModelUnit =
        parameters.unitOf("interarrivalTime") * secondsPer(reading.network.timeUnit) == reading.project.secondsPerUnit;
    if (!reading.project.supportClasses.contains("Sampling") || code.argumentCount() != 3 || !isInModelUnit ||
        sketch(code.argument(1)) != "time()" || code.argument(2).kind != Java::Kind::Lambda) {
      cannotRead(code);
    }
    arrivals.opening = readSchedule(reading, code.argument(0));
    arrivals.openingRule = code.text == "pausedGap"     ? CalendarRule::Pause
                           : code.text == "deferredGap" ? CalendarRule::Defer
                                                        : CalendarRule::Skip;
    arrivals.gap = parameters.timeOf("interarrivalTime", code.argument(2).parts[0], parameters.withoutAgent());
  });
  const std::string first = parameters.choice("firstArrivalMode", "AFTER_TIMEOUT");
  if (first == "AT_START") arrivals.first = pn::number(0);
  if (first == "AT_TIME") arrivals.first = parameters.time("firstArrivalTime", "0", {.atCreation = true});
  if (!arrivals.first && first != "AFTER_TIMEOUT") parameters.refuse(fmt::format("its first arrival is by {}", first));
}

void makeNoArrivals(pn::Arrivals& arrivals) {
  arrivals.gap = pn::number(1);
  arrivals.maxCount = 0;
}

}  // namespace

void readArrivals(Reading& reading, Parameters& parameters, pn::BlockIndex block) {
  pn::Arrivals arrivals;
  const std::string type = parameters.choice("arrivalType", "RATE");
  if (type != "MANUAL" && parameters.flag("limitArrivals", false)) {
    constexpr std::uint64_t usualLimit = 1000;
    arrivals.maxCount = parameters.count("maxArrivals", usualLimit);
  }
  if (type == "RATE") {
    parameters.with("rate", "1", [&](const Java& code) {
      const double rate = reading.java.constant(code) / parameters.unitOf("rate");
      if (rate < 0) throw Unreadable("a negative number");
      arrivals.gap = pn::draw(Distribution::Exponential, {pn::number(1 / rate)});
      if (rate == 0) makeNoArrivals(arrivals);
    });
  } else if (type == "INTERARRIVAL_TIME") {
    readGap(reading, parameters, arrivals);
  } else if (type == "RATE_SCHEDULE") {
    parameters.with("rateSchedule", "null", [&](const Java& name) { arrivals.rates = readSchedule(reading, name); });
  } else if (type == "ARRIVAL_SCHEDULE") {
    parameters.with("arrivalSchedule", "null", [&](const Java& name) { readMoments(reading, name, arrivals); });
    if (arrivals.maxCount != unlimited) parameters.refuse("it limits the arrivals of a schedule, which is not read");
  } else if (type == "MANUAL") {
    parameters.pass("limitArrivals");
    makeNoArrivals(arrivals);
  } else {
    parameters.refuse(fmt::format("its arrivals are defined by {}; use a rate, a gap or a schedule", type));
  }
  if (parameters.flag("multipleEntitiesPerArrival", false) && type != "MANUAL" && type != "ARRIVAL_SCHEDULE") {
    arrivals.batchSize = parameters.number("entitiesPerArrival", "1", parameters.withoutAgent());
  }
  reading.extras[block].discards =
      !parameters.flag("pushProtocol", true) && parameters.flag("discardHangingEntities", true);
  reading.network.blocks[block].arrivals = std::move(arrivals);
}

}  // namespace dpmn::alp
