// The camera, and the commands that place it.
#pragma once

#include "app/viewer/camera/saved_views.h"
#include "app/viewer/camera/walking.h"
#include "engine/scene/camera_request.h"

namespace durer {

class Navigator {
 public:
  /// `first_camera` applies to the first scene that is shown.
  Navigator(const CameraRequest& first_camera, ivec2 initial_size)
      : size(initial_size), first_camera_(first_camera), perspective_angle_(first_camera.view_angle) {}

  /// Sets the view with which a new scene opens. Returns a warning if the requested camera does not exist.
  std::optional<std::string> begin_scene(const Scene& scene, const DBox& bounds, const dvec3& up);
  /// Sets the view for a preview. The first camera is kept for the complete scene.
  void begin_preview(const DBox& bounds, const dvec3& up);
  /// Discards the first camera, because the file that it was meant for did not open.
  void forget_first_camera() { first_camera_ = CameraRequest{}; }

  void frame(const DBox& box);
  void frame_from(const dvec3& to_eye, const DBox& box, const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side, const DBox& scene, const dvec3& up);
  [[nodiscard]] bool is_as_framed() const { return camera == framed_; }
  /// Sets how many pixels on the left the panel covers. Framing uses the remaining width. A view that is still framed
  /// is updated, unless `holds_still` is set and it has already been shown.
  void set_covered_width(int pixels, bool holds_still = false);
  /// Orbits about the point that was framed, or else about the focal point.
  void orbit(const dvec2& angles);
  void focus_on(const dvec3& point);
  /// Begins a walk, which ends when anything is framed.
  void stand_at(const Standpoint& place, const dvec3& up);
  void look_through(const Camera& file_camera);
  void set_orthographic(bool orthographic);

  [[nodiscard]] SavedView view() const { return {is_as_framed() ? centred() : camera, eye_height}; }
  void go_to(const SavedView& view);
  /// Starts a tour from the current view through the given views. Any other camera move ends it.
  void start_tour(const std::vector<SavedView>& views);
  void stop_tour() { tour_.reset(); }
  [[nodiscard]] bool is_touring() const { return tour_ && tour_->last_set == camera; }

  void advance(double seconds);
  [[nodiscard]] bool is_moving() const { return glide_ || is_touring(); }
  /// Returns the camera to draw, which is in transition toward `camera` after a command.
  [[nodiscard]] Camera shown() const;
  /// Returns the camera moved sideways, so that its orbit centre is in the middle of an image without the panel.
  [[nodiscard]] Camera centred() const;

  Camera camera;
  /// The size of the image.
  ivec2 size;
  /// The speed in model units per second.
  double fly_speed = 1;
  /// This is set while walking.
  std::optional<double> eye_height;
  /// The duration of the transition after a command.
  double glide_seconds = 0;

 private:
  struct Glide {
    Camera from;
    double seconds = 0;
  };
  struct Tour {
    std::vector<Camera> cameras;
    SavedView end;
    Camera last_set;
    double seconds = 0;
  };

  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }
  /// Returns the offset from the focal point to the orbit centre.
  [[nodiscard]] dvec3 to_pivot() const;

  /// Ends a walk or a tour, and starts a transition. Every command begins with this.
  void depart();
  void fit(const DBox& box);
  void start_walking(double height);
  void open_with(const CameraRequest& request, const DBox& bounds, const dvec3& up);

  std::optional<CameraRequest> first_camera_;
  std::optional<Camera> framed_;
  /// This is empty if flags placed the camera.
  DBox framed_box_;
  int covered_width_ = 0;
  bool knows_covered_width_ = false;
  /// The offset of the orbit centre to the right of the image's centre, in half heights.
  double off_centre_ = 0;
  std::optional<Glide> glide_;
  std::optional<Tour> tour_;
  /// The view angle to restore on leaving an orthographic view, whose angle narrows as it zooms.
  double perspective_angle_;
  double speed_before_walk_ = 1;
};

}  // namespace durer
