#include "renderer/query/pick.h"

#include <algorithm>
#include <map>
#include <utility>

#include "renderer/geometry/geometry_kind.h"

namespace durer {
namespace {

constexpr double kMiss = std::numeric_limits<double>::max();

/// Returns the smallest altitude of the triangle that has these two edge vectors.
double min_height(const dvec3& a, const dvec3& b) {
  return glm::length(glm::cross(a, b)) / std::max({glm::length(a), glm::length(b), glm::distance(a, b)});
}

Picked picked_on(const ShownMesh& mesh, const PrimitiveOwner& owner, const dvec3& point) {
  return {point,
          mesh.model,
          owner.node == kNoIndex ? mesh.node : owner.node,
          mesh.cap != nullptr ? kNoIndex : owner.material,
          mesh.geometry->kind().has_topology(),
          0,
          false,
          owner.primitive,
          mesh.geometry,
          mesh.to_world};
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
  geometry.kind().for_each_vertex(geometry, mesh.filter, is_near, [&](const vec3& stored, const PrimitiveOwner& owner) {
    const dvec3 point = transform_point(to_world, stored);
    const double depth = cone.depth_of(point);
    const double pixels = cone.miss_of(point) / cone.pixel_width(depth);
    if (depth <= 0 || depth > deepest || pixels > reach || nearest.count(pixels) > 1 ||
        mesh.filter.height_of(stored) > 0)
      return;
    nearest.insert({pixels, picked_on(mesh, owner, point)});
    if (nearest.size() > kMaxTried) nearest.erase(std::prev(nearest.end()));
  });
}

}  // namespace

std::optional<Picked> pick(const ShownMeshes& scene, const Ray& ray, Culling culling) {
  double nearest = kMiss;
  std::optional<Picked> picked;
  scene.for_each([&](const ShownMesh& mesh) {
    const dmat4 to_stored = glm::inverse(mesh.to_world);
    const Ray local{transform_point(to_stored, ray.origin), dmat3(to_stored) * ray.direction};
    const auto culls = [&](uint32_t material) { return culls_back_faces(culling, mesh.materials[material]); };
    const GeometryKind& kind = mesh.geometry->kind();
    const std::optional<GeometryHit> hit = kind.intersect(*mesh.geometry, mesh.filter, local, nearest, culls);
    if (!hit) return;
    nearest = hit->distance;
    const auto [a, b, c] = hit->corners;
    // A ray passes near a point, and not through it.
    picked = picked_on(mesh, hit->owner,
                       kind.has_topology() ? ray.origin + ray.direction * nearest : transform_point(mesh.to_world, a));
    picked->is_from_behind = hit->is_back_face;
    if (picked->is_on_surface)
      picked->breadth = min_height(dmat3(mesh.to_world) * dvec3(b - a), dmat3(mesh.to_world) * dvec3(c - a));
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
    if (!vertex.is_on_surface) return vertex;  // Its neighbouring points would seem to occlude it.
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
