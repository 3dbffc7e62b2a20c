#include "engine/scene/scene_state.h"

#include "engine/core/precomputed_lighting.h"
#include "formats/files/warnings.h"
#include "renderer/core/text.h"
#include "renderer/scene/scene_lod.h"
#include "renderer/section/caps.h"

namespace durer {

std::vector<std::string> Assembly::open(Scene scene, const PartNames& parts) {
  replace(std::make_shared<Scene>(std::move(scene)));
  std::vector<std::string> warnings = scene_->warnings();
  for (const std::string& unknown : parts.apply(*scene_, cutaway))
    warnings.push_back("no object or material is named " + in_quotes(unknown));
  const std::vector<std::string> variants = variant_names(*scene_);
  const std::string wanted = std::exchange(staging.variant, {});
  for (const std::string& name : variants) {
    if (name == wanted || (staging.variant.empty() && matches_name(wanted, name))) staging.variant = name;
  }
  if (!wanted.empty() && staging.variant.empty())
    warnings.push_back("no variant is named " + in_quotes(wanted) +
                       (variants.empty() ? "" : "; there are " + join(variants, ", ")));
  return warnings;
}

void Assembly::show(std::shared_ptr<const Scene> scene) {
  scene_ = assembled_ = std::move(scene);
  spread_ = 0;
  cutaway.caps.reset();
}

void Assembly::replace(std::shared_ptr<const Scene> scene) {
  show(std::move(scene));
  poser_.reset();
  cutaway.hidden.reset();
}

void Assembly::place(size_t model, const Placement& placement) {
  const auto changed = std::make_shared<Scene>(*assembled_);
  changed->models.at(model).placement = placement;
  show(changed);
}

void Assembly::pose(const Moment& moment) {
  if (!poser_) poser_.emplace(pool_);
  show(std::make_shared<Scene>(poser_->posed(*assembled_, moment)));
}

void Assembly::adopt_detail_levels(const Scene& simplified) {
  const auto with_them = [&](const Scene& scene) {
    auto changed = std::make_shared<Scene>(scene);
    for (size_t i = 0; i < changed->models.size(); ++i) changed->models[i].detail = simplified.models[i].detail;
    return changed;
  };
  assembled_ = with_them(*assembled_);
  scene_ = spread_ == 0 ? assembled_ : with_them(*scene_);
}

void Assembly::adopt_explosion(Scene apart, double its_spread) {
  scene_ = std::make_shared<Scene>(std::move(apart));
  spread_ = its_spread;
  cutaway.caps.reset();
}

Shot Assembly::shot(const Camera& camera, const RenderSettings& settings, ivec2 size) const {
  return {stage_.apply(scene_, staging, settings.up), camera, settings, size, nullptr, cutaway};
}

Shot completed(Shot shot, ThreadPool& pool, Progress& progress) {
  const Mode& mode = *shot.settings.mode;
  if (lacks_caps(*shot.scene, shot.cutaway)) shot.cutaway.caps = make_caps(*shot.scene, shot.cutaway, progress);
  if (shot.settings.quality.simplified && !mode.is_global() && lacks_detail_levels(*shot.scene))
    shot.scene = std::make_shared<Scene>(with_detail_levels(*shot.scene, pool, progress));
  if (mode.is_global() && !(shot.prepared && shot.prepared->recipe == Recipe(shot)))
    shot.prepared = prepare(shot, pool, progress);
  return shot;
}

}  // namespace durer
