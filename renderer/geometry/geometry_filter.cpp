#include "renderer/geometry/geometry_filter.h"

#include <algorithm>

namespace durer {

Shown GeometryFilter::shown_of(const Box& box) const {
  // This margin covers the rounding of the box's centre. Stored positions have a magnitude of at most about 1.
  constexpr double kMargin = 1e-6;
  if (!plane) return Shown::All;
  const double reach = glm::dot(glm::abs(dvec3(*plane)), dvec3(box.size())) / 2 + kMargin;
  const double height = height_of(box.centre());
  return height > reach ? Shown::None : height > -reach ? Shown::Some : Shown::All;
}

Shown GeometryFilter::shown_of(const Geometry& geometry, size_t index) const {
  const Cluster& cluster = geometry.clusters[index];
  if (hides_material(geometry.submeshes[cluster.submesh].material) || hides_node(cluster.node)) return Shown::None;
  const Shown by_plane = plane ? shown_of(geometry.box(index)) : Shown::All;
  if (by_plane == Shown::None || hidden_nodes == nullptr || cluster.node != Cluster::kSeveralNodes) return by_plane;
  const uint32_t* nodes = &geometry.nodes[cluster.first_primitive];
  const auto hidden =
      std::count_if(nodes, nodes + cluster.primitive_count, [&](uint32_t node) { return hides_node(node); });
  return hidden == cluster.primitive_count ? Shown::None : hidden > 0 ? Shown::Some : by_plane;
}

bool is_vertex_shown(const Geometry& geometry, const GeometryFilter& filter, uint32_t vertex) {
  if (filter.height_of(geometry.vertices[vertex].position) > 0) return false;
  if (!filter.hides_any()) return true;
  const Cluster& cluster = std::partition_point(geometry.clusters.begin(), geometry.clusters.end(),
                                                [&](const Cluster& other) { return other.first_vertex <= vertex; })[-1];
  if (filter.hides_material(geometry.submeshes[cluster.submesh].material)) return false;
  for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
    const ClusterPrimitive& primitive = geometry.primitives[i];
    const bool uses_it =
        primitive.vertex(0) == vertex || primitive.vertex(1) == vertex || primitive.vertex(2) == vertex;
    if (uses_it && !filter.hides_node(geometry.node_of(i))) return true;
  }
  return false;
}

}  // namespace durer
