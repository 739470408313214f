#include <utility>

#include "model/resolve/resolution.h"

namespace dpmn {

void resolveFailures(Resolution& resolution) {
  for (const PoolIndex index : resolution.result.pools.indices()) {
    PropertyReader& reader = resolution.pools[index];
    ResolvedPool& pool = resolution.result.pools[index];
    OptionalExpression failure = reader.time(Key::TimeToFailure, {});
    OptionalExpression repair = reader.time(Key::TimeToRepair, {});
    if (failure && !reader.has(Key::TimeToRepair)) {
      reader.report(Severity::Error, "missing-parameter", Key::TimeToFailure,
                    "has a timeToFailure; give it a timeToRepair too");
    } else if (repair && !reader.has(Key::TimeToFailure)) {
      reader.report(Severity::Warning, "ignored-property", Key::TimeToRepair,
                    "never fails; give it a timeToFailure too");
    } else if (failure && failure->constant() == 0.0) {
      reader.refuse(Key::TimeToFailure, "it must be above 0");
    } else if (failure && pool.size == unlimited) {
      reader.refuse(Key::TimeToFailure, "units fail one by one, so the pool needs a size");
    } else if (failure && repair) {
      pool.timeToFailure = std::move(failure);
      pool.timeToRepair = std::move(repair);
    }
  }
}

}  // namespace dpmn
