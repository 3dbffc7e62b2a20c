#include "renderer/geometry/splat_ray.h"

#include <algorithm>
#include <cmath>
#include <vector>
#include "renderer/geometry/geometry_kind.h"

namespace durer {
namespace {

/// A ray whose total alpha is below this passes through haze, which a click should not select.
constexpr double kMinPickedAlpha = 0.2;
constexpr double kMinCountedAlpha = 1.0 / 255;

void collect_splat_hits(const SplatCloud& cloud, uint32_t index, const GeometryFilter& filter, const Ray& ray,
                        double max_distance, std::vector<SplatHit>& hits) {
  const PointNode& node = cloud.centres.nodes[index];
  const float reach = cloud.nodes[index].reach;
  if (!ray_hits_box({node.box.low - reach, node.box.high + reach}, ray, 1.0 / ray.direction, max_distance)) return;
  for (uint32_t i = 0; i < node.child_count; ++i)
    collect_splat_hits(cloud, node.first_child + i, filter, ray, max_distance, hits);
  if (node.child_count > 0) return;

  for (uint32_t splat = index * kNodePoints; splat < index * kNodePoints + node.point_count; ++splat) {
    const dvec3 centre = cloud.centres.points[splat].position;
    const double distance = glm::dot(centre - ray.origin, ray.direction) / glm::dot(ray.direction, ray.direction);
    if (distance <= 0 || distance >= max_distance || filter.height_of(centre) > 0) continue;
    // In the space where the Gaussian is a unit sphere, its alpha follows from the ray's distance to the origin.
    const dmat3 to_sphere = glm::inverse(dmat3(shape_of(cloud.words_of(splat))));
    const dvec3 miss = glm::cross(to_sphere * (ray.origin - centre), glm::normalize(to_sphere * ray.direction));
    const double alpha = cloud.opacity_of(splat) * std::exp(-glm::dot(miss, miss) / 2);
    if (alpha > kMinCountedAlpha) hits.push_back({distance, splat, alpha});
  }
}

}  // namespace

std::optional<SplatHit> intersect_splats(const SplatCloud& cloud, const GeometryFilter& filter, const Ray& ray,
                                         double max_distance) {
  std::vector<SplatHit> hits;
  collect_splat_hits(cloud, cloud.centres.root(), filter, ray, max_distance, hits);
  double total = 0;
  for (const SplatHit& hit : hits) total += (1 - total) * hit.alpha;
  if (total < kMinPickedAlpha) return std::nullopt;

  std::sort(hits.begin(), hits.end(), [](const SplatHit& a, const SplatHit& b) { return a.distance < b.distance; });
  double covered = 0;
  for (const SplatHit& hit : hits) {
    covered += (1 - covered) * hit.alpha;
    if (covered >= total / 2) return hit;
  }
  return std::nullopt;
}

}  // namespace durer
