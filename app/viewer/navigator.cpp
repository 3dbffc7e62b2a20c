#include "app/viewer/navigator.h"

#include <utility>

#include "app/viewer/camera_controls.h"
#include "renderer/core/error.h"

namespace durer {

void Navigator::begin_scene(const Scene& scene, const DBox& bounds, const dvec3& up, Notices& notices) {
  stop_walking();
  fly_speed = scene_radius(bounds) / 2;
  try {
    if (const std::optional<CameraRequest> request = std::exchange(first_camera_, std::nullopt)) {
      camera = camera_for(with_file_camera(*request, scene), bounds, up, aspect());
      if (!request->position && !request->focal_point && !request->file_camera) framed_ = camera;
      return;
    }
  } catch (const Declined& refusal) {
    notices.warn(scene.models.front().asset->name + ": " + refusal.what());
  }
  view_from(std::nullopt, bounds, up);
}

void Navigator::begin_preview(const DBox& bounds, const dvec3& up) {
  stop_walking();
  fly_speed = scene_radius(bounds) / 2;
  if (!first_camera_) return view_from(std::nullopt, bounds, up);
  framed_ = camera = camera_for(*first_camera_, bounds, up, aspect());
}

void Navigator::stand_at(const Standpoint& place, const dvec3& up) {
  constexpr double kIndoorAngle = 65;
  stop_walking();
  if (!camera.orthographic) perspective_angle_ = camera.view_angle;
  camera = {place.eye, place.eye + place.forward * place.eye_height, up, kIndoorAngle};
  eye_height = place.eye_height;
  speed_before_walk_ = std::exchange(fly_speed, place.eye_height);  // a brisk walk
}

void Navigator::stop_walking() {
  if (!std::exchange(eye_height, std::nullopt)) return;
  fly_speed = speed_before_walk_;
  camera.view_angle = perspective_angle_;
}

void Navigator::look_through(const Camera& file_camera) {
  stop_walking();
  if (!camera.orthographic) perspective_angle_ = camera.view_angle;
  camera = file_camera;
}

void Navigator::frame(const DBox& box) {
  stop_walking();
  if (camera.orthographic) camera.view_angle = perspective_angle_;
  framed_ = camera = framed(camera, box, aspect());
}

void Navigator::view_from(std::optional<Side> side, const DBox& scene, const dvec3& up) {
  stop_walking();
  const double angle = camera.orthographic ? perspective_angle_ : camera.view_angle;
  framed_ = camera =
      camera_for({.view_angle = angle, .orthographic = camera.orthographic, .side = side}, scene, up, aspect());
}

void Navigator::set_orthographic(bool orthographic) {
  if (orthographic == camera.orthographic) return;
  stop_walking();
  if (orthographic) {
    perspective_angle_ = camera.view_angle;
  } else {
    set_angle_keeping_height(camera, perspective_angle_);
  }
  camera.orthographic = orthographic;
}

}  // namespace durer
