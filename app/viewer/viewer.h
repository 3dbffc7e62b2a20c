// The state of the viewer: what is open, how it is seen, and what is loading. It needs no window.
#pragma once

#include <filesystem>
#include <ostream>

#include "app/render/camera_request.h"
#include "app/render/settings.h"
#include "app/viewer/background_task.h"

namespace durer {

class Viewer {
 public:
  /// `first_camera` applies to the first scene shown. Errors and warnings are also written to `messages`.
  Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
         std::ostream& messages);

  /// Starts loading in the background; with no files, shows the sample. What is open stays until the load succeeds.
  void open(std::vector<std::filesystem::path> files);
  void cancel_loading();
  void wait_for_loading(int most_ms) const { loader_.wait(std::chrono::milliseconds(most_ms)); }
  /// Takes over whatever has finished in the background.
  void update();

  void frame_scene();
  void set_orthographic(bool orthographic);
  void set_up_axis(const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side);
  void place_object(size_t index, const Placement& placement);

  [[nodiscard]] Shot shot() const { return {scene_, camera, settings, size}; }
  [[nodiscard]] const Scene& scene() const { return *scene_; }
  [[nodiscard]] double radius() const { return scene_radius(scene_->bounds()); }
  /// Of what is open; empty before anything is.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] bool shows_sample() const { return shows_sample_; }
  /// Null when nothing is loading.
  [[nodiscard]] const Progress* loading() const { return loader_.is_running() ? &loader_.progress() : nullptr; }
  /// Detail levels are built once the model is on screen. Null when that is not under way.
  [[nodiscard]] const Progress* preparing() const {
    return simplifier_.is_running() ? &simplifier_.progress() : nullptr;
  }
  [[nodiscard]] const std::string& loading_name() const { return loading_name_; }

  Camera camera;
  RenderSettings settings;
  ivec2 size;
  /// In the model's units a second.
  double fly_speed = 1;
  /// Why the last file did not open; empty once dismissed.
  std::string error;
  size_t chosen_light = 0;
  size_t chosen_object = 0;
  bool overlay_shown = true;
  bool help_shown = false;

 private:
  void show(Scene scene, bool is_sample);
  void adopt_detail_levels(const Scene& simplified);
  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }

  ThreadPool& pool_;
  std::ostream& messages_;
  CameraRequest next_camera_;
  std::shared_ptr<const Scene> scene_ = std::make_shared<Scene>();
  std::string name_;
  std::vector<std::string> warnings_;
  bool shows_sample_ = false;
  /// Zooming a parallel view narrows its angle; this is the one to return to.
  double perspective_angle_;
  std::string loading_name_;

  BackgroundTask<Scene> loader_;
  BackgroundTask<Scene> simplifier_;
};

}  // namespace durer
