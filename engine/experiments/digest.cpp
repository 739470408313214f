#include "engine/experiments/digest.h"

#include <fmt/core.h>

#include <climits>

namespace dpmn {

std::string Digest::text() const { return fmt::format("{:016x}", state_); }

void Digest::addOne(std::string_view text) {
  addOne(text.size());
  for (const char c : text) addByte(static_cast<unsigned char>(c));
}

void Digest::addOne(std::uint64_t number) {
  for (std::size_t i = 0; i < sizeof number; ++i) addByte(static_cast<unsigned char>(number >> (CHAR_BIT * i)));
}

void Digest::addByte(unsigned char byte) {
  constexpr std::uint64_t prime = 0x100000001b3;
  state_ = (state_ ^ byte) * prime;
}

}  // namespace dpmn
