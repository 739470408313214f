#include "model/network/fidelity.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "model/model.h"

namespace dpmn::pn {

std::string_view name(Fidelity fidelity) {
  switch (fidelity) {
    case Fidelity::Exact: return "exact";
    case Fidelity::Approximate: return "approximate";
    case Fidelity::Unsupported: break;
  }
  return "unsupported";
}

Fidelity FidelityEntry::fidelity() const {
  Fidelity worst = Fidelity::Exact;
  for (const Remark& remark : remarks) worst = std::max(worst, remark.fidelity);
  return worst;
}

void FidelityReport::add(FidelityEntry entry) {
  if (positions_.try_emplace(entry.element, entries_.size()).second) entries_.push_back(std::move(entry));
}

FidelityEntry& FidelityReport::entry(std::string_view element) {
  const auto [position, isNew] = positions_.try_emplace(std::string(element), entries_.size());
  if (isNew) {
    entries_.emplace_back().element = element;
    entries_.back().kind = "element";
  }
  return entries_[position->second];
}

void FidelityReport::became(std::string_view element, std::string what) {
  entry(element).became.push_back(std::move(what));
}

void FidelityReport::amend(std::string_view element, Fidelity fidelity, std::string text) {
  std::vector<Remark>& remarks = entry(element).remarks;
  if (std::ranges::find(remarks, text, &Remark::text) == remarks.end()) remarks.push_back({fidelity, std::move(text)});
}

void FidelityReport::relyOn(std::string fact) {
  if (std::ranges::find(unconfirmed_, fact) == unconfirmed_.end()) unconfirmed_.push_back(std::move(fact));
}

const FidelityEntry* FidelityReport::find(std::string_view element) const {
  const auto position = positions_.find(std::string(element));
  return position == positions_.end() ? nullptr : &entries_[position->second];
}

Fidelity FidelityReport::worst() const {
  Fidelity worst = Fidelity::Exact;
  for (const FidelityEntry& entry : entries_) worst = std::max(worst, entry.fidelity());
  return worst;
}

void diagnose(const FidelityReport& report, std::string_view target, bool allowLoss, Diagnostics& diagnostics) {
  for (const FidelityEntry& entry : report.entries()) {
    for (const Remark& remark : entry.remarks) {
      if (remark.fidelity == Fidelity::Exact) continue;
      const std::string message =
          fmt::format("{} {} is {} in the {} export. {}", entry.kind, describe(entry.element, entry.label),
                      name(remark.fidelity), target, remark.text);
      if (remark.fidelity == Fidelity::Approximate) {
        diagnostics.warning("export-approximate", entry.element, entry.where, message);
      } else if (allowLoss) {
        diagnostics.warning("export-unsupported", entry.element, entry.where, message);
      } else {
        diagnostics.error("export-unsupported", entry.element, entry.where,
                          message + " Change the model, or pass --allow-loss to export it all the same.");
      }
    }
  }
}

}  // namespace dpmn::pn
