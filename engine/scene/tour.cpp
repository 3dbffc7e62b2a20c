#include "engine/scene/tour.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

namespace durer {
namespace {

/// Interpolates the orientation. It sets `view_up` and returns the view direction.
dvec3 turn_between(const Camera& from, const Camera& to, double fraction, dvec3& view_up) {
  if (from.view_up != to.view_up) {
    const auto frame_of = [](const Camera& camera) {
      return glm::quat_cast(dmat3(camera.right(), camera.up(), -camera.forward()));
    };
    const dmat3 frame = glm::mat3_cast(glm::slerp(frame_of(from), frame_of(to), fraction));
    view_up = frame[1];
    return -frame[2];
  }
  const dvec3 up = normalize_or(view_up = to.view_up, dvec3(0, 1, 0));
  const double yaw = std::atan2(glm::dot(glm::cross(from.right(), to.right()), up), glm::dot(from.right(), to.right()));
  const auto pitch_of = [&](const Camera& camera) {
    return std::asin(std::clamp(glm::dot(camera.forward(), up), -1.0, 1.0));
  };
  const double pitch = glm::mix(pitch_of(from), pitch_of(to), fraction);
  return glm::cross(up, rotation_about(up, yaw * fraction) * from.right()) * std::cos(pitch) + up * std::sin(pitch);
}

}  // namespace

Camera camera_between(const Camera& from, const Camera& to, double fraction) {
  if (fraction <= 0 || fraction >= 1) return fraction <= 0 ? from : to;
  const double eased = glm::smoothstep(0.0, 1.0, fraction);
  Camera camera = to;
  const dvec3 forward = turn_between(from, to, eased, camera.view_up);
  camera.view_angle = from.view_angle * std::pow(to.view_angle / from.view_angle, eased);

  // The camera pivots about the point that moves least: the focal point in an orbit, and the eye when looking around.
  const dvec3 eye_shift = to.position - from.position;
  const dvec3 further_shift = to.focal_point - from.focal_point - eye_shift;
  const double square = glm::dot(further_shift, further_shift);
  const double ahead = square > 0 ? std::clamp(-glm::dot(eye_shift, further_shift) / square, 0.0, 1.0) : 1;
  // The distance changes geometrically, and the pivot moves in step with it, so that a close-up does not swing out of
  // view.
  const double ratio = to.focal_distance() / from.focal_distance();
  const double growth = std::pow(ratio, eased);
  const double way = std::abs(ratio - 1) > 1e-6 ? (growth - 1) / (ratio - 1) : eased;
  const dvec3 pivot = glm::mix(from.position, from.focal_point, ahead) + (eye_shift + further_shift * ahead) * way;
  camera.position = pivot - forward * (from.focal_distance() * growth * ahead);
  camera.focal_point = camera.position + forward * (from.focal_distance() * growth);
  return camera;
}

double tour_seconds(std::span<const Camera> views) {
  return static_cast<double>(views.size() - 1) * kSecondsBetweenViews;
}

Camera tour_camera(std::span<const Camera> views, double seconds) {
  if (seconds >= tour_seconds(views)) return views.back();
  const double legs = seconds / kSecondsBetweenViews;
  const auto leg = std::min(static_cast<size_t>(legs), views.size() - 2);
  return camera_between(views[leg], views[leg + 1], legs - static_cast<double>(leg));
}

}  // namespace durer
