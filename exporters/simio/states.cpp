#include "exporters/simio/states.h"

#include <fmt/core.h>

#include <algorithm>

#include "exporters/network/traits.h"

namespace dpmn::simio {
namespace {

/// Of the vectors that have a row for each case. With more cases than this, rows are used again.
constexpr std::size_t mostCaseRows = 100'000;

/// Nothing if there may be more than `mostCaseRows`.
std::optional<std::size_t> mostCases(const pn::Network& network) {
  double cases = 0;
  for (const pn::Block& block : network.blocks) {
    if (block.kind != pn::BlockKind::Source) continue;
    const std::optional<double> batch = block.arrivals.batchSize ? block.arrivals.batchSize->constant() : 1;
    if (!batch) return std::nullopt;
    cases += *batch * static_cast<double>(block.arrivals.maxCount);
  }
  if (cases > mostCaseRows) return std::nullopt;
  return std::max<std::size_t>(1, static_cast<std::size_t>(cases));
}

void identifyCases(Site& site, bool sharesAttributes, States& states) {
  states.hasPriorities = pn::hasPriorities(site.network());
  const bool joins = pn::hasBlock(site.network(), pn::BlockKind::Join);
  if (sharesAttributes || pn::readsCaseNumber(site.network()) || (joins && states.hasPriorities)) {
    const std::string started = site.addModelState(site.claim("CasesStarted"));
    states.caseId = site.addEntityState(site.claim("CaseId"));
    states.onNewCase = {{started, started + "+1"}, {states.caseId, started}};
  } else if (joins) {
    states.caseId = "ModelEntity.Priority";
    states.onNewCase = {{states.caseId, "Entity.ID"}};
    site.relyOn("Entity.ID is never used twice in a run. It is kept in ModelEntity.Priority to tell cases apart.");
  }
}

/// The row of a vector that belongs to the entity's case.
std::string caseRow(Site& site, bool wraps, States& states) {
  site.relyOn("A row of a vector state can be read and assigned as Name[expression], counting from 1.");
  if (!wraps) return states.caseId;
  site.relyOn(fmt::format("No case outlives the arrival of {} later ones, when its row is used again.", mostCaseRows));
  std::string row = site.addEntityState(site.claim("CaseRow"));
  states.onNewCase.push_back({row, fmt::format("{0}-{1}*Math.Floor(({0}-1)/{1})", states.caseId, mostCaseRows)});
  return row;
}

}  // namespace

States declareStates(Site& site) {
  const pn::Network& network = site.network();
  States states;
  for (const pn::Variable& variable : network.variables) {
    states.variables.add(site.addModelState(variable.name, variable.initial.constant().value_or(0)));
  }

  const bool shares = std::any_of(network.attributes.begin(), network.attributes.end(),
                                  [](const pn::Attribute& attribute) { return attribute.shared; });
  identifyCases(site, shares, states);
  const std::optional<std::size_t> cases = mostCases(network);
  const std::string row = shares ? caseRow(site, !cases, states) : "";
  for (const pn::Attribute& attribute : network.attributes) {
    if (!attribute.shared) {
      states.attributes.add(site.addEntityState(attribute.name));
      continue;
    }
    site.facility().states.push_back({attribute.name, false, 0, cases.value_or(mostCaseRows)});
    states.attributes.add(fmt::format("{}[{}]", attribute.name, row));
    if (!cases) states.onNewCase.push_back({states.attributes.back(), "0"});
  }
  return states;
}

}  // namespace dpmn::simio
