#include <cmath>
#include <map>

#include "exporters/bpsim/scenario.h"
#include "exporters/dialect/case_stream.h"
#include "model/calendar_algebra.h"
#include "model/network/algebra.h"
#include "model/network/schedules.h"

namespace dpmn::bpsim {
namespace {

/// The hours of each rate above 0; none if the rates repeat in a cycle that does not fit into a week.
std::optional<std::map<double, Calendar>> hoursByRate(const Arrivals& arrivals, const ResolvedModel& model) {
  constexpr double mostWindows = 10'000;
  const double period = arrivals.ratePeriod * secondsPer(model.timeUnit);
  const auto count = static_cast<double>(arrivals.rates.size());
  const double windows = arrivals.ratesRepeat ? secondsPerWeek / period : count;
  if (std::fmod(windows, count) != 0 || windows > mostWindows || period != std::round(period)) return std::nullopt;

  std::map<double, Calendar> hours;
  for (std::size_t i = 0; static_cast<double>(i) < windows; ++i) {
    const double rate = arrivals.rates[i % arrivals.rates.size()];
    if (rate == 0) continue;
    double begin = model.start.localSeconds() + static_cast<double>(i) * period;
    if (arrivals.ratesRepeat) begin = pn::secondsIntoWeek({begin, 0});
    (arrivals.ratesRepeat ? hours[rate].weekly : hours[rate].extra).push_back({begin, begin + period});
  }
  for (auto& [rate, calendar] : hours) {
    calendar = normalized(std::move(calendar));
    if (!arrivals.calendar) continue;
    calendar = combined({calendar, model.calendars[arrivals.calendar]},
                        [](const std::vector<bool>& open) { return open[0] && open[1]; });
  }
  return hours;
}

/// A timer that changes by calendar starts again at each change, which for exponential gaps is exact.
void writeRates(ScenarioDraft& draft, const std::map<double, Calendar>& hours, const ResolvedNode& start,
                const DataWriter& timer) {
  for (const auto& [rate, calendar] : hours) {
    const Expression gap = pn::draw(Distribution::Exponential, {pn::number(1 / rate)});
    if (calendar != Calendar()) draft.values.writeDuring(calendar, timer, gap, start, "gap between cases");
  }
  draft.losses.approximated(start, "one more case comes at time 0");
}

}  // namespace

void writeArrivals(ScenarioDraft& draft, const ResolvedNode& start, ElementWriter& parameters) {
  if (!start.arrivals) return;
  const Arrivals& arrivals = *start.arrivals;
  const DataWriter timer = parameters.add("Control", "InterTriggerTimer");
  std::uint64_t cases = arrivals.maxCount;
  const bool hasPlainRates =
      !arrivals.rates.empty() && (!arrivals.calendar || arrivals.calendarRule != CalendarRule::Defer);
  if (const auto hours = hasPlainRates ? hoursByRate(arrivals, draft.model) : std::nullopt) {
    writeRates(draft, *hours, start, timer);
  } else {
    const CaseStream stream = caseStreamOf(start, CalendarRule::Pause, draft.losses);
    cases = stream.cases;
    if (stream.calendar != nullptr) {
      draft.values.writeDuring(*stream.calendar, timer, stream.gap, start, "gap between cases");
    } else {
      draft.values.write(timer, stream.gap, start, "gap between cases");
    }
  }
  if (cases != unlimited) draft.values.writeCount(parameters.add("Control", "TriggerCount"), cases);
}

}  // namespace dpmn::bpsim
