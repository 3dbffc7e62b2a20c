// Simplifies one group of clusters by edge collapse. Groups with attribute seams use meshoptimizer.
#pragma once

#include <functional>
#include <optional>

#include "renderer/geometry/geometry.h"

namespace durer {

struct ClusterReference {
  const Geometry* geometry;
  uint32_t index;

  [[nodiscard]] const Cluster& cluster() const { return geometry->clusters[index]; }
  [[nodiscard]] Box box() const { return geometry->box(index); }
};

struct Simplified {
  Mesh mesh;
  /// The maximum distance between the result and its input.
  float error = 0;
  float mean_edge = 0;
};

/// Returns every other cluster that may share a vertex with a group, or nothing if there are too many.
using FindNeighbours = std::function<std::optional<std::vector<ClusterReference>>()>;

/// Reduces a group to about a quarter of its interior vertices. The boundary is locked, and UV and colour seams are
/// preserved. If that leaves too many vertices, as it does among small separate pieces, nearby vertices are merged and
/// only those shared with neighbouring clusters stay locked. Returns nothing if too little can be removed even then.
std::optional<Simplified> simplify_clusters(std::span<const ClusterReference> clusters,
                                            const FindNeighbours& find_neighbours);

}  // namespace durer
