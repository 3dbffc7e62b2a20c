// Cameras are right-handed and look along -z in view space. Everything here is in double precision and world
// coordinates.
#pragma once

#include "renderer/core/math.h"

namespace durer {

/// A view volume. Its sides are given on the near plane, and need not be centred.
struct ViewVolume {
  double left = -1;
  double right = 1;
  double bottom = -1;
  double top = 1;
  double near_distance = 1;
  double far_distance = 100;
  bool orthographic = false;

  /// Returns the projection from view space to clip space with reversed z: z / w is 1 on the near plane and 0 on the
  /// far plane, which spreads a float's precision evenly over distance (Lapidous and Jiao, 1999).
  [[nodiscard]] dmat4 projection() const;
  /// Returns the distance along the view direction at which z / w equals `depth`.
  [[nodiscard]] double distance_at(double depth) const;
  /// Returns the left, right, bottom and top sides at a distance of 1 or, for an orthographic view, divided by `unit`.
  [[nodiscard]] dvec4 window_at_unit_distance(double unit) const {
    return dvec4(left, right, bottom, top) / (orthographic ? unit : near_distance);
  }
  /// Returns the volume widened in x or y, about its centre, to the given aspect ratio.
  [[nodiscard]] ViewVolume widened_to(double aspect) const;

  bool operator==(const ViewVolume&) const = default;
};

struct Camera {
  dvec3 position{0, 0, 1};
  dvec3 focal_point{0};
  dvec3 view_up{0, 1, 0};
  double view_angle = 40;  ///< The vertical field of view, in degrees.
  /// An orthographic camera shows, at every depth, the height that the perspective view shows at the focal point.
  bool orthographic = false;

  [[nodiscard]] dvec3 forward() const;
  [[nodiscard]] dvec3 right() const;
  [[nodiscard]] dvec3 up() const { return glm::cross(right(), forward()); }
  [[nodiscard]] double focal_distance() const { return glm::distance(position, focal_point); }
  /// Returns half the visible height at `distance` from the camera.
  [[nodiscard]] double half_height_at(double distance) const;

  /// Returns the transform from world space to view space.
  [[nodiscard]] dmat4 view() const;
  /// Returns the view volume, with its near and far planes fitted to `scene`.
  [[nodiscard]] ViewVolume volume(double aspect, const DBox& scene) const;
  /// Returns the ray through a point of the image, measured from its top left corner.
  [[nodiscard]] Ray ray_through(const dvec2& pixel, const dvec2& image_size) const;
  /// Projects a point to the image. The result's z is the view depth, and x and y are meaningful only if that is above
  /// 0.
  [[nodiscard]] dvec3 pixel_of(const dvec3& point, const dvec2& image_size) const;

  bool operator==(const Camera&) const = default;
};

/// Returns a camera with the same view direction, moved so that `box` fills the image.
Camera framed(const Camera& camera, const DBox& box, double aspect);

/// Returns the camera with its position rotated about an axis through the focal point.
Camera orbited(const Camera& camera, const dvec3& axis, double radians);

/// Returns a radius for the scene that is never zero, even for a single point.
double scene_radius(const DBox& box);

}  // namespace durer
