// The editable state of a scene: what was opened, where its models stand, what is hidden or cut, and the overrides. The
// window, the command line and the library all build their render requests from it.
#pragma once

#include "engine/core/settings.h"
#include "engine/scene/scene_overrides.h"
#include "renderer/animation/poser.h"
#include "renderer/scene/parts.h"

namespace durer {

class SceneState {
 public:
  explicit SceneState(ThreadPool& pool) : pool_(pool), override_cache_(pool) {}

  /// Opens a scene in which only `parts` are hidden. The section is kept. Returns the files' warnings, and a warning
  /// for each name that matches nothing.
  std::vector<std::string> open(Scene scene, const PartNames& parts = {});
  /// Replaces the scene by an earlier assembled() or by a preview, without applying part names or a variant.
  void replace(std::shared_ptr<const Scene> scene);
  void place(size_t model, const Placement& placement);
  void pose(const AnimationTime& animation_time);
  /// Takes the LODs from a scene that with_lods() made from this one.
  void adopt_lods(const Scene& simplified);
  /// Takes the exploded view that exploded() made from assembled(). It stays until the scene is placed, posed or
  /// replaced.
  void adopt_explosion(Scene apart, double its_spread);
  void assume_units(const std::string& units);
  void reassemble() { show(assembled_); }

  /// Returns the scene as opened, placed, posed and exploded, without the overrides. Each change creates a new Scene,
  /// because other threads may be reading the old one.
  [[nodiscard]] const std::shared_ptr<const Scene>& scene() const { return scene_; }
  /// Returns the scene before it was exploded.
  [[nodiscard]] const std::shared_ptr<const Scene>& assembled() const { return assembled_; }
  /// Returns how far scene() is exploded.
  [[nodiscard]] double spread() const { return spread_; }
  [[nodiscard]] RenderRequest request(const Camera& camera, const RenderSettings& settings, ivec2 size) const;

  Cutaway cutaway;
  SceneOverrides overrides;
  std::shared_ptr<const FeatureEdges> feature_edges;

 private:
  void show(std::shared_ptr<const Scene> scene);

  std::shared_ptr<const Scene> assembled_ = std::make_shared<Scene>();
  std::shared_ptr<const Scene> scene_ = assembled_;
  double spread_ = 0;
  ThreadPool& pool_;
  std::optional<Poser> poser_;
  mutable OverrideCache override_cache_;
};

/// Builds, on the calling thread, whatever the request still lacks: section caps, feature edges, LODs if it uses them,
/// and its mode's precomputed lighting. The window builds the same things in the background. Throws LimitExceeded or
/// Cancelled.
RenderRequest completed(RenderRequest request, ThreadPool& pool, Progress& progress);

}  // namespace durer
