#include "engine/compare.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "engine/compare/first_difference.h"
#include "engine/compare/matching.h"
#include "engine/compare/preparation.h"
#include "engine/compare/provisos.h"
#include "engine/compare/verdicts.h"
#include "engine/refusal.h"

namespace dpmn {
namespace {

/// The values of an element, as those of the kind that it has turned out to be.
std::vector<Measurement> valuesAs(Section section, const MeasuredElement& element) {
  if (element.section || section != Section::Events) return element.values;
  const Measurement* count = element.occurrences();
  if (!count) return {};
  return {{Measure::Count, count->estimate}};
}

bool varies(const Measurements& side) {
  return std::any_of(side.elements.begin(), side.elements.end(), [](const MeasuredElement& element) {
    return std::any_of(element.values.begin(), element.values.end(),
                       [](const Measurement& value) { return value.estimate.sd > 0; });
  });
}

std::string someNames(const Measurements& side) {
  constexpr std::size_t shown = 4;
  std::vector<std::string_view> names;
  for (const MeasuredElement& element : side.elements) {
    if (element.section != Section::Process) names.emplace_back(element.name.empty() ? element.id : element.name);
  }
  for (const Response& response : side.responses) names.emplace_back(response.name);
  const bool isCut = names.size() > shown;
  names.resize(std::min(names.size(), shown));
  return fmt::format("'{}'{}", fmt::join(names, "', '"), isCut ? " and more" : "");
}

class Comparer {
 public:
  Comparer(Measurements a, Measurements b, const CompareOptions& options)
      : a_(std::move(a)), b_(std::move(b)), pairings_(options.pairings), bLeads_(b_.inFlowOrder && !a_.inFlowOrder) {
    result_.tolerance = options.tolerance;
    result_.timeUnit = options.timeUnit.value_or(bLeads_ ? b_.timeUnit : a_.timeUnit);
    result_.inFlowOrder = a_.inFlowOrder || b_.inFlowOrder;
  }

  Comparison run() {
    prepare();
    Matching matching = matchElements(a_, b_, pairings_);
    compareElements(matching);
    result_.a.unmatched = std::move(matching.onlyInA);
    result_.b.unmatched = std::move(matching.onlyInB);
    compareResponses();
    if (!pairings_.empty()) {
      refuseUsage(
          fmt::format("--pair {}={}: name an element of one kind on each side, or a response and "
                      "the path of a figure",
                      pairings_.front().first, pairings_.front().second));
    }
    if (result_.figures.empty() ||
        (!sharesAnElement_ && !result_.a.unmatched.empty() && !result_.b.unmatched.empty())) {
      refuseRequest("nothing-in-common", "",
                    fmt::format("no element has a partner with a figure of the same meaning: A has {}, and B has {}. "
                                "Check that they are of one model, or give --names or --pair",
                                someNames(a_), someNames(b_)));
    }
    testFigures(result_.figures, terms_);
    result_.firstDifference = firstDifferenceIn(result_.figures);
    describe(a_, leftOutOfA_, result_.a);
    describe(b_, leftOutOfB_, result_.b);
    return std::move(result_);
  }

 private:
  /// The paths of the figures that were not paired, by the reason.
  using LeftOut = std::map<std::string_view, std::vector<std::string>>;

  void prepare() {
    adoptResponses(a_, b_, pairings_);
    adoptResponses(b_, a_, pairings_);
    result_.a.replications = completeEstimates(a_);
    result_.b.replications = completeEstimates(b_);
    convertTimes(a_, b_, result_.timeUnit);
    convertTimes(b_, a_, result_.timeUnit);
    usualTerms_ = {a_.isExact, b_.isExact, varies(a_) || varies(b_), 0, a_.allowance + b_.allowance, result_.tolerance};
  }

  static Section sectionOf(const ElementPair& pair) {
    return pair.a->section.value_or(pair.b->section.value_or(Section::Activities));
  }

  void compareElements(Matching& matching) {
    std::sort(matching.pairs.begin(), matching.pairs.end(), [&](const ElementPair& x, const ElementPair& y) {
      return std::pair(sectionOf(x), bLeads_ ? x.b : x.a) < std::pair(sectionOf(y), bLeads_ ? y.b : y.a);
    });
    for (const ElementPair& pair : matching.pairs) {
      if (sectionOf(pair) == Section::Activities) {
        activitiesInB_[pair.a->id] = pair.b->id;
      }
    }
    const Provisos ofA(matching, &ElementPair::a, b_);
    const Provisos ofB(matching, &ElementPair::b, a_);
    for (const ElementPair& pair : matching.pairs) compareElement(pair, ofA, ofB);
  }

  /// The values that both have, in the order of the side that leads.
  std::vector<std::pair<const Measurement*, const Measurement*>> pairValues(const std::vector<Measurement>& ofA,
                                                                            const std::vector<Measurement>& ofB) const {
    std::map<std::pair<Measure, std::string_view>, const Measurement*> inB;
    for (const Measurement& b : ofB) inB[{b.measure, b.activity}] = &b;
    std::vector<std::pair<const Measurement*, const Measurement*>> pairs;
    for (const Measurement& a : ofA) {
      const auto renamed = a.activity.empty() ? activitiesInB_.end() : activitiesInB_.find(a.activity);
      const auto found = inB.find({a.measure, renamed == activitiesInB_.end() ? a.activity : renamed->second});
      if (found != inB.end()) pairs.emplace_back(&a, found->second);
    }
    if (bLeads_)
      std::sort(pairs.begin(), pairs.end(), [](const auto& x, const auto& y) { return x.second < y.second; });
    return pairs;
  }

  void compareElement(const ElementPair& pair, const Provisos& ofA, const Provisos& ofB) {
    const std::vector<Measurement> valuesOfA = valuesAs(sectionOf(pair), *pair.a);
    const std::vector<Measurement> valuesOfB = valuesAs(sectionOf(pair), *pair.b);
    for (const auto& values : pairValues(valuesOfA, valuesOfB)) {
      const Measurement& a = *values.first;
      const Measurement& b = *values.second;
      const Figure figure = figureOf(pair, a);
      const std::string_view againstA = a.proviso == b.proviso ? "" : ofA.objection(a.proviso, *pair.b);
      const std::string_view againstB = a.proviso == b.proviso ? "" : ofB.objection(b.proviso, *pair.a);
      if (!againstA.empty()) {
        leftOutOfA_[againstA].push_back(path(figure));
      } else if (!againstB.empty()) {
        leftOutOfB_[againstB].push_back(path(figure));
      } else {
        add(figure, a.estimate, b.estimate, a.rounding + b.rounding);
      }
    }
  }

  Figure figureOf(const ElementPair& pair, const Measurement& value) const {
    const MeasuredElement& lead = bLeads_ ? *pair.b : *pair.a;
    const MeasuredElement& other = bLeads_ ? *pair.a : *pair.b;
    Figure figure{sectionOf(pair), value.measure, lead.id, lead.name, lead.member, value.activity};
    if (figure.name.empty() && figure.section != Section::Pools) figure.name = other.name;
    if (figure.element.empty()) figure.element = other.id.empty() ? figure.name : other.id;
    if (figure.section == Section::Process) figure.element = figure.name = "";
    return figure;
  }

  void add(Figure figure, const Estimate& a, const Estimate& b, double rounding) {
    sharesAnElement_ |= figure.section != Section::Process || !a_.responses.empty() || !b_.responses.empty();
    ComparedFigure& compared = result_.figures.emplace_back();
    compared.figure = std::move(figure);
    compared.a = a;
    compared.b = b;
    terms_.emplace_back(usualTerms_).rounding = rounding;
  }

  /// The one that the user has paired it with, or else the one of its name.
  std::vector<Response>::iterator partnerOf(const Response& a, std::vector<Response>& ofB) {
    for (auto b = ofB.begin(); b != ofB.end(); ++b) {
      if (std::erase(pairings_, Pairing(a.name, b->name)) + std::erase(pairings_, Pairing(b->name, a.name)) > 0)
        return b;
    }
    const std::string name = bareName(a.name);
    return std::find_if(ofB.begin(), ofB.end(), [&](const Response& b) { return bareName(b.name) == name; });
  }

  void compareResponses() {
    std::vector<Response> ofB = b_.responses;
    for (const Response& a : a_.responses) {
      const auto b = partnerOf(a, ofB);
      if (b == ofB.end()) {
        result_.a.unmatched.push_back({"response", a.name, ""});
        continue;
      }
      add({Section::Variables, Measure::Final, a.name, "", "", ""}, a.estimate, b->estimate, a.rounding + b->rounding);
      result_.figures.back().isResponse = true;
      ofB.erase(b);
    }
    for (const Response& b : ofB) result_.b.unmatched.push_back({"response", b.name, ""});
  }

  static void describe(Measurements& side, const LeftOut& leftOut, ComparedSide& described) {
    described.file = side.file;
    described.tool = side.tool;
    described.scenario = side.scenario;
    described.notes = std::move(side.notes);
    for (const auto& [reason, paths] : leftOut) {
      described.notes.push_back(fmt::format("not compared, as {}: {}", reason, fmt::join(paths, ", ")));
    }
  }

  Measurements a_;
  Measurements b_;
  std::vector<Pairing> pairings_;
  bool bLeads_;  ///< Its names, order and unit are used.
  Comparison result_;
  TestTerms usualTerms_;
  std::vector<TestTerms> terms_;
  std::unordered_map<std::string, std::string> activitiesInB_;
  bool sharesAnElement_ = false;
  LeftOut leftOutOfA_;
  LeftOut leftOutOfB_;
};

}  // namespace

Comparison compare(Measurements a, Measurements b, const CompareOptions& options) {
  return Comparer(std::move(a), std::move(b), options).run();
}

}  // namespace dpmn
