// Looking into a scene: hiding parts, the selected part, and measuring.
#pragma once

#include <set>
#include "app/viewer/tasks/background_task.h"
#include "app/viewer/tools/measure.h"
#include "engine/scene/scene_state.h"
#include "renderer/query/mass_properties.h"
#include "renderer/query/mesh_defects.h"
#include "renderer/query/pick.h"

namespace durer {

class Inspector {
 public:
  /// The kinds and names of the hidden parts.
  using Kept = std::set<std::pair<PartId::Kind, std::string>>;

  explicit Inspector(SceneState& state) : state_(state) {}

  /// Takes over the surveys that have finished. Throws std::bad_alloc.
  void update();
  /// Before and after the assembly opens another scene. In a new version of the last, what was hidden stays so, by
  /// name.
  Kept end_scene(bool is_new_version);
  void begin_scene(const Kept& kept);
  [[nodiscard]] bool is_busy() const {
    return whole_.is_running() || of_selected_.is_running() || of_selected_exploded_.is_running() ||
           check_.is_running();
  }

  void set_hidden(const PartId& part, bool hidden);
  /// Hides the others of its kind.
  void isolate(const PartId& part);
  [[nodiscard]] std::vector<std::string> hidden_names() const;

  /// These start the work if need be, and are null until it is done.
  const MassProperties* whole_properties() {
    return is_on_hold ? nullptr : whole_.get(state_.assembled(), std::nullopt);
  }
  const MassProperties* selected_properties() {
    return selected && !is_on_hold ? of_selected_.get(state_.assembled(), selected) : nullptr;
  }
  /// Where it is now, which in an exploded view is elsewhere.
  const DBox* selected_bounds();

  /// While `checks_mesh`: null until the check is done, and then empty if the scene is too large for it.
  [[nodiscard]] const std::optional<MeshDefects>* defects() const {
    return checked_.expired() || check_.is_running() ? nullptr : &defects_;
  }

  /// Chooses the part there, or while measuring, sets an end. `reach` is how many pixels away a vertex still snaps.
  void click(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach);
  void hover(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach);
  void set_measuring(bool measuring);
  [[nodiscard]] bool is_measuring() const { return is_measuring_; }
  void set_measure(Measure measure);
  [[nodiscard]] Measure measure() const { return measure_; }
  /// As many as have been clicked.
  [[nodiscard]] const std::vector<dvec3>& measured_ends() const { return ends_; }
  /// The vertex that a click would snap to.
  [[nodiscard]] const std::optional<dvec3>& snap() const { return snap_; }
  /// The point that a click would set: that vertex, or the face under the pointer.
  [[nodiscard]] const std::optional<dvec3>& next_end() const { return next_end_; }

  std::optional<PartId> selected;
  bool checks_mesh = false;
  /// What the list shows, and a click chooses.
  PartId::Kind listed_kind = PartId::Kind::Node;
  /// While the scene changes in every frame, no survey would ever finish.
  bool is_on_hold = false;
  /// Of the image, so that a click passes through what is not drawn.
  Culling culling = Culling::None;

 private:
  class LazyMassProperties {
   public:
    const MassProperties* get(const std::shared_ptr<const Scene>& scene, const std::optional<PartId>& part);
    void update();
    [[nodiscard]] bool is_running() const { return task_.is_running(); }

   private:
    std::weak_ptr<const Scene> scene_;
    std::optional<PartId> part_;
    std::optional<MassProperties> result_;
    BackgroundTask<MassProperties> task_;
  };

  [[nodiscard]] const Scene& scene() const { return *state_.scene(); }

  SceneState& state_;
  bool is_measuring_ = false;
  std::vector<dvec3> ends_;
  Measure measure_ = Measure::Distance;
  std::optional<dvec3> snap_;
  std::optional<dvec3> next_end_;
  std::weak_ptr<const Scene> checked_;
  std::optional<MeshDefects> defects_;
  BackgroundTask<std::optional<MeshDefects>> check_;
  LazyMassProperties whole_;
  LazyMassProperties of_selected_;
  LazyMassProperties of_selected_exploded_;
};

}  // namespace durer
