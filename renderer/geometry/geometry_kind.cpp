#include "renderer/geometry/geometry_kind.h"

#include <algorithm>

namespace durer {

const GeometryKind& Geometry::kind() const {
  static const std::array kKinds{&mesh_kind(), &point_cloud_kind(), &splat_cloud_kind()};
  static_assert(kKinds.size() == std::variant_size_v<KindData>, "each alternative of KindData needs a GeometryKind");
  return *kKinds[kind_data.index()];
}

bool ray_hits_box(const Box& box, const Ray& ray, const dvec3& inverse_direction, double max_distance) {
  constexpr double kMargin = 1e-9;  // A flat box must not be missed by rounding.
  const dvec3 to_low = (dvec3(box.low) - kMargin - ray.origin) * inverse_direction;
  const dvec3 to_high = (dvec3(box.high) + kMargin - ray.origin) * inverse_direction;
  const dvec3 enter = glm::min(to_low, to_high);
  const dvec3 leave = glm::max(to_low, to_high);
  return std::max({enter.x, enter.y, enter.z, 0.0}) <= std::min({leave.x, leave.y, leave.z, max_distance});
}

}  // namespace durer
