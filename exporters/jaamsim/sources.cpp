#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "exporters/jaamsim/printer.h"
#include "exporters/network/traits.h"
#include "model/network/algebra.h"
#include "model/network/schedules.h"

namespace dpmn::jaamsim {
namespace {

void setGaps(Printer& printer, const pn::Block& block, Object& generator) {
  const pn::Arrivals& arrivals = block.arrivals;
  if (!arrivals.gap) {
    const std::string& gaps = addVaryingGaps(printer, printer.network.schedules[arrivals.rates]).name();
    generator.set("FirstArrivalTime", gaps).set("InterArrivalTime", gaps);
    return;
  }
  const auto input = [&](const Expression& time) {
    if (!arrivals.opening || arrivals.openingRule != CalendarRule::Defer)
      return printer.formulas.timeInput(time, {block.name});
    const std::string gap = printer.formulas.value(time, {block.name});
    return printer.formulas.timeInput(deferredGap(printer, printer.network.schedules[arrivals.opening], gap));
  };
  OptionalExpression first = arrivals.first;
  if (arrivals.opening && arrivals.openingRule == CalendarRule::Pause) {
    const pn::Schedule& opening = printer.network.schedules[arrivals.opening];
    addTimeSeries(printer, opening);
    generator.set("ImmediateThresholdList", thresholdOf(printer, arrivals.opening));
    if (first && first->constant()) {
      first = pn::number(pn::integral(opening, first->number));
    } else if (first) {
      printer.approximate(block.element, "The time of its first arrival counts open time only.");
    }
  }
  const std::string gap = input(*arrivals.gap);
  generator.set("FirstArrivalTime", first ? input(*first) : gap).set("InterArrivalTime", gap);
}

/// Lets on only the tokens for which the condition holds, and returns the sink of the others.
Object& addFilter(Printer& printer, const pn::Block& block, Object& from, const std::string& condition, double row,
                  const Object& next) {
  Object& dropped = printer.addFor(block, "EntitySink", "_None", {before.x, row});
  Object& branch = printer.addFor(block, "Branch", "_If", {0, row});
  branch.set("NextComponentList", next.name() + " " + dropped.name()).set("Choice", inQuotes(condition + " ? 1 : 2"));
  from.set("NextComponent", branch.name());
  return dropped;
}

}  // namespace

void addSource(Printer& printer, pn::BlockIndex index) {
  const pn::Block& block = printer.network.blocks[index];
  const pn::Arrivals& arrivals = block.arrivals;
  Formulas& formulas = printer.formulas;
  Object& generator = printer.addFor(block, "EntityGenerator", {});
  generator.set("PrototypeEntity", formulas.prototype().name());
  setGaps(printer, block, generator);

  // The generator makes one token for each arrival. It becomes a case, or several, only at the end of this chain.
  std::vector<std::string> assignments = formulas.newCase();
  std::ranges::move(formulas.assignments(block.onEnter, {block.name}), std::back_inserter(assignments));
  Object& start = *printer.addAssign(index, "_Start", behind, assignments);
  printer.leadOn(start, block);
  Object* next = &start;
  if (arrivals.batchSize && arrivals.batchSize->constant() != 1.0) {
    Object& copies = printer.addFor(block, "Duplicate", "_Batch", {behind.x, 1});
    copies.set("TargetComponentList", start.name())
        .append("NumberOfDuplicates", inQuotes(formulas.value(*arrivals.batchSize, {block.name})))
        .set("NextComponent", printer.addFor(block, "EntitySink", "_Batched", {0, 1}).name());
    next = &copies;
  }
  std::string limit = std::to_string(arrivals.maxCount);
  if (arrivals.opening && arrivals.openingRule == CalendarRule::Skip) {
    const std::string isOpen =
        addTimeSeries(printer, printer.network.schedules[arrivals.opening]).output("PresentValue") + " > 0";
    limit += " + " + addFilter(printer, block, generator, isOpen, above.y, *next).output("NumberDestroyed");
  } else {
    generator.set("NextComponent", next->name());
  }

  // The gap is infinite once the rates have run out.
  std::string goesOn = generator.output("PresentIAT") + " < 1e10[s]";
  if (arrivals.maxCount != unlimited) {
    generator.set("MaxNumber", inQuotes(limit));
    goesOn += fmt::format(" && {} < {}", generator.output("NumberGenerated"), limit);
  }
  printer.arrivalsToCome.push_back("(" + goesOn + ")");
  printer.outputs.addAmount("process", {}, "started", start.output("NumberAdded"));
  if (block.reports == pn::Reports::Event)
    printer.outputs.addAmount("events", block.element, "count", start.output("NumberAdded"));
}

}  // namespace dpmn::jaamsim
