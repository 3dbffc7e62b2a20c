// Simplifies one group of clusters with meshoptimizer's quadrics (Garland and Heckbert, 1997).
#pragma once

#include <optional>

#include "renderer/scene/geometry.h"

namespace durer {

struct ClusterReference {
  const Geometry* geometry;
  uint32_t index;

  [[nodiscard]] const Cluster& cluster() const { return geometry->clusters[index]; }
};

struct Simplified {
  Mesh mesh;
  /// How far it may lie from what it was made of.
  float error = 0;
  float mean_edge = 0;
};

/// Aims for a quarter of the triangles. The outline stays exactly as it is, and seams in uv or colour stay seams.
/// Returns nothing if too little can be removed.
std::optional<Simplified> simplify_clusters(std::span<const ClusterReference> clusters);

}  // namespace durer
