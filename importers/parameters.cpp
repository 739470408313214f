#include "importers/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "model/diagram/drawn_roles.h"
#include "model/labels.h"
#include "model/pool_mentions.h"
#include "model/settings.h"
#include "model/text.h"

namespace dpmn {
namespace {

/// Applies settings whose target may be a pool that is mentioned but not yet declared.
class SettingApplier {
 public:
  SettingApplier(Model& model, const TypedSettings& typed, const ImportOptions& options, Diagnostics& diagnostics)
      : targets_(model), mentions_(model), diagnostics_(diagnostics) {
    for (const std::vector<Setting>* settings : {&typed.diagramText, &typed.parameterFiles, &options.settings}) {
      for (const Setting& setting : *settings) mentions_.add(setting);
    }
  }

  void apply(const std::vector<Setting>& settings, Rank rank) {
    // Text in a diagram that names no element may be prose after all.
    const Severity severity = rank == Rank::DiagramText ? Severity::Warning : Severity::Error;
    for (Setting setting : settings) {
      if (const std::optional<std::string> pool = undeclaredPool(setting))
        setting.target = targets_.ensurePool(*pool, setting.where).name;
      const std::optional<Target> target = targetOf(setting, severity);
      if (!target) continue;
      if (rank == Rank::DiagramText) warnIfSetTwice(*target, setting);
      applyTo(*target, setting, rank, diagnostics_, severity);
    }
  }

  /// Warns of what would be an error if the scenario were chosen.
  void review(const Scenario& scenario) {
    for (const Setting& setting : scenario.settings) {
      const std::optional<std::string> pool = undeclaredPool(setting);
      std::optional<Target> target = pool ? Target{nullptr, Owner::Pool, *pool, "pool " + describe(*pool, {})}
                                          : targetOf(setting, Severity::Warning);
      if (!target) continue;
      Properties unused;
      target->properties = &unused;
      applyTo(*target, setting, Rank::Scenario, diagnostics_, Severity::Warning);
    }
  }

 private:
  std::optional<std::string> undeclaredPool(const Setting& setting) const {
    const std::optional<Key> key = findKey(trimmed(setting.key));
    if (key && findProperty(*key, Owner::Pool) == nullptr) return std::nullopt;
    const std::vector<Target> known = targets_.find(setting.target, key);
    if (!known.empty() && (!key || findProperty(*key, known.front().owner) != nullptr)) return std::nullopt;
    return mentions_.poolFor(setting.target, targets_);
  }

  std::optional<Target> targetOf(const Setting& setting, Severity severity) {
    constexpr int mostHints = 20;
    const std::optional<Key> key = findKey(trimmed(setting.key));
    const bool ofPool = key && findProperty(*key, Owner::Pool) != nullptr;
    if (ofPool && targets_.find(setting.target, key).empty() && hints_++ < mostHints) {
      if (const std::string likely = mentions_.likelyPool(setting.target); !likely.empty()) {
        diagnostics_.add({severity, "unknown-target", "", setting.where,
                          fmt::format("cannot set {}: nothing is called '{}'; did you mean '{}'?", setting.key,
                                      oneLine(setting.target), likely)});
        return std::nullopt;
      }
    }
    return targets_.targetOf(setting, diagnostics_, severity);
  }

  /// A diagram has no order that its reader can see, so two texts that disagree are worth a word.
  void warnIfSetTwice(const Target& target, const Setting& setting) {
    const std::optional<Key> key = findKey(setting.key);
    const Value* earlier = key ? target.properties->find(*key) : nullptr;
    if (earlier == nullptr || earlier->rank != Rank::DiagramText || earlier->text == setting.value) return;
    diagnostics_.warning(
        "set-twice", target.id, setting.where,
        fmt::format("{} of {} is '{}' here, which replaces '{}' in line {}; keep one", name(*key), target.description,
                    oneLine(setting.value), oneLine(earlier->text), earlier->where.line));
  }

  Targets targets_;
  PoolMentions mentions_;
  Diagnostics& diagnostics_;
  int hints_ = 0;
};

/// The scenario's name as the model spells it.
std::string chosenScenario(const Model& model, const std::string& asked) {
  if (asked.empty()) return model.scenario;
  std::set<std::string> names;
  NearMiss miss(asked);
  for (const Scenario& scenario : model.scenarios) {
    names.insert(scenario.name);
    miss.offer(scenario.name);
  }
  if (names.contains(asked)) return asked;
  if (folded(miss.best()) == folded(asked)) return miss.best();
  if (!model.scenario.empty() && names.empty()) return model.scenario;
  throw UsageError({Severity::Error,
                    "unknown-scenario",
                    "",
                    {model.where.file},
                    fmt::format("there is no scenario '{}'; {}", asked,
                                names.empty() ? "the model has none, and a TOML file adds one as [scenario.NAME.Target]"
                                              : fmt::format("choose one of these: {}", fmt::join(names, ", ")))});
}

/// Arrivals that are given replace all that a BPMN timer said, and a typed duration those imported for each pool.
void unsetReplaced(Node& node) {
  Properties& properties = node.properties;
  const auto rankOf = [&](Key key) { return properties.has(key) ? properties.find(key)->rank : Rank::Assumed; };
  const Rank arrivals = std::max({rankOf(Key::Recurrence), rankOf(Key::Rates), rankOf(Key::Times)});
  for (const Key key : {Key::Date, Key::MaxCount}) {
    if (arrivals > Rank::Bpmn && rankOf(key) == Rank::Bpmn) properties.set(key, "", arrivals, node.where);
  }
  if (rankOf(Key::Durations) == Rank::Imported && rankOf(Key::Duration) > Rank::Imported)
    properties.erase(Key::Durations);
}

void applyRunOptions(Model& model, const ImportOptions& options) {
  const auto set = [](Properties& properties, Key key, const std::string& text, const char* option) {
    if (!text.empty()) properties.set(key, text, Rank::CommandLine, {option});
  };
  set(model.properties, Key::RunLength, options.runLength, "--run-length");
  set(model.properties, Key::WarmUp, options.warmUp, "--warm-up");
  set(model.properties, Key::Start, options.start, "--start");
  for (Node& node : model.nodes) {
    const Properties& own = node.properties;
    const bool recurs = own.has(Key::Recurrence) || own.has(Key::Rates) || own.has(Key::Times);
    if (node.kind == NodeKind::StartEvent && recurs) set(node.properties, Key::MaxCount, options.cases, "--cases");
  }
}

/// In a model without any data, `[approved]` on a flow is a caption. It then counts no more than a vendor's condition,
/// which is dropped with a warning if it cannot be evaluated.
void demoteCaptions(Model& model) {
  const auto holdsData = [](const Node& node) {
    const std::array keys = {Key::Attributes, Key::Do, Key::OnEnter, Key::OnStart};
    return std::any_of(keys.begin(), keys.end(), [&](Key key) { return node.properties.has(key); });
  };
  if (model.properties.has(Key::Variables) || model.properties.has(Key::Objects) ||
      std::any_of(model.nodes.begin(), model.nodes.end(), holdsData)) {
    return;
  }
  for (Flow& flow : model.flows) {
    const Value* found = flow.properties.find(Key::Condition);
    if (found == nullptr || found->rank != Rank::DiagramText || found->text.find('(') != std::string::npos) continue;
    const Value condition = *found;
    flow.properties.erase(Key::Condition);
    flow.properties.set(Key::Condition, condition.text, Rank::Bpmn, condition.where);
  }
}

void applySettings(Model& model, const TypedSettings& typed, const ImportOptions& options, Diagnostics& diagnostics) {
  SettingApplier applier(model, typed, options, diagnostics);
  applier.apply(typed.diagramText, Rank::DiagramText);
  applier.apply(typed.parameterFiles, Rank::ParameterFile);
  for (const Scenario& scenario : model.scenarios) {
    if (scenario.name == model.scenario && !options.scenario.empty()) {
      applier.apply(scenario.settings, scenario.rank);
    } else if (scenario.rank == Rank::Scenario) {
      applier.review(scenario);
    }
  }
  applier.apply(options.settings, Rank::CommandLine);
}

}  // namespace

std::optional<std::string> typedOnProcess(Key key, const Model& model, const TypedSettings& typed,
                                          const ImportOptions& options) {
  std::optional<std::string> text;
  if (model.properties.has(key)) text = model.properties.text(key);
  const auto takeFrom = [&](const std::vector<Setting>& settings) {
    for (const Setting& setting : settings) {
      if (findKey(trimmed(setting.key)) == key) text = trimmed(setting.value);
    }
  };
  takeFrom(typed.diagramText);
  takeFrom(typed.parameterFiles);
  for (const std::vector<Scenario>* scenarios : {&model.scenarios, &typed.scenarios}) {
    for (const Scenario& scenario : *scenarios) {
      if (folded(scenario.name) == folded(options.scenario)) takeFrom(scenario.settings);
    }
  }
  takeFrom(options.settings);
  return text;
}

void applyParameters(Model& model, const TypedSettings& typed, const ImportOptions& options, Diagnostics& diagnostics) {
  model.scenarios.insert(model.scenarios.end(), typed.scenarios.begin(), typed.scenarios.end());
  model.scenario = chosenScenario(model, options.scenario);
  if (!typed.diagramText.empty() || !typed.parameterFiles.empty() || !model.scenarios.empty() ||
      !options.settings.empty()) {
    applySettings(model, typed, options, diagnostics);
  }
  for (Node& node : model.nodes) unsetReplaced(node);
  if (!typed.diagramText.empty()) demoteCaptions(model);
  addDrawnRoles(model, diagnostics);
  applyRunOptions(model, options);
}

}  // namespace dpmn
