#include "exporters/anylogic/alp_text.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "model/utf8.h"

namespace dpmn::anylogic {
namespace {

/// Ids look like times of creation, in milliseconds since 1970. Those of the library are from 2014.
constexpr std::int64_t firstId = 1'700'000'000'000;

std::string_view unitConstant(TimeUnit unit) {
  constexpr std::array<std::string_view, 5> names = {"MILLISECOND", "SECOND", "MINUTE", "HOUR", "DAY"};
  return names.at(static_cast<std::size_t>(unit));
}

bool isPrintableAscii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\t'; });
}

/// Where the text would end the section, that is cut in two.
void appendWithinCdata(std::string& xml, std::string_view text) {
  for (std::size_t end = 0; (end = text.find("]]>")) != std::string_view::npos; text.remove_prefix(end + 2)) {
    xml.append(text.substr(0, end + 2)).append("]]><![CDATA[");
  }
  xml += text;
}

}  // namespace

AlpText::AlpText(TimeUnit unit, std::size_t expectedSize) : unit_(unitConstant(unit)), lastId_(firstId) {
  text_.reserve(expectedSize);
}

AlpText& AlpText::operator<<(std::string_view markup) {
  text_ += markup;
  return *this;
}

AlpText& AlpText::operator<<(std::int64_t number) {
  constexpr std::size_t longest = 20;
  std::array<char, longest> digits{};
  const char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  text_ += std::string_view(digits.data(), end);
  return *this;
}

void AlpText::cdata(std::string_view value) {
  text_ += "<![CDATA[";
  if (isPrintableAscii(value)) {
    appendWithinCdata(text_, value);
  } else {
    appendWithinCdata(text_, xmlCharacters(value));
  }
  text_ += "]]>";
}

void AlpText::number(std::string_view tag, std::int64_t value) {
  *this << "<" << tag << ">" << value << "</" << tag << ">";
}

void AlpText::text(std::string_view tag, std::string_view value) {
  *this << "<" << tag << ">";
  cdata(value);
  *this << "</" << tag << ">";
}

void AlpText::optionalText(std::string_view tag, std::string_view value) {
  if (!value.empty()) text(tag, value);
}

void AlpText::code(std::string_view tag, std::string_view java) {
  *this << "<" << tag << R"( Class="CodeValue">)";
  text("Code", java);
  *this << "</" << tag << ">";
}

void AlpText::time(std::string_view tag, std::string_view java, std::optional<TimeUnit> otherUnit) {
  *this << "<" << tag << R"( Class="CodeUnitValue">)";
  text("Code", java);
  *this << R"(<Unit Class="TimeUnits"><![CDATA[)" << (otherUnit ? unitConstant(*otherUnit) : unit_) << "]]></Unit></"
        << tag << ">";
}

void AlpText::rate(std::string_view tag, std::string_view java) {
  *this << "<" << tag << R"( Class="CodeUnitValue">)";
  text("Code", java);
  *this << R"(<Unit Class="RateUnits"><![CDATA[PER_)" << unit_ << "]]></Unit></" << tag << ">";
}

void AlpText::reference(std::string_view tag, std::string_view package, std::string_view className,
                        std::string_view item) {
  *this << "<" << tag << "><PackageName><![CDATA[" << package << "]]></PackageName><ClassName><![CDATA[" << className
        << "]]></ClassName>";
  if (!item.empty()) *this << "<ItemName><![CDATA[" << item << "]]></ItemName>";
  *this << "</" << tag << ">\n";
}

void AlpText::head(std::int64_t id, const Item& item, std::optional<Spot> label, bool isPublic) {
  constexpr Spot hidden = {10, 0};
  *this << "<Id>" << id << "</Id><Name><![CDATA[" << item.name << "]]></Name>";
  optionalText("Description", item.description);
  *this << "\n<X>" << item.at.x << "</X><Y>" << item.at.y << "</Y><Label><X>" << label.value_or(hidden).x << "</X><Y>"
        << label.value_or(hidden).y << "</Y></Label><PublicFlag>" << (isPublic ? "true" : "false")
        << "</PublicFlag><PresentationFlag>true</PresentationFlag><ShowLabel>" << (label ? "true" : "false")
        << "</ShowLabel>\n";
}

}  // namespace dpmn::anylogic
