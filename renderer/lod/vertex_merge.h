// Vertex clustering (Rossignac and Borrel, 1993). It ignores topology, and can therefore merge separate pieces.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct VertexMerge {
  /// The vertex that replaces each vertex.
  std::vector<uint32_t> targets;
  /// The offset of the first index of each distinct triangle that is not degenerate after merging.
  std::vector<uint32_t> kept;
  /// The farthest that a vertex moves.
  float error = 0;
};

/// Merges on the finest of a series of grids that leaves at most `wanted` triangles, or else on the coarsest that
/// leaves any.
VertexMerge merge_vertices(std::span<const vec3> positions, const std::vector<bool>& is_fixed,
                           std::span<const uint32_t> indices, size_t wanted);

}  // namespace durer
