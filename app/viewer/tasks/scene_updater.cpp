#include "app/viewer/tasks/scene_updater.h"

#include "renderer/query/feature_edges.h"
#include "renderer/scene/explode.h"
#include "renderer/scene/scene_lod.h"
#include "renderer/section/caps.h"

namespace durer {

void SceneUpdater::stop() {
  cap_maker_.cancel();
  capped_scene_.reset();
  exploder_.cancel();
  exploding_scene_.reset();
  simplifier_.cancel();
  edge_finder_.cancel();
}

void SceneUpdater::begin_scene() {
  stop();
  if (!lacks_lods(*state_.scene())) return;
  simplifier_.start(
      [&pool = pool_, scene = state_.scene()](Progress& progress) { return with_lods(*scene, pool, progress); });
}

void SceneUpdater::update_lods() {
  if (simplifier_.has_finished()) state_.adopt_lods(simplifier_.take());
}

void SceneUpdater::update_caps() {
  Cutaway& cutaway = state_.cutaway;
  if (cap_maker_.has_finished()) {
    const std::shared_ptr<const Caps> caps = cap_maker_.take();
    if (have_same_surfaces(*std::exchange(capped_scene_, nullptr), *state_.scene())) cutaway.caps = caps;
  }
  if (!cutaway.needs_caps() || !std::exchange(capped_overrides_, state_.overrides).has_materials_of(state_.overrides)) {
    cap_maker_.cancel();
    cutaway.caps.reset();
  }
  // Running work is left to finish, because a plane that is being dragged would otherwise never get caps.
  if (cap_maker_.is_running() || !lacks_caps(*state_.scene(), cutaway)) return;
  capped_scene_ = state_.scene();
  cap_maker_.start(
      [&pool = pool_, scene = capped_scene_, cutaway, overrides = state_.overrides](Progress& progress) mutable {
        platform::lower_thread_priority();  // This work runs throughout a drag.
        overrides.ground = false;
        return make_caps(*OverrideCache(pool).apply(scene, overrides, scene->up), cutaway, progress);
      });
}

bool SceneUpdater::lacks_feature_edges(const std::optional<double>& angle) const {
  return angle &&
         !(state_.feature_edges && state_.feature_edges->angle == *angle && outlined_scene_.lock() == state_.scene());
}

void SceneUpdater::update_feature_edges(const std::optional<double>& angle) {
  if (edge_finder_.has_finished()) state_.feature_edges = edge_finder_.take();
  if (!angle) edge_finder_.cancel();
  if (edge_finder_.is_running() || !lacks_feature_edges(angle)) return;
  if (state_.feature_edges && state_.feature_edges->covers(*state_.scene(), *angle)) {
    outlined_scene_ = state_.scene();
    return;
  }
  edge_finder_.start(
      [&pool = pool_, scene = state_.scene(), wanted = *angle, previous = state_.feature_edges](Progress& progress) {
        platform::lower_thread_priority();
        return find_feature_edges(*scene, wanted, previous.get(), pool, progress);
      });
}

bool SceneUpdater::update_explosion() {
  const double before = state_.spread();
  if (exploder_.has_finished()) {
    const bool is_current = std::exchange(exploding_scene_, nullptr) == state_.assembled();
    Scene apart = exploder_.take();
    if (is_current && spread > 0) state_.adopt_explosion(std::move(apart), exploding_spread_);
  }
  if (spread == 0 && before > 0) state_.reassemble();
  if (!exploder_.is_running() && spread != state_.spread()) {
    exploding_scene_ = state_.assembled();
    exploder_.start([scene = exploding_scene_, wanted = exploding_spread_ = spread](Progress& progress) {
      return exploded(*scene, wanted, progress);
    });
  }
  return state_.spread() != before;
}

bool SceneUpdater::is_busy() const {
  return exploder_.is_running() || spread != state_.spread() || simplifier_.is_running() || cap_maker_.is_running() ||
         lacks_caps(*state_.scene(), state_.cutaway);
}

}  // namespace durer
