#include "model/rivals.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "model/roles.h"

namespace dpmn {
namespace {

/// A value of the second key is void beside one of the first that ranks higher.
using Rivalry = std::pair<Key, Key>;

constexpr auto ofEvents = std::to_array<Rivalry>({
    {Key::Recurrence, Key::Rates},
    {Key::Recurrence, Key::Times},
    {Key::Recurrence, Key::RatePeriod},
    {Key::Recurrence, Key::RatesRepeat},
    {Key::Rates, Key::Recurrence},
    {Key::Rates, Key::Times},
    {Key::Rates, Key::First},
    {Key::Times, Key::Recurrence},
    {Key::Times, Key::Rates},
    {Key::Times, Key::RatePeriod},
    {Key::Times, Key::RatesRepeat},
    {Key::Times, Key::First},
    {Key::Duration, Key::Date},
    {Key::Date, Key::Duration},
    {Key::Duration, Key::WaitingTimeout},
    {Key::WaitingTimeout, Key::Duration},
});
constexpr auto ofActivities = std::to_array<Rivalry>({{Key::LoopCondition, Key::LoopProbability},
                                                      {Key::LoopProbability, Key::LoopCondition},
                                                      {Key::Duration, Key::Durations}});
constexpr auto ofPools = std::to_array<Rivalry>(
    {{Key::Size, Key::Members}, {Key::Members, Key::Size}, {Key::Shifts, Key::Members}, {Key::Members, Key::Shifts}});

/// What plain BPMN says keeps its low rank in a written file, so it can stay.
void unset(Properties& properties, Key key) {
  const Value* value = properties.find(key);
  if (value != nullptr && value->rank > Rank::Bpmn) properties.set(key, "", value->rank, value->where);
}

void settle(Properties& properties, std::span<const Rivalry> rivalries) {
  for (const auto& [winner, loser] : rivalries) {
    const Value* strong = properties.find(winner);
    const Value* weak = properties.find(loser);
    if (strong != nullptr && weak != nullptr && weak->rank < strong->rank) unset(properties, loser);
  }
}

void settlePools(std::vector<Pool>& pools) {
  std::set<std::string> formerMembers;
  for (Pool& pool : pools) {
    const std::vector<std::string> members = namesOrNone(pool.properties.text(Key::Members));
    // A size that merely counts the members is no rival.
    if (members.empty() || pool.properties.text(Key::Size) == std::to_string(members.size())) continue;
    settle(pool.properties, ofPools);
    if (!pool.properties.has(Key::Members)) formerMembers.insert(members.begin(), members.end());
  }
  std::erase_if(pools, [&](const Pool& pool) {
    return formerMembers.contains(pool.name) && !pool.properties.has(Key::Size) && !pool.properties.has(Key::Members);
  });
}

/// A `waitingTimeout` of the activity that outranks its boundary event's moves there, since the path goes on from
/// there.
void settleTimeouts(std::vector<Node>& nodes) {
  std::map<std::string_view, Properties*> ofEvent;
  for (Node& node : nodes) {
    if (node.kind == NodeKind::BoundaryEvent && node.properties.has(Key::WaitingTimeout))
      ofEvent.emplace(node.attachedTo, &node.properties);
  }
  for (Node& node : nodes) {
    const Value* own = node.properties.find(Key::WaitingTimeout);
    const auto event = ofEvent.find(node.id);
    if (own == nullptr || event == ofEvent.end() || own->rank <= event->second->find(Key::WaitingTimeout)->rank)
      continue;
    event->second->set(Key::WaitingTimeout, own->text, own->rank, own->where);
    unset(node.properties, Key::WaitingTimeout);
  }
}

/// Of flows that are decided together, conditions and probabilities both apply unless all of one kind outrank all of
/// the other.
void settleSplit(const std::vector<Flow*>& flows) {
  std::map<Key, std::set<Rank>> ranks;
  for (const Flow* flow : flows) {
    for (const Key key : {Key::Condition, Key::Probability}) {
      if (const Value* value = flow->properties.find(key)) ranks[key].insert(value->rank);
    }
  }
  if (ranks.size() < 2) return;
  for (const auto& [winner, loser] :
       {Rivalry(Key::Condition, Key::Probability), Rivalry(Key::Probability, Key::Condition)}) {
    if (*ranks[loser].rbegin() >= *ranks[winner].begin()) continue;
    for (Flow* flow : flows) unset(flow->properties, loser);
  }
}

}  // namespace

Model withRivalsSettled(Model model) {
  for (Node& node : model.nodes) {
    if (isEvent(node.kind)) settle(node.properties, ofEvents);
    if (isActivity(node.kind)) settle(node.properties, ofActivities);
  }
  settlePools(model.pools);
  settleTimeouts(model.nodes);
  std::map<std::string_view, std::vector<Flow*>> splits;
  for (const Node& node : model.nodes) {
    if (node.kind == NodeKind::ExclusiveGateway || node.kind == NodeKind::EventBasedGateway)
      splits.try_emplace(node.id);
  }
  for (Flow& flow : model.flows) {
    if (const auto split = splits.find(flow.source); split != splits.end()) {
      split->second.push_back(&flow);
    } else {
      settleSplit({&flow});
    }
  }
  for (const auto& [source, flows] : splits) settleSplit(flows);
  return model;
}

}  // namespace dpmn
