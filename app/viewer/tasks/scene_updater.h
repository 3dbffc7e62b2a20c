// Builds a scene's LODs, section caps, feature edges and exploded view in the background.
#pragma once

#include "app/viewer/tasks/background_task.h"
#include "engine/scene/scene_state.h"

namespace durer {

class SceneUpdater {
 public:
  SceneUpdater(ThreadPool& pool, SceneState& state) : pool_(pool), state_(state) {}

  /// Starts to build the LODs. Call this after the state has opened a scene.
  void begin_scene();
  /// Cancels the running work.
  void stop();
  /// Each of these takes finished work, and rethrows std::bad_alloc from it.
  void update_lods();
  void update_caps();
  void update_feature_edges(const std::optional<double>& angle);
  [[nodiscard]] bool lacks_feature_edges(const std::optional<double>& angle) const;
  /// Returns whether the parts have moved. It may also throw LimitExceeded.
  bool update_explosion();

  /// Returns the progress of building LODs, which starts once the model is on screen, or null if it is not running.
  [[nodiscard]] const Progress* simplifying() const {
    return simplifier_.is_running() ? &simplifier_.progress() : nullptr;
  }
  [[nodiscard]] bool is_busy() const;

  /// The requested distance between parts. See exploded().
  double spread = 0;

 private:
  ThreadPool& pool_;
  SceneState& state_;
  std::shared_ptr<const Scene> capped_scene_;
  std::shared_ptr<const Scene> exploding_scene_;
  double exploding_spread_ = 0;
  /// The overrides that gave the caps their colours.
  SceneOverrides capped_overrides_;
  /// The scene for which the feature edges are known to be complete.
  std::weak_ptr<const Scene> outlined_scene_;
  BackgroundTask<std::shared_ptr<const FeatureEdges>> edge_finder_;
  BackgroundTask<Scene> exploder_;
  BackgroundTask<Scene> simplifier_;
  BackgroundTask<std::shared_ptr<const Caps>> cap_maker_;
};

}  // namespace durer
