// Right-handed, looking down -z in view space. Everything here is in double precision and world coordinates.
#pragma once

#include "renderer/core/math.h"

namespace durer {

struct Ray {
  dvec3 origin;
  dvec3 direction;
};

/// A view volume. Its sides are given on the near plane, and need not be centred.
struct ViewVolume {
  double left = -1;
  double right = 1;
  double bottom = -1;
  double top = 1;
  double near_distance = 1;
  double far_distance = 100;
  bool orthographic = false;

  /// From view space to clip space with reversed depth: z / w is 1 on the near plane and 0 on the far one, which
  /// spreads a float's precision evenly over distance (Lapidous and Jiao, 1999).
  [[nodiscard]] dmat4 projection() const;
  /// The distance along the view direction at which z / w is `depth`.
  [[nodiscard]] double distance_at(double depth) const;
  /// Left, right, bottom and top: at a distance of 1 or, for a parallel view, in units of `unit`.
  [[nodiscard]] dvec4 window_at_unit_distance(double unit) const {
    return dvec4(left, right, bottom, top) / (orthographic ? unit : near_distance);
  }
  /// Widened in x or y, about its middle, to the picture's proportions.
  [[nodiscard]] ViewVolume widened_to(double aspect) const;

  bool operator==(const ViewVolume&) const = default;
};

struct Camera {
  dvec3 position{0, 0, 1};
  dvec3 focal_point{0};
  dvec3 view_up{0, 1, 0};
  double view_angle = 40;  ///< vertical, in degrees
  /// Shows, at every depth, the height that the perspective view shows at the focal point.
  bool orthographic = false;

  [[nodiscard]] dvec3 forward() const;
  [[nodiscard]] dvec3 right() const;
  [[nodiscard]] dvec3 up() const { return glm::cross(right(), forward()); }
  [[nodiscard]] double focal_distance() const { return glm::distance(position, focal_point); }
  /// Half the visible height, `distance` ahead.
  [[nodiscard]] double half_height_at(double distance) const;

  /// From the world to view space.
  [[nodiscard]] dmat4 view() const;
  /// The volume whose near and far planes are fitted to `scene`.
  [[nodiscard]] ViewVolume volume(double aspect, const DBox& scene) const;
  /// Through a point of the picture, given from its top left corner.
  [[nodiscard]] Ray ray_through(const dvec2& pixel, const dvec2& picture_size) const;
  /// The inverse, with the distance ahead in z. It means nothing where that is not above 0.
  [[nodiscard]] dvec3 pixel_of(const dvec3& point, const dvec2& picture_size) const;

  bool operator==(const Camera&) const = default;
};

/// The same direction of view, moved so that `box` fills the picture.
Camera framed(const Camera& camera, const DBox& box, double aspect);

/// With the eye turned about an axis through the focal point.
Camera orbited(const Camera& camera, const dvec3& axis, double radians);

/// A radius for the scene that is never zero, even for a single point.
double scene_radius(const DBox& box);

dmat3 rotation_about(const dvec3& unit_axis, double radians);

}  // namespace durer
