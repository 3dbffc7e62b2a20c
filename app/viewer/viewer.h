// The viewer, which needs no window. Each of its parts has one job; this class passes work between them.
#pragma once

#include "app/viewer/files/exporter.h"
#include "app/viewer/files/file_chooser.h"
#include "app/viewer/files/opener.h"
#include "app/viewer/files/thumbnails.h"
#include "app/viewer/history.h"
#include "app/viewer/messages/notices.h"
#include "app/viewer/open_model.h"
#include "app/viewer/panel_state.h"
#include "app/viewer/tasks/lighting_updater.h"
#include "app/viewer/tools/part_outline.h"
#include "engine/modes/table.h"
#include "renderer/query/feature_edges.h"

namespace durer {

class Viewer {
 public:
  /// `first_model` applies to the first scene that opens. Errors and warnings are also written to `messages`.
  Viewer(ThreadPool& pool, RenderSettings initial_settings, const ModelOptions& first_model, ivec2 initial_size,
         std::ostream& messages);

  /// Returns the model that is shown. The reference must not be kept across a call of update().
  [[nodiscard]] OpenModel& model() { return *model_; }
  [[nodiscard]] const OpenModel& model() const { return *model_; }

  /// Starts loading in the background. What is open stays until the load succeeds. An .hdr file becomes the environment
  /// and the backdrop, in place of the default lights; files that the open model is missing complete it, any other
  /// image textures it, and a .prt file lights it.
  void open(std::vector<std::filesystem::path> files);
  void ask_for_files();
  /// Starts loading a panorama, or the built-in sky of this name.
  void open_environment(const std::filesystem::path& path);
  /// These start to change the document's amendments. With no file, they remove that amendment.
  void set_texture(const std::optional<std::filesystem::path>& image);
  void compare_with(const std::optional<std::filesystem::path>& reference);
  /// Colours the model by a scalar, in a mode that shows it. An empty name restores its own colours.
  void colour_by(const std::string& name);
  void export_model(const std::string& extension);
  /// Returns the measurements and the legend, which saved images have too.
  [[nodiscard]] Annotations annotations() const;
  [[nodiscard]] UnitFormat units() const { return {scene().units(), shown_units}; }
  /// Sets the size of the image, and keeps a framed model framed.
  void resize(ivec2 size);
  void cancel_loading();
  /// Falls back to the default mode, unless there is a rough result to show.
  void cancel_lighting();
  /// Reports a failed frame, and turns off the features whose limits may have caused it.
  void give_up_drawing(const std::string& failure);
  /// Collects the results of background work, and starts whatever is needed next.
  void update();

  /// Updates the selection's outline. Call this after the camera has moved for the next frame.
  void update_outline();

  /// Makes the edits since the last call one step of the history. update() calls this unless `is_mid_edit` is set.
  void record_edits();
  void undo();
  void redo();

  /// These export in the selected mode, even if the window shows the default mode during playback.
  void save_clip();
  void save_turntable();
  void save_tour();
  void render_image();

  /// Does nothing during a preview, when the saved views still belong to the previous model.
  void save_view();
  void toggle_tour();

  /// Frames the scene without its outliers or, if that is already the view, with them.
  void frame_scene();
  /// Frames the selected part once its bounds are known, or the scene if nothing is selected.
  void frame_selection();
  /// Looks for a room in the background, and then stands in it.
  void go_inside();
  /// Resets the render settings, the edits and the view.
  void reset();
  void toggle_section();
  void set_up_axis(const dvec3& up);
  void view_from(std::optional<Side> side);
  /// Views the scene from the axis's positive side or, if the eye is already there, from its negative side.
  void look_along(int axis);
  /// Selects clips, and frames them unless the user has moved the camera.
  void choose_clips(std::vector<size_t> clips);

  [[nodiscard]] RenderRequest request() const;
  [[nodiscard]] const Scene& scene() const { return *model_->state.scene(); }
  [[nodiscard]] double radius() const { return scene_radius(scene().bounds()); }
  [[nodiscard]] const Document& document() const { return opener.document(); }
  /// Returns the title of the open document, or an empty string if there is none.
  [[nodiscard]] std::string name() const { return (is_previewing() ? opener.loading() : document()).title(); }
  /// Returns true if the scene is only what has been read so far of a file that is still loading.
  [[nodiscard]] bool is_previewing() const { return set_aside_ != nullptr; }
  /// Returns the progress of loading, or null if nothing is loading.
  [[nodiscard]] const Progress* loading() const;
  /// Returns true if background work is running, so that update() should be called again.
  [[nodiscard]] bool is_busy() const;
  /// Returns true if update() should be polled a few times a second, even when the viewer is not busy.
  [[nodiscard]] bool is_waiting() const {
    return opener.watches || chooser.waits_for_system() || !notices.notice.empty();
  }

  RenderSettings settings;
  /// True if each file opens with its own up axis.
  bool follows_file_axis = true;

  /// True during a drag, all of which is one step of the history.
  bool is_mid_edit = false;
  /// If this is not set, each model gets a ground shadow if one suits it.
  std::optional<bool> ground_shadow = settings.catches_shadows;
  /// If this is not set, CAD and print formats get feature edges.
  std::optional<bool> feature_edges = settings.feature_angle.has_value();
  double crease_angle = settings.feature_angle.value_or(kDefaultCreaseAngle);
  /// See UnitFormat::shown.
  std::string shown_units;
  /// True if the next model opens with the camera where it is.
  bool keeps_camera = false;
  /// True if the next model that is dropped or chosen becomes the reference of a comparison.
  bool awaits_reference = false;
  LightOrigins light_origins;
  History history;
  Thumbnails thumbnails;
  LightingUpdater lighting;
  Opener opener;
  FileChooser chooser;
  Exporter exporter;
  Notices notices;
  SavedViews views;
  PartOutline outline;
  PanelState panels;

 private:
  void show(Opener::Opened opened);
  void show_preview(Scene preview);
  void end_preview();
  /// Keeps a model until the next update(), because the overlay may still refer to it.
  void retire(std::unique_ptr<OpenModel> old);
  void warn(const std::string& warning);
  /// Runs one part of update(), and reports what it throws. Returns true if it succeeded.
  bool attempt(const char* work, const std::function<void()>& action);
  /// Handles files that add to the open model. Returns false if they are to be opened instead.
  bool add_to_model(const std::vector<std::filesystem::path>& files);
  /// Chooses the settings that depend on the kind of model.
  void suit_settings_to_model();
  /// Returns the request for the view at which the current transition ends.
  [[nodiscard]] RenderRequest still_request() const;
  [[nodiscard]] Snapshot snapshot() const;
  void restore(const Snapshot& wanted);
  void update_pose();
  void update_explosion();
  void update_lighting();
  void update_standpoint();

  ThreadPool& pool_;
  std::unique_ptr<OpenModel> model_;
  /// The model that a preview replaced. It returns if the previewed file does not open.
  std::unique_ptr<OpenModel> set_aside_;
  std::vector<std::shared_ptr<OpenModel>> retired_;
  /// Destroys retired models, which waits for their background work and frees much memory.
  BackgroundTask<void> disposer_;
  uint64_t previewed_load_ = 0;

  BackgroundTask<std::shared_ptr<const EnvironmentMap>> environment_loader_;
};

}  // namespace durer
