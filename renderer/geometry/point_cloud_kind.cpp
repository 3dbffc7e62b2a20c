// The GeometryKinds of point clouds and of Gaussian splats, which are points for every query but picking.
#include "renderer/geometry/geometry_kind.h"
#include "renderer/geometry/point_tree.h"
#include "renderer/geometry/splat_cloud.h"
#include "renderer/geometry/splat_ray.h"

namespace durer {
namespace {

PrimitiveOwner owner_of_points(const Geometry& geometry) { return {kNoIndex, geometry.submeshes.front().material}; }

/// Updates `hit` with the first point below a node that lies within the point spacing of the ray.
void intersect_point_node(const PointTree& tree, uint32_t index, const GeometryFilter& filter, const Ray& ray,
                          GeometryHit& hit) {
  const PointNode& node = tree.nodes[index];
  if (!ray_hits_box({node.box.low - node.spacing, node.box.high + node.spacing}, ray, 1.0 / ray.direction,
                    hit.distance))
    return;
  for (uint32_t i = 0; i < node.child_count; ++i) intersect_point_node(tree, node.first_child + i, filter, ray, hit);
  for (const CloudPoint& point : tree.points_of(index).first(node.child_count == 0 ? node.point_count : 0)) {
    const dvec3 offset = dvec3(point.position) - ray.origin;
    const double distance = glm::dot(offset, ray.direction) / glm::dot(ray.direction, ray.direction);
    if (distance <= 0 || distance >= hit.distance || glm::distance(offset, ray.direction * distance) > node.spacing ||
        filter.height_of(point.position) > 0)
      continue;
    hit.distance = distance;
    hit.corners.fill(point.position);
    hit.owner.primitive = static_cast<uint32_t>(&point - tree.points.data());
  }
}

class PointCloudKind : public GeometryKind {
 public:
  [[nodiscard]] bool has_topology() const override { return false; }

  [[nodiscard]] std::array<vec3, 3> corners_of(const Geometry& geometry, size_t primitive) const override {
    const vec3& position = point_tree_of(geometry)->points[primitive].position;
    return {position, position, position};
  }

  void for_each_primitive(const Geometry& geometry, const BoxTest& enters, const CornersVisitor& visit) const override {
    point_tree_of(geometry)->for_each_point(enters, [&](const CloudPoint& point) {
      visit({point.position, point.position, point.position});
    });
  }

  void for_each_vertex(const Geometry& geometry, const GeometryFilter& /*filter*/, const BoxTest& enters,
                       const VertexVisitor& visit) const override {
    PrimitiveOwner owner = owner_of_points(geometry);
    const PointTree& tree = *point_tree_of(geometry);
    tree.for_each_point(enters, [&](const CloudPoint& point) {
      owner.primitive = static_cast<uint32_t>(&point - tree.points.data());
      visit(point.position, owner);
    });
  }

  void add_vertices_to(DBox& box, const Geometry& geometry, const dmat4& transform, const BoxTest& enters,
                       const PrimitiveTest& /*is_wanted*/) const override {
    const dmat4 from_stored = transform * geometry.normalisation.restoring_matrix();
    point_tree_of(geometry)->for_each_point(
        enters, [&](const CloudPoint& point) { box.add(transform_point(from_stored, point.position)); });
  }

  [[nodiscard]] std::optional<GeometryHit> intersect(const Geometry& geometry, const GeometryFilter& filter,
                                                     const Ray& ray, double max_distance,
                                                     const CullTest& /*culls_back_faces*/) const override {
    const PointTree& tree = *point_tree_of(geometry);
    GeometryHit hit{max_distance, owner_of_points(geometry)};
    intersect_point_node(tree, tree.root(), filter, ray, hit);
    return hit.distance < max_distance ? std::optional(hit) : std::nullopt;
  }

  [[nodiscard]] std::optional<Geometry> to_clusters(const Geometry& geometry, ThreadPool& pool,
                                                    const Progress& progress) const override {
    const PointTree& tree = *point_tree_of(geometry);
    Mesh mesh{.runs = {{tree.count, geometry.submeshes.front().material, Primitive::Point}}};
    for (uint32_t i = 0; i < tree.count; ++i) {
      mesh.positions.push_back(tree.points[i].position);
      mesh.colours.push_back(tree.points[i].word | pack_rgba(0, 0, 0));
      mesh.corners.push_back({i, i, i});
      if (!tree.normals.empty()) mesh.corner_normals.push_back({tree.normals[i], tree.normals[i], tree.normals[i]});
    }
    Progress unwatched(&progress);
    return make_geometry(std::move(mesh), geometry.normalisation, pool, unwatched);
  }
};

class SplatCloudKind final : public PointCloudKind {
 public:
  [[nodiscard]] std::optional<Box> subject_of(const Geometry& geometry) const override {
    return splats_of(geometry)->subject;
  }
  [[nodiscard]] uint64_t splat_count(const Geometry& geometry) const override {
    return splats_of(geometry)->centres.count;
  }

  [[nodiscard]] std::optional<GeometryHit> intersect(const Geometry& geometry, const GeometryFilter& filter,
                                                     const Ray& ray, double max_distance,
                                                     const CullTest& /*culls_back_faces*/) const override {
    const std::optional<SplatHit> found = intersect_splats(*splats_of(geometry), filter, ray, max_distance);
    if (!found) return std::nullopt;
    GeometryHit hit{found->distance, owner_of_points(geometry), corners_of(geometry, found->splat)};
    hit.owner.primitive = found->splat;
    return hit;
  }
};

}  // namespace

const PointTree* point_tree_of(const Geometry& geometry) {
  if (const SplatCloud* splats = splats_of(geometry)) return &splats->centres;
  const auto* tree = std::get_if<std::shared_ptr<const PointTree>>(&geometry.kind_data);
  return tree != nullptr ? tree->get() : nullptr;
}

const GeometryKind& splat_cloud_kind() {
  static const SplatCloudKind kKind;
  return kKind;
}

const GeometryKind& point_cloud_kind() {
  static const PointCloudKind kKind;
  return kKind;
}

}  // namespace durer
