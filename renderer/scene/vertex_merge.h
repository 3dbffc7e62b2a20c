// Vertex clustering (Rossignac and Borrel, 1993), which heeds no topology, and so joins separate pieces.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct VertexMerge {
  /// For each vertex, the one whose place it takes.
  std::vector<uint32_t> targets;
  /// Of the triangles that keep three corners, each once, the first of their indices.
  std::vector<uint32_t> kept;
  /// The farthest that a vertex moves.
  float error = 0;
};

/// On the finest of a series of grids that leaves at most `wanted` triangles; failing that, on the last that leaves
/// any.
VertexMerge merge_vertices(std::span<const vec3> positions, const std::vector<bool>& is_fixed,
                           std::span<const uint32_t> indices, size_t wanted);

}  // namespace durer
