// Precomputes the lighting of a global mode in the background.
#pragma once

#include <mutex>

#include "app/viewer/tasks/background_task.h"
#include "engine/core/precomputed_lighting.h"
#include "engine/scene/scene_state.h"

namespace durer {

class LightingUpdater {
 public:
  explicit LightingUpdater(ThreadPool& pool) : pool_(pool) {}

  /// Enables the cache of bakes.
  void keep_bakes_in(const std::filesystem::path& folder) { cache_ = folder; }
  /// Makes the next bake load this file instead.
  void use_file(const std::filesystem::path& path) {
    file_ = path;
    started_.reset();
    latest_is_final_ = false;
  }

  /// These two update settings.room: immediately for a new scene, and in a global mode whenever the eye comes to rest.
  void begin_scene(const SceneState& state, const dvec3& eye, RenderSettings& settings);
  void follow_eye(const SceneState& state, const dvec3& eye, RenderSettings& settings);
  /// Takes finished work, and starts whatever the request still needs. Throws what the work threw.
  void update(const RenderRequest& request);
  /// Cancels the work. Any draft is kept until the request needs something else.
  void cancel() { work_.cancel(); }

  /// Starts to search the cache for a bake of this request's scene. If there is one, found_bake() later returns true
  /// once.
  void look_for_bake(RenderRequest request);
  bool found_bake();
  [[nodiscard]] bool is_busy(const RenderSettings& settings, const dvec3& eye) const;

  [[nodiscard]] const std::shared_ptr<const PrecomputedLighting>& latest() const { return latest_; }
  /// Returns the progress, or null if no work is running.
  [[nodiscard]] const Progress* progress() const { return work_.is_running() ? &work_.progress() : nullptr; }

  /// True if a model that has a bake in the cache opens with it.
  bool opens_lit = true;

 private:
  struct Draft {
    std::mutex mutex;
    std::shared_ptr<const PrecomputedLighting> precomputed;
  };

  void start(const RenderRequest& request);

  ThreadPool& pool_;
  std::filesystem::path cache_;
  std::optional<std::filesystem::path> file_;
  std::shared_ptr<const PrecomputedLighting> latest_;
  bool latest_is_final_ = false;
  /// The key that the last work was started for. It is set while the mode needs precomputed lighting.
  std::optional<LightingKey> started_;
  /// The eye's position at the last update, and the inputs of the last room detection.
  dvec3 last_eye_{0};
  std::optional<std::pair<dvec3, std::optional<bool>>> room_settled_for_;
  const Mode* last_mode_ = &default_mode();
  std::shared_ptr<Draft> draft_;
  BackgroundTask<std::shared_ptr<const PrecomputedLighting>> work_;
  BackgroundTask<bool> search_;
};

}  // namespace durer
