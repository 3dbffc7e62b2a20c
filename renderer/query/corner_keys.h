// Decides which corners of a mesh are the same vertex.
#pragma once

#include <unordered_map>
#include "renderer/geometry/geometry.h"
#include "renderer/mesh/position_key.h"

namespace durer {

/// CAD programs round each face's copy of a vertex separately. The ends of edges that would otherwise be open are
/// therefore joined if they differ by no more than such rounding. All other positions must be equal, so the smallest
/// real features of a sound mesh are kept.
class CornerKeys {
 public:
  CornerKeys(const Geometry& geometry, const Progress& progress);

  /// Returns a key that is equal for the corners of one vertex.
  [[nodiscard]] uint64_t of(const vec3& position) const {
    const uint64_t key = key_of_position(position);
    const auto found = joined_.empty() ? joined_.end() : joined_.find(key);
    return found == joined_.end() ? key : found->second;
  }
  [[nodiscard]] bool joins_any() const { return !joined_.empty(); }

 private:
  std::unordered_map<uint64_t, uint64_t> joined_;
};

/// Calls visit(index) for each triangle. Throws Cancelled.
template <class Visit>
void for_each_triangle(const Geometry& geometry, const Progress& progress, const Visit& visit) {
  for (uint32_t index = 0, count = geometry.triangle_count(); index < count; ++index) {
    if (index % kClusterPrimitives == 0) progress.throw_if_cancelled();
    visit(index);
  }
}

}  // namespace durer
