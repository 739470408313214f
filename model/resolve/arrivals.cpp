#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/elements.h"
#include "model/expressions/parser.h"
#include "model/expressions/time_units.h"
#include "model/resolve/resolution.h"

namespace dpmn {
namespace {

/// A lone value counts as a list of one.
std::vector<Expression> listItems(std::string_view text, const Limits& limits) {
  Expression syntax = parseExpression(text, limits);
  std::vector<Expression> items;
  if (syntax.op == Op::List) {
    items = std::move(syntax.operands);
  } else if (syntax.op == Op::Unit && syntax.operands[0].op == Op::List) {
    items = std::exchange(syntax.operands[0].operands, {});
    for (Expression& item : items) {
      syntax.operands[0] = std::move(item);
      item = syntax;
    }
  } else {
    items.push_back(std::move(syntax));
  }
  if (items.empty()) throw SyntaxError("the list is empty; for no arrivals, set maxCount to 0");
  return items;
}

void readRates(Resolution& resolution, PropertyReader& reader, Arrivals& arrivals) {
  reader.read(Key::Rates, [&](std::string_view text) {
    for (const Expression& item : listItems(text, resolution.result.limits)) {
      const double rate = requireConstant(Binder(resolution.vocabulary, {}).bindRate(item));
      if (timeDimension(item) > 0) throw SyntaxError("a rate is not a time; write it like 0.5 or 30/h");
      if (rate < 0) throw SyntaxError("a rate must not be negative");
      arrivals.rates.push_back(rate);
    }
    return true;
  });
  arrivals.ratesRepeat = reader.boolean(Key::RatesRepeat).value_or(false);
  const auto period = reader.fixedTime(Key::RatePeriod);
  if (period == 0.0) reader.refuse(Key::RatePeriod, "it must be above 0");
  if (!reader.has(Key::RatePeriod)) {
    reader.report(Severity::Error, "missing-parameter", Key::Rates,
                  "has rates but no ratePeriod; add one, such as 1 h");
  }
  arrivals.ratePeriod = period.value_or(1);
}

void readTimes(const Resolution& resolution, PropertyReader& reader, Arrivals& arrivals) {
  reader.read(Key::Times, [&](std::string_view text) {
    for (Expression& item : listItems(text, resolution.result.limits)) {
      const bool date = item.op == Op::Constant && item.type == Type::Symbol;
      const double time =
          date ? reader.parseDate(item.text) : requireConstant(reader.bindTime(Key::Times, std::move(item), {}));
      if (time < 0) throw SyntaxError("a date lies before the start of the run; set the process's start");
      arrivals.times.push_back(time);
    }
    return true;
  });
  std::sort(arrivals.times.begin(), arrivals.times.end());
}

/// The first event's time, from `first` or from the date of a BPMN timer.
OptionalExpression readFirst(PropertyReader& reader) {
  reader.keepStrongest({Key::First, Key::Date});
  const auto date = reader.date(Key::Date);
  return date ? constantExpression(std::max(*date, 0.0)) : reader.time(Key::First, {});
}

/// "Poisson arrivals" are often written so. Another tool's data means what it says.
void warnOfPoissonGaps(const PropertyReader& reader, const Expression& gap) {
  if (gap.op != Op::Draw || gap.distribution != Distribution::Poisson) return;
  if (reader.find(Key::Recurrence)->rank == Rank::Imported) return;
  reader.report(Severity::Warning, "poisson-recurrence", Key::Recurrence,
                "draws the time between events as a whole number from Poisson; for Poisson arrivals, write "
                "Exp(rate) or Exp(mean=gap)");
}

/// False if nothing says when it occurs.
bool readPattern(Resolution& resolution, PropertyReader& reader, Arrivals& arrivals) {
  reader.keepStrongest({Key::Recurrence, Key::Rates, Key::Times});
  arrivals.recurrence = reader.time(Key::Recurrence, {});
  if (arrivals.recurrence) warnOfPoissonGaps(reader, *arrivals.recurrence);
  if (reader.has(Key::Rates)) {
    readRates(resolution, reader, arrivals);
  } else if (reader.has(Key::Times)) {
    readTimes(resolution, reader, arrivals);
    return !reader.wasForeign(Key::Times);
  } else if (reader.has(Key::Recurrence)) {
    arrivals.first = readFirst(reader);
  } else {
    const auto date = reader.date(Key::Date);
    if (date) arrivals.times = {std::max(*date, 0.0)};
    return date.has_value();
  }
  return true;
}

/// A weaker value that went with a replaced pattern is no mistake.
void dropReplaced(PropertyReader& reader) {
  Rank rank = Rank::Assumed;
  for (const Key key : {Key::Recurrence, Key::Rates, Key::Times}) {
    if (const Value* value = reader.find(key)) rank = value->rank;
  }
  for (const Key key : {Key::First, Key::RatePeriod, Key::RatesRepeat}) {
    if (const Value* value = reader.find(key); value != nullptr && value->rank < rank) reader.drop(key);
  }
}

}  // namespace

void resolveArrivals(Resolution& resolution) {
  for (const NodeIndex node : resolution.result.nodes.indices()) {
    if (!startsProcess(resolution.result, node)) continue;
    PropertyReader& reader = resolution.nodes[node];
    Arrivals arrivals;
    // `--cases` sets it also where cases come by message or call.
    arrivals.maxCount = reader.count(Key::MaxCount).value_or(unlimited);
    if (!readPattern(resolution, reader, arrivals)) {
      if (arrivals.maxCount != 0) continue;
      arrivals.times = {0};
    }
    dropReplaced(reader);
    arrivals.batchSize = reader.quantity(Key::BatchSize, {}, 1);
    arrivals.calendar = reader.calendar(Key::Calendar);
    arrivals.calendarRule = arrivals.recurrence ? CalendarRule::Pause : CalendarRule::Skip;
    if (const auto rule = reader.choice(Key::CalendarRule, {"pause", "defer", "skip"})) {
      arrivals.calendarRule = static_cast<CalendarRule>(*rule);
    }
    resolution.result.nodes[node].arrivals = std::move(arrivals);
  }
}

}  // namespace dpmn
