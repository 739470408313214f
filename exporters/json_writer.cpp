#include "exporters/json_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/text.h"
#include "model/utf8.h"

namespace dpmn {
namespace {

bool standsForItself(char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; }

void appendEscaped(std::string& json, std::string_view text) {
  for (const char c : wellFormedUtf8(text)) {
    if (c == '"' || c == '\\') json += '\\';
    if (c == '\n') {
      json += "\\n";
    } else if (static_cast<unsigned char>(c) < ' ') {
      json += fmt::format("\\u{:04x}", static_cast<unsigned>(c));
    } else {
      json += c;
    }
  }
}

}  // namespace

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  text_ += ": ";
  afterKey_ = true;
  return *this;
}

void JsonWriter::end() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.empty && level.layout == Layout::Block) newLine();
  text_ += level.closer;
}

void JsonWriter::string(std::string_view text) {
  literal("\"");
  const auto* const special = std::ranges::find_if(text, [](char c) { return !standsForItself(c); });
  text_.append(text.begin(), special);
  if (special != text.end()) appendEscaped(text_, {special, text.end()});
  text_ += '"';
}

void JsonWriter::stringOrNull(std::string_view text) { text.empty() ? literal("null") : string(text); }

void JsonWriter::number(double value) { literal(std::isfinite(value) ? formatNumber(value) : "null"); }

void JsonWriter::integer(std::uint64_t value) { literal(std::to_string(value)); }

void JsonWriter::boolean(bool value) { literal(value ? "true" : "false"); }

std::string JsonWriter::finish() {
  while (!levels_.empty()) end();
  text_ += '\n';
  return std::move(text_);
}

void JsonWriter::begin(char opener, char closer, Layout layout) {
  literal({&opener, 1});
  const bool inLine = !levels_.empty() && levels_.back().layout == Layout::Line;
  levels_.push_back({closer, inLine ? Layout::Line : layout});
}

void JsonWriter::literal(std::string_view text) {
  if (!std::exchange(afterKey_, false) && !levels_.empty()) {
    Level& level = levels_.back();
    if (!std::exchange(level.empty, false)) text_ += level.layout == Layout::Line ? ", " : ",";
    if (level.layout == Layout::Block) newLine();
  }
  text_ += text;
}

void JsonWriter::newLine() {
  text_ += '\n';
  text_.append(2 * levels_.size(), ' ');
}

}  // namespace dpmn
