// Simplification by half-edge collapse, in order of quadric error (Garland and Heckbert, 1997). It ignores seams and
// does not check topology. That makes it several times faster than meshoptimizer, and lets it continue where a scan's
// non-manifold edges would stop meshoptimizer.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

/// Removes triangles from `indices` until `wanted` are left, or until no collapse is possible within `largest_error`.
/// Boundary vertices are locked. Returns the largest RMS distance of any vertex to its planes.
float collapse_edges(std::span<const vec3> positions, std::vector<uint32_t>& indices, size_t wanted,
                     float largest_error);

}  // namespace durer
