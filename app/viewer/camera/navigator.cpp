#include "app/viewer/camera/navigator.h"

#include <utility>

#include "app/viewer/camera/camera_controls.h"
#include "engine/scene/tour.h"
#include "renderer/core/error.h"

namespace durer {

void Navigator::depart() {
  if (glide_seconds > 0) glide_ = {shown()};
  tour_.reset();
  off_centre_ = 0;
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

dvec3 Navigator::to_pivot() const {
  return camera.right() * (off_centre_ * camera.half_height_at(camera.focal_distance()));
}

Camera Navigator::centred() const {
  Camera moved = camera;
  translate(moved, to_pivot());
  return moved;
}

void Navigator::fit(const DBox& box) {
  // From an off-centre position, near corners extend further than they did from the front.
  constexpr double kStepBack = 1.02;
  constexpr int kMaxSteps = 40;
  off_centre_ = static_cast<double>(covered_width_) / size.y;
  Camera square = framed(camera, box, static_cast<double>(size.x - covered_width_) / size.y);
  const auto is_cut_off = [&] {
    for (int corner = 0; corner < 8 && covered_width_ > 0 && !box.empty(); ++corner) {
      if (camera.pixel_of(box.corner(corner), size).x > size.x) return true;
    }
    return false;
  };
  for (int step = 0; step == 0 || (step < kMaxSteps && is_cut_off()); ++step) {
    camera = square;
    translate(camera, -to_pivot());
    square.position = glm::mix(square.focal_point, square.position, kStepBack);
  }
  framed_ = camera;
  framed_box_ = box;
}

void Navigator::set_covered_width(int pixels, bool holds_still) {
  const bool is_first = !std::exchange(knows_covered_width_, true);
  if (std::exchange(covered_width_, pixels) == pixels || !is_as_framed() || framed_box_.empty()) return;
  if (is_first || !holds_still) frame(DBox(framed_box_));
  if (is_first) glide_.reset();
}

void Navigator::open_with(const CameraRequest& request, const DBox& bounds, const dvec3& up) {
  framed_ = camera = camera_for(request, bounds, up, aspect());
  framed_box_ = {};
  off_centre_ = 0;
  if (!request.position && !request.focal_point) fit(bounds);
}

std::optional<std::string> Navigator::begin_scene(const Scene& scene, const DBox& bounds, const dvec3& up) {
  const std::optional<CameraRequest> request = std::exchange(first_camera_, std::nullopt);
  begin_preview(bounds, up);
  try {
    if (request) open_with(with_file_camera(*request, scene), bounds, up);
    if (framed_box_.empty()) framed_.reset();
  } catch (const LimitExceeded& refusal) {
    return scene.models.front().asset->name + ": " + refusal.what();
  }
  return std::nullopt;
}

void Navigator::begin_preview(const DBox& bounds, const dvec3& up) {
  view_from(std::nullopt, bounds, up);
  if (first_camera_) open_with(*first_camera_, bounds, up);
  fly_speed = scene_radius(bounds) / 2;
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

void Navigator::frame(const DBox& box) {
  depart();
  if (camera.orthographic) camera.view_angle = perspective_angle_;
  fit(box);
}

void Navigator::frame_from(const dvec3& to_eye, const DBox& box, const dvec3& up) {
  frame(box);
  camera.position = camera.focal_point + to_eye * camera.focal_distance();
  camera.view_up = up;
  fit(box);
}

void Navigator::view_from(std::optional<Side> side, const DBox& scene, const dvec3& up) {
  depart();
  const double angle = camera.orthographic ? perspective_angle_ : camera.view_angle;
  open_with({.view_angle = angle, .orthographic = camera.orthographic, .side = side}, scene, up);
}

void Navigator::orbit(const dvec2& angles) {
  camera = centred();
  durer::orbit(camera, angles);
  translate(camera, -to_pivot());
}

void Navigator::focus_on(const dvec3& point) {
  if (glide_seconds > 0) glide_ = {shown()};
  off_centre_ = 0;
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
