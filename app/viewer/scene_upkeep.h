// Keeps an assembly supplied with detail levels, caps and its exploded view, in the background.
#pragma once

#include "app/viewer/background_task.h"
#include "engine/assembly.h"

namespace durer {

class SceneUpkeep {
 public:
  SceneUpkeep(ThreadPool& pool, Assembly& assembly) : pool_(pool), assembly_(assembly) {}

  /// After the assembly has opened another scene.
  void begin_scene();
  /// Drops the work that is under way.
  void stop();
  /// Each takes over what has finished, and throws std::bad_alloc if that did.
  void update_detail_levels();
  void update_caps();
  /// Returns whether the parts have moved. It may throw Declined too.
  bool update_explosion();

  /// Detail levels are built once the model is on screen. Null when that is not under way.
  [[nodiscard]] const Progress* simplifying() const {
    return simplifier_.is_running() ? &simplifier_.progress() : nullptr;
  }
  [[nodiscard]] bool is_busy() const;

  /// How far apart the parts are to be; see exploded().
  double spread = 0;

 private:
  ThreadPool& pool_;
  Assembly& assembly_;
  std::shared_ptr<const Scene> capped_scene_;
  std::shared_ptr<const Scene> exploding_scene_;
  double exploding_spread_ = 0;
  BackgroundTask<Scene> exploder_;
  BackgroundTask<Scene> simplifier_;
  BackgroundTask<std::shared_ptr<const Caps>> cap_maker_;
};

}  // namespace durer
