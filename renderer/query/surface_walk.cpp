#include "renderer/query/surface_walk.h"

#include "renderer/mesh/position_key.h"
#include "renderer/query/feature_edges.h"

namespace durer {

dvec3 SurfaceWalk::normal(uint32_t triangle) const {
  const auto [a, b, c] = mesh_.corners_of(triangle);
  return normalize_or(glm::cross(dmat3(to_world_) * dvec3(b - a), dmat3(to_world_) * dvec3(c - a)), dvec3(0));
}

void SurfaceWalk::index_around(uint32_t triangle) {
  const auto after = std::partition_point(mesh_.clusters.begin(), mesh_.clusters.end(),
                                          [&](const Cluster& cluster) { return cluster.first_primitive <= triangle; });
  const auto own = static_cast<size_t>(after - mesh_.clusters.begin() - 1);
  if (!surrounded_.insert(own).second) return;
  const Box box = mesh_.box(own);
  for (size_t i = 0; i < mesh_.clusters.size(); ++i) {
    const Cluster& cluster = mesh_.clusters[i];
    const Box other = mesh_.box(i);
    if (glm::any(glm::lessThan(other.high, box.low)) || glm::any(glm::lessThan(box.high, other.low)) ||
        mesh_.submeshes[cluster.submesh].primitive != Primitive::Triangle || !indexed_.insert(i).second)
      continue;
    for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count; ++index) {
      if (mesh_.node_of(index) != mesh_.node_of(start_)) continue;
      for (size_t k = 0; k < 3; ++k) corners_.emplace(key_of_position(mesh_.corners_of(index)[k]), std::pair(index, k));
    }
  }
}

std::vector<std::pair<uint32_t, size_t>> SurfaceWalk::fan_at(uint32_t triangle, size_t k) {
  index_around(triangle);
  std::vector<std::pair<uint32_t, size_t>> fan;
  for (auto [entry, end] = corners_.equal_range(key_of_position(mesh_.corners_of(triangle)[k % 3])); entry != end;
       ++entry)
    fan.push_back(entry->second);
  return fan;
}

std::optional<uint32_t> SurfaceWalk::across(uint32_t triangle, size_t k) {
  const vec3 far_end = mesh_.corners_of(triangle)[(k + 1) % 3];
  for (const auto& [other, own] : fan_at(triangle, k)) {
    const std::array<vec3, 3> corners = mesh_.corners_of(other);
    if (other != triangle && (corners[(own + 1) % 3] == far_end || corners[(own + 2) % 3] == far_end)) return other;
  }
  return std::nullopt;
}

bool SurfaceWalk::is_feature(uint32_t triangle, size_t k) {
  if ((mesh_.primitives[triangle].edges >> (kFaceBoundaryShift + k % 3) & 1) != 0) return true;
  const std::optional<uint32_t> other = across(triangle, k);
  // The margin keeps the wall of a twelve-sided hole in one piece.
  return !other || glm::dot(normal(triangle), normal(*other)) < std::cos(glm::radians(kDefaultCreaseAngle + 1));
}

std::vector<uint32_t> SurfaceWalk::flood(size_t limit, const std::function<bool(uint32_t)>& accepts) {
  std::vector<uint32_t> reached{start_};
  std::unordered_set<uint32_t> seen{start_};
  for (size_t i = 0; i < reached.size() && reached.size() < limit; ++i) {
    for (size_t k = 0; k < 3; ++k) {
      const std::optional<uint32_t> other = across(reached[i], k);
      if (other && !is_feature(reached[i], k) && seen.insert(*other).second && accepts(*other))
        reached.push_back(*other);
    }
  }
  return reached;
}

}  // namespace durer
