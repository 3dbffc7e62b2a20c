// Finds the distance from a point to the nearest triangle, line or point of a scene.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

class SurfaceDistance {
 public:
  /// The structure needs about 50 bytes for each primitive.
  static constexpr uint64_t kMaxPrimitives = 100'000'000;

  /// `transform` takes the scene's world coordinates to those of the queries, which should be near the origin. Throws
  /// LimitExceeded or Cancelled.
  SurfaceDistance(const Scene& scene, const dmat4& transform, ThreadPool& pool, const Progress& progress);

  /// `hint` is the index of a primitive that may be near, and is updated to the nearest. Any thread may call this.
  [[nodiscard]] float from(const vec3& point, uint32_t& hint) const;

 private:
  /// A line repeats its second corner, and a point its only one.
  std::vector<std::array<vec3, 3>> primitives_;
  /// The levels of a BVH, starting with the leaves. Box i of a level bounds boxes 2i and 2i + 1 of the level before.
  std::vector<std::vector<Box>> levels_;
};

}  // namespace durer
