// Simplifies by moving vertices onto their neighbours, the cheapest first by quadric error (Garland and Heckbert,
// 1997). It knows nothing of seams and asks nothing of the topology, which makes it several times as fast as
// meshoptimizer's, and lets it go on where a scan's stray edges stop that.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

/// Removes triangles from `indices` until `wanted` are left, or no more can go within `largest_error`. Vertices on open
/// edges stay. Returns the error: the root of the mean squared distance to a vertex's planes, at the worst vertex.
float collapse_edges(std::span<const vec3> positions, std::vector<uint32_t>& indices, size_t wanted,
                     float largest_error);

}  // namespace durer
