#pragma once

#include <span>

#include "renderer/core/buffer.h"
#include "renderer/core/math.h"

namespace durer {

/// Returns a hash that is equal for equal positions. Its high bits are the best mixed.
inline uint64_t hash_of_position(const vec3& position) {
  const glm::uvec3 bits = glm::floatBitsToUint(position + 0.0F);  // Adding 0 turns -0 into 0.
  uint64_t hash = 0;
  for (const uint32_t word : {bits.x, bits.y, bits.z}) hash = (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15ULL;
  return hash;
}

/// Returns, for each position, the index of the first position that equals it.
Buffer<uint32_t> first_equal_positions(std::span<const vec3> positions);

/// Welds positions as they arrive, so that the repeats of unindexed triangles are never held.
class Welder {
 public:
  /// Appends the new positions to `distinct`, and writes the index in `distinct` of every position to `indices`.
  void add(std::span<const vec3> positions, Buffer<vec3>& distinct, uint32_t* indices);

 private:
  void grow(const Buffer<vec3>& distinct, size_t wanted);

  Buffer<uint32_t> slots_;
  int bits_ = 0;
};

}  // namespace durer
