#include "exporters/report/exports.h"

#include <fmt/format.h>

#include "exporters/export.h"
#include "exporters/markup.h"

namespace dpmn::report {
namespace {

bool isPicture(const Exporter& exporter) { return exporter.name.ends_with("svg") || exporter.name == "classes"; }

Diagnostics tryExport(const Exporter& exporter, const ExportRequest& request) {
  Diagnostics found;
  try {
    exporter.write(request, found);
  } catch (const ModelError& error) {
    found.add(error.diagnostic());
  }
  return found;
}

std::string_view verdictHtml(const Diagnostics& found) {
  if (found.hasErrors()) return R"(<span class="chip error">refused</span>)";
  if (found.has(Severity::Warning)) return R"(<span class="chip warning">with changes</span>)";
  return R"(<span class="chip fine">keeps all</span>)";
}

}  // namespace

std::string printExports(const Model& model, const ResolvedModel& resolved, const PageDiagram& diagram) {
  std::string html;
  for (const Exporter& exporter : exporters()) {
    if (isPicture(exporter)) continue;
    const Diagnostics found = tryExport(exporter, {model, resolved, "model"});
    const std::string line = fmt::format("{}<code>{}</code><span>{}</span>", verdictHtml(found), exporter.name,
                                         escapedMarkup(exporter.help));
    html += found.all().empty()
                ? fmt::format("<div class=\"export\"><div>{}</div></div>\n", line)
                : fmt::format("<details class=\"export\"><summary>{}<small>{}</small></summary>\n{}</details>\n", line,
                              tally(found), printFindings(found, diagram));
  }
  return html;
}

}  // namespace dpmn::report
