#include "model/rewrites/draft.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "model/expressions/printer.h"
#include "model/reach.h"
#include "model/resolve.h"
#include "model/rivals.h"

namespace dpmn::rewriting {
namespace {

std::string claim(std::unordered_set<std::string>& taken, const std::string& wish) {
  std::string name = wish;
  // Counting on from the number of names keeps many equal wishes from trying each other's numbers.
  for (std::size_t number = taken.contains(wish + "_2") ? taken.size() : 2; !taken.insert(name).second; ++number) {
    name = fmt::format("{}_{}", wish, number);
  }
  return name;
}

}  // namespace

void replace(Properties& properties, Key key, std::string text) {
  properties.erase(key);
  if (!text.empty()) properties.set(key, std::move(text));
}

void append(Properties& properties, Key key, std::string_view text) {
  if (text.empty()) return;
  replace(properties, key, properties.has(key) ? fmt::format("{}; {}", properties.text(key), text) : std::string(text));
}

Draft::Draft(const Model& model, std::string_view layer, Diagnostics& diagnostics, const Limits& limits)
    : model_(withRivalsSettled(model)), layer_(layer), diagnostics_(diagnostics) {
  Diagnostics found;
  source_ = resolve(model, found, limits);
  refused_ = found.hasErrors();
  if (refused_) diagnostics.add(found);
  if (!model.scenarios.empty()) {
    cautions_.note("rewrite-drops-scenarios", "", model.scenarios.front().where,
                   "the rewritten model has no scenarios; to rewrite one, choose it with --scenario");
  }
  model_.scenarios.clear();
  model_.scenario.clear();
  model_.lanes.clear();
  model_.artifacts.clear();
  model_.associations.clear();
  model_.source.reset();

  const auto takeIds = [&](const auto& elements) {
    for (const Element& element : elements) ids_.insert(element.id);
  };
  takeIds(model.nodes);
  takeIds(model.flows);
  takeIds(model.messageFlows);
  takeIds(model.processes);
  takeIds(model.participants);
  takeIds(model.pools);
  for (const Variable& variable : source_.variables)
    names_.insert(variable.name.substr(0, variable.name.find_first_of(".[")));
  for (const Attribute& attribute : source_.attributes) names_.insert(attribute.name);
  for (const ResolvedObject& object : source_.objects) names_.insert(object.name);
  names_.insert(source_.locals.begin(), source_.locals.end());
  names_.insert(source_.symbols.begin(), source_.symbols.end());
}

std::string Draft::claimName(std::string_view wish) {
  std::string name;
  bool wordStarts = false;
  for (const char letter : wish) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool kept = byte >= 0x80 || std::isalnum(byte) != 0 || byte == '_';
    if (kept) name += wordStarts && byte < 0x80 ? static_cast<char>(std::toupper(byte)) : letter;
    wordStarts = !kept;
  }
  return claim(names_, !name.empty() && quoteName(name) == name ? name : "item");
}

Node& Draft::addNode(const Node& origin, std::string_view suffix, NodeKind kind) {
  Node& node = newNodes_.emplace_back();
  const std::string& label = origin.name.empty() ? origin.id : origin.name;
  node.id = claim(ids_, origin.id + std::string(suffix));
  node.name = fmt::format("{}{}{}", label, label.find(' ') == std::string::npos ? "" : " ", suffix);
  node.kind = kind;
  node.parent = origin.parent;
  node.where = origin.where;
  return node;
}

Flow& Draft::addFlow(const Node& from, const Node& to, std::string condition, std::string delay) {
  Flow& flow = newFlows_.emplace_back();
  flow.id = claim(ids_, from.id + '_' + to.id);
  flow.source = from.id;
  flow.target = to.id;
  flow.where = from.where;
  replace(flow.properties, Key::Condition, std::move(condition));
  replace(flow.properties, Key::Delay, std::move(delay));
  return flow;
}

void Draft::forgetCoordinates() {
  const auto forget = [](auto& elements) {
    for (Element& element : elements) {
      element.bounds = element.labelBounds = std::nullopt;
      element.waypoints.clear();
      element.diagram = 0;
    }
  };
  forget(model_.nodes);
  forget(model_.flows);
  forget(model_.messageFlows);
  forget(model_.participants);
}

void Draft::refuse(const ResolvedElement& element, std::string_view subject, std::string_view reason) {
  refused_ = true;
  if (!refusedIds_.insert(element.id).second) return;
  diagnostics_.error("rewrite-stopped", element.id, element.where,
                     fmt::format("{} cannot be part of {} with the same dynamics: {}", subject, layer_, reason));
}

void Draft::refuse(NodeIndex index, std::string_view reason) {
  refuse(source_.nodes[index], describe(source_.nodes[index]), reason);
}

void Draft::refuse(FlowIndex index, std::string_view reason) {
  refuse(source_.flows[index], describe(source_, source_.flows[index]), reason);
}

void Draft::caution(const ResolvedElement& element, std::string message) {
  cautions_.warning("rewrite-changes-figures", element.id, element.where, std::move(message));
}

std::optional<Model> Draft::finish() {
  if (refused_) return std::nullopt;
  diagnostics_.add(cautions_);
  const auto merge = [&](auto& elements, auto& added) {
    std::remove_reference_t<decltype(elements)> all;
    for (auto& element : elements) {
      if (!removed_.contains(&element)) all.push_back(std::move(element));
    }
    std::move(added.begin(), added.end(), std::back_inserter(all));
    elements = std::move(all);
  };
  merge(model_.nodes, newNodes_);
  merge(model_.flows, newFlows_);
  return std::move(model_);
}

}  // namespace dpmn::rewriting
