// Splits a list of boxes in two where the surface area heuristic is least.
#pragma once

#include <span>

#include "renderer/core/math.h"

namespace durer {

struct IndexedBox {
  Box box;
  uint32_t index;
};

struct BoxGroup {
  std::span<IndexedBox> members;
  Box box;
};

inline float half_area(const Box& box) {
  const vec3 size = box.size();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// Reorders the members, of which there are at least two, and shrinks `group` to the first part. Returns the second.
/// Cost is counted in whole leaves of `leaf_size`. With `evenly`, or where no cut helps, it splits at the median.
BoxGroup split_off(BoxGroup& group, size_t leaf_size, bool evenly);

}  // namespace durer
