#include "importers/results/json_value.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "importers/depth.h"

namespace dpmn {
namespace {

std::string sketchOf(const JsonValue& value) {
  if (const auto* text = std::get_if<std::string>(&value.content)) return fmt::format("the text '{}'", *text);
  if (const auto* whole = std::get_if<std::uint64_t>(&value.content)) return std::to_string(*whole);
  if (const auto* number = std::get_if<double>(&value.content)) return fmt::format("{}", *number);
  return "something else";
}

template <class Wanted>
const Wanted& contentAs(const JsonValue& value, const char* kind) {
  static const Wanted nothing{};
  if (value.isNull()) return nothing;
  const Wanted* wanted = std::get_if<Wanted>(&value.content);
  if (!wanted) throw JsonValue::Mismatch(fmt::format("{} stands where {} belongs", sketchOf(value), kind));
  return *wanted;
}

// The library's own ordered tree searches an object at each insertion, and has no bound on its depth.
class JsonTreeBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonTreeBuilder(const std::string& file, std::string_view text, const Limits& limits)
      : file_(file), text_(text), limits_(limits) {}

  JsonValue take() { return std::move(root_); }

  bool null() override { return put({}); }
  bool boolean(bool value) override { return put({value}); }
  bool number_integer(std::int64_t value) override { return put({static_cast<double>(value)}); }
  bool number_unsigned(std::uint64_t value) override { return put({value}); }
  bool number_float(double value, const std::string& /*text*/) override { return put({value}); }
  bool string(std::string& value) override { return put({std::move(value)}); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open({JsonValue::Object()}); }
  bool start_array(std::size_t /*size*/) override { return open({JsonValue::Array()}); }
  bool end_object() override { return end_array(); }

  bool key(std::string& name) override {
    std::get<JsonValue::Object>(open_.back().content).emplace_back(std::move(name), JsonValue());
    return true;
  }

  bool end_array() override {
    JsonValue closed = std::move(open_.back());
    open_.pop_back();
    return put(std::move(closed));
  }

  bool parse_error(std::size_t position, const std::string& /*token*/, const nlohmann::json::exception&) override {
    const std::string_view before = text_.substr(0, position - 1);
    const auto line = static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1;
    const auto column = static_cast<int>(before.size() - (before.rfind('\n') + 1)) + 1;
    refuseResults(
        {file_, line, column}, "bad-results",
        position > text_.size() ? "the JSON ends too soon; the file was cut short" : "the JSON is broken here");
  }

 private:
  bool open(JsonValue container) {
    if (open_.size() >= nestingAllowed(limits_)) {
      refuseResults({file_}, "limit", "the JSON nests " + tooDeepFor(limits_));
    }
    open_.push_back(std::move(container));
    return true;
  }

  bool put(JsonValue value) {
    // A value takes far more memory than the two bytes that can spell it.
    constexpr std::size_t bytesPerValue = 5;
    if (++values_ > limits_.fileSize / bytesPerValue) {
      refuseResults({file_}, "limit", "the JSON has too many values; raise the limit with --limit fileSize=N");
    }
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (auto* array = std::get_if<JsonValue::Array>(&open_.back().content)) {
      array->push_back(std::move(value));
    } else {
      std::get<JsonValue::Object>(open_.back().content).back().second = std::move(value);
    }
    return true;
  }

  const std::string& file_;
  std::string_view text_;
  const Limits& limits_;
  std::vector<JsonValue> open_;
  JsonValue root_;
  std::size_t values_ = 0;
};

}  // namespace

const JsonValue& JsonValue::operator[](std::string_view key) const {
  static const JsonValue missing;
  for (const auto& [name, value] : members()) {
    if (name == key) return value;
  }
  return missing;
}

const JsonValue::Array& JsonValue::items() const { return contentAs<Array>(*this, "a list"); }

const JsonValue::Object& JsonValue::members() const { return contentAs<Object>(*this, "an object"); }

std::string JsonValue::text() const { return contentAs<std::string>(*this, "a text"); }

bool JsonValue::flag() const { return contentAs<bool>(*this, "true or false"); }

double JsonValue::number() const {
  if (isNull()) return undefined;
  const auto* whole = std::get_if<std::uint64_t>(&content);
  return whole ? static_cast<double>(*whole) : contentAs<double>(*this, "a number");
}

std::uint64_t JsonValue::count() const {
  if (isNull()) throw Mismatch("a count is missing");
  // A program that has passed the file through may have written 3 as 3.0.
  constexpr double largestExact = 0x1p53;
  const auto* real = std::get_if<double>(&content);
  if (real && *real >= 0 && *real <= largestExact && *real == std::floor(*real))
    return static_cast<std::uint64_t>(*real);
  return contentAs<std::uint64_t>(*this, "a count");
}

JsonValue parseJson(const std::string& file, std::string_view text, const Limits& limits) {
  JsonTreeBuilder builder(file, text, limits);
  nlohmann::json::sax_parse(text, &builder);
  return builder.take();
}

}  // namespace dpmn
