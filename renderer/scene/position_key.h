#pragma once

#include "renderer/core/hash.h"
#include "renderer/core/math.h"

namespace durer {

/// Equal for equal positions, whatever the sign of a zero.
inline uint64_t key_of_position(const vec3& position) {
  const glm::uvec3 bits = glm::floatBitsToUint(position + 0.0F);
  return mix_bits(hash_with(mix_bits(uint64_t{bits.x} << 32 | bits.y), bits.z));
}

}  // namespace durer
