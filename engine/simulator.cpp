#include "engine/simulator.h"

#include "engine/run/statistics.h"

namespace dpmn {

namespace {

/// However a run ends, gives back the memory of a crowded one and lets the next grow.
struct CrowdRelease {
  run::Run& state;

  ~CrowdRelease() {
    if (!state.crowded) return;
    state.events.release();
    state.tokens.release();
    state.cases.release();
    state.instances.release();
    state.joins.release();
    state.batches.release();
    state.caseMemory.release();
    state.crowded.unlock();
  }
};

}  // namespace

struct Simulator::Parts {
  explicit Parts(const ResolvedModel& model) : run(model) {}

  run::Run run;
  std::vector<Figure> figures;
  Replication outcome;
  std::vector<std::string> currentEvents;
};

Simulator::Simulator(const ResolvedModel& model) : parts_(std::make_unique<Parts>(model)) {
  run::compile(parts_->run);
  parts_->figures = run::listFigures(parts_->run);
  parts_->outcome.values.resize(parts_->figures.size());
}

Simulator::~Simulator() = default;

const std::vector<Figure>& Simulator::figures() const { return parts_->figures; }

void Simulator::stopAbove(const std::atomic<std::uint64_t>& lastWanted) { parts_->run.lastWanted = &lastWanted; }

const Replication* Simulator::run(std::uint64_t seed, std::uint64_t replication, Observer* observer,
                                  const std::atomic<bool>* stop) {
  if (stop && stop->load(std::memory_order_relaxed)) return nullptr;
  run::Run& state = parts_->run;
  state.observer = observer;
  state.stop = stop;
  parts_->currentEvents.clear();
  state.currentEvents = observer && observer->wantsSteps() ? &parts_->currentEvents : nullptr;
  const CrowdRelease release{state};
  try {
    run::collectFigures(state, run::replicate(state, seed, replication), parts_->outcome);
  } catch (const run::Stopped&) {
    if (observer) observer->runEnded(state.now);
    return nullptr;
  }
  if (observer) observer->runEnded(state.now);
  return &parts_->outcome;
}

}  // namespace dpmn
