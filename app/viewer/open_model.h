// All viewer state that belongs to one opened scene. Opening another scene replaces the whole object, and the new one
// inherits only what OpenModel's constructor copies.
#pragma once

#include "app/viewer/camera/navigator.h"
#include "app/viewer/tasks/scene_updater.h"
#include "app/viewer/tools/inspector.h"
#include "app/viewer/tools/parts_tree.h"
#include "app/viewer/tools/player.h"

namespace durer {

/// The user's changes to a scene, as a plain value that can be compared, stored and applied again.
struct ModelEdits {
  /// There is one placement for each model of the scene. If this is empty, the models stay where they are.
  std::vector<Placement> placements;
  /// The section and the hidden parts. Its caps are derived data, and are always null here.
  Cutaway cutaway;
  SceneOverrides overrides;
  /// See exploded().
  double spread = 0;
  /// See Scene::assumed_units.
  std::string units;

  bool operator==(const ModelEdits&) const = default;
};

/// What the command line asks of the first scene.
struct ModelOptions {
  CameraRequest camera;
  PartNames parts;
  ModelEdits edits;
  Playback playback;
};

class OpenModel {
 public:
  enum class Kind {
    /// Nothing has been opened yet.
    Empty,
    /// The part of a file that has been read so far.
    Preview,
    Complete,
    /// A new version of the previous scene, or the same scene with another texture.
    Reloaded,
  };

  /// Creates the empty model. Its options pass through any previews to the first complete scene.
  OpenModel(ThreadPool& pool, const ModelOptions& options, ivec2 image_size);
  /// Creates the model that follows `previous`. The caller then sets the view.
  OpenModel(ThreadPool& pool, Scene opened, Kind its_kind, const OpenModel& previous);

  [[nodiscard]] const Scene& scene() const { return *state.scene(); }
  [[nodiscard]] bool is_complete() const { return kind == Kind::Complete || kind == Kind::Reloaded; }
  /// Returns what the camera frames, which excludes outliers and hidden parts, and includes all poses of the chosen
  /// clips. It must not outlive the scene.
  [[nodiscard]] Subject subject() const;

  [[nodiscard]] ModelEdits edits() const;
  /// Applies edits that were taken from this scene, or that have no placements and no hidden parts.
  void apply(const ModelEdits& wanted);
  /// Discards the options that refer to the contents of a file that did not open.
  void forget_options();

  const Kind kind;
  Navigator navigator;
  SceneState state;
  SceneUpdater updater;
  Inspector inspector;
  Player player;
  /// The time at which `state` is posed.
  AnimationTime posed_at;
  std::vector<std::string> warnings;
  /// The mode of the last update, by which a change of mode is noticed.
  const Mode* last_mode = nullptr;
  /// The bounds without outliers, if the scene has any.
  std::optional<DBox> inlier_bounds;
  /// The up axis to restore when this model returns after a preview.
  dvec3 up{0, 1, 0};

  PartsTree parts;
  /// The last part that the list was scrolled to.
  std::optional<PartId> revealed_part;
  size_t selected_model = 0;
  /// True while the camera waits for the bounds of the selected part.
  bool frames_selection = false;
  /// True if the last thing that was framed is the whole subject, and not one part.
  bool frames_subject = true;
  BackgroundTask<std::optional<Standpoint>> room_search;

 private:
  /// The part names wait here for a complete scene.
  PartNames pending_parts_;
};

}  // namespace durer
