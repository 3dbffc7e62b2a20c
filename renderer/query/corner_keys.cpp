#include "renderer/query/corner_keys.h"

#include <algorithm>

namespace durer {
namespace {

/// Returns the largest distance that rounding explains, in stored coordinates.
double joining_tolerance(const Geometry& geometry) {
  // Text files have about seven significant digits, and each of two copies may be rounded along three axes.
  constexpr double kRelativeError = 4e-6;
  // A model far from the origin must have been stored more precisely than that.
  constexpr double kMaxTolerance = 1e-4;
  const dvec3 farthest = glm::max(glm::abs(geometry.normalisation.restored(geometry.bounds.low)),
                                  glm::abs(geometry.normalisation.restored(geometry.bounds.high)));
  return std::min(kRelativeError * std::max({farthest.x, farthest.y, farthest.z}) / geometry.normalisation.scale,
                  kMaxTolerance * geometry.bounds.radius());
}

/// Returns the ends of the edges that have an odd number of triangles. Neighbours are stored close together, so few
/// edges wait for a partner at any time.
std::vector<vec3> loose_corners(const Geometry& geometry, const Progress& progress) {
  std::unordered_map<uint64_t, std::array<vec3, 2>> unpaired;
  for_each_triangle(geometry, progress, [&](uint32_t index) {
    const std::array<vec3, 3> corners = geometry.corners_of(index);
    const std::array keys{key_of_position(corners[0]), key_of_position(corners[1]), key_of_position(corners[2])};
    for (size_t k = 0; k < 3; ++k) {
      const auto [entry, is_new] =
          unpaired.try_emplace(keys[k] + keys[(k + 1) % 3], std::array{corners[k], corners[(k + 1) % 3]});
      if (!is_new) unpaired.erase(entry);
    }
  });
  std::vector<vec3> loose;
  for (const auto& [key, ends] : unpaired) loose.insert(loose.end(), ends.begin(), ends.end());
  std::sort(loose.begin(), loose.end(),
            [](const vec3& a, const vec3& b) { return std::tie(a.x, a.y, a.z) < std::tie(b.x, b.y, b.z); });
  loose.erase(std::unique(loose.begin(), loose.end()), loose.end());
  return loose;
}

}  // namespace

CornerKeys::CornerKeys(const Geometry& geometry, const Progress& progress) {
  const std::vector<vec3> loose = loose_corners(geometry, progress);
  const double tolerance = joining_tolerance(geometry);
  if (!(tolerance > 0)) return;
  // A cell is so much wider than the tolerance that most searches touch only one.
  const double side = 8 * tolerance;
  const auto cell_of = [&](const dvec3& position) {
    return vec3(glm::floor((position - dvec3(geometry.bounds.low)) / side));
  };
  std::unordered_multimap<uint64_t, vec3> kept(loose.size());
  const auto find_near = [&](const dvec3& position) -> const vec3* {
    const vec3 low = cell_of(position - tolerance);
    const vec3 high = cell_of(position + tolerance);
    for (int corner = 0; corner < 8; ++corner) {
      const glm::bvec3 is_high(corner & 1, corner & 2, corner & 4);
      if (glm::any(is_high && glm::equal(low, high))) continue;
      for (auto [entry, end] = kept.equal_range(key_of_position(glm::mix(low, high, is_high))); entry != end; ++entry) {
        if (glm::distance(dvec3(entry->second), position) <= tolerance) return &entry->second;
      }
    }
    return nullptr;
  };
  for (const vec3& position : loose) {
    progress.throw_if_cancelled();
    if (const vec3* twin = find_near(position)) {
      joined_.emplace(key_of_position(position), key_of_position(*twin));
    } else {
      kept.emplace(key_of_position(cell_of(position)), position);
    }
  }
}

}  // namespace durer
