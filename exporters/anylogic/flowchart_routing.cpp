#include <fmt/core.h>

#include <array>

#include "exporters/anylogic/flowchart.h"
#include "exporters/anylogic/java_text.h"

namespace dpmn::anylogic {

void Flowchart::addBranch(pn::BlockIndex index, const std::string& entry) {
  std::span<const pn::Link> exits = current_->exits;
  const auto typeFor = [&exits] { return exits.size() == 2 ? BlockType::SelectOutput : BlockType::SelectOutput5; };
  std::size_t block = addMain(typeFor(), index);
  blocks_[block].add("onEnter", entry);
  while (!(exits = setExits(block, exits)).empty()) {
    const std::size_t next = addBeside(typeFor(), block, "more", {1, 2});
    wire({std::exchange(block, next), "out5"}, next);
  }
}

std::span<const pn::Link> Flowchart::setExits(std::size_t block, std::span<const pn::Link> exits) {
  const bool byChance = exits.front().probability.has_value();
  const auto weight = [](std::span<const pn::Link> links) {
    double sum = 0;
    for (const pn::Link& link : links) sum += link.probability.value_or(0);
    return sum;
  };
  const double whole = exits.size() == current_->exits.size() ? 1 : weight(exits);
  const auto share = [&](std::span<const pn::Link> links) { return javaNumber(whole > 0 ? weight(links) / whole : 1); };
  LibraryBlock& select = blocks_[block];
  if (exits.size() == 2) {
    if (byChance) select.add("probability", share(exits.first(1)));
    if (!byChance) select.add("conditionIsProbabilistic", "false");
    if (!byChance) select.add("condition", java_.condition(*exits[0].condition));
    leave(block, "outT", exits[0]);
    leave(block, "outF", exits[1]);
    return {};
  }
  struct Output {
    std::string_view port, probability, condition;
  };
  static constexpr std::array<Output, 5> outputs = {{{"out1", "probability1", "condition1"},
                                                     {"out2", "probability2", "condition2"},
                                                     {"out3", "probability3", "condition3"},
                                                     {"out4", "probability4", "condition4"},
                                                     {"out5", "probability5", ""}}};
  const std::size_t direct = exits.size() <= outputs.size() ? exits.size() : outputs.size() - 1;
  if (!byChance) select.add("type", "self.TYPE_CONDITIONS");
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    if (i < direct) leave(block, outputs[i].port, exits[i]);
    if (byChance) {
      const std::span<const pn::Link> taken = i < direct ? exits.subspan(i, 1) : exits.subspan(direct);
      select.add(outputs[i].probability, taken.empty() ? "0" : share(taken));
    } else if (!outputs[i].condition.empty()) {
      const std::string_view fixed = i < direct ? "true" : "false";
      select.add(outputs[i].condition, i + 1 < exits.size() ? java_.condition(*exits[i].condition) : fixed);
    }
  }
  return exits.subspan(direct);
}

void Flowchart::addSplit(pn::BlockIndex index, const std::string& entry) {
  std::size_t block = addMain(BlockType::Split, index);
  blocks_[block].add("onExit", entry);
  for (const pn::Link& exit : std::span(current_->exits).subspan(1)) {
    blocks_[block].add("newEntity", fmt::format("original.{}()", translation_.fields.newCopy));
    leave(block, "outCopy", exit);
    if (&exit == &current_->exits.back()) break;
    const std::size_t next = addBeside(BlockType::Split, block, "more", {1, 0});
    wire({std::exchange(block, next), "out"}, next);
  }
  leave(block, "out", current_->exits.front());
  network_.fidelity.relyOn(
      "After a Split the original moves first. If it does not, branches that need the same unit at once are served in "
      "another order.");
}

void Flowchart::addJoin(pn::BlockIndex index, const std::string& entry) {
  const std::size_t block = addMain(BlockType::SelectOutput, index);
  blocks_[block].add("conditionIsProbabilistic", "false");
  blocks_[block].add("condition", "agent." + translation_.fields.goesOn);
  blocks_[block].add("onEnter", entry);
  const std::size_t sink = addBeside(BlockType::Sink, block, "merged", {1, 1});
  blocks_[sink].description = "All tokens of a case but the last to reach the join end here.";
  blocks_[sink].add("onEnter", actions_.mayStop());
  wire({block, "outF"}, sink);
  leave(block, "outT", current_->exits.front());
}

void Flowchart::addSink(pn::BlockIndex index, const std::string& entry) {
  const std::size_t block = addMain(BlockType::Sink, index);
  const std::string end = fmt::format("figures.endCase(agent.{});", translation_.fields.createdAt);
  const Expression& completes = current_->completesCase;
  blocks_[block].add("onEnter", entry);
  if (!completes.constant()) blocks_[block].add("onEnter", fmt::format("if ({}) {}", java_.condition(completes), end));
  if (completes.constant().value_or(0) != 0) blocks_[block].add("onEnter", end);
  blocks_[block].add("onEnter", actions_.mayStop());
}

}  // namespace dpmn::anylogic
