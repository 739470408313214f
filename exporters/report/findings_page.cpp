#include "exporters/report/findings_page.h"

#include <fmt/format.h>

#include "exporters/markup.h"
#include "exporters/plain_text.h"
#include "exporters/report/findings.h"
#include "exporters/report/page.h"

namespace dpmn {

std::string printFindingsPage(std::span<const ValidatedFile> files) {
  std::vector<report::PageSection> sections;
  std::vector<std::vector<std::string>> overview;
  Diagnostics all;
  for (const ValidatedFile& file : files) {
    const std::string id = fmt::format("file{}", sections.size() + 1);
    all.add(file.diagnostics);
    overview.push_back(
        {fmt::format(R"(<a href="#{}">{}</a>)", id, escapedMarkup(file.path)), report::tally(file.diagnostics)});
    // In a batch, a diagram is there to show the findings.
    const bool drawn = files.size() == 1 || !file.diagnostics.all().empty();
    report::PageDiagram diagram(drawn ? file.model.get() : nullptr, id + '-');
    diagram.mark(file.diagnostics);
    const std::string picture = diagram.draw();
    sections.push_back({id, file.path, picture + report::printFindings(file.diagnostics, diagram)});
  }
  const std::string lead = files.size() > 1 ? fmt::format("<section>\n{}</section>\n",
                                                          report::printTable("", {"File", "Findings"}, overview))
                                            : "";
  const std::string subtitle = fmt::format("{} · {}", counted(files.size(), "file"), report::tally(all));
  return printPage("Validation", report::printBody("Validation", subtitle, lead, sections));
}

}  // namespace dpmn
