// A cutaway as it applies to one instance, expressed in that mesh's own indices and coordinates.
#pragma once

#include <optional>

#include "renderer/geometry/geometry.h"

namespace durer {

/// How much of a box or cluster is visible.
enum class Shown : uint8_t { None, Some, All };

struct GeometryFilter {
  /// Either list may be null, or shorter than the asset's list.
  const std::vector<bool>* hidden_nodes = nullptr;
  const std::vector<bool>* hidden_materials = nullptr;
  /// The section plane in stored coordinates, with a unit normal. Whatever lies above it is removed.
  std::optional<dvec4> plane;

  [[nodiscard]] bool hides_any() const { return hidden_nodes != nullptr || hidden_materials != nullptr; }
  [[nodiscard]] bool is_empty() const { return !hides_any() && !plane; }
  [[nodiscard]] bool hides_node(uint32_t node) const { return is_set(hidden_nodes, node); }
  [[nodiscard]] bool hides_material(uint32_t material) const { return is_set(hidden_materials, material); }
  /// Returns the signed distance to the plane. It is always negative if there is no plane.
  [[nodiscard]] double height_of(const dvec3& position) const {
    return plane ? glm::dot(*plane, dvec4(position, 1)) : -1;
  }

  /// Tests a box against the plane only. The test is conservative: a box that is merely close to the plane may give
  /// Some.
  [[nodiscard]] Shown shown_of(const Box& box) const;
  /// Tests a cluster against the plane, the hidden nodes and the hidden materials.
  [[nodiscard]] Shown shown_of(const Geometry& geometry, size_t index) const;

 private:
  static bool is_set(const std::vector<bool>* bits, uint32_t index) {
    return bits != nullptr && index < bits->size() && (*bits)[index];
  }
};

bool is_vertex_shown(const Geometry& geometry, const GeometryFilter& filter, uint32_t vertex);

/// Calls visit(primitive, cluster) for each primitive that is not hidden, in the clusters that may be visible and for
/// which is_wanted(box) is true. The caller must apply the plane to each primitive.
template <class IsWanted, class Visit>
void for_each_unhidden_primitive(const Geometry& geometry, const GeometryFilter& filter, const IsWanted& is_wanted,
                                 const Visit& visit) {
  for (size_t index = 0; index < geometry.clusters.size(); ++index) {
    if (!is_wanted(geometry.box(index)) || filter.shown_of(geometry, index) == Shown::None) continue;
    const Cluster& cluster = geometry.clusters[index];
    for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
      if (!filter.hides_node(geometry.node_of(i))) visit(i, cluster);
    }
  }
}

}  // namespace durer
