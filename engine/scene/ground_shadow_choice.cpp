#include "engine/scene/ground_shadow_choice.h"

#include "renderer/query/pick.h"

namespace durer {
namespace {

/// Every moving frame projects the scene once more for the shadow, and every new pose 17 times.
constexpr uint64_t kMaxShadowedTriangles = 1'000'000;
constexpr uint64_t kMaxAnimatedShadowedTriangles = 10'000;
constexpr uint64_t kMaxShadowedObjects = 2000;
/// A model that is thinner than this fraction of its longest side is a sheet, a drawing or a terrain.
constexpr double kMinThickness = 0.02;

/// Returns true if the scene is wide and low, and covers nearly all of its footprint, as a site or a building does.
bool has_own_ground(const Scene& scene, const DBox& bounds, const dvec3& up) {
  constexpr int kRaysAcross = 5;
  constexpr int kMaxMisses = 2;
  constexpr double kMaxHeightOfSite = 0.6;
  const auto extent = [&](const dvec3& axis) { return axis * glm::dot(glm::abs(axis), bounds.size()); };
  const dvec3 across = extent(perpendicular(up));
  const dvec3 along = extent(glm::cross(up, perpendicular(up)));
  if (glm::length(extent(up)) > kMaxHeightOfSite * std::min(glm::length(across), glm::length(along))) return false;
  const Cutaway whole;
  int misses = 0;
  for (int i = 0; i < kRaysAcross * kRaysAcross && misses <= kMaxMisses; ++i) {
    const dvec2 place = (dvec2(i % kRaysAcross, i / kRaysAcross) + 0.5) / double{kRaysAcross} - 0.5;
    misses += pick({scene, whole}, {bounds.centre() + across * place.x + along * place.y + extent(up), -up}) ? 0 : 1;
  }
  return misses <= kMaxMisses;
}

}  // namespace

bool suits_ground_shadow(const Scene& scene, const dvec3& up) {
  const ModelStatistics statistics = scene.statistics();
  const bool is_animated = std::any_of(scene.models.begin(), scene.models.end(),
                                       [](const Model& model) { return model.asset->animation != nullptr; });
  if (statistics.triangles <= statistics.points + statistics.lines || statistics.objects > kMaxShadowedObjects ||
      statistics.triangles > (is_animated ? kMaxAnimatedShadowedTriangles : kMaxShadowedTriangles))
    return false;
  const DBox bounds = scene.bounds();
  const dvec3 size = bounds.size();
  return std::min({size.x, size.y, size.z}) > kMinThickness * size[bounds.longest_axis()] &&
         !has_own_ground(scene, bounds, up);
}

}  // namespace durer
