#include "importers/prosimos/json.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "importers/depth.h"
#include "importers/dialect/data_element.h"
#include "model/text.h"

namespace dpmn::prosimos {
namespace {

/// Puts Python's words for numbers that JSON lacks into quotes.
std::string asStrictJson(std::string_view text) {
  std::string strict;
  strict.reserve(text.size());
  bool inString = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest = text.substr(i);
    std::string_view bare;
    for (const std::string_view word : {"Infinity", "-Infinity", "NaN"}) {
      if (!inString && rest.starts_with(word)) bare = word;
    }
    if (!bare.empty()) {
      strict += fmt::format("\"{}\"", bare);
      i += bare.size() - 1;
    } else if (inString && rest.front() == '\\') {
      strict += rest.substr(0, 2);
      ++i;
    } else {
      inString = inString != (rest.front() == '"');
      strict += rest.front();
    }
  }
  return strict;
}

/// Builds the tree from the parser's events, and takes each value's line from how far the parser has read.
class TreeBuilder : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeBuilder(const ParameterFile& file, const Limits& limits)
      : file_(file.name), limits_(limits), text_(asStrictJson(file.text)), input_(text_) {}

  Json build() {
    nlohmann::json::sax_parse(input_, this, nlohmann::json::input_format_t::json, true, true);
    return std::move(root_);
  }

  bool null() override { return add(Json::Kind::Null, ""); }
  bool boolean(bool value) override { return add(Json::Kind::Boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(Json::Kind::Number, std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(Json::Kind::Number, std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return add(Json::Kind::Number, formatNumber(value));
  }
  bool string(string_t& value) override { return add(Json::Kind::String, value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::Kind::Object); }
  bool start_array(std::size_t /*size*/) override { return open(Json::Kind::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view reason = error.what();
    if (const std::size_t dash = reason.find(" - "); dash != std::string_view::npos) reason.remove_prefix(dash + 3);
    throw ModelError(
        {Severity::Error, "json-syntax", "", {file_, line(), 1}, fmt::format("this is not JSON: {}", reason)});
  }

 private:
  /// The parser has read one character past a number, which may be a line end.
  int line() {
    const auto position = static_cast<std::size_t>(input_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in));
    for (; counted_ + 1 < position; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  bool add(Json::Kind kind, std::string text) {
    Json value{kind, std::exchange(key_, {}), std::move(text), {}, &file_, line()};
    (open_.empty() ? root_ : open_.back()->items.emplace_back()) = std::move(value);
    return true;
  }

  bool open(Json::Kind kind) {
    if (open_.size() >= nestingAllowed(limits_)) {
      throw ModelError({Severity::Error, "limit", "", {file_, line(), 1}, "the JSON nests " + tooDeepFor(limits_)});
    }
    add(kind, "");
    open_.push_back(open_.empty() ? &root_ : &open_.back()->items.back());
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  const std::string& file_;
  const Limits& limits_;
  std::string text_;
  std::istringstream input_;
  std::size_t counted_ = 0;
  int line_ = 1;
  Json root_;
  std::vector<Json*> open_;
  std::string key_;
};

}  // namespace

const Json& Json::operator[](std::string_view name) const {
  static const Json absent;
  // Of two members with one name the last counts, as in Python.
  const auto found = std::find_if(items.rbegin(), items.rend(), [&](const Json& item) { return item.key == name; });
  return found == items.rend() ? absent : *found;
}

const Json& Json::required(std::string_view name) const {
  const Json& member = (*this)[name];
  if (!member) refuseData(where(), fmt::format("`{}` is missing", name));
  return member;
}

const std::vector<Json>& Json::list() const {
  if (!text.empty()) refuseData(where(), fmt::format("`{}` is '{}', but has to be a list", key, text));
  return items;
}

double Json::number() const {
  std::string word = lowerCase(trimmed(text));
  const bool negative = word.starts_with('-');
  if (negative) word.erase(0, 1);
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (word == "inf" || word == "infinity") return negative ? -infinity : infinity;
  return readNumber(text, key.empty() ? "value" : key, where());
}

std::uint64_t Json::count() const { return readCount(text, key, where()); }

const std::string& Json::id(std::string_view name) const { return key.empty() ? required(name).text : key; }

void Json::expectOnly(std::initializer_list<std::string_view> known, DataImport& importer) const {
  for (const Json& member : items) {
    if (member.key.empty() || (member.text.empty() && member.items.empty())) continue;
    if (std::ranges::find(known, member.key) != known.end()) continue;
    importer.unsupported(fmt::format("the key `{}`", member.key), member.where());
  }
}

Json parseJson(const ParameterFile& file, const Limits& limits) { return TreeBuilder(file, limits).build(); }

}  // namespace dpmn::prosimos
