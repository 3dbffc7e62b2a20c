// Ear clipping (Meisters, "Polygons Have Ears", 1975) in the polygon's own plane.
#pragma once

#include <span>

#include "renderer/mesh/mesh.h"

namespace durer {

/// Replaces `triangles` with exactly n - 2 that cover the polygon and wind as it does. Their corners count from the
/// polygon's first. Holes joined to the outline by a doubled edge work; a polygon that crosses itself gets some cover.
void triangulate(std::span<const vec3> polygon, std::vector<Corners>& triangles);

/// Returns the flags of those edges of a triangle that are edges of the polygon.
inline EdgeFlags polygon_edges(const Corners& triangle, size_t corner_count) {
  EdgeFlags flags = 0;
  for (size_t k = 0; k < 3; ++k) flags |= (triangle[k] + 1) % corner_count == triangle[(k + 1) % 3] ? 1 << k : 0;
  return flags;
}

}  // namespace durer
