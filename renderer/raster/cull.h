// Frustum culling: of whole meshes, and then of a vector of clusters at a time.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Of dot(plane, (p, 1)). Rounding keeps the order of these terms, so a box never gives more than one that holds it.
inline float greatest_over(const Box& box, const vec4& plane) {
  const vec3 terms = glm::max(box.low * vec3(plane), box.high * vec3(plane));
  return terms.x + terms.y + terms.z + plane.w;
}
inline float least_over(const Box& box, const vec4& plane) { return -greatest_over(box, -plane); }

/// In stored coordinates. A point is inside where its dot product with each is not negative.
std::array<vec4, 6> frustum_planes(const Frame& frame, const mat4& to_raster);
bool may_be_in_view(const Frame& frame, const mat4& to_raster, const Box& box);

/// Adds items for the clusters in begin..end that may be in view to frame.lists[list].
void cull_clusters(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

}  // namespace durer
