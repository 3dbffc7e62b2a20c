// Frustum culling: of whole meshes, and then of a vector of clusters at a time.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// In stored coordinates. A point is inside where its dot product with each is not negative.
std::array<vec4, 6> frustum_planes(const Frame& frame, const mat4& to_raster);
bool may_be_in_view(const Frame& frame, const mat4& to_raster, const Box& box);

/// Adds items for the clusters in begin..end that may be in view to frame.lists[list].
void cull_clusters(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

}  // namespace durer
