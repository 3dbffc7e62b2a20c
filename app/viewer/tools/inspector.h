// The inspection tools: selecting and hiding parts, measuring, and checking the mesh.
#pragma once

#include "app/viewer/tasks/background_task.h"
#include "app/viewer/tools/measure_tool.h"
#include "app/viewer/tools/point_facts.h"
#include "app/viewer/tools/texture_viewer.h"
#include "engine/scene/scene_state.h"
#include "renderer/query/mass_properties.h"
#include "renderer/query/mesh_defects.h"
#include "renderer/query/pick.h"

namespace durer {

class Inspector {
 public:
  explicit Inspector(SceneState& state) : state_(state) {}

  /// Collects the results of background work. Throws std::bad_alloc.
  void update();
  /// Copies the tool settings from the previous scene's inspector. After a reload it also keeps the measurements, and
  /// hides the parts that have the names of hidden ones.
  void continue_from(const Inspector& previous, bool is_reload);
  [[nodiscard]] bool is_busy() const {
    return whole_.is_running() || of_selected_.is_running() || of_selected_exploded_.is_running() ||
           check_.is_running() || texture_viewer.is_busy();
  }

  void set_hidden(const PartId& part, bool hidden);
  /// Hides all other parts of the same kind.
  void isolate(const PartId& part);
  [[nodiscard]] std::vector<std::string> hidden_names() const;

  /// These start the computation if necessary, and return null until it is done. The whole scene is measured in its
  /// rest pose, so that playing a clip does not change its size.
  const MassProperties* whole_properties();
  const MassProperties* selected_properties() {
    return selected && !is_on_hold ? of_selected_.get(state_.assembled(), selected) : nullptr;
  }
  /// Returns the selected part's current bounds, which an exploded view moves.
  const DBox* selected_bounds();

  /// Returns null until the mesh check is done. The result is empty if the scene is too large to check.
  [[nodiscard]] const std::optional<MeshDefects>* defects() const {
    return checked_.expired() || check_.is_running() ? nullptr : &defects_;
  }

  /// Selects the part or the point at a pixel or, while measuring, passes the click to the ruler. `reach` is the
  /// snapping distance in pixels.
  void click(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach);
  void hover(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach);
  /// This also clears the selection.
  void set_measuring(bool measuring);
  [[nodiscard]] bool is_measuring() const { return is_measuring_; }

  std::optional<PartId> selected;
  /// The material under the click that selected a part, with that part.
  std::optional<std::pair<PartId, PartId>> clicked_material;
  std::optional<PointFacts> point;
  MeasureTool ruler;
  TextureViewer texture_viewer;
  bool checks_mesh = false;
  /// True if the user has asked for the mass properties of a scene that is too large to measure unasked.
  bool measures_large_scene = false;
  /// The kind of part that the list shows and that a click selects.
  PartId::Kind listed_kind = PartId::Kind::Node;
  /// This is set while the scene changes in every frame, when no computation could finish.
  bool is_on_hold = false;
  /// The image's face culling, so that a click passes through faces that are not drawn.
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
  std::shared_ptr<const Scene> at_rest_;
  bool is_measuring_ = false;

  std::weak_ptr<const Scene> checked_;
  std::optional<MeshDefects> defects_;
  BackgroundTask<std::optional<MeshDefects>> check_;
  LazyMassProperties whole_;
  LazyMassProperties of_selected_;
  LazyMassProperties of_selected_exploded_;
};

}  // namespace durer
