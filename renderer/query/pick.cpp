#include "renderer/query/pick.h"

#include <algorithm>
#include <bitset>
#include <map>
#include <utility>

#include "renderer/geometry/point_tree.h"

namespace durer {
namespace {

constexpr double kMiss = std::numeric_limits<double>::max();

bool meets_box(const Box& box, const Ray& ray, const dvec3& inverse_direction, double nearest) {
  const dvec3 to_low = (dvec3(box.low) - 1e-9 - ray.origin) * inverse_direction;
  const dvec3 to_high = (dvec3(box.high) + 1e-9 - ray.origin) * inverse_direction;
  const dvec3 enter = glm::min(to_low, to_high);
  const dvec3 leave = glm::max(to_low, to_high);
  return std::max({enter.x, enter.y, enter.z, 0.0}) <= std::min({leave.x, leave.y, leave.z, nearest});
}

/// Möller and Trumbore, "Fast, Minimum Storage Ray/Triangle Intersection", 1997.
double distance_to_triangle(const Ray& ray, const dvec3& a, const dvec3& b, const dvec3& c) {
  constexpr double kSlack = 1e-9;  // A ray along a shared edge must not miss both triangles.
  const dvec3 p = glm::cross(ray.direction, c - a);
  const dvec3 q = glm::cross(ray.origin - a, b - a);
  const double determinant = glm::dot(b - a, p);
  if (determinant == 0) return kMiss;
  const double u = glm::dot(ray.origin - a, p) / determinant;
  const double v = glm::dot(ray.direction, q) / determinant;
  const double distance = glm::dot(c - a, q) / determinant;
  return u >= -kSlack && v >= -kSlack && u + v <= 1 + kSlack && distance > 0 ? distance : kMiss;
}

/// Returns the smallest altitude of the triangle that has these two edge vectors.
double min_height(const dvec3& a, const dvec3& b) {
  return glm::length(glm::cross(a, b)) / std::max({glm::length(a), glm::length(b), glm::distance(a, b)});
}

Picked picked_on(const ShownMesh& mesh, uint32_t primitive, const Cluster& cluster, const dvec3& point) {
  return {point, mesh.model, mesh.node_of(primitive),
          mesh.is_cap ? kNoIndex : mesh.geometry->submeshes[cluster.submesh].material};
}

Picked picked_in_cloud(const ShownMesh& mesh, const dvec3& point) {
  return {point, mesh.model, mesh.node, mesh.geometry->cloud->submesh.material, true};
}

/// Measures how far points lie from the cursor.
class CursorCone {
 public:
  CursorCone(const Camera& camera, const dvec2& pixel, const dvec2& image_size)
      : ray(camera.ray_through(pixel, image_size)),
        per_depth_(camera.orthographic ? 0 : camera.half_height_at(1) * 2 / image_size.y),
        at_eye_(camera.orthographic ? camera.half_height_at(1) * 2 / image_size.y : 0) {}

  [[nodiscard]] double pixel_width(double depth) const { return at_eye_ + per_depth_ * depth; }
  [[nodiscard]] double depth_of(const dvec3& point) const { return glm::dot(point - ray.origin, ray.direction); }
  [[nodiscard]] double miss_of(const dvec3& point) const {
    return glm::length(glm::cross(point - ray.origin, ray.direction));
  }

  Ray ray;

 private:
  double per_depth_;
  double at_eye_;
};

/// Adds the mesh's vertices within `reach` pixels and no deeper than `deepest`, by their distance in pixels.
void add_nearby_vertices(const ShownMesh& mesh, const CursorCone& cone, double reach, double deepest,
                         std::multimap<double, Picked>& nearest) {
  // Each candidate costs one ray to test whether a face occludes it.
  constexpr size_t kMaxTried = 12;
  const Geometry& geometry = *mesh.geometry;
  const dmat4& to_world = mesh.to_world;
  const double stretch = std::max({glm::length(to_world[0]), glm::length(to_world[1]), glm::length(to_world[2])});
  const auto is_near = [&](const Box& box) {
    const dvec3 centre = transform_point(to_world, box.centre());
    const double radius = box.radius() * stretch;
    return cone.miss_of(centre) <= radius + reach * cone.pixel_width(cone.depth_of(centre) + radius);
  };
  if (!is_near(geometry.bounds)) return;
  const auto offer = [&](const vec3& stored, const auto& describe) {
    const dvec3 point = transform_point(to_world, stored);
    const double depth = cone.depth_of(point);
    const double pixels = cone.miss_of(point) / cone.pixel_width(depth);
    if (depth <= 0 || depth > deepest || pixels > reach || nearest.count(pixels) > 1 ||
        mesh.filter.height_of(stored) > 0)
      return;
    nearest.insert({pixels, describe(point)});
    if (nearest.size() > kMaxTried) nearest.erase(std::prev(nearest.end()));
  };
  if (geometry.cloud) {
    geometry.cloud->for_each_point(is_near, [&](const CloudPoint& own) {
      offer(own.position, [&](const dvec3& point) { return picked_in_cloud(mesh, point); });
    });
  }
  const Cluster* current = nullptr;
  std::bitset<kClusterVertices> is_seen;
  for_each_unhidden_primitive(geometry, mesh.filter, is_near, [&](uint32_t primitive, const Cluster& cluster) {
    if (std::exchange(current, &cluster) != &cluster) is_seen.reset();
    for (const uint8_t corner : geometry.primitives[primitive].corners) {
      if (is_seen[corner]) continue;
      is_seen[corner] = true;
      offer(geometry.vertices[cluster.first_vertex + corner].position,
            [&](const dvec3& point) { return picked_on(mesh, primitive, cluster, point); });
    }
  });
}

/// Returns the first point of a cloud that lies within the point spacing of the ray, if it is nearer than `nearest`.
std::optional<vec3> point_on_ray(const ShownMesh& mesh, const Ray& ray, uint32_t index, double& nearest) {
  const PointTree& tree = *mesh.geometry->cloud;
  const PointNode& node = tree.nodes[index];
  std::optional<vec3> found;
  if (!meets_box({node.box.low - node.spacing, node.box.high + node.spacing}, ray, 1.0 / ray.direction, nearest))
    return found;
  for (uint32_t i = 0; i < node.child_count; ++i) {
    if (const std::optional<vec3> own = point_on_ray(mesh, ray, node.first_child + i, nearest)) found = own;
  }
  for (const CloudPoint& point : tree.points_of(index).first(node.child_count == 0 ? node.point_count : 0)) {
    const dvec3 offset = dvec3(point.position) - ray.origin;
    const double distance = glm::dot(offset, ray.direction) / glm::dot(ray.direction, ray.direction);
    if (distance <= 0 || distance >= nearest || glm::distance(offset, ray.direction * distance) > node.spacing ||
        mesh.filter.height_of(point.position) > 0)
      continue;
    nearest = distance;
    found = point.position;
  }
  return found;
}

}  // namespace

std::optional<Picked> pick(const ShownMeshes& scene, const Ray& ray, Culling culling) {
  double nearest = kMiss;
  std::optional<Picked> picked;
  scene.for_each([&](const ShownMesh& mesh) {
    const dmat4 to_stored = glm::inverse(mesh.to_world);
    const Ray local{transform_point(to_stored, ray.origin), dmat3(to_stored) * ray.direction};
    const dvec3 inverse_direction = 1.0 / local.direction;
    const auto is_met = [&](const Box& box) { return meets_box(box, local, inverse_direction, nearest); };
    if (const PointTree* cloud = mesh.geometry->cloud.get()) {
      if (const std::optional<vec3> point =
              point_on_ray(mesh, local, static_cast<uint32_t>(cloud->nodes.size() - 1), nearest))
        picked = picked_in_cloud(mesh, transform_point(mesh.to_world, *point));
    }
    if (!is_met(mesh.geometry->bounds)) return;
    for_each_unhidden_primitive(*mesh.geometry, mesh.filter, is_met, [&](uint32_t primitive, const Cluster& cluster) {
      const auto [a, b, c] = mesh.geometry->corners_of(primitive);
      const double distance = distance_to_triangle(local, a, b, c);
      if (distance >= nearest || mesh.filter.height_of(local.origin + local.direction * distance) > 0) return;
      const Material& material = mesh.materials[mesh.geometry->submeshes[cluster.submesh].material];
      const bool is_from_behind = glm::dot(glm::cross(dvec3(b - a), dvec3(c - a)), local.direction) > 0;
      if (is_from_behind && culls_back_faces(culling, material)) return;
      nearest = distance;
      picked = picked_on(mesh, primitive, cluster, ray.origin + ray.direction * distance);
      picked->is_from_behind = is_from_behind;
      picked->breadth = min_height(dmat3(mesh.to_world) * dvec3(b - a), dmat3(mesh.to_world) * dvec3(c - a));
    });
  });
  return picked;
}

std::optional<dvec3> pick_point(const ShownMeshes& scene, const Ray& ray, Culling culling) {
  const std::optional<Picked> picked = pick(scene, ray, culling);
  return picked ? std::optional(picked->point) : std::nullopt;
}

std::optional<Picked> pick_vertex(const ShownMeshes& scene, const Camera& camera, const dvec2& pixel,
                                  const dvec2& image_size, double reach, Culling culling) {
  // A vertex that lies this many pick radii behind the face under the cursor is assumed to be occluded.
  constexpr double kDeepestInReaches = 8;
  const CursorCone cone(camera, pixel, image_size);
  const std::optional<dvec3> face = pick_point(scene, cone.ray, culling);
  const double face_depth = face ? cone.depth_of(*face) : 0;
  const double deepest = face ? face_depth + kDeepestInReaches * reach * cone.pixel_width(face_depth) : kMiss;

  std::multimap<double, Picked> nearest;
  scene.for_each([&](const ShownMesh& mesh) { add_nearby_vertices(mesh, cone, reach, deepest, nearest); });
  for (const auto& [pixels, vertex] : nearest) {
    if (vertex.is_in_cloud) return vertex;  // Its neighbouring points would seem to occlude it.
    const dvec3 toward_eye = camera.orthographic ? -cone.ray.direction : glm::normalize(cone.ray.origin - vertex.point);
    const std::optional<dvec3> cover =
        pick_point(scene, {vertex.point + toward_eye * cone.pixel_width(cone.depth_of(vertex.point)), toward_eye});
    // That ray travels toward the eye, so it cannot tell which faces are culled. The ray under the cursor can.
    if (culling != Culling::None && cover &&
        (!face || cone.depth_of(*cover) < face_depth - reach * cone.pixel_width(face_depth) * kDeepestInReaches))
      return vertex;
    if (!cover || cone.depth_of(*cover) < 0) return vertex;
  }
  return std::nullopt;
}

}  // namespace durer
