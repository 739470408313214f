#include "exporters/network/companions.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>

#include "exporters/json_writer.h"
#include "model/labels.h"
#include "model/utf8.h"

namespace dpmn {
namespace {

bool isMarkdownMark(char c) {
  switch (c) {
    case '\\':
    case '`':
    case '*':
    case '[':
    case ']':
    case '<':
    case '>':
    case '|':
    case '&':
    case '!':
    case '~':
    case '#': return true;
    default: return false;
  }
}

/// Text from the model, such that Markdown shows it as it is, even in a table.
std::string markdownText(std::string_view text) {
  std::string line = xmlCharacters(oneLine(text));
  const auto inWord = [&](std::size_t i) {
    return i < line.size() && std::isalnum(static_cast<unsigned char>(line[i]));
  };
  std::string escaped;
  std::size_t copied = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const bool emphasises = line[i] == '_' && !(inWord(i - 1) && inWord(i + 1));
    if (!emphasises && !isMarkdownMark(line[i])) continue;
    escaped.append(line, copied, i - copied) += '\\';
    copied = i;
  }
  if (escaped.empty()) return line;
  escaped.append(line, copied);
  return escaped;
}

std::string entryTitle(const pn::FidelityEntry& entry) {
  return markdownText(entry.kind + " " + describe(entry.element, entry.label));
}

void listRemarks(const pn::FidelityReport& report, pn::Fidelity fidelity, std::string_view heading, std::string& text) {
  std::string items;
  for (const pn::FidelityEntry& entry : report.entries()) {
    for (const pn::Remark& remark : entry.remarks) {
      if (remark.fidelity == fidelity)
        items += fmt::format("- **{}**: {}\n", entryTitle(entry), markdownText(remark.text));
    }
  }
  if (!items.empty()) text += fmt::format("\n## {}\n\n{}", heading, items);
}

void listEntries(const pn::FidelityReport& report, std::string& text) {
  text += "\n## Every element\n\n| Element | Became | Fidelity | Notes |\n|---|---|---|---|\n";
  for (const pn::FidelityEntry& entry : report.entries()) {
    std::string notes;
    for (const pn::Remark& remark : entry.remarks) notes += (notes.empty() ? "" : " ") + remark.text;
    const bool isLeftOut = !entry.remarks.empty();
    const std::string became = entry.became.empty() ? (isLeftOut ? "nothing" : "part of the links round it")
                                                    : fmt::format("{}", fmt::join(entry.became, ", "));
    text.append("| ").append(entryTitle(entry)).append(" | ").append(markdownText(became)).append(" | ");
    text.append(name(entry.fidelity())).append(" | ").append(markdownText(notes)).append(" |\n");
  }
}

std::string fidelityPage(const pn::Network& network, std::string_view target) {
  const pn::FidelityReport& report = network.fidelity;
  const auto count = [&](pn::Fidelity fidelity) {
    return std::ranges::count(report.entries(), fidelity, &pn::FidelityEntry::fidelity);
  };
  std::string text = fmt::format("# Fidelity of the {} export of {}\n\n", target, markdownText(network.element));
  if (!network.scenario.empty()) text += fmt::format("Scenario: {}\n\n", markdownText(network.scenario));
  text += fmt::format("Elements: {} exact, {} approximate, {} unsupported.\n", count(pn::Fidelity::Exact),
                      count(pn::Fidelity::Approximate), count(pn::Fidelity::Unsupported));
  listRemarks(report, pn::Fidelity::Unsupported, "Unsupported", text);
  listRemarks(report, pn::Fidelity::Approximate, "Approximate", text);
  if (!report.unconfirmed().empty()) text += "\n## Relied on without confirmation\n\n";
  for (const std::string& fact : report.unconfirmed()) text += fmt::format("- {}\n", markdownText(fact));
  listEntries(report, text);
  return text;
}

std::string nameMap(const pn::Network& network, const ResolvedModel& source, std::string_view target) {
  std::unordered_map<std::string_view, const ResolvedPool*> sourcePools;
  for (const ResolvedPool& pool : source.pools) sourcePools[pool.name] = &pool;
  JsonWriter json;
  json.beginObject();
  json.key("format").string("dpmn-names/1");
  json.key("model").string(network.element);
  json.key("target").string(target);
  json.key("timeUnit").string(name(network.timeUnit));
  json.key("flowingObject").string(network.flowingObject);
  json.key("blocks").beginObject();
  for (const pn::Block& block : network.blocks) {
    json.key(block.name).beginObject(JsonWriter::Layout::Line);
    json.key("element").string(block.element);
    json.key("label").string(block.label);
    json.key("kind").string(name(block.kind));
    json.key("reports").string(name(block.reports));
    if (block.missesRejected) json.key("missesRejected").boolean(true);
    json.end();
  }
  json.end();
  json.key("pools").beginObject();
  for (const pn::Pool& pool : network.pools) {
    json.key(pool.name).beginObject(JsonWriter::Layout::Line);
    json.key("element").string(pool.element);
    json.key("member").string(pool.member);
    json.key("station").boolean(pool.ofStation);
    json.key("held").boolean(pool.held);
    json.key("members").beginObject();
    for (std::size_t i = 0; i < pool.members.size(); ++i) {
      json.key(pool.members[i])
          .string(pool.member.empty() ? sourcePools.at(pool.element)->groups[i].member : pool.member);
    }
    json.end();
    json.end();
  }
  json.end();
  json.key("variables").beginObject();
  for (const pn::Variable& variable : network.variables) {
    if (variable.element.empty()) continue;
    json.key(variable.name).beginObject(JsonWriter::Layout::Line);
    json.key("element").string(variable.element);
    json.end();
  }
  return json.finish();
}

}  // namespace

void addCompanions(const pn::Network& network, std::string_view target, const ExportRequest& request,
                   std::vector<OutputFile>& files, Diagnostics& diagnostics) {
  files.push_back({fmt::format("{}.{}.fidelity.md", request.stem, target), fidelityPage(network, target)});
  files.push_back({fmt::format("{}.{}.names.json", request.stem, target), nameMap(network, request.resolved, target)});
  diagnose(network.fidelity, target, request.allowLoss, diagnostics);
}

}  // namespace dpmn
