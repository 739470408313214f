#include "exporters/report/page.h"

#include <fmt/format.h>

#include "exporters/assets.h"
#include "exporters/markup.h"

namespace dpmn {

std::string printPage(std::string_view title, std::string_view bodyHtml) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}{}</style>
</head>
<body>
{}<script type="module">
{}</script>
<script type="module">
{}</script>
</body>
</html>
)",
                     escapedMarkup(title), assets::diagramCss, assets::pageCss, bodyHtml, assets::pageJs,
                     assets::replayJs);
}

namespace report {

std::string printBody(std::string_view title, std::string_view subtitle, std::string_view leadHtml,
                      const std::vector<PageSection>& sections) {
  std::string links;
  std::string content;
  for (const PageSection& section : sections) {
    if (section.html.empty()) continue;
    links += fmt::format(R"(<a href="#{}">{}</a>)", section.id, escapedMarkup(section.title));
    content += fmt::format("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", section.id, escapedMarkup(section.title),
                           section.html);
  }
  constexpr std::size_t mostLinks = 12;
  const bool navigable = sections.size() > 1 && sections.size() <= mostLinks;
  return fmt::format("<header>\n<div><h1>{}</h1><p>{}</p></div>\n{}</header>\n<main>\n{}{}</main>\n",
                     escapedMarkup(title), escapedMarkup(subtitle), navigable ? "<nav>" + links + "</nav>\n" : "",
                     leadHtml, content);
}

std::string printTable(std::string_view caption, const std::vector<std::string>& headings,
                       const std::vector<std::vector<std::string>>& rowsHtml) {
  if (rowsHtml.empty()) return "";
  std::string html = caption.empty() ? "" : fmt::format("<h3>{}</h3>\n", escapedMarkup(caption));
  html += "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const std::string& heading : headings) html += fmt::format(R"(<th scope="col">{}</th>)", escapedMarkup(heading));
  html += "</tr></thead>\n<tbody>\n";
  for (const std::vector<std::string>& row : rowsHtml) {
    html += fmt::format(R"(<tr><th scope="row">{}</th>)", row.front());
    for (std::size_t i = 1; i < row.size(); ++i) html += fmt::format("<td>{}</td>", row[i]);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

}  // namespace report
}  // namespace dpmn
