#pragma once

#include "renderer/core/math.h"

namespace durer {

/// Projects longitude and latitude to metres east and north of an origin. It is the equirectangular projection with the
/// radii of curvature of WGS 84 at the origin, which is accurate to about 0.1% within 10 km.
class MapProjection {
 public:
  static constexpr const char* kWarning =
      "its positions are longitude and latitude, so they are shown in metres east and north of its first point";

  explicit MapProjection(const dvec2& origin) : origin_(origin) {
    constexpr double kEquatorialRadius = 6378137;
    constexpr double kSquaredEccentricity = 6.69437999014e-3;
    const double latitude = glm::radians(origin.y);
    const double w = 1 - kSquaredEccentricity * std::sin(latitude) * std::sin(latitude);
    metres_per_degree_ =
        glm::radians(kEquatorialRadius / std::sqrt(w)) * dvec2(std::cos(latitude), (1 - kSquaredEccentricity) / w);
  }

  static bool is_on_earth(const dvec2& degrees) { return std::abs(degrees.x) <= 360 && std::abs(degrees.y) <= 90; }

  [[nodiscard]] dvec3 operator()(const dvec3& position) const {
    return {dvec2(std::remainder(position.x - origin_.x, 360), position.y - origin_.y) * metres_per_degree_,
            position.z};
  }

 private:
  dvec2 origin_;
  dvec2 metres_per_degree_;
};

}  // namespace durer
