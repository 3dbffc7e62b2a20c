#include "app/viewer/preparer.h"

#include <utility>

#include "app/render/modes.h"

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
  if (latest_ && !have_same_models(*latest_->recipe.scene, *shot.scene)) latest_.reset();
  if (info_of(shot.settings.mode).method == Method::Local || shot.scene->instances.empty()) {
    work_.cancel();
    started_.reset();
    return;
  }
  const Recipe wanted(shot);
  if (started_ == wanted) return;
  // While an object is dragged, occlusion would never be seen if each step cancelled the last.
  const bool follows_object = wanted.settings.mode == Mode::Occlusion && started_ &&
                              started_->settings == wanted.settings &&
                              have_same_models(*started_->scene, *wanted.scene);
  if (follows_object && work_.is_running()) return;
  started_ = wanted;
  work_.cancel();
  if (!(latest_ && latest_is_final_ && latest_->recipe == wanted)) start(shot);
}

void Preparer::start(const Shot& shot) {
  draft_ = std::make_shared<Draft>();
  if (shot.settings.mode == Mode::Prt && file_) {
    work_.start([shot, path = *std::exchange(file_, std::nullopt)](Progress& progress) {
      return load_transfer(shot, path, progress);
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

void Preparer::look_for_bake(const Shot& shot) {
  search_.cancel();
  if (!cache_ || !cache_->may_hold(shot.scene->facts().triangles)) return;
  search_.start([shot, cache = cache_](Progress& progress) {
    try {
      return cache->holds(fingerprint_of(Surfaces(shot.scene), progress), Recipe(shot).bake);
    } catch (const std::bad_alloc&) {
      return false;
    }
  });
}

bool Preparer::found_bake() { return search_.has_finished() && search_.take(); }

}  // namespace durer
