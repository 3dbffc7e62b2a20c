// Octahedral mapping of directions to the unit square, with +Y at the centre and -Y at the corners.
#pragma once

#include "renderer/core/image.h"

namespace durer {

inline vec2 octahedral_place(const vec3& direction) {
  const vec3 on_face = direction / (std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z) + 1e-30F);
  const float fold = std::max(-on_face.y, 0.0F);
  return vec2(on_face.x + std::copysign(fold, on_face.x), on_face.z + std::copysign(fold, on_face.z)) * 0.5F + 0.5F;
}

/// Returns the direction of a point of the square. It is not normalised.
inline vec3 octahedral_direction(const vec2& place) {
  const vec2 at = place * 2.0F - 1.0F;
  const float height = 1 - std::abs(at.x) - std::abs(at.y);
  const float fold = std::max(-height, 0.0F);
  return {at.x - std::copysign(fold, at.x), height, at.y - std::copysign(fold, at.y)};
}

/// Wraps a texel that lies just outside the map to the equivalent texel inside. Each edge is mirrored about its
/// midpoint.
inline ivec2 octahedral_neighbour(ivec2 texel, int side) {
  for (int axis = 0; axis < 2; ++axis) {
    if (texel[axis] >= 0 && texel[axis] < side) continue;
    texel[axis] = texel[axis] < 0 ? 0 : side - 1;
    texel[1 - axis] = side - 1 - texel[1 - axis];
  }
  return texel;
}

}  // namespace durer
