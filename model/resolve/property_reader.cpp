#include "model/resolve/property_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "model/text.h"
#include "model/typography.h"

namespace dpmn {
namespace {

/// The rule under which a fault in the property's text is reported.
std::string_view faultRule(Key key) {
  const auto table = propertyTable();
  const auto row = std::find_if(table.begin(), table.end(), [&](const PropertyInfo& one) { return one.key == key; });
  switch (row->type) {
    case ValueType::Time:
    case ValueType::Number:
    case ValueType::Condition:
    case ValueType::List:
    case ValueType::Statements:
    case ValueType::Declarations: return "bad-expression";
    case ValueType::Calendar: return "bad-calendar";
    default: return "bad-value";
  }
}

/// What a property needs beside it, where that is the usual reason for its having no effect.
std::string_view prerequisite(Key key) {
  switch (key) {
    case Key::First: return " without a recurrence";
    case Key::RatePeriod:
    case Key::RatesRepeat: return " without rates";
    case Key::BatchMode:
    case Key::BatchProbability:
    case Key::BatchSetup: return " without batchSize, batchWait, batchIdle or batchCalendar";
    case Key::CompletionCondition: return " unless the activity is multi-instance or ad-hoc";
    default: return " here";
  }
}

}  // namespace

PropertyReader::PropertyReader(const Properties& properties, Subject subject, Vocabulary& vocabulary,
                               Diagnostics& diagnostics)
    : properties_(&properties), subject_(std::move(subject)), vocabulary_(&vocabulary), diagnostics_(&diagnostics) {
  // The importer has already acted on it.
  drop(Key::DrawnRoles);
}

const Value* PropertyReader::find(Key key) const { return dropped_[position(key)] ? nullptr : properties_->find(key); }

void PropertyReader::drop(Key key) { dropped_.set(position(key)); }

void PropertyReader::keepStrongest(std::initializer_list<Key> rivals) {
  const Value* strongest = nullptr;
  for (const Key key : rivals) {
    const Value* value = find(key);
    if (value != nullptr && (strongest == nullptr || value->rank > strongest->rank)) strongest = value;
  }
  for (const Key key : rivals) {
    const Value* value = find(key);
    if (value == nullptr || value == strongest) continue;
    if (value->rank == strongest->rank && value->rank > Rank::Bpmn) {
      report(Severity::Error, "conflicting-properties", key,
             fmt::format("has both {} and {}; remove one, or unset it with an empty value", name(strongest->key),
                         name(key)));
    }
    drop(key);
  }
}

std::string_view PropertyReader::withoutWrapper(std::string_view text) {
  text = trimmed(text);
  if ((text.starts_with("${") || text.starts_with("#{")) && text.ends_with('}')) return text.substr(2, text.size() - 3);
  return text.starts_with('=') ? text.substr(1) : text;
}

void PropertyReader::refuse(Key key, std::string_view fault) { refuse(key, fault, faultRule(key)); }

void PropertyReader::refuse(Key key, std::string_view fault, std::string_view rule) {
  const Value& value = *properties_->find(key);
  const std::string quoted = fmt::format("{} '{}'", name(key), excerpt(trimmed(value.text)));
  if (value.rank != Rank::Bpmn) {
    return report(Severity::Error, rule, key, fmt::format("has a bad {}: {}", quoted, fault));
  }
  report(Severity::Warning, "foreign-expression", key,
         fmt::format("has the {}, which cannot be evaluated and is left out: {}", quoted, fault));
  foreign_.set(position(key));
  drop(key);
}

void PropertyReader::report(Severity severity, std::string_view rule, Key key, const std::string& message) const {
  const Value* value = properties_->find(key);
  const Location& where = value != nullptr && !value->where.file.empty() ? value->where : subject_.where;
  diagnostics_->add({severity, std::string(rule), subject_.id, where, subject_.describe() + ' ' + message});
}

void PropertyReader::reportUnread() const {
  for (const Value& value : properties_->all()) {
    if (value.rank <= Rank::Bpmn || read_[position(value.key)] || !has(value.key)) continue;
    report(Severity::Warning, "ignored-property", value.key,
           fmt::format("sets {}, which has no effect{}; remove it", name(value.key), prerequisite(value.key)));
  }
}

}  // namespace dpmn
