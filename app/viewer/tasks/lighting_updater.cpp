#include "app/viewer/tasks/lighting_updater.h"

#include <utility>

#include "engine/lights/room.h"
#include "engine/modes/prt/bake_files.h"
#include "renderer/core/error.h"

namespace durer {

void Preparer::update(const Shot& shot) {
  if (work_.has_finished()) {
    latest_ = work_.take();
    latest_is_final_ = true;
  } else if (work_.is_running()) {
    const std::lock_guard lock(draft_->mutex);
    if (draft_->prepared) {
      latest_ = std::exchange(draft_->prepared, nullptr);
      latest_is_final_ = false;
    }
  }
  if (latest_ && !have_same_assets(*latest_->recipe.scene, *shot.scene)) latest_.reset();
  if (!shot.settings.mode->is_global() || shot.scene->models.empty()) {
    work_.cancel();
    started_.reset();
    return;
  }
  const Recipe wanted(shot);
  if (started_ == wanted) return;
  // While an object is dragged, nothing would ever be seen if each step cancelled the last.
  if (shot.settings.mode->follows_objects && work_.is_running() && started_ && started_->has_same_shape(wanted)) return;
  started_ = wanted;
  work_.cancel();
  if (!(latest_ && latest_is_final_ && latest_->recipe == wanted)) start(shot);
}

void Preparer::start(const Shot& shot) {
  draft_ = std::make_shared<Draft>();
  if (shot.settings.mode->bakes && file_) {
    work_.start([&pool = pool_, shot, path = *std::exchange(file_, std::nullopt)](Progress& progress) {
      return load_transfer(shot, path, pool, progress);
    });
    return;
  }
  work_.start([&pool = pool_, shot, draft = draft_, cache = cache_](Progress& progress) {
    const auto show = [&](std::shared_ptr<const Prepared> rough) {
      const std::lock_guard lock(draft->mutex);
      draft->prepared = std::move(rough);
    };
    return prepare(shot, pool, progress, {show, cache.get()});
  });
}

void Preparer::begin_scene(const Assembly& assembly, const dvec3& eye, RenderSettings& settings) {
  search_.cancel();
  settings.room.reset();
  settle_room(*assembly.scene(), assembly.cutaway, eye, settings);
  room_settled_for_ = {eye, settings.global.indoors};
}

void Preparer::follow_eye(const Assembly& assembly, const dvec3& eye, RenderSettings& settings) {
  const bool is_resting = std::exchange(last_eye_, eye) == eye;
  const bool is_new_mode = std::exchange(last_mode_, settings.mode) != settings.mode;
  const std::pair place(eye, settings.global.indoors);
  if (!settings.mode->is_global() || room_settled_for_ == place || !(is_resting || is_new_mode)) return;
  settle_room(*assembly.scene(), assembly.cutaway, eye, settings);
  room_settled_for_ = place;
}

bool Preparer::is_busy(const RenderSettings& settings, const dvec3& eye) const {
  const bool room_is_due = settings.mode->is_global() && !(room_settled_for_ && room_settled_for_->first == eye);
  return work_.is_running() || search_.is_running() || room_is_due;
}

void Preparer::look_for_bake(Shot shot) {
  const uint64_t triangles = shot.scene->facts().triangles;
  if (!opens_lit || !cache_ || triangles == 0 || !cache_->may_hold(triangles)) return;
  shot.settings.mode = &baking_mode();
  search_.start([&pool = pool_, shot, cache = cache_](Progress& progress) {
    try {
      return is_baked(shot, *cache, pool, progress);
    } catch (const std::bad_alloc&) {
      return false;
    } catch (const Declined&) {
      return false;
    }
  });
}

bool Preparer::found_bake() { return search_.has_finished() && search_.take(); }

}  // namespace durer
