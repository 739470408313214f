#include "model/resolve/resolution.h"

#include <fmt/core.h>

#include "model/resolve.h"

namespace dpmn {

Resolution::Resolution(const Model& source, Diagnostics& findings, const Limits& limits)
    : model(source),
      diagnostics(findings),
      vocabulary(result),
      process(source.properties, {source.name, [] { return "the process"; }, source.where}, vocabulary, findings) {
  result.name = source.name;
  result.scenario = source.scenario;
  result.where = source.where;
  result.limits = limits;
}

NodeIndex Resolution::find(const std::string& id) const {
  const auto found = nodeIds.find(id);
  return found == nodeIds.end() ? NodeIndex() : found->second;
}

void Resolution::error(std::string_view rule, NodeIndex node, const std::string& message) const {
  diagnostics.error(rule, source(node).id, source(node).where, describe(source(node)) + ' ' + message);
}

void Resolution::warning(std::string_view rule, NodeIndex node, const std::string& message) const {
  diagnostics.warning(rule, source(node).id, source(node).where, describe(source(node)) + ' ' + message);
}

Gap& Resolution::addGap(Gap::Kind kind, NodeIndex node, Severity severity, std::string_view rule,
                        const std::string& message) {
  const Node& element = source(node);
  gaps.push_back(
      {kind, node, {severity, std::string(rule), element.id, element.where, describe(element) + ' ' + message}});
  return gaps.back();
}

std::string Resolution::setOption(NodeIndex node, Key key, std::string_view value) const {
  return fmt::format("--set '{}.{}={}'", source(node).id, name(key), value);
}

ResolvedModel resolve(const Model& model, Diagnostics& diagnostics, const Limits& limits, std::vector<Gap>& gaps) {
  Resolution resolution(model, diagnostics, limits);
  for (const auto step : {resolveSettings, resolveStructure, resolveCalls, resolvePools, resolveRoles, resolveState,
                          resolveFailures, resolveArrivals, resolveWaits, resolveLinks, resolveActivities, resolveRules,
                          resolveFlows, resolveSplits, resolveTrims, reportGaps, reportPoolUse}) {
    step(resolution);
  }
  resolution.process.reportUnread();
  for (const PropertyReader& reader : resolution.nodes) reader.reportUnread();
  for (const PropertyReader& reader : resolution.flows) reader.reportUnread();
  for (const PropertyReader& reader : resolution.pools) reader.reportUnread();
  gaps = std::move(resolution.gaps);
  return std::move(resolution.result);
}

ResolvedModel resolve(const Model& model, Diagnostics& diagnostics, const Limits& limits) {
  std::vector<Gap> gaps;
  return resolve(model, diagnostics, limits, gaps);
}

}  // namespace dpmn
