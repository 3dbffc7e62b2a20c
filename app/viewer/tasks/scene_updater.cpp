#include "app/viewer/tasks/scene_updater.h"

#include "renderer/scene/explode.h"
#include "renderer/scene/scene_lod.h"
#include "renderer/section/caps.h"

namespace durer {

void SceneUpkeep::stop() {
  cap_maker_.cancel();
  capped_scene_.reset();
  exploder_.cancel();
  exploding_scene_.reset();
  simplifier_.cancel();
}

void SceneUpkeep::begin_scene() {
  stop();
  if (!lacks_detail_levels(*assembly_.scene())) return;
  simplifier_.start([&pool = pool_, scene = assembly_.scene()](Progress& progress) {
    return with_detail_levels(*scene, pool, progress);
  });
}

void SceneUpkeep::update_detail_levels() {
  if (simplifier_.has_finished()) assembly_.adopt_detail_levels(simplifier_.take());
}

void SceneUpkeep::update_caps() {
  Cutaway& cutaway = assembly_.cutaway;
  if (cap_maker_.has_finished()) {
    const std::shared_ptr<const Caps> caps = cap_maker_.take();
    if (have_same_surfaces(*std::exchange(capped_scene_, nullptr), *assembly_.scene())) cutaway.caps = caps;
  }
  if (!cutaway.needs_caps()) {
    cap_maker_.cancel();
    cutaway.caps.reset();
  }
  // Running work is left to finish, because a plane that is being dragged would otherwise never get caps.
  if (cap_maker_.is_running() || !lacks_caps(*assembly_.scene(), cutaway)) return;
  capped_scene_ = assembly_.scene();
  cap_maker_.start([scene = capped_scene_, cutaway](Progress& progress) {
    platform::lower_thread_priority();  // This work runs throughout a drag.
    return make_caps(*scene, cutaway, progress);
  });
}

bool SceneUpkeep::update_explosion() {
  const double before = assembly_.spread();
  if (exploder_.has_finished()) {
    const bool is_current = std::exchange(exploding_scene_, nullptr) == assembly_.assembled();
    Scene apart = exploder_.take();
    if (is_current && spread > 0) assembly_.adopt_explosion(std::move(apart), exploding_spread_);
  }
  if (spread == 0 && before > 0) assembly_.reassemble();
  if (!exploder_.is_running() && spread != assembly_.spread()) {
    exploding_scene_ = assembly_.assembled();
    exploder_.start([scene = exploding_scene_, wanted = exploding_spread_ = spread](Progress& progress) {
      return exploded(*scene, wanted, progress);
    });
  }
  return assembly_.spread() != before;
}

bool SceneUpkeep::is_busy() const {
  return exploder_.is_running() || spread != assembly_.spread() || simplifier_.is_running() ||
         cap_maker_.is_running() || lacks_caps(*assembly_.scene(), assembly_.cutaway);
}

}  // namespace durer
