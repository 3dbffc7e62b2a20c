// The GeometryKind of clustered meshes, which may have triangles, lines and points.
#include <bitset>
#include <utility>

#include "renderer/geometry/geometry_kind.h"

namespace durer {
namespace {

constexpr double kNoHit = std::numeric_limits<double>::max();

/// Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997.
double distance_to_triangle(const Ray& ray, const dvec3& a, const dvec3& b, const dvec3& c) {
  constexpr double kSlack = 1e-9;  // A ray along a shared edge must not miss both triangles.
  const dvec3 p = glm::cross(ray.direction, c - a);
  const dvec3 q = glm::cross(ray.origin - a, b - a);
  const double determinant = glm::dot(b - a, p);
  if (determinant == 0) return kNoHit;
  const double u = glm::dot(ray.origin - a, p) / determinant;
  const double v = glm::dot(ray.direction, q) / determinant;
  const double distance = glm::dot(c - a, q) / determinant;
  return u >= -kSlack && v >= -kSlack && u + v <= 1 + kSlack && distance > 0 ? distance : kNoHit;
}

PrimitiveOwner owner_of(const Geometry& geometry, uint32_t primitive, const Cluster& cluster) {
  return {geometry.node_of(primitive), geometry.submeshes[cluster.submesh].material, primitive};
}

class MeshKind final : public GeometryKind {
 public:
  [[nodiscard]] bool has_topology() const override { return true; }

  [[nodiscard]] std::array<vec3, 3> corners_of(const Geometry& geometry, size_t primitive) const override {
    return geometry.corners_of(primitive);
  }

  void for_each_primitive(const Geometry& geometry, const BoxTest& enters, const CornersVisitor& visit) const override {
    for_each_unhidden_primitive(geometry, {}, enters, [&](uint32_t primitive, const Cluster& /*cluster*/) {
      visit(geometry.corners_of(primitive));
    });
  }

  void for_each_vertex(const Geometry& geometry, const GeometryFilter& filter, const BoxTest& enters,
                       const VertexVisitor& visit) const override {
    const Cluster* current = nullptr;
    std::bitset<kClusterVertices> is_seen;
    for_each_unhidden_primitive(geometry, filter, enters, [&](uint32_t primitive, const Cluster& cluster) {
      if (std::exchange(current, &cluster) != &cluster) is_seen.reset();
      for (const uint8_t corner : geometry.primitives[primitive].corners) {
        if (is_seen[corner]) continue;
        is_seen[corner] = true;
        visit(geometry.vertices[cluster.first_vertex + corner].position, owner_of(geometry, primitive, cluster));
      }
    });
  }

  void add_vertices_to(DBox& box, const Geometry& geometry, const dmat4& transform, const BoxTest& enters,
                       const PrimitiveTest& is_wanted) const override {
    const auto add = [&](uint32_t vertex) { box.add(transform_point(transform, geometry.position_of(vertex))); };
    for (size_t index = 0; index < geometry.clusters.size(); ++index) {
      if (!enters(geometry.box(index))) continue;
      const Cluster& cluster = geometry.clusters[index];
      if (!is_wanted) {
        for (uint32_t i = 0; i < cluster.vertex_count; ++i) add(cluster.first_vertex + i);
        continue;
      }
      for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
        for (int k = 0; k < 3 && is_wanted(i, cluster); ++k) add(geometry.primitives[i].vertex(k));
      }
    }
  }

  [[nodiscard]] std::optional<GeometryHit> intersect(const Geometry& geometry, const GeometryFilter& filter,
                                                     const Ray& ray, double max_distance,
                                                     const CullTest& culls_back_faces) const override {
    const dvec3 inverse_direction = 1.0 / ray.direction;
    const auto is_hit = [&](const Box& box) { return ray_hits_box(box, ray, inverse_direction, max_distance); };
    std::optional<GeometryHit> hit;
    if (!is_hit(geometry.bounds)) return hit;
    for_each_unhidden_primitive(geometry, filter, is_hit, [&](uint32_t primitive, const Cluster& cluster) {
      const auto [a, b, c] = geometry.corners_of(primitive);
      const double distance = distance_to_triangle(ray, a, b, c);
      if (distance >= max_distance || filter.height_of(ray.origin + ray.direction * distance) > 0) return;
      const PrimitiveOwner owner = owner_of(geometry, primitive, cluster);
      const bool is_back_face = glm::dot(glm::cross(dvec3(b - a), dvec3(c - a)), ray.direction) > 0;
      if (is_back_face && culls_back_faces(owner.material)) return;
      max_distance = distance;
      hit = {distance, owner, {a, b, c}, is_back_face};
    });
    return hit;
  }

  [[nodiscard]] std::optional<Geometry> to_clusters(const Geometry& /*geometry*/, ThreadPool& /*pool*/,
                                                    const Progress& /*progress*/) const override {
    return std::nullopt;
  }
};

}  // namespace

const GeometryKind& mesh_kind() {
  static const MeshKind kKind;
  return kKind;
}

}  // namespace durer
