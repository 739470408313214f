#include "exporters/svg/diagram.h"

#include <fmt/format.h>

#include <cctype>

#include "exporters/assets.h"
#include "exporters/markup.h"
#include "exporters/svg/drawing.h"
#include "exporters/svg/sheets.h"
#include "exporters/svg/symbols.h"

namespace dpmn::svg {

std::string anchor(std::string_view prefix, std::string_view element) {
  std::string id(prefix);
  for (const char letter : element) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = byte < 0x80 && (std::isalnum(byte) != 0 || byte == '_' || byte == '-');
    id += plain ? std::string(1, letter) : fmt::format(".{:02x}", byte);
  }
  return id;
}

std::string drawDiagram(const Model& model, const DiagramOptions& options) {
  constexpr double margin = 20;
  constexpr double titleSize = 14;
  const RoleBoxes roles = roleBoxes(model);
  const std::vector<Sheet> sheets = sheetsOf(model);
  std::string body;
  Size size = {2 * margin, margin};
  for (const Sheet& sheet : sheets) {
    const Drawing drawing = drawSheet(sheet.content, roles, options);
    if (sheets.size() > 1 && !sheet.title.empty()) {
      const TextBlock title = typeset({sheet.title}, std::max(drawing.extent.width, 2 * labelWidth), titleSize);
      body += printText(title, {margin, size.height + margin, title.width, title.height}, Align::Left);
      size = {std::max(size.width, title.width + 2 * margin), size.height + title.height + 2 * margin};
    }
    body += fmt::format("<g class=\"sheet\" transform=\"translate({} {})\">\n{}</g>\n",
                        tenths(margin - drawing.extent.x), tenths(size.height - drawing.extent.y), drawing.markup);
    size = {std::max(size.width, drawing.extent.width + 2 * margin), size.height + drawing.extent.height + margin};
  }
  size = {std::ceil(size.width), std::ceil(size.height)};
  const std::string dress = options.standsAlone ? fmt::format("<style>\n{}</style>\n{}\n", assets::diagramCss,
                                                              printRectangle({0, 0, size.width, size.height}, "paper"))
                                                : "";
  return fmt::format(
      "<svg{0} class=\"diagram\" role=\"img\" aria-label=\"{1}\" width=\"{2}\" height=\"{3}\" viewBox=\"0 0 {2} "
      "{3}\">\n{4}{5}</svg>\n",
      options.standsAlone ? R"( xmlns="http://www.w3.org/2000/svg")"
                          : fmt::format(R"( style="--width:{}px")", size.width),
      escapedMarkup(model.name), size.width, size.height, dress, body);
}

}  // namespace dpmn::svg
