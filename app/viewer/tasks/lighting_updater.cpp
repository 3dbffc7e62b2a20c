#include "app/viewer/tasks/lighting_updater.h"

#include <utility>

#include "engine/core/bake_storage.h"
#include "engine/lights/room.h"
#include "engine/modes/table.h"
#include "renderer/core/error.h"

namespace durer {

void LightingUpdater::update(const RenderRequest& request) {
  if (work_.has_finished()) {
    latest_ = work_.take();
    latest_is_final_ = true;
  } else if (work_.is_running()) {
    const std::lock_guard lock(draft_->mutex);
    if (draft_->precomputed) {
      latest_ = std::exchange(draft_->precomputed, nullptr);
      latest_is_final_ = false;
    }
  }
  if (latest_ && !have_same_assets(*latest_->key.scene, *request.scene)) latest_.reset();
  if (!request.settings.mode->is_global() || request.scene->models.empty()) {
    work_.cancel();
    started_.reset();
    return;
  }
  const LightingKey wanted(request);
  if (started_ == wanted) return;
  // While an object is dragged, nothing would ever be seen if each step cancelled the last.
  if (request.settings.mode->follows_objects && work_.is_running() && started_ && started_->has_same_shape(wanted))
    return;
  started_ = wanted;
  work_.cancel();
  if (!(latest_ && latest_is_final_ && latest_->key == wanted)) start(request);
}

void LightingUpdater::start(const RenderRequest& request) {
  draft_ = std::make_shared<Draft>();
  if (request.settings.mode->bake_storage != nullptr && file_) {
    work_.start([&pool = pool_, request, path = *std::exchange(file_, std::nullopt)](Progress& progress) {
      return request.settings.mode->bake_storage->load(request, path, pool, progress);
    });
    return;
  }
  work_.start([&pool = pool_, request, draft = draft_, cache = cache_](Progress& progress) {
    const auto show = [&](std::shared_ptr<const PrecomputedLighting> rough) {
      const std::lock_guard lock(draft->mutex);
      draft->precomputed = std::move(rough);
    };
    return precompute(request, pool, progress, {show, cache});
  });
}

void LightingUpdater::begin_scene(const SceneState& state, const dvec3& eye, RenderSettings& settings) {
  search_.cancel();
  settings.room.reset();
  settle_room(*state.scene(), state.cutaway, eye, settings);
  room_settled_for_ = {eye, settings.global.indoors};
}

void LightingUpdater::follow_eye(const SceneState& state, const dvec3& eye, RenderSettings& settings) {
  const bool is_resting = std::exchange(last_eye_, eye) == eye;
  const bool is_new_mode = std::exchange(last_mode_, settings.mode) != settings.mode;
  const std::pair place(eye, settings.global.indoors);
  if (!settings.mode->is_global() || room_settled_for_ == place || !(is_resting || is_new_mode)) return;
  settle_room(*state.scene(), state.cutaway, eye, settings);
  room_settled_for_ = place;
}

bool LightingUpdater::is_busy(const RenderSettings& settings, const dvec3& eye) const {
  const bool room_is_due = settings.mode->is_global() && !(room_settled_for_ && room_settled_for_->first == eye);
  return work_.is_running() || search_.is_running() || room_is_due;
}

void LightingUpdater::look_for_bake(RenderRequest request) {
  request.settings.mode = &baking_mode();
  if (!opens_lit || cache_.empty() || !baking_mode().bake_storage->may_be_cached(*request.scene, cache_)) return;
  search_.start([&pool = pool_, request, cache = cache_](Progress& progress) {
    try {
      return request.settings.mode->bake_storage->is_cached(request, cache, pool, progress);
    } catch (const std::bad_alloc&) {
      return false;
    } catch (const LimitExceeded&) {
      return false;
    }
  });
}

bool LightingUpdater::found_bake() { return search_.has_finished() && search_.take(); }

}  // namespace durer
