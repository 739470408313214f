#include "model/network/names.h"

#include <algorithm>
#include <array>
#include <unordered_set>
#include <vector>

#include "model/scanner.h"
#include "model/text.h"

namespace dpmn::pn {
namespace {

constexpr std::size_t longestName = 48;

// In lower case, between spaces.
constexpr std::string_view reservedWords =
    // Java
    " abstract assert boolean break byte case catch char class const continue default do double else enum extends"
    " false final finally float for goto if implements import instanceof int interface long native new null package"
    " private protected public record return short static strictfp super switch synchronized this throw throws"
    " transient true try var void volatile while yield object string integer math system java com"
    // AnyLogic
    " agent self unit original main connections scale level root source sink delay queue service seize release split"
    " combine hold wait match enter exit batch schedule event engine resourcepool selectoutput selectoutput5 color"
    " millisecond second minute hour day week month year per_millisecond per_second per_minute per_hour per_day"
    " presentation icon delaytime pool date arrays collections utilities currency timer stack set map list arraylist"
    " statement network font connection calendar collection locale vector iterator comparator enumeration point port"
    " experiment shape serializable timeunits figures sampling joins gates casedata replications"
    // Simio
    " server model entity modelentity random resource combiner separator connector path node link run timenow infinity"
    " token table input output candidate nothing"
    // JaamSim
    " simulation assign branch duplicate statistics simentity view title clock obj sub parent name state position size"
    " region text arrow graph pack unpack assemble threshold controller next cube sphere axis view1"
    " addto differentiator fluid group image integrator lag polyline polynomial removefrom submodel timeseries timeunit"
    " costunit rateunit j p pa cp w mw kw kwh mt t y kg kt km kpa cm mm m mi ft in us ns deg rad rpm psi mph nmi bbl"
    " mbbl mmbbl knots m2 m3 cm2 mm2 km2 km3 in2"
    // Our own expressions
    " and or not let min max floor ceil round abs sqrt exp log time count available during chance process pi e"
    " queuelength casenumber loopcounter batchcount unlimited of ms s h d ";

bool isReserved(std::string_view lower) {
  static const std::vector<std::string_view> listed = split(reservedWords, ' ');
  static const std::unordered_set<std::string_view> words(listed.begin(), listed.end());
  return words.contains(lower);
}

/// The ASCII spelling of a letter from U+00C0 to U+017F; empty for any other character.
std::string_view spelling(unsigned code) {
  constexpr unsigned first = 0xC0;
  constexpr std::string_view plain =
      "AAAAAAACEEEEIIIIDNOOOOO OUUUUYTsaaaaaaaceeeeiiiidnooooo ouuuuyty"
      "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiJjJjKkkLlLlLlL"
      "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";
  struct Digraph {
    unsigned code;
    std::string_view letters;
  };
  constexpr std::array<Digraph, 9> digraphs = {{{0xC4, "Ae"},
                                                {0xC6, "Ae"},
                                                {0xD6, "Oe"},
                                                {0xDC, "Ue"},
                                                {0xDF, "ss"},
                                                {0xE4, "ae"},
                                                {0xE6, "ae"},
                                                {0xF6, "oe"},
                                                {0xFC, "ue"}}};
  if (code < first || code - first >= plain.size()) return {};
  const auto* digraph = std::ranges::find(digraphs, code, &Digraph::code);
  return digraph != digraphs.end() ? digraph->letters : plain.substr(code - first, 1);
}

/// The text in ASCII, with a space for each character that has no spelling. Those are counted in `lost`.
std::string inAscii(std::string_view text, std::size_t& lost) {
  constexpr unsigned continuation = 0x80;
  constexpr unsigned lead = 0xC0;
  constexpr unsigned leadOfThree = 0xE0;
  constexpr unsigned payloadBits = 6;
  std::string ascii;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const unsigned byte = static_cast<unsigned char>(text[i]);
    if (byte < continuation) ascii += text[i];
    if (byte < lead) continue;
    std::string_view letters;
    if (byte < leadOfThree && i + 1 < text.size()) {
      letters = spelling(((byte - lead) << payloadBits) + (static_cast<unsigned char>(text[i + 1]) - continuation));
    }
    if (letters.empty()) ++lost;
    ascii += letters.empty() ? " " : letters;
  }
  return ascii;
}

}  // namespace

std::string identifier(std::string_view text) {
  std::size_t lost = 0;
  std::string name;
  bool startsWord = false;
  for (const char c : inAscii(text, lost)) {
    if (isAsciiLetter(c) || isAsciiDigit(c) || (c == '_' && !name.empty())) {
      name += startsWord && c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
      startsWord = false;
    } else if (c != '\'') {
      startsWord = !name.empty();
    }
  }
  if (static_cast<std::size_t>(std::ranges::count_if(name, isAsciiLetter)) <= lost) return {};
  if (isAsciiDigit(name.front())) name.insert(0, "N");
  name.resize(std::min(name.size(), longestName));
  return name;
}

std::string Names::claim(std::string_view text, std::string_view fallback) {
  std::string stem = identifier(text);
  if (stem.empty()) stem = identifier(fallback);
  if (stem.empty()) stem = "Item";
  const std::string key = lowerCase(stem);
  const auto [claim, isNew] = claims_.try_emplace(key, 0);
  if (isNew && !isReserved(key)) return stem;
  std::size_t& number = claim->second;
  if (!isNew) number = std::max<std::size_t>(number, 1);
  const std::string separator = isAsciiDigit(stem.back()) ? "_" : "";
  std::string suffix;
  do {
    suffix = separator + std::to_string(++number);
  } while (isReserved(key + suffix) || !claims_.try_emplace(key + suffix, 0).second);
  return stem + suffix;
}

}  // namespace dpmn::pn
