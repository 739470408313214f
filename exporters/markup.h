#pragma once

#include <string>
#include <string_view>

namespace dpmn {

/// Text for the content or a double-quoted attribute of XML, SVG or HTML. What XML cannot hold becomes U+FFFD.
std::string escapedMarkup(std::string_view text);

}  // namespace dpmn
