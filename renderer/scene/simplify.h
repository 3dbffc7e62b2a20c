// Simplifies one group of clusters by collapsing edges: through meshoptimizer where it has seams.
#pragma once

#include <functional>
#include <optional>

#include "renderer/scene/geometry.h"

namespace durer {

struct ClusterReference {
  const Geometry* geometry;
  uint32_t index;

  [[nodiscard]] const Cluster& cluster() const { return geometry->clusters[index]; }
  [[nodiscard]] Box box() const { return geometry->box(index); }
};

struct Simplified {
  Mesh mesh;
  /// How far it may lie from what it was made of.
  float error = 0;
  float mean_edge = 0;
};

/// Gives every other cluster that may share a vertex with a group, or nothing if it cannot.
using FindNeighbours = std::function<std::optional<std::vector<ClusterReference>>()>;

/// Aims for a quarter of the inner vertices. The outline stays exactly as it is, and seams in uv or colour stay seams.
/// Where that leaves too many, as among small separate pieces, nearby vertices merge and only those that the neighbours
/// have stay. Returns nothing if too little can be removed even so.
std::optional<Simplified> simplify_clusters(std::span<const ClusterReference> clusters,
                                            const FindNeighbours& find_neighbours);

}  // namespace durer
