#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace dpmn {

/// With a space for each control character, so that it can neither break a line nor send commands to a terminal.
std::string printable(std::string_view text);

/// Such as `1 error` or `3 errors`.
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace dpmn
