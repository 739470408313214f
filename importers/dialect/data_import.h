#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "importers/readers.h"
#include "model/settings.h"
#include "model/time.h"

namespace dpmn {

/// Gives up on one entry of the data; `DataImport::attempt` reports it.
[[noreturn]] void refuseData(const Location& where, std::string message);

/// Adds another simulator's data to a model, and words the findings that all such formats share.
class DataImport {
 public:
  /// `format` names the data in messages, such as `BIMP`.
  DataImport(const ImportContext& context, std::string_view format);

  Model& model() const { return context_.model; }
  const ImportOptions& options() const { return context_.options; }
  const TypedRun& typedRun() const { return context_.typedRun; }
  /// The model's own file.
  const XmlDocument& document() const { return context_.document; }
  Diagnostics& diagnostics() const { return context_.diagnostics; }
  const Targets& targets() const { return targets_; }

  /// By id. Null, with a `stale-reference` warning, if the model has none.
  Node* node(std::string_view id, const Location& where);
  Flow* flow(std::string_view id, const Location& where);
  void staleReference(std::string_view id, const Location& where);

  const std::vector<Flow*>& incoming(const Node& node) const;
  const std::vector<Flow*>& outgoing(const Node& node) const;
  /// Whether it is a sub-process with nodes in it, or a call of a process of this file.
  bool hasContent(const Node& node) const;
  /// Whether a message flow comes to it from another node, and not only from a black box.
  bool getsMessages(const Node& node) const { return messageTargets_.contains(node.id); }
  /// The start events at which cases come from outside, in one process or in all.
  std::vector<Node*> caseStarts(std::string_view process = {}) const;
  /// The moment of time 0, as the user or else the data so far give it.
  DateTime startOfRun() const;

  /// Declares a pool and returns its name: `name`, unless that is empty or taken by another of the data's pools.
  std::string addPool(std::string_view id, std::string_view name, const Location& where);
  /// The pool of that name, which is added if it is new. The reference holds until the next one is added.
  Pool& pool(std::string_view name, const Location& where = {}) { return targets_.ensurePool(name, where); }

  void set(Element& element, Key key, std::string text, const Location& where);
  void setOnProcess(Key key, std::string text, const Location& where);
  /// Lets the probability alone decide, whatever condition the diagram has for an execution engine.
  void setProbability(Flow& flow, std::string text, const Location& where);
  /// Gives the tasks without a duration none, for a format in which that is the default.
  void zeroMissingDurations(const Location& where);
  /// Runs an activity once if it has a loop or multi-instance marker that says no more, as the other simulators do.
  void runBareLoopsOnce(const Location& where);

  /// Runs one step of the reading, and reports a refusal as an error of `element`.
  void attempt(std::string_view element, const std::function<void()>& step);

  /// Names data that may change the numbers but is not simulated. Repeats of one `what` are counted, here and below.
  void unsupported(std::string_view what, const Location& where, std::string_view element = {});
  /// Names data that is left aside because it means nothing for the numbers.
  void ignored(std::string_view what, const Location& where, std::string_view element = {});
  /// Says how something is simulated that has no exact counterpart.
  void approximated(std::string_view message, const Location& where, std::string_view element = {});
  /// Says why the other simulator's numbers will differ from the right ones.
  void peerDiffers(std::string_view message, const Location& where, std::string_view element = {});
  /// Holds a finding back until `finish`, counting those that have the same message.
  void report(Diagnostic diagnostic);

  /// Adds the findings that were held back.
  void finish();

 private:
  struct Flows {
    std::vector<Flow*> incoming;
    std::vector<Flow*> outgoing;
  };
  struct Finding {
    Diagnostic first;
    std::size_t count = 0;
  };

  ImportContext context_;
  std::string format_;
  Targets targets_;
  std::unordered_map<std::string_view, Flows> flows_;
  std::unordered_set<std::string_view> parents_;
  std::unordered_set<std::string_view> messageTargets_;
  std::unordered_map<std::string_view, std::vector<Node*>> caseStarts_;  ///< By process; under no name, those of all.
  std::unordered_set<std::string> poolNames_;
  std::vector<Finding> findings_;
  std::map<std::string, std::size_t> findingOfMessage_;
};

/// Notes that the BIMP or BPSim data inside the model's file gives way to a parameter file, if there is any.
void noteReplacedData(DataImport& importer, std::string_view parameterFile);

}  // namespace dpmn
