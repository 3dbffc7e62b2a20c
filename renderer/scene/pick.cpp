#include "renderer/scene/pick.h"

#include <algorithm>
#include <bitset>
#include <map>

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
  constexpr double kSlack = 1e-9;  // a ray down a shared edge must not slip through
  const dvec3 p = glm::cross(ray.direction, c - a);
  const dvec3 q = glm::cross(ray.origin - a, b - a);
  const double determinant = glm::dot(b - a, p);
  if (determinant == 0) return kMiss;
  const double u = glm::dot(ray.origin - a, p) / determinant;
  const double v = glm::dot(ray.direction, q) / determinant;
  const double distance = glm::dot(c - a, q) / determinant;
  return u >= -kSlack && v >= -kSlack && u + v <= 1 + kSlack && distance > 0 ? distance : kMiss;
}

}  // namespace

std::optional<Picked> pick(const Scene& scene, const Ray& ray) {
  double nearest = kMiss;
  std::optional<Picked> picked;
  for (size_t number = 0; number < scene.instances.size(); ++number) {
    const ClusterSet& set = scene.instances[number].model->geometry;
    const dmat4 to_stored = glm::inverse(scene.instances[number].stored_to_world());
    const Ray local{transform_point(to_stored, ray.origin), dmat3(to_stored) * ray.direction};
    const dvec3 inverse_direction = 1.0 / local.direction;
    for (size_t index = 0; index < set.clusters.size(); ++index) {
      const Cluster& cluster = set.clusters[index];
      if (!meets_box(set.box(index), local, inverse_direction, nearest)) continue;
      for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
        const auto corner = [&](int k) { return dvec3(set.vertices[set.primitives[i].vertex(k)].position); };
        const double distance = distance_to_triangle(local, corner(0), corner(1), corner(2));
        if (distance >= nearest) continue;
        nearest = distance;
        picked = {ray.origin + ray.direction * distance, number, set.object_of(i), set.parts[cluster.part].material};
      }
    }
  }
  return picked;
}

std::optional<dvec3> pick_point(const Scene& scene, const Ray& ray) {
  const std::optional<Picked> picked = pick(scene, ray);
  return picked ? std::optional(picked->point) : std::nullopt;
}

std::optional<Picked> pick_vertex(const Scene& scene, const Camera& camera, const dvec2& pixel,
                                  const dvec2& picture_size, double reach) {
  constexpr size_t kMostTried = 12;
  const Ray ray = camera.ray_through(pixel, picture_size);
  const double per_depth = camera.orthographic ? 0 : camera.half_height_at(1) * 2 / picture_size.y;
  const double at_eye = camera.orthographic ? camera.half_height_at(1) * 2 / picture_size.y : 0;
  const auto pixel_width = [&](double depth) { return at_eye + per_depth * depth; };
  const auto depth_of = [&](const dvec3& point) { return glm::dot(point - ray.origin, ray.direction); };
  const auto miss_of = [&](const dvec3& point) { return glm::length(glm::cross(point - ray.origin, ray.direction)); };
  // What lies far behind the face under the cursor is hidden, and need not be tried.
  const std::optional<dvec3> face = pick_point(scene, ray);
  const double deepest = face ? depth_of(*face) + 8 * reach * pixel_width(depth_of(*face)) : kMiss;

  std::multimap<double, Picked> nearest;
  for (size_t number = 0; number < scene.instances.size(); ++number) {
    const ClusterSet& set = scene.instances[number].model->geometry;
    const dmat4 to_world = scene.instances[number].stored_to_world();
    const double stretch = std::max({glm::length(to_world[0]), glm::length(to_world[1]), glm::length(to_world[2])});
    for (size_t index = 0; index < set.clusters.size(); ++index) {
      const dvec3 centre = transform_point(to_world, set.box(index).centre());
      const double radius = set.box(index).radius() * stretch;
      if (miss_of(centre) > radius + reach * pixel_width(depth_of(centre) + radius)) continue;
      const Cluster& cluster = set.clusters[index];
      std::bitset<kClusterVertices> is_seen;
      for (uint32_t i = 3 * cluster.first_primitive; i < 3 * (cluster.first_primitive + cluster.primitive_count); ++i) {
        const uint8_t corner = set.primitives[i / 3].corners[i % 3];
        if (is_seen[corner]) continue;
        is_seen[corner] = true;
        const dvec3 point = transform_point(to_world, set.vertices[cluster.first_vertex + corner].position);
        const double pixels = miss_of(point) / pixel_width(depth_of(point));
        if (depth_of(point) <= 0 || depth_of(point) > deepest || pixels > reach || nearest.count(pixels) > 1) continue;
        nearest.insert({pixels, {point, number, set.object_of(i / 3), set.parts[cluster.part].material}});
        if (nearest.size() > kMostTried) nearest.erase(std::prev(nearest.end()));
      }
    }
  }
  for (const auto& [pixels, vertex] : nearest) {
    const dvec3 toward_eye = camera.orthographic ? -ray.direction : glm::normalize(ray.origin - vertex.point);
    const std::optional<dvec3> cover =
        pick_point(scene, {vertex.point + toward_eye * pixel_width(depth_of(vertex.point)), toward_eye});
    if (!cover || depth_of(*cover) < 0) return vertex;
  }
  return std::nullopt;
}

}  // namespace durer
