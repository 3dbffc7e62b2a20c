#pragma once

#include "renderer/core/hash.h"
#include "renderer/core/math.h"

namespace durer {

/// Returns a 64-bit key that is equal for equal positions. It treats -0 and 0 as equal.
inline uint64_t key_of_position(const vec3& position) {
  const glm::uvec3 bits = glm::floatBitsToUint(position + 0.0F);
  return mix_bits(hash_with(mix_bits(uint64_t{bits.x} << 32 | bits.y), bits.z));
}

}  // namespace durer
