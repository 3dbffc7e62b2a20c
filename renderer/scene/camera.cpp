#include "renderer/scene/camera.h"

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>

namespace durer {

dmat4 ViewVolume::projection() const {
  const double width = right - left;
  const double height = top - bottom;
  const double range = far_distance - near_distance;
  if (orthographic) {
    return {{2 / width, 0, 0, 0},
            {0, 2 / height, 0, 0},
            {0, 0, 1 / range, 0},
            {-(right + left) / width, -(top + bottom) / height, far_distance / range, 1}};
  }
  return {{2 * near_distance / width, 0, 0, 0},
          {0, 2 * near_distance / height, 0, 0},
          {(right + left) / width, (top + bottom) / height, near_distance / range, -1},
          {0, 0, near_distance * (far_distance / range), 0}};
}

double ViewVolume::distance_at(double depth) const {
  const double range = far_distance - near_distance;
  return orthographic ? far_distance - depth * range : near_distance * (far_distance / (near_distance + depth * range));
}

ViewVolume ViewVolume::widened_to(double aspect) const {
  const double extra_width = std::max(0.0, (top - bottom) * aspect - (right - left)) / 2;
  const double extra_height = std::max(0.0, (right - left) / aspect - (top - bottom)) / 2;
  return {left - extra_width, right + extra_width, bottom - extra_height, top + extra_height,
          near_distance,      far_distance,        orthographic};
}

dvec3 Camera::forward() const { return normalize_or(focal_point - position, dvec3(0, 0, -1)); }

dvec3 Camera::right() const {
  const dvec3 ahead = forward();
  const dvec3 side = glm::cross(ahead, normalize_or(view_up, dvec3(0, 1, 0)));
  if (glm::length(side) > 1e-9) return glm::normalize(side);
  // When the camera looks along the up axis, as in a plan view, x points to the right if possible.
  const dvec3 across = std::abs(ahead.x) < 0.7 ? dvec3(1, 0, 0) : dvec3(0, 1, 0);
  return glm::normalize(across - ahead * glm::dot(across, ahead));
}

double Camera::half_height_at(double distance) const {
  return (orthographic ? focal_distance() : distance) * std::tan(glm::radians(view_angle) / 2);
}

dmat4 Camera::view() const {
  return glm::translate(dmat4(glm::transpose(dmat3(right(), up(), -forward()))), -position);
}

ViewVolume Camera::volume(double aspect, const DBox& scene) const {
  const double radius = scene_radius(scene);
  double nearest = std::numeric_limits<double>::max();
  double farthest = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const double distance = glm::dot((scene.empty() ? focal_point : scene.corner(corner)) - position, forward());
    nearest = std::min(nearest, distance);
    farthest = std::max(farthest, distance);
  }
  // Reversed depth lets the near plane come as close as stored positions can resolve.
  const double closest = radius * 1e-5;
  const double margin = radius * 0.02 + farthest * 1e-5;
  const double near_distance = std::max(nearest - margin, closest);
  // The range is twice as deep as needed, so that no depth comes near 0 and a relative depth bias works everywhere.
  const double far_distance = near_distance + 2 * std::max(farthest - near_distance, 0.0) + margin;
  const double top = half_height_at(near_distance);
  return {-top * aspect, top * aspect, -top, top, near_distance, far_distance, orthographic};
}

Ray Camera::ray_through(const dvec2& pixel, const dvec2& image_size) const {
  const dvec2 from_centre = (2.0 * pixel - image_size) / image_size.y;
  const dvec3 offset = (right() * from_centre.x - up() * from_centre.y) * half_height_at(1);
  return orthographic ? Ray{position + offset, forward()} : Ray{position, glm::normalize(forward() + offset)};
}

dvec3 Camera::pixel_of(const dvec3& point, const dvec2& image_size) const {
  const dvec3 offset = point - position;
  const double distance = glm::dot(offset, forward());
  const dvec2 from_centre = dvec2(glm::dot(offset, right()), -glm::dot(offset, up())) / half_height_at(distance);
  return {(image_size + from_centre * image_size.y) / 2.0, distance};
}

Camera framed(const Camera& camera, const DBox& box, double aspect) {
  constexpr double kFill = 0.88;
  const double slope = std::tan(glm::radians(camera.view_angle) / 2) * kFill;
  const dvec3 centre = box.empty() ? dvec3(0) : box.centre();
  // The camera stays outside the bounding sphere, so that orbiting does not enter the model.
  double distance = scene_radius(box) * 1.1;
  for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
    const dvec3 offset = box.corner(corner) - centre;
    const double across =
        std::max(std::abs(glm::dot(offset, camera.up())), std::abs(glm::dot(offset, camera.right())) / aspect);
    distance = std::max(distance, across / slope - (camera.orthographic ? 0 : glm::dot(offset, camera.forward())));
  }
  Camera moved = camera;
  moved.focal_point = centre;
  moved.position = centre - camera.forward() * distance;
  return moved;
}

Camera orbited(const Camera& camera, const dvec3& axis, double radians) {
  const dmat3 rotation = rotation_about(axis, radians);
  Camera turned = camera;
  turned.position = camera.focal_point + rotation * (camera.position - camera.focal_point);
  turned.view_up = rotation * camera.view_up;
  return turned;
}

double scene_radius(const DBox& box) {
  if (box.empty()) return 1;
  const double min_value = glm::length(box.centre()) * 1e-12;
  return box.radius() > 0 ? std::max(box.radius(), min_value) : std::max(1.0, min_value * 1e3);
}

}  // namespace durer
