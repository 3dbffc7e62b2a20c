#pragma once

#include <optional>
#include <span>
#include "renderer/core/math.h"

namespace durer {

struct Circle {
  dvec3 centre;
  dvec3 axis;  ///< This is a unit vector.
  double radius;

  /// Returns a point's distance from the cylinder that contains the circle, as a fraction of the radius.
  [[nodiscard]] double error_of(const dvec3& point) const {
    return std::abs(glm::length(glm::cross(point - centre, axis)) / radius - 1);
  }
  [[nodiscard]] dvec3 point_at(double radians) const {
    return centre + rotation_about(axis, radians) * perpendicular(axis) * radius;
  }
};

/// Fits a circle to points projected along `axis`, by algebraic least squares (Kasa, 1976). It lies in the plane of
/// their mean. Returns nothing if they are collinear.
std::optional<Circle> fit_circle(std::span<const dvec3> points, const dvec3& axis);

/// Returns the circle on which all points of a polyline lie, if there is one.
std::optional<Circle> circle_through(std::span<const dvec3> polyline);

}  // namespace durer
