#pragma once

#include <cstdint>
#include <limits>

namespace dpmn::run {

constexpr double never = std::numeric_limits<double>::infinity();

/// Something that can be woken at one future time.
struct Alarm {
  /// Which part of the event list has it.
  enum class Tier : std::uint8_t { None, Front, Rest };

  std::uint64_t ticket = 0;  ///< Rises with each event that is scheduled, and so orders simultaneous ones.
  Tier tier = Tier::None;
  bool isSource = false;  ///< Otherwise it is a token.
};

struct Event {
  double time = never;
  Alarm* alarm = nullptr;
};

}  // namespace dpmn::run
