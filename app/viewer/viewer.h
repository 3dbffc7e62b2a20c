// The state of the viewer: what is open, how it is seen, and what is loading. It needs no window.
#pragma once

#include <filesystem>
#include <ostream>

#include "app/render/camera_request.h"
#include "app/render/settings.h"
#include "app/render/stage.h"
#include "app/viewer/background_task.h"
#include "app/viewer/exporter.h"
#include "app/viewer/file_chooser.h"
#include "app/viewer/inspector.h"
#include "app/viewer/opener.h"
#include "app/viewer/preparer.h"

namespace durer {

class Viewer {
 public:
  /// `first_camera` applies to the first scene shown. Errors and warnings are also written to `messages`.
  Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
         std::ostream& messages);

  /// Starts loading in the background. What is open stays until the load succeeds. An .hdr file becomes the environment
  /// and the backdrop, in place of the default lights; an image alone textures the open model, and a .prt file lights
  /// it.
  void open(std::vector<std::filesystem::path> files);
  void ask_for_files();
  void cancel_loading();
  /// Falls back to the textured mode, unless there is a rough result to show.
  void cancel_lighting();
  /// Takes over whatever has finished in the background.
  void update();
  void report(const std::string& failure);
  /// Of something that went wrong without stopping anything.
  void tell(const std::string& problem);

  void frame_scene();
  /// The chosen part, once its size is known; with none, the scene.
  void frame_chosen();
  void toggle_section();
  void set_orthographic(bool orthographic);
  void set_up_axis(const dvec3& up);
  /// Frames the scene from one side or, with none, as when it was opened.
  void view_from(std::optional<Side> side);
  void place_object(size_t index, const Placement& placement);

  [[nodiscard]] Shot shot() const;
  /// As it was opened and placed, without its staging.
  [[nodiscard]] const Scene& scene() const { return *scene_; }
  [[nodiscard]] double radius() const { return scene_radius(scene_->bounds()); }
  [[nodiscard]] const Document& document() const { return opener.document(); }
  /// Of what is open; empty before anything is.
  [[nodiscard]] std::string name() const { return document().title(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// Null when nothing is loading.
  [[nodiscard]] const Progress* loading() const;
  /// Detail levels are built once the model is on screen. Null when that is not under way.
  [[nodiscard]] const Progress* preparing() const {
    return simplifier_.is_running() ? &simplifier_.progress() : nullptr;
  }
  /// Whether anything is going on in the background, so that update() should be called again.
  [[nodiscard]] bool is_busy() const;
  /// Whether update() should be called a few times a second even so.
  [[nodiscard]] bool is_waiting() const { return opener.watches || chooser.waits_for_system(); }

  Camera camera;
  RenderSettings settings;
  Staging staging;
  Preparer lighting;
  Opener opener;
  Exporter exporter;
  FileChooser chooser;
  Inspector inspector;
  /// Applied to the first scene shown.
  PartNames first_parts;
  ivec2 size;
  /// In the model's units a second.
  double fly_speed = 1;
  /// Why the last file did not open; empty once dismissed.
  std::string error;
  /// Says that something was done; it goes with the next key or click.
  std::string notice;
  /// For the window to put on the clipboard.
  std::string copied;
  size_t chosen_light = 0;
  size_t chosen_object = 0;
  bool overlay_shown = true;
  bool axes_shown = true;
  bool help_shown = false;
  /// Whether a model that has a bake in the cache opens in PRT.
  bool opens_lit = true;

 private:
  void show(Opener::Opened opened);
  void frame(const DBox& box);
  /// Runs one part of update(), and reports what it throws. Returns whether it went well.
  bool attempt(const char* work, const std::function<void()>& action);
  void adopt_detail_levels(const Scene& simplified);
  void adopt_environment(std::shared_ptr<const EnvironmentMap> map);
  void update_lighting();
  [[nodiscard]] double aspect() const { return static_cast<double>(size.x) / size.y; }

  ThreadPool& pool_;
  std::ostream& messages_;
  CameraRequest next_camera_;
  std::shared_ptr<const Scene> scene_ = std::make_shared<Scene>();
  std::vector<std::string> warnings_;
  bool frames_chosen_ = false;
  /// Zooming a parallel view narrows its angle; this is the one to return to.
  double perspective_angle_;
  mutable Stage stage_;
  /// Where the eye was at the last update, and what the room was last settled for.
  dvec3 last_eye_{0};
  std::optional<std::pair<dvec3, std::optional<bool>>> room_settled_for_;
  Mode last_mode_ = Mode::Textured;

  BackgroundTask<Scene> simplifier_;
  BackgroundTask<std::shared_ptr<const EnvironmentMap>> environment_loader_;
};

}  // namespace durer
