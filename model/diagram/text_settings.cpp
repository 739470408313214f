#include "model/diagram/text_settings.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "model/diagram/drawn_roles.h"
#include "model/diagram/links.h"
#include "model/diagram/passages.h"
#include "model/expressions/bounds.h"
#include "model/expressions/parser.h"
#include "model/labels.h"
#include "model/roles.h"
#include "model/settings.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// What a text speaks of when it names no target.
struct Subject {
  std::string target;
  Owner owner;
};

const Subject& wholeProcess() {
  static const Subject process{"process", Owner::Process};
  return process;
}

/// `30%` or `12,5 %` as a share.
std::optional<std::string> shareOf(std::string_view line) {
  if (!line.ends_with('%')) return std::nullopt;
  std::string digits(trimmed(line.substr(0, line.size() - 1)));
  std::replace(digits.begin(), digits.end(), ',', '.');
  // Moving the point in the text keeps 33.3% from becoming 0.33299999999999996.
  const std::optional<double> share = parseNumber(digits + "e-2");
  return share ? std::optional(formatNumber(*share)) : std::nullopt;
}

/// Whether `word` is one of the words of a key, as `cost` is of `fixedCost`.
bool hasWord(std::string_view key, std::string_view word) {
  while (!key.empty()) {
    const std::string_view first = key.substr(0, key.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 1));
    if (equalsIgnoringCase(first, word)) return true;
    key.remove_prefix(first.size());
  }
  return false;
}

template <class Parse>
bool parses(Parse parse) {
  try {
    parse();
    return true;
  } catch (const LimitError&) {
    return true;  // `resolve` knows the limits that are in force.
  } catch (const SyntaxError&) {
    return false;
  }
}

class TextReader {
 public:
  TextReader(Model& model, Diagnostics& diagnostics) : model_(model), diagnostics_(diagnostics) {}

  std::vector<TextSetting> read() {
    for (Process& process : model_.processes) readLabel(process, {wholeProcess()});
    for (Participant& participant : model_.participants) readLabel(participant, {wholeProcess()});
    for (Lane& lane : model_.lanes) {
      if (hasSeveralLines(lane)) readLabel(lane, poolOfLane(lane));
    }
    for (Node& node : model_.nodes) {
      if (mayHoldSettings(node)) readLabel(node, subjectsWithId(node.id));
    }
    for (std::vector<Flow>* flows : {&model_.flows, &model_.messageFlows}) {
      for (Flow& flow : *flows) {
        if (!flow.name.empty()) readLabel(flow, {{flow.id, Owner::Flow}}, flows == &model_.flows ? &flow : nullptr);
      }
    }
    const Links links = linksOf(model_);
    for (const Artifact& artifact : model_.artifacts) {
      if (mayHoldSettings(artifact)) readArtifact(artifact, links);
    }
    for (const auto& [position, node] : statementPlaces_) found_[position].setting.value = statements_[node];
    return std::move(found_);
  }

 private:
  static bool hasSeveralLines(const Element& element) { return element.name.find('\n') != std::string::npos; }
  static bool mayHoldSettings(const Element& element) {
    return element.name.find_first_of("\n=:") != std::string::npos;
  }

  void warn(const Element& element, const Passage& passage, std::string_view advice) {
    diagnostics_.warning(
        "near-miss", element.id, element.where,
        fmt::format("'{}' in the text of '{}' sets nothing; {}", oneLine(passage.text), element.id, advice));
  }

  void add(const Element& element, std::size_t passage, std::string target, std::string key, std::string value) {
    found_.push_back({{std::move(target), std::move(key), std::move(value), element.where}, element.id, passage});
  }

  static std::vector<Subject> poolOfRole(const std::optional<RoleText>& role) {
    if (!role) return {};
    return {{poolOf(*role), Owner::Pool}};
  }

  /// The role is all of the label that stands before its first setting.
  static std::vector<Subject> poolOfLane(const Lane& lane) {
    std::string label;
    for (const Passage& passage : passagesOf(lane.name)) {
      if (passage.form == Passage::Form::Equation && findKey(passage.key)) break;
      label += passage.text + '\n';
    }
    return poolOfRole(laneRole(trimmed(label)));
  }

  const Targets& targets() {
    if (!targets_) {
      targets_.emplace(model_);
      for (const Lane& lane : model_.lanes) drawnPools_[lane.id] = poolOfLane(lane);
      for (const Artifact& artifact : model_.artifacts) {
        if (artifact.kind != ArtifactKind::Group) drawnPools_[artifact.id] = poolOfRole(roleOf(artifact));
      }
    }
    return *targets_;
  }

  std::vector<Subject> subjectsWithId(std::string_view id) {
    if (const Node* node = targets().node(id)) return {{node->id, ownerOf(*node, targets().node(node->parent))}};
    if (const Flow* flow = targets().flow(id)) return {{flow->id, Owner::Flow}};
    const auto pool = drawnPools_.find(id);
    return pool != drawnPools_.end() ? pool->second : std::vector{wholeProcess()};
  }

  /// Whether the passage is a setting, which is then recorded for each subject that it fits.
  bool readEquation(const Element& element, const Passage& passage, std::size_t position,
                    const std::vector<Subject>& subjects) {
    const std::optional<Key> key = findKey(passage.key);
    if (!key || passage.form != Passage::Form::Equation) {
      warnIfNear(element, passage, subjects);
      return false;
    }
    const std::size_t before = found_.size();
    if (!passage.target.empty()) add(element, position, passage.target, passage.key, passage.value);
    for (const Subject& subject : subjects) {
      if (passage.target.empty() && findProperty(*key, subject.owner) != nullptr) {
        add(element, position, subject.target, passage.key, passage.value);
      }
    }
    if (found_.size() > before) return true;
    warn(element, passage,
         fmt::format(
             "{} is no property of {}, so attach the text to what it speaks of or write 'Target.{} = ...'", name(*key),
             subjects.empty() ? "this element" : "this " + std::string(name(subjects.front().owner)), name(*key)));
    return false;
  }

  void warnIfNear(const Element& element, const Passage& passage, const std::vector<Subject>& subjects) {
    if (passage.key.empty()) return;
    // Prose is full of colons, so one counts only before something with a number in it.
    const bool colon = passage.form == Passage::Form::Colon;
    const bool hasNumber = passage.value.find_first_of("0123456789") != std::string::npos;
    if (colon && !hasNumber) return;
    NearMiss miss(passage.key);
    std::string_view longer;
    for (const PropertyInfo& row : propertyTable()) {
      const auto fits = [&](const Subject& subject) { return findProperty(row.key, subject.owner) == &row; };
      const bool ofTheSubject = std::any_of(subjects.begin(), subjects.end(), fits);
      if (ofTheSubject || !passage.target.empty() || !colon) miss.offer(row.name);
      if (longer.empty() && ofTheSubject && !colon && hasNumber && hasWord(row.name, passage.key)) longer = row.name;
    }
    const std::string_view likely = miss.best().empty() ? longer : miss.best();
    if (!likely.empty()) warn(element, passage, fmt::format("did you mean '{} = ...'?", likely));
  }

  void readElse(const Flow& flow, const Passage& passage) {
    Node* source = targets().node(flow.source);
    if (source == nullptr) return;
    if (isEvent(source->kind)) return warn(flow, passage, "an event has no default flow, so put a gateway after it");
    if (source->defaultFlow.empty()) source->defaultFlow = flow.id;
    if (source->defaultFlow != flow.id)
      warn(flow, passage, fmt::format("'{}' is the default flow already; keep one of them", source->defaultFlow));
  }

  /// Whether the line is `[condition]`, `[else]` or `30%`.
  bool readFlowLine(const Flow& flow, const Passage& passage, std::size_t position) {
    const std::string_view line = trimmed(passage.text);
    if (const std::optional<std::string> share = shareOf(line)) {
      add(flow, position, flow.id, "probability", *share);
      return true;
    }
    if (line.ends_with("%)") && shareOf(line.substr(line.rfind('(') + 1, line.size() - line.rfind('(') - 2))) {
      warn(flow, passage, "if the share is this flow's probability, put it on a line of its own, as in '30%'");
    }
    if (!line.starts_with('[') || !line.ends_with(']')) return false;
    const std::string condition(trimmed(line.substr(1, line.size() - 2)));
    if (equalsIgnoringCase(condition, "else")) {
      readElse(flow, passage);
      return false;
    }
    if (!parses([&] { parseExpression(condition); })) {
      warn(flow, passage, "it is no expression, so if it is meant as the condition, write one like '[stock > 0]'");
      return false;
    }
    add(flow, position, flow.id, "condition", condition);
    return true;
  }

  void readLabel(Element& element, const std::vector<Subject>& subjects, const Flow* flow = nullptr) {
    const std::vector<Passage> passages = passagesOf(element.name);
    std::set<std::size_t> taken;
    for (std::size_t i = 0; i < passages.size(); ++i) {
      if ((flow != nullptr && readFlowLine(*flow, passages[i], i)) ||
          (i > 0 && readEquation(element, passages[i], i, subjects))) {
        taken.insert(i);
      }
    }
    const std::optional<Key> first = findKey(passages.front().key);
    if (first && passages.front().form == Passage::Form::Equation && !subjects.empty() &&
        findProperty(*first, subjects.front().owner) != nullptr) {
      warn(element, passages.front(), "a label's first line is its name, so put a setting on a later line");
    }
    if (!taken.empty()) element.name = textWithout(passages, taken);
  }

  void readArtifact(const Artifact& artifact, const Links& links) {
    if (artifact.kind == ArtifactKind::Group) return;
    const bool annotation = artifact.kind == ArtifactKind::Annotation;
    std::vector<Subject> linked;
    if (const auto found = links.find(artifact.id); found != links.end()) {
      for (const std::string_view id : found->second) {
        for (Subject& subject : subjectsWithId(id)) linked.push_back(std::move(subject));
      }
    } else if (annotation) {
      linked = {wholeProcess()};
    }
    const std::vector<Subject> subjects = annotation ? linked : subjectsWithId(artifact.id);
    const std::vector<Passage> passages = passagesOf(artifact.name, !annotation);
    for (std::size_t i = annotation ? 0 : 1; i < passages.size(); ++i) {
      if (passages[i].form != Passage::Form::Rule) readEquation(artifact, passages[i], i, subjects);
    }
    if (passages.back().form == Passage::Form::Rule)
      readStatements(artifact, passages.back(), passages.size() - 1, linked);
  }

  /// The statements of all data objects that are linked to one node are its `do` together.
  void readStatements(const Artifact& object, const Passage& rule, std::size_t position,
                      const std::vector<Subject>& linked) {
    if (rule.value.empty()) return;
    const bool meant =
        roleOf(object) || rule.value.find(":=") != std::string::npos || parses([&] { parseStatements(rule.value); });
    const std::size_t before = found_.size();
    for (const Subject& subject : linked) {
      if (!meant || findProperty(Key::Do, subject.owner) == nullptr) continue;
      std::string& all = statements_[subject.target];
      all.append(all.empty() ? "" : "\n").append(rule.value);
      statementPlaces_.emplace_back(found_.size(), subject.target);
      add(object, position, subject.target, "do", {});
    }
    if (found_.size() > before) return;
    warn(object, {Passage::Form::Rule, rule.value},
         meant ? "link the data object to the event or activity that runs these statements"
               : "if these lines are meant as statements, write them like 'stock := stock - 1'");
  }

  Model& model_;
  Diagnostics& diagnostics_;
  std::vector<TextSetting> found_;
  std::optional<Targets> targets_;  ///< Built when first needed, like `drawnPools_`; most diagrams have only prose.
  std::unordered_map<std::string_view, std::vector<Subject>> drawnPools_;
  std::unordered_map<std::string, std::string> statements_;
  std::vector<std::pair<std::size_t, std::string>> statementPlaces_;
};

template <class Elements>
void trimNames(Elements& elements) {
  for (Element& element : elements) element.name = std::string(trimmed(element.name));
}

}  // namespace

std::vector<TextSetting> takeTextSettings(Model& model, Diagnostics& diagnostics) {
  std::vector<TextSetting> found = TextReader(model, diagnostics).read();
  trimNames(model.processes);
  trimNames(model.participants);
  trimNames(model.lanes);
  trimNames(model.nodes);
  trimNames(model.flows);
  trimNames(model.messageFlows);
  return found;
}

}  // namespace dpmn
