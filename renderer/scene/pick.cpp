#include "renderer/scene/pick.h"

#include <algorithm>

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

double distance_to_clusters(const ClusterSet& set, const Ray& ray, double nearest) {
  const dvec3 inverse_direction = 1.0 / ray.direction;
  for (size_t index = 0; index < set.clusters.size(); ++index) {
    const Cluster& cluster = set.clusters[index];
    if (!meets_box(set.box(index), ray, inverse_direction, nearest)) continue;
    for (const ClusterPrimitive& triangle : set.primitives_of(cluster)) {
      const auto corner = [&](int k) { return dvec3(set.vertices[triangle.vertex(k)].position); };
      nearest = std::min(nearest, distance_to_triangle(ray, corner(0), corner(1), corner(2)));
    }
  }
  return nearest;
}

}  // namespace

std::optional<dvec3> pick_point(const Scene& scene, const Ray& ray) {
  double nearest = kMiss;
  for (const Instance& instance : scene.instances) {
    const dmat4 to_stored = glm::inverse(instance.stored_to_world());
    const Ray local{transform_point(to_stored, ray.origin), dmat3(to_stored) * ray.direction};
    nearest = distance_to_clusters(instance.model->geometry, local, nearest);
  }
  if (nearest == kMiss) return std::nullopt;
  return ray.origin + ray.direction * nearest;
}

}  // namespace durer
