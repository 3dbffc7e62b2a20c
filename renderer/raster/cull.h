// Frustum culling: of whole meshes, and then of a vector of clusters at a time.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Returns the maximum of dot(plane, (p, 1)) over a box. Rounding is monotonic here, so a box never gives more than a
/// box that contains it.
inline float max_over(const Box& box, const vec4& plane) {
  const vec3 terms = glm::max(box.low * vec3(plane), box.high * vec3(plane));
  return terms.x + terms.y + terms.z + plane.w;
}
inline float min_over(const Box& box, const vec4& plane) { return -max_over(box, -plane); }

/// Returns the frustum planes in stored coordinates. A point is inside if none of its dot products with them is
/// negative.
std::array<vec4, 6> frustum_planes(const Frame& frame, const mat4& to_raster);
bool may_be_in_view(const Frame& frame, const mat4& to_raster, const Box& box);

/// Adds items for the clusters in begin..end that may be in view to frame.lists[list].
void cull_clusters(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

}  // namespace durer
