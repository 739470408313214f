#pragma once

#include <cstdint>

#include "model/network/network.h"

// What more than one target has to know of a network.

namespace dpmn::pn {

bool hasBlock(const Network& network, BlockKind kind);
bool hasPriorities(const Network& network);
bool readsCaseNumber(const Network& network);
/// Whether any of its expressions asks where tokens or units are.
bool readsOccupancy(const Block& block);

/// For an experiment in the target: the model's number if it has several, or else enough for a confidence interval.
std::uint64_t experimentReplications(const Network& network);

/// Whether work on its units stops at the end of their shift.
bool pausesWork(const Pool& pool);
/// Whether there are times at which only some of its units are on duty.
bool isEverPartlyOnDuty(const Network& network, const Pool& pool);

/// The sum of a schedule's value over the time up to `end`, which may be infinite. For opening hours, the open time.
double integral(const Schedule& schedule, double end);

/// The normal distribution of the logarithm of a log-normal value.
struct UnderlyingNormal {
  double mu;
  double sigma;
};

UnderlyingNormal underlyingNormal(double mean, double deviation);

}  // namespace dpmn::pn
