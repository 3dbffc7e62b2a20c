#include "engine/assembly.h"

#include "engine/preparation.h"
#include "formats/files/warnings.h"
#include "renderer/core/text.h"
#include "renderer/scene/caps.h"
#include "renderer/scene/scene_detail.h"

namespace durer {

std::vector<std::string> Assembly::open(Scene scene, const PartNames& parts) {
  scene_ = std::make_shared<Scene>(std::move(scene));
  poser_.reset();
  cutaway = {.section = cutaway.section};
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

void Assembly::replace(std::shared_ptr<const Scene> scene) {
  scene_ = std::move(scene);
  poser_.reset();
  cutaway = {.section = cutaway.section};
}

void Assembly::place(size_t model, const Placement& placement) {
  const auto changed = std::make_shared<Scene>(*scene_);
  changed->models.at(model).placement = placement;
  scene_ = changed;
  cutaway.caps.reset();
}

void Assembly::pose(const Moment& moment) {
  if (!poser_) poser_.emplace(pool_);
  scene_ = std::make_shared<Scene>(poser_->posed(*scene_, moment));
  cutaway.caps.reset();
}

void Assembly::adopt_detail_levels(const Scene& simplified) {
  const auto changed = std::make_shared<Scene>(*scene_);
  for (size_t i = 0; i < changed->models.size(); ++i) changed->models[i].detail = simplified.models[i].detail;
  scene_ = changed;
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
