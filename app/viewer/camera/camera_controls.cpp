#include "app/viewer/camera/camera_controls.h"

#include <algorithm>

namespace durer {
namespace {

dvec3 up_axis(const Camera& camera) { return normalize_or(camera.view_up, dvec3(0, 1, 0)); }

/// Returns the view direction after a yaw to the left about the up axis, followed by a pitch downward.
dvec3 turned(const Camera& camera, double left, double down) {
  constexpr double kNearestToPole = 1e-3;
  const double from_up = std::acos(std::clamp(glm::dot(camera.forward(), up_axis(camera)), -1.0, 1.0));
  const double tip = std::clamp(from_up + down, kNearestToPole, kPi - kNearestToPole) - from_up;
  return rotation_about(up_axis(camera), left) * rotation_about(camera.right(), -tip) * camera.forward();
}

}  // namespace

void translate(Camera& camera, const dvec3& offset) {
  camera.position += offset;
  camera.focal_point += offset;
}

void orbit(Camera& camera, const dvec2& angles) {
  camera.position = camera.focal_point - turned(camera, angles.x, angles.y) * camera.focal_distance();
}

void look_around(Camera& camera, const dvec2& angles) { aim(camera, turned(camera, -angles.x, angles.y)); }

void pan(Camera& camera, const dvec2& shift, double distance) {
  translate(camera, (camera.up() * shift.y - camera.right() * shift.x) * (2 * camera.half_height_at(distance)));
}

void zoom_toward(Camera& camera, const dvec3& target, double factor, double scene_radius) {
  const double closest = scene_radius * 1e-4;
  const double farthest = scene_radius * 1e3;
  if (camera.orthographic) {
    // Moving the eye in would cut the model open, so the view narrows instead.
    const double height = camera.half_height_at(0);
    const double wanted = std::clamp(height / factor, std::min(closest, height), std::max(farthest, height));
    const dvec3 offset = target - camera.focal_point;
    translate(camera, (offset - camera.forward() * glm::dot(offset, camera.forward())) * (1 - wanted / height));
    camera.view_angle = glm::degrees(2 * std::atan(wanted / camera.focal_distance()));
    return;
  }
  const double distance = glm::distance(camera.position, target);
  if (distance == 0) return;
  const double kept =
      std::clamp(distance / factor, std::min(closest, distance), std::max(farthest, distance)) / distance;
  camera.position = target + (camera.position - target) * kept;
  camera.focal_point = target + (camera.focal_point - target) * kept;
}

void fly(Camera& camera, const dvec3& heading, double distance) {
  const dvec3 direction = camera.right() * heading.x + up_axis(camera) * heading.y + camera.forward() * heading.z;
  translate(camera, normalize_or(direction, dvec3(0)) * distance);
}

void aim(Camera& camera, const dvec3& direction) {
  camera.focal_point = camera.position + normalize_or(direction, camera.forward()) * camera.focal_distance();
}

void focus_on(Camera& camera, const dvec3& point) {
  if (camera.orthographic) return translate(camera, point - camera.focal_point);
  if (point != camera.position) camera.focal_point = point;
}

void set_angle_keeping_height(Camera& camera, double view_angle) {
  const double height = camera.half_height_at(camera.focal_distance());
  camera.position = camera.focal_point - camera.forward() * (height / std::tan(glm::radians(view_angle) / 2));
  camera.view_angle = view_angle;
}

}  // namespace durer
