// The camera, and the commands that place it.
#pragma once

#include "app/viewer/notices.h"
#include "app/viewer/walking.h"
#include "engine/camera_request.h"

namespace durer {

class Navigator {
 public:
  /// `first_camera` applies to the first scene shown.
  Navigator(const CameraRequest& first_camera, ivec2 initial_size)
      : size(initial_size), first_camera_(first_camera), perspective_angle_(first_camera.view_angle) {}

  /// The view with which a new scene opens.
  void begin_scene(const Scene& scene, const DBox& bounds, const dvec3& up, Notices& notices);
  /// The same for part of a scene. The first camera is still kept for the whole.
  void begin_preview(const DBox& bounds, const dvec3& up);
  /// For when the file that it was meant for does not open.
  void forget_first_camera() { first_camera_ = CameraRequest{}; }

  void frame(const DBox& box);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side, const DBox& scene, const dvec3& up);
  [[nodiscard]] bool is_as_framed() const { return camera == framed_; }
  /// Begins a walk, which ends when anything is framed.
  void stand_at(const Standpoint& place, const dvec3& up);
  void look_through(const Camera& file_camera);
  void set_orthographic(bool orthographic);

  Camera camera;
  /// Of the picture.
  ivec2 size;
  /// In the model's units a second.
  double fly_speed = 1;
  /// While walking.
  std::optional<double> eye_height;

 private:
  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }

  void stop_walking();

  std::optional<CameraRequest> first_camera_;
  std::optional<Camera> framed_;
  /// Zooming a parallel view narrows its angle; this is the one to return to.
  double perspective_angle_;
  double speed_before_walk_ = 1;
};

}  // namespace durer
