#include "app/viewer/camera/navigator.h"

#include <utility>

#include "app/viewer/camera/camera_controls.h"
#include "engine/scene/tour.h"
#include "renderer/core/error.h"
#include "renderer/query/shown_bounds.h"

namespace durer {

void Navigator::depart() {
  if (glide_seconds > 0) glide_ = {shown()};
  tour_.reset();
  if (!std::exchange(eye_height, std::nullopt)) return;
  fly_speed = speed_before_walk_;
  camera.view_angle = perspective_angle_;
}

void Navigator::advance(double seconds) {
  if (glide_ && (glide_->seconds += seconds) >= glide_seconds) glide_.reset();
  if (!is_touring()) return stop_tour();
  tour_->seconds += seconds;
  tour_->last_set = camera = tour_camera(tour_->cameras, tour_->seconds);
  if (tour_->seconds < tour_seconds(tour_->cameras)) return;
  go_to(SavedView(tour_->end));
  glide_.reset();
}

Camera Navigator::shown() const {
  return glide_ ? camera_between(glide_->from, camera, glide_->seconds / glide_seconds) : camera;
}

void Navigator::fit(const Subject& subject) {
  camera = subject.scene != nullptr ? tightly_framed(camera, subject.box, *subject.scene, subject.hidden, aspect())
                                    : framed(camera, subject.box, aspect());
  camera.position = camera.focal_point + (camera.position - camera.focal_point) * subject.margin;
  framed_ = camera;
  zoom_ = 1;
}

void Navigator::refit(const Subject& subject) {
  const double zoom = zoom_;
  camera = zoomed(camera, 1 / zoom);
  fit(subject);
  framed_ = camera = zoomed(camera, zoom_ = zoom);
}

void Navigator::open_with(const CameraRequest& request, const Subject& subject, const dvec3& up) {
  camera = camera_for(request, subject.box, up, aspect());
  zoom_ = request.zoom;
  framed_.reset();
  if (!request.position && !request.focal_point) refit(subject);
}

std::optional<std::string> Navigator::begin_scene(const Scene& scene, const Subject& subject, const dvec3& up) {
  const std::optional<CameraRequest> request = std::exchange(first_camera_, std::nullopt);
  begin_preview(subject, up);
  try {
    if (request) open_with(with_file_camera(*request, scene), subject, up);
  } catch (const LimitExceeded& refusal) {
    return scene.models.front().asset->name + ": " + refusal.what();
  }
  return std::nullopt;
}

void Navigator::begin_preview(const Subject& subject, const dvec3& up) {
  view_from(std::nullopt, subject, up);
  if (first_camera_) open_with(*first_camera_, subject, up);
  previewed_ = camera;
  fly_speed = scene_radius(subject.box) / 2;
  glide_.reset();
}

void Navigator::start_walking(double height) {
  eye_height = height;
  speed_before_walk_ = std::exchange(fly_speed, height);  // One eye height per second is a brisk walk.
}

void Navigator::stand_at(const Standpoint& place, const dvec3& up) {
  constexpr double kIndoorAngle = 65;
  go_to({{place.eye, place.eye + place.forward * place.eye_height, up, kIndoorAngle}, place.eye_height});
}

void Navigator::look_through(const Camera& file_camera) {
  depart();
  if (!camera.orthographic) perspective_angle_ = camera.view_angle;
  camera = file_camera;
}

void Navigator::go_to(const SavedView& view) {
  const bool was_touring = tour_.has_value();
  const double angle = perspective_angle_;
  look_through(view.camera);
  // The angle from before the tour is kept, and not one from along the way.
  if (was_touring) perspective_angle_ = angle;
  if (view.eye_height) start_walking(*view.eye_height);
}

void Navigator::start_tour(const std::vector<SavedView>& views) {
  if (views.empty()) return;
  const Camera here = shown();
  look_through(here);
  glide_.reset();
  tour_ = {cameras_of(views), views.back(), here};
  if (here != views.front().camera) tour_->cameras.insert(tour_->cameras.begin(), here);
}

void Navigator::frame(const Subject& subject) {
  depart();
  if (camera.orthographic) camera.view_angle = perspective_angle_;
  fit(subject);
}

void Navigator::frame_from(const dvec3& to_eye, const Subject& subject, const dvec3& up) {
  frame(subject.box);
  camera.position = camera.focal_point + to_eye * camera.focal_distance();
  camera.view_up = up;
  fit(subject);
}

void Navigator::view_from(std::optional<Side> side, const Subject& subject, const dvec3& up) {
  depart();
  const double angle = camera.orthographic ? perspective_angle_ : camera.view_angle;
  open_with({.view_angle = angle, .orthographic = camera.orthographic, .side = side}, subject, up);
}

void Navigator::focus_on(const dvec3& point) {
  if (glide_seconds > 0) glide_ = {shown()};
  durer::focus_on(camera, point);
}

void Navigator::set_orthographic(bool orthographic) {
  if (orthographic == camera.orthographic) return;
  if (eye_height) depart();
  if (orthographic) {
    perspective_angle_ = camera.view_angle;
  } else {
    set_angle_keeping_height(camera, perspective_angle_);
  }
  camera.orthographic = orthographic;
}

}  // namespace durer
