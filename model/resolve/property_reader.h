#pragma once

#include <array>
#include <bitset>
#include <functional>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "model/expressions/binder.h"
#include "model/expressions/bounds.h"

namespace dpmn {

/// The element that a diagnostic is about.
struct Subject {
  std::string id;
  std::function<std::string()> describe;  ///< Called only if there is something to report.
  Location where;
};

/// Reads one element's properties as typed values. Each function returns nothing if the property is unset or at fault.
/// A fault is reported as an error, unless the text is plain BPMN, which may be in any language: that is dropped with a
/// warning.
class PropertyReader {
 public:
  PropertyReader(const Properties& properties, Subject subject, Vocabulary& vocabulary, Diagnostics& diagnostics);

  const Subject& subject() const { return subject_; }
  /// Null if it is unset or has been dropped.
  const Value* find(Key key) const;
  bool has(Key key) const { return find(key) != nullptr; }
  /// Whether it is set, but in a language that could not be evaluated.
  bool wasForeign(Key key) const { return foreign_[position(key)]; }
  /// Counts it as read, and from then on as unset.
  void drop(Key key);
  /// Keeps, of properties that exclude each other, the one of the highest rank. A tie is an error.
  void keepStrongest(std::initializer_list<Key> rivals);

  /// Calls `read` with the property's text, and reports the `SyntaxError` that it may throw.
  template <class Read>
  auto read(Key key, Read read) -> std::optional<decltype(read(std::string_view()))> {
    const Value* value = find(key);
    if (value == nullptr) return std::nullopt;
    read_.set(position(key));
    try {
      return read(value->rank == Rank::Bpmn ? withoutWrapper(value->text) : std::string_view(value->text));
    } catch (const FollowOnError& error) {
      if (value->rank == Rank::Bpmn) refuse(key, error.what());
    } catch (const LimitError& error) {
      refuse(key, error.what(), "limit");
    } catch (const SyntaxError& error) {
      refuse(key, error.what());
    }
    return std::nullopt;
  }

  std::string text(Key key);
  std::optional<bool> boolean(Key key);
  /// The position of its word, in any letter case.
  std::optional<std::size_t> choice(Key key, std::initializer_list<std::string_view> words);
  /// A whole number from `least`, or `unlimited`.
  std::optional<std::uint64_t> count(Key key, std::uint64_t least = 0);
  /// Not negative, and at most `most`.
  std::optional<double> fixedNumber(Key key, double most = std::numeric_limits<double>::max());
  std::optional<double> fixedTime(Key key);
  /// As model time.
  std::optional<double> date(Key key);
  CalendarIndex calendar(Key key);
  std::optional<std::array<double, 3>> location();

  OptionalExpression number(Key key, Context context);
  /// A number that is not negative.
  OptionalExpression amount(Key key, Context context);
  /// An amount that must be whole if it is constant.
  OptionalExpression quantity(Key key, Context context, double least = 0);
  OptionalExpression probability(Key key, Context context);
  OptionalExpression time(Key key, Context context);
  OptionalExpression condition(Key key, Context context);
  Statements statements(Key key, Context context);

  // For properties with a grammar of their own. These throw `SyntaxError`.
  Expression bindTime(Key key, Expression syntax, Context context);
  Expression bindText(std::string_view text, Type type, Context context);
  std::uint64_t parseCount(std::string_view text);
  double parseDate(std::string_view text) const;

  /// Reports a fault of the property's value.
  void refuse(Key key, std::string_view fault);
  /// `message` follows the element's description. The finding stands where the property was set.
  void report(Severity severity, std::string_view rule, Key key, const std::string& message) const;
  /// Warns of each property that was set on purpose but has no effect.
  void reportUnread() const;

 private:
  using KeySet = std::bitset<std::numeric_limits<std::uint8_t>::max() + 1>;

  void refuse(Key key, std::string_view fault, std::string_view rule);
  static std::size_t position(Key key) { return static_cast<std::size_t>(key); }
  /// Without JUEL's `${...}` or FEEL's leading `=`.
  static std::string_view withoutWrapper(std::string_view text);

  const Properties* properties_;
  Subject subject_;
  Vocabulary* vocabulary_;
  Diagnostics* diagnostics_;
  KeySet read_;
  KeySet dropped_;
  KeySet foreign_;
};

/// Throws `SyntaxError` unless the bound expression is a constant.
double requireConstant(const Expression& bound);

}  // namespace dpmn
