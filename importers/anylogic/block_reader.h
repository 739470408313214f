#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "importers/anylogic/parameters.h"

namespace dpmn::alp {

/// Turns one object into the block at its position, and into further blocks for the actions at its ports.
class BlockReader {
 public:
  BlockReader(Reading& reading, std::size_t position)
      : reading_(reading),
        object_(reading.project.objects[position]),
        parameters_(reading, object_),
        index_(position) {}

  void read();

 private:
  pn::Block& block() { return reading_.network.blocks[index_]; }
  Extras& extras() { return reading_.extras[index_]; }
  Statements statements(std::string_view action) { return parameters_.action(action).statements; }

  void begin(pn::BlockKind kind);
  /// The library evaluates a block's parameters before it runs the actions around them.
  void requireIndependent(const Statements& action, std::string_view actionName, const Expression& value,
                          std::string_view valueName);
  /// The link from a port, by way of a block that runs `onExit` if there are any statements.
  pn::Link linkFrom(std::string_view port, Statements onExit = {}, bool needsOwnBlock = false);
  void leave(std::string_view port, Statements onExit = {});
  /// Of a block that holds agents: `onAtExit` and then `onExit`.
  Statements leaveByOut(const std::vector<pn::Need>* needs = nullptr);
  void readSource();
  void readTimeout(pn::BlockIndex waitsIn);
  void readPriority(pn::BlockIndex waitsIn);
  std::uint64_t places(std::string_view name, std::uint64_t fallback);
  /// Reads `delayTime`. `onStart` is the action that runs once it is drawn.
  void readDuration(const Statements& onStart, std::string_view actionName);
  /// The pool of the first need in `agent.resourceUnitsOfPool(pool).size() > 0 ? a : b`; none for other code.
  PoolIndex testedPool(const Java& code);
  void readDelay();
  /// The Seize from which all its agents come, if no code runs in between.
  pn::BlockIndex seizeBefore() const;
  /// A Queue is where agents wait for the block behind it, so it is part of that block or has no effect.
  void readQueue();
  void readService();
  void readRelease();
  void readWait();

  // In `routing_blocks.cpp`.
  void addExit(std::string_view port, std::string_view action, OptionalExpression condition,
               std::optional<double> probability);
  Expression condition(std::string_view name);
  void readSelectOutput();
  void readSelectOutput5();
  void readSplit();
  void readExit();
  void readMoveTo();
  void readPassage();

  Reading& reading_;
  const Object& object_;
  Parameters parameters_;
  const pn::BlockIndex index_;
};

}  // namespace dpmn::alp
