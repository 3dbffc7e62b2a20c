// The camera, and the commands that place it.
#pragma once

#include "app/viewer/notices.h"
#include "app/viewer/saved_views.h"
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
  void frame_from(const dvec3& to_eye, const DBox& box, const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side, const DBox& scene, const dvec3& up);
  [[nodiscard]] bool is_as_framed() const { return camera == framed_; }
  /// So many pixels on the left are hidden by the panel. Framing keeps to the rest, and a view that is as framed
  /// follows, unless it `holds_still` and has been shown.
  void set_covered_width(int pixels, bool holds_still = false);
  /// About the point that was framed, or else the focal point.
  void orbit(const dvec2& angles);
  void focus_on(const dvec3& point);
  /// Begins a walk, which ends when anything is framed.
  void stand_at(const Standpoint& place, const dvec3& up);
  void look_through(const Camera& file_camera);
  void set_orthographic(bool orthographic);

  [[nodiscard]] SavedView view() const { return {is_as_framed() ? centred() : camera, eye_height}; }
  void go_to(const SavedView& view);
  /// From here through the views in turn. Any other move ends it.
  void start_tour(const std::vector<SavedView>& views);
  void stop_tour() { tour_.reset(); }
  [[nodiscard]] bool is_touring() const { return tour_ && tour_->last_set == camera; }

  void advance(double seconds);
  [[nodiscard]] bool is_moving() const { return glide_ || is_touring(); }
  /// On its way to `camera`, after a command has moved that.
  [[nodiscard]] Camera shown() const;
  /// Slid sideways, so that what it orbits is in the middle of a picture with no panel.
  [[nodiscard]] Camera centred() const;

  Camera camera;
  /// Of the picture.
  ivec2 size;
  /// In the model's units a second.
  double fly_speed = 1;
  /// While walking.
  std::optional<double> eye_height;
  /// How long a command takes to show in full.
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
  /// From the focal point to what the camera orbits.
  [[nodiscard]] dvec3 to_pivot() const;

  /// Every command starts with this. It ends a walk and a tour.
  void depart();
  void fit(const DBox& box);
  void start_walking(double height);
  void open_with(const CameraRequest& request, const DBox& bounds, const dvec3& up);

  std::optional<CameraRequest> first_camera_;
  std::optional<Camera> framed_;
  /// Empty if flags placed that camera.
  DBox framed_box_;
  int covered_width_ = 0;
  bool knows_covered_width_ = false;
  /// How far to the right of the picture's middle the camera orbits, in half heights.
  double off_centre_ = 0;
  std::optional<Glide> glide_;
  std::optional<Tour> tour_;
  /// Zooming a parallel view narrows its angle; this is the one to return to.
  double perspective_angle_;
  double speed_before_walk_ = 1;
};

}  // namespace durer
