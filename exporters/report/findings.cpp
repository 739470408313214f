#include "exporters/report/findings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "exporters/markup.h"
#include "exporters/plain_text.h"

namespace dpmn::report {
namespace {

constexpr std::array<Severity, 3> worstFirst = {Severity::Error, Severity::Warning, Severity::Note};

std::string printFinding(const Diagnostic& finding, const PageDiagram& diagram) {
  std::string source = fmt::format("<code>{}</code>", escapedMarkup(finding.rule));
  if (!finding.element.empty()) source += " · " + diagram.link(finding.element, finding.element);
  if (finding.where.line > 0) source += fmt::format(" · {}:{}", escapedMarkup(finding.where.file), finding.where.line);
  return fmt::format("<li><span class=\"chip {0}\">{0}</span><div>{1}<small>{2}</small></div></li>\n",
                     name(finding.severity), escapedMarkup(finding.message), source);
}

}  // namespace

PageDiagram::PageDiagram(const Model* model, std::string prefix) : model_(model), options_{std::move(prefix)} {}

void PageDiagram::highlight(const std::string& element, svg::Highlight highlight) {
  options_.highlights[element] = std::move(highlight);
}

void PageDiagram::mark(const Diagnostics& diagnostics) {
  std::unordered_set<std::string_view> marked;
  for (const Severity severity : {Severity::Error, Severity::Warning}) {
    for (const Diagnostic& finding : diagnostics.all()) {
      if (finding.severity != severity || !marked.insert(finding.element).second) continue;
      options_.highlights[finding.element].classes += fmt::format(" has-{}", name(severity));
    }
  }
}

std::string PageDiagram::draw() {
  if (!model_ || model_->nodes.empty()) return "";
  const std::string picture = svg::drawDiagram(*model_, options_);
  // Text in the picture has its quotation marks escaped, so these are the ids and nothing else.
  constexpr std::string_view attribute = " id=\"";
  for (std::size_t at = picture.find(attribute); at != std::string::npos; at = picture.find(attribute, at)) {
    at += attribute.size();
    anchors_.insert(picture.substr(at, picture.find('"', at) - at));
  }
  return fmt::format("<div class=\"canvas\"><div class=\"scroll\">\n{}</div></div>\n", picture);
}

std::string PageDiagram::link(std::string_view element, std::string_view text) const {
  const std::string target = svg::anchor(prefix(), element);
  if (!anchors_.contains(target)) return escapedMarkup(text);
  return fmt::format(R"(<a href="#{}">{}</a>)", target, escapedMarkup(text));
}

std::string printFindings(const Diagnostics& diagnostics, const PageDiagram& diagram) {
  if (diagnostics.all().empty()) return "<p><span class=\"chip fine\">fine</span> The checks found nothing.</p>\n";
  std::string html = "<ul class=\"findings\">\n";
  for (const Severity severity : worstFirst) {
    for (const Diagnostic& finding : diagnostics.all()) {
      if (finding.severity == severity) html += printFinding(finding, diagram);
    }
  }
  return html + "</ul>\n";
}

std::string tally(const Diagnostics& diagnostics) {
  std::vector<std::string> parts;
  const auto& all = diagnostics.all();
  for (const Severity severity : worstFirst) {
    const auto count =
        std::count_if(all.begin(), all.end(), [&](auto& finding) { return finding.severity == severity; });
    if (count > 0) parts.push_back(counted(static_cast<std::size_t>(count), name(severity)));
  }
  return parts.empty() ? "no findings" : fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace dpmn::report
