#include "exporters/markup.h"

#include "model/utf8.h"

namespace dpmn {

std::string escapedMarkup(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (const char byte : xmlCharacters(text)) {
    switch (byte) {
      case '&': result += "&amp;"; break;
      case '<': result += "&lt;"; break;
      case '>': result += "&gt;"; break;
      case '"': result += "&quot;"; break;
      default: result += byte;
    }
  }
  return result;
}

}  // namespace dpmn
