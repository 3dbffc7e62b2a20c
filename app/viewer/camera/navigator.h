// The camera, and the commands that place it.
#pragma once

#include "app/viewer/camera/saved_views.h"
#include "app/viewer/camera/walking.h"
#include "engine/scene/camera_request.h"
#include "renderer/scene/cutaway.h"

namespace durer {

/// What the camera frames.
struct Subject {
  Subject(const DBox& bounds) : box(bounds) {}
  Subject(const DBox& bounds, const Scene& contents, HiddenLists hidden_parts)
      : box(bounds), scene(&contents), hidden(std::move(hidden_parts)) {}

  DBox box;
  /// If this is set, its visible vertices are framed, which fills the image better than the box's corners do.
  const Scene* scene = nullptr;
  HiddenLists hidden;
  /// The factor by which the camera stays further away than it must.
  double margin = 1;
};

class Navigator {
 public:
  /// `first_camera` applies to the first scene that is shown.
  Navigator(const CameraRequest& first_camera, ivec2 initial_size)
      : size(initial_size), first_camera_(first_camera), perspective_angle_(first_camera.view_angle) {}

  /// Sets the view with which a new scene opens. Returns a warning if the requested camera does not exist.
  std::optional<std::string> begin_scene(const Scene& scene, const Subject& subject, const dvec3& up);
  /// Sets the view for a preview. The first camera is kept for the complete scene.
  void begin_preview(const Subject& subject, const dvec3& up);
  /// Discards the first camera, because the file that it was meant for did not open.
  void forget_first_camera() { first_camera_ = CameraRequest{}; }

  void frame(const Subject& subject);
  void frame_from(const dvec3& to_eye, const Subject& subject, const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side, const Subject& subject, const dvec3& up);
  [[nodiscard]] bool is_as_framed() const { return camera == framed_; }
  /// Returns true if the user has moved the camera since begin_preview().
  [[nodiscard]] bool has_left_preview() const { return !is_as_framed() && camera != previewed_; }
  /// Frames the subject again without a transition, after the image has changed its shape.
  void refit(const Subject& subject);

  void focus_on(const dvec3& point);
  /// Begins a walk, which ends when anything is framed.
  void stand_at(const Standpoint& place, const dvec3& up);
  void look_through(const Camera& file_camera);
  void set_orthographic(bool orthographic);

  [[nodiscard]] SavedView view() const { return {camera, eye_height}; }
  void go_to(const SavedView& view);
  /// Starts a tour from the current view through the given views. Any other camera move ends it.
  void start_tour(const std::vector<SavedView>& views);
  void stop_tour() { tour_.reset(); }
  [[nodiscard]] bool is_touring() const { return tour_ && tour_->last_set == camera; }

  void advance(double seconds);
  [[nodiscard]] bool is_moving() const { return glide_ || is_touring(); }
  /// Returns the camera to draw, which is in transition toward `camera` after a command.
  [[nodiscard]] Camera shown() const;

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

  /// Ends a walk or a tour, and starts a transition. Every command begins with this.
  void depart();
  void fit(const Subject& subject);
  void start_walking(double height);
  void open_with(const CameraRequest& request, const Subject& subject, const dvec3& up);

  std::optional<CameraRequest> first_camera_;
  /// The camera as it was last framed. This is not set if flags placed it.
  std::optional<Camera> framed_;
  std::optional<Camera> previewed_;
  /// The magnification that a flag applied to the framed view.
  double zoom_ = 1;
  std::optional<Glide> glide_;
  std::optional<Tour> tour_;
  /// The view angle to restore on leaving an orthographic view, whose angle narrows as it zooms.
  double perspective_angle_;
  double speed_before_walk_ = 1;
};

}  // namespace durer
