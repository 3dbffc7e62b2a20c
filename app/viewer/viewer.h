// The viewer, which needs no window. Each of its parts has one job; this class passes work between them.
#pragma once

#include "app/viewer/camera/navigator.h"
#include "app/viewer/files/exporter.h"
#include "app/viewer/files/file_chooser.h"
#include "app/viewer/files/opener.h"
#include "app/viewer/messages/notices.h"
#include "app/viewer/panel_state.h"
#include "app/viewer/tasks/lighting_updater.h"
#include "app/viewer/tasks/scene_updater.h"
#include "app/viewer/tools/inspector.h"
#include "app/viewer/tools/part_outline.h"
#include "app/viewer/tools/player.h"

namespace durer {

class Viewer {
 public:
  /// `first_camera` and `first_parts` apply to the first scene shown. Errors and warnings are also written to
  /// `messages`.
  Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
         std::ostream& messages, PartNames first_parts = {});

  /// Starts loading in the background. What is open stays until the load succeeds. An .hdr file becomes the environment
  /// and the backdrop, in place of the default lights; an image alone textures the open model, and a .prt file lights
  /// it.
  void open(std::vector<std::filesystem::path> files);
  void ask_for_files();
  void cancel_loading();
  /// Falls back to the default mode, unless there is a rough result to show.
  void cancel_lighting();
  /// After an image could not be drawn: says why, and turns off whatever may have declined.
  void give_up_drawing(const std::string& failure);
  /// Takes over whatever has finished in the background.
  void update();

  /// Once the view for the next image is settled.
  void update_outline();

  /// In the mode that is chosen, even while the clip plays.
  void save_clip();
  void save_turntable();
  void save_tour();
  void render_image();

  /// Not of a preview, since the views are still those of the last model.
  void save_view();
  void toggle_tour();

  /// Where strays lie far away: its bulk and, the next time, all of it.
  void frame_scene();
  /// The selected part, once its size is known; with none, the scene.
  void frame_selection();
  /// Looks for a room in the background, and then stands in it.
  void go_inside();
  /// Everything about how the open scene is shown.
  void reset();
  void toggle_section();
  void set_up_axis(const dvec3& up);
  void view_from(std::optional<Side> side) { navigator.view_from(side, framing_bounds(), settings.up); }
  /// From that axis's positive side or, if the eye is there already, from the other.
  void look_along(int axis);
  /// The view follows, unless it has been moved since the model was last framed.
  void choose_clips(std::vector<size_t> clips);

  [[nodiscard]] RenderRequest request() const;
  [[nodiscard]] const Scene& scene() const { return *state.scene(); }
  [[nodiscard]] double radius() const { return scene_radius(scene().bounds()); }
  [[nodiscard]] const Document& document() const { return opener.document(); }
  /// Of what is open; empty before anything is.
  [[nodiscard]] std::string name() const { return (is_previewing() ? opener.loading() : document()).title(); }
  /// Whether the scene is only what has been read so far of a file that is still loading.
  [[nodiscard]] bool is_previewing() const { return set_aside_.has_value(); }
  /// Null when nothing is loading.
  [[nodiscard]] const Progress* loading() const;
  /// Whether anything is going on in the background, so that update() should be called again.
  [[nodiscard]] bool is_busy() const;
  /// Whether update() should be called a few times a second even so.
  [[nodiscard]] bool is_waiting() const {
    return opener.watches || chooser.waits_for_system() || !notices.notice.empty();
  }

  RenderSettings settings;
  /// Whether each file opens with its own up axis.
  bool follows_file_axis = true;
  Navigator navigator;
  SceneState state;
  Player player;
  SceneUpdater updater;
  Inspector inspector;
  LightingUpdater lighting;
  Opener opener;
  FileChooser chooser;
  Exporter exporter;
  Notices notices;
  SavedViews views;
  PartOutline outline;
  PanelState panels;

 private:
  /// What was open when a preview took its place, for if that file then does not open.
  struct SetAside {
    std::shared_ptr<const Scene> scene;
    Cutaway cutaway;
    Navigator navigator;
    dvec3 up;
    std::vector<std::string> warnings;
    std::optional<DBox> inlier_bounds;
  };

  void show(Opener::Opened opened);
  void show_preview(Scene preview);
  void end_preview();
  /// With nothing hidden or chosen.
  void stand_in(std::shared_ptr<const Scene> other);
  /// Runs one part of update(), and reports what it throws. Returns whether it went well.
  bool attempt(const char* work, const std::function<void()>& action);
  void adopt_environment(std::shared_ptr<const EnvironmentMap> map);
  void update_pose();
  void update_explosion();
  void update_lighting();
  void update_standpoint();
  [[nodiscard]] DBox framing_bounds() const {
    return inlier_bounds_    ? *inlier_bounds_
           : is_previewing() ? scene().bounds()
                             : bounds_throughout(scene(), player.clips());
  }

  ThreadPool& pool_;
  PartNames first_parts_;
  std::optional<DBox> inlier_bounds_;
  std::optional<SetAside> set_aside_;
  uint64_t previewed_load_ = 0;
  AnimationTime posed_at_;
  bool frames_selection_ = false;
  /// Whether a dropped sky took the place of the default lights.
  bool sky_replaced_lights_ = false;
  BackgroundTask<std::optional<Standpoint>> room_search_;
  BackgroundTask<std::shared_ptr<const EnvironmentMap>> environment_loader_;
};

}  // namespace durer
