// The state of the viewer: what is open, how it is seen, and what is loading. It needs no window.
#pragma once

#include <filesystem>
#include <ostream>

#include "app/render/camera_request.h"
#include "app/render/settings.h"
#include "app/render/stage.h"
#include "app/sample.h"
#include "app/viewer/background_task.h"
#include "app/viewer/preparer.h"

namespace durer {

class Viewer {
 public:
  /// `first_camera` applies to the first scene shown. Errors and warnings are also written to `messages`.
  Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
         std::ostream& messages);

  /// Starts loading in the background; with no files, shows the first sample. What is open stays until the load
  /// succeeds. An .hdr file becomes the environment and the backdrop, in place of the default lights.
  void open(std::vector<std::filesystem::path> files);
  void open_sample(const SampleInfo& sample);
  void cancel_loading();
  /// Falls back to the textured mode, unless there is a rough result to show.
  void cancel_lighting();
  void wait_for_loading(int most_ms) const { loader_.wait(std::chrono::milliseconds(most_ms)); }
  /// Takes over whatever has finished in the background.
  void update();

  void frame_scene();
  void set_orthographic(bool orthographic);
  void set_up_axis(const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side);
  void place_object(size_t index, const Placement& placement);

  [[nodiscard]] Shot shot() const;
  /// As it was opened and placed, without its staging.
  [[nodiscard]] const Scene& scene() const { return *scene_; }
  [[nodiscard]] double radius() const { return scene_radius(scene_->bounds()); }
  /// Of what is open; empty before anything is.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] bool shows_sample() const { return shows_sample_; }
  /// Null when nothing is loading.
  [[nodiscard]] const Progress* loading() const;
  /// Detail levels are built once the model is on screen. Null when that is not under way.
  [[nodiscard]] const Progress* preparing() const {
    return simplifier_.is_running() ? &simplifier_.progress() : nullptr;
  }
  [[nodiscard]] const std::string& loading_name() const { return loading_name_; }
  /// Whether anything is going on in the background, so that update() should be called again.
  [[nodiscard]] bool is_busy() const;

  Camera camera;
  RenderSettings settings;
  Staging staging;
  Preparer lighting;
  ivec2 size;
  /// In the model's units a second.
  double fly_speed = 1;
  /// Why the last file did not open; empty once dismissed.
  std::string error;
  size_t chosen_light = 0;
  size_t chosen_object = 0;
  bool overlay_shown = true;
  bool help_shown = false;
  /// Whether a model that has a bake in the cache opens in PRT.
  bool opens_lit = true;

 private:
  void show(Scene scene, bool is_sample);
  void adopt_detail_levels(const Scene& simplified);
  void adopt_environment(std::shared_ptr<const EnvironmentMap> map);
  void update_lighting();
  void report(const std::string& failure);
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
  mutable Stage stage_;
  /// Where the eye was at the last update, and what the room was last settled for.
  dvec3 last_eye_{0};
  std::optional<std::pair<dvec3, std::optional<bool>>> room_settled_for_;
  Mode last_mode_ = Mode::Textured;

  BackgroundTask<Scene> loader_;
  BackgroundTask<Scene> simplifier_;
  BackgroundTask<std::shared_ptr<const EnvironmentMap>> environment_loader_;
};

}  // namespace durer
