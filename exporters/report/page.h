#pragma once

#include <string>
#include <string_view>
#include <vector>

// The frame that all HTML pages share. Parameters named `html` are markup; all other text is escaped here.

namespace dpmn {

/// A whole page with its styles and scripts, for light and dark screens and for paper. It may load nothing.
std::string printPage(std::string_view title, std::string_view bodyHtml);

namespace report {

struct PageSection {
  std::string id;
  std::string title;
  std::string html;  ///< A section without any is left out.
};

/// A heading with a line under it, links to the sections, and the sections.
std::string printBody(std::string_view title, std::string_view subtitle, std::string_view leadHtml,
                      const std::vector<PageSection>& sections);

/// The first cell of each row is its heading.
std::string printTable(std::string_view caption, const std::vector<std::string>& headings,
                       const std::vector<std::vector<std::string>>& rowsHtml);

}  // namespace report
}  // namespace dpmn
