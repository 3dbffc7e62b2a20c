// The connectivity of a mesh around a picked triangle. Only the clusters that a walk reaches are indexed.
#pragma once

#include <functional>
#include <unordered_map>
#include <unordered_set>
#include "renderer/query/pick.h"

namespace durer {

class SurfaceWalk {
 public:
  /// The pick must be on a triangle, and its scene must outlive this object.
  explicit SurfaceWalk(const Picked& start)
      : mesh_(*start.geometry), to_world_(start.to_world), start_(start.primitive) {}

  /// These are in world coordinates.
  [[nodiscard]] dvec3 corner(uint32_t triangle, size_t k) const {
    return transform_point(to_world_, mesh_.corners_of(triangle)[k % 3]);
  }
  [[nodiscard]] dvec3 normal(uint32_t triangle) const;

  /// Lists the triangles of the same part that meet at a corner, each with its own index of that corner.
  std::vector<std::pair<uint32_t, size_t>> fan_at(uint32_t triangle, size_t k);
  /// Tests whether the edge from corner `k` to the next is a boundary, a crease or the boundary of a CAD face.
  bool is_feature(uint32_t triangle, size_t k);
  /// Lists up to `limit` triangles in order of their distance in steps from the picked one. The walk crosses no feature
  /// edge, and enters only triangles that `accepts`.
  std::vector<uint32_t> flood(size_t limit, const std::function<bool(uint32_t)>& accepts);

 private:
  std::optional<uint32_t> across(uint32_t triangle, size_t k);
  void index_around(uint32_t triangle);

  const Geometry& mesh_;
  dmat4 to_world_;
  uint32_t start_;
  std::unordered_multimap<uint64_t, std::pair<uint32_t, size_t>> corners_;
  std::unordered_set<size_t> indexed_;
  std::unordered_set<size_t> surrounded_;
};

}  // namespace durer
