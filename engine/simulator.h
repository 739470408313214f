#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "engine/figures.h"
#include "engine/observer.h"

namespace dpmn {

struct ResolvedModel;

/// Runs replications of one model, one at a time. Use one per thread.
class Simulator {
 public:
  /// Compiles the model, which has to be free of errors and to outlive the simulator.
  explicit Simulator(const ResolvedModel& model);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;
  ~Simulator();

  /// Grouped by section and element, in the model's order.
  const std::vector<Figure>& figures() const;

  /// The outcome depends only on the model, the seed and the replication's number. Each random source is seeded by its
  /// element's id, so variants of a model share their random numbers. Null if `stop` was set before the run ended;
  /// otherwise valid until the next run. Throws `ModelError` for a fault that shows only in a run.
  const Replication* run(std::uint64_t seed, std::uint64_t replication, Observer* observer = nullptr,
                         const std::atomic<bool>* stop = nullptr);
  /// Makes a run also stop whenever its number is above this, as when an earlier one has failed on another thread.
  void stopAbove(const std::atomic<std::uint64_t>& lastWanted);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dpmn
