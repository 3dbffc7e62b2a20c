#include "engine/core/precomputed_lighting.h"

namespace durer {

Recipe::Recipe(const Shot& shot)
    : prepare(shot.settings.mode->prepare), scene(shot.scene), cutaway{shot.cutaway.section, shot.cutaway.hidden} {
  if (shot.settings.mode->is_global()) shot.settings.mode->describe(shot, *this);
}

bool Recipe::has_same_shape(const Recipe& other) const {
  return prepare == other.prepare && settings == other.settings && cutaway == other.cutaway &&
         have_same_assets(*scene, *other.scene);
}

bool Recipe::operator==(const Recipe& other) const {
  return has_same_shape(other) && bake == other.bake && have_same_surfaces(*scene, *other.scene);
}

bool Prepared::serves(const Shot& shot) const {
  return recipe.prepare == shot.settings.mode->prepare && recipe.cutaway.cuts_like(shot.cutaway) &&
         (flat_scene ? have_same_assets : have_same_surfaces)(*recipe.scene, *shot.scene);
}

void Preparation::make_rays(Surfaces surfaces, float until) {
  progress.begin_stage("Preparing for rays", until);
  made.rays = std::make_shared<RayScene>(std::move(surfaces), pool, progress,
                                         shot.prepared ? shot.prepared->rays.get() : nullptr);
}

std::shared_ptr<const Prepared> prepare(const Shot& shot, ThreadPool& pool, Progress& progress,
                                        const PreparationAids& aids) {
  Preparation preparation{shot, pool, progress, aids};
  shot.settings.mode->prepare(preparation);
  return std::make_shared<Prepared>(std::move(preparation.made));
}

}  // namespace durer
