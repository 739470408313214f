#include "model/labels.h"
#include "model/resolve/resolution.h"

namespace dpmn {

void resolveSettings(Resolution& resolution) {
  PropertyReader& process = resolution.process;
  ResolvedModel& model = resolution.result;
  const auto unit = process.read(Key::TimeUnit, [](std::string_view text) {
    if (const auto known = parseTimeUnit(oneLine(text))) return *known;
    throw SyntaxError("write ms, s, min, h or d");
  });
  model.timeUnit = unit.value_or(model.timeUnit);
  const auto start = process.read(Key::Start, [](std::string_view text) {
    if (const auto moment = parseDateTime(text)) return *moment;
    throw SyntaxError("write a date like 2025-03-03T09:00:00+01:00");
  });
  model.start = start.value_or(model.start);
  model.runLength = process.fixedTime(Key::RunLength);
  model.warmUp = process.fixedTime(Key::WarmUp).value_or(0);
  if (model.runLength && model.warmUp > 0 && model.warmUp >= *model.runLength) {
    process.refuse(Key::WarmUp, "it must be shorter than runLength, of which it is the opening part");
  }
  model.shufflesBranches = process.choice(Key::BranchOrder, {"written", "random"}).value_or(0) == 1;
  model.nextMoment = process.fixedTime(Key::NextMoment).value_or(0);
  model.replications = process.count(Key::Replications, 1);
  if (model.replications == unlimited) process.refuse(Key::Replications, "it must be a whole number from 1");
  model.seed = process.count(Key::Seed);
  model.currency = process.text(Key::Currency);
}

}  // namespace dpmn
