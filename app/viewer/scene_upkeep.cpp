#include "app/viewer/scene_upkeep.h"

#include "renderer/scene/caps.h"
#include "renderer/scene/scene_detail.h"

namespace durer {

void SceneUpkeep::stop() {
  cap_maker_.cancel();
  capped_scene_.reset();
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
  // Work under way is left to finish, or a plane that is being dragged would never get any.
  if (cap_maker_.is_running() || !lacks_caps(*assembly_.scene(), cutaway)) return;
  capped_scene_ = assembly_.scene();
  cap_maker_.start([scene = capped_scene_, cutaway](Progress& progress) {
    platform::lower_thread_priority();  // it runs all through a drag
    return make_caps(*scene, cutaway, progress);
  });
}

bool SceneUpkeep::is_busy() const {
  return simplifier_.is_running() || cap_maker_.is_running() || lacks_caps(*assembly_.scene(), assembly_.cutaway);
}

}  // namespace durer
