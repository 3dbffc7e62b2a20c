// The values of a LAS point that Durer uses, however it is stored.
#pragma once

#include <array>
#include <cstdint>
#include "renderer/core/math.h"

namespace durer {

struct LasPoint {
  /// The position, before the header's scale and offset.
  glm::ivec3 steps{0};
  uint16_t intensity = 0;
  uint8_t classification = 0;
  /// A withheld point counts as deleted.
  bool is_withheld = false;
  std::array<uint16_t, 3> colour{};
};

}  // namespace durer
