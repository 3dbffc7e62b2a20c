#include "engine/scene/scene_state.h"

#include "engine/core/precomputed_lighting.h"
#include "formats/files/warnings.h"
#include "renderer/core/text.h"
#include "renderer/query/feature_edges.h"
#include "renderer/scene/scene_lod.h"
#include "renderer/section/caps.h"

namespace durer {

std::vector<std::string> SceneState::open(Scene scene, const PartNames& parts) {
  replace(std::make_shared<Scene>(std::move(scene)));
  std::vector<std::string> warnings = scene_->warnings();
  for (const std::string& unknown : parts.apply(*scene_, cutaway))
    warnings.push_back("no object or material is named " + in_quotes(unknown));
  const std::vector<std::string> variants = variant_names(*scene_);
  const std::string wanted = std::exchange(overrides.variant, {});
  for (const std::string& name : variants) {
    if (name == wanted || (overrides.variant.empty() && matches_name(wanted, name))) overrides.variant = name;
  }
  const std::vector<std::string> unknown =
      overrides.variant.empty() ? unknown_set_choices(*scene_, wanted) : std::vector<std::string>();
  if (!unknown.empty()) {
    const std::vector<std::string> known = all_variant_names(*scene_);
    warnings.push_back("no variant is named " + in_quotes(join(unknown, ",")) +
                       (known.empty() ? "" : "; there are " + join(known, ", ")));
  }
  return warnings;
}

void SceneState::show(std::shared_ptr<const Scene> scene) {
  scene_ = assembled_ = std::move(scene);
  spread_ = 0;
  cutaway.caps.reset();
}

void SceneState::replace(std::shared_ptr<const Scene> scene) {
  show(std::move(scene));
  poser_.reset();
  cutaway.hidden.reset();
}

void SceneState::place(size_t model, const Placement& placement) {
  const auto changed = std::make_shared<Scene>(*assembled_);
  changed->models.at(model).placement = placement;
  show(changed);
}

void SceneState::assume_units(const std::string& units) {
  if (assembled_->assumed_units == units) return;
  const auto changed = std::make_shared<Scene>(*assembled_);
  changed->assumed_units = units;
  show(changed);
}

void SceneState::pose(const AnimationTime& animation_time) {
  if (!poser_) poser_.emplace(pool_);
  show(std::make_shared<Scene>(poser_->posed(*assembled_, animation_time)));
}

void SceneState::adopt_lods(const Scene& simplified) {
  const auto with_them = [&](const Scene& scene) {
    auto changed = std::make_shared<Scene>(scene);
    for (size_t i = 0; i < changed->models.size(); ++i) changed->models[i].lods = simplified.models[i].lods;
    return changed;
  };
  assembled_ = with_them(*assembled_);
  scene_ = spread_ == 0 ? assembled_ : with_them(*scene_);
}

void SceneState::adopt_explosion(Scene apart, double its_spread) {
  scene_ = std::make_shared<Scene>(std::move(apart));
  spread_ = its_spread;
  cutaway.caps.reset();
}

RenderRequest SceneState::request(const Camera& camera, const RenderSettings& settings, ivec2 size) const {
  return {override_cache_.apply(scene_, overrides, settings.up),
          camera,
          settings,
          size,
          nullptr,
          cutaway,
          std::nullopt,
          nullptr,
          feature_edges};
}

RenderRequest completed(RenderRequest request, ThreadPool& pool, Progress& progress) {
  const Mode& mode = *request.settings.mode;
  if (lacks_caps(*request.scene, request.cutaway))
    request.cutaway.caps = make_caps(*request.scene, request.cutaway, progress);
  if (const std::optional<double>& angle = request.settings.feature_angle;
      angle && !(request.feature_edges && request.feature_edges->covers(*request.scene, *angle)))
    request.feature_edges = find_feature_edges(*request.scene, *angle, request.feature_edges.get(), pool, progress);
  if (request.settings.quality.uses_lods && !mode.is_global() && lacks_lods(*request.scene))
    request.scene = std::make_shared<Scene>(with_lods(*request.scene, pool, progress));
  if (mode.is_global() && !(request.precomputed && request.precomputed->key == LightingKey(request)))
    request.precomputed = precompute(request, pool, progress);
  return request;
}

}  // namespace durer
