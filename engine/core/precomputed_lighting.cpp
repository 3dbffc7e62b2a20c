#include "engine/core/precomputed_lighting.h"

namespace durer {

LightingKey::LightingKey(const RenderRequest& request)
    : precompute(request.settings.mode->precompute),
      scene(request.scene),
      cutaway{request.cutaway.section, request.cutaway.hidden} {
  if (request.settings.mode->is_global()) request.settings.mode->describe(request, *this);
}

bool LightingKey::has_same_shape(const LightingKey& other) const {
  return precompute == other.precompute && settings == other.settings && cutaway == other.cutaway &&
         have_same_assets(*scene, *other.scene);
}

bool LightingKey::operator==(const LightingKey& other) const {
  return has_same_shape(other) && max_distance == other.max_distance && have_same_surfaces(*scene, *other.scene);
}

bool PrecomputedLighting::serves(const RenderRequest& request) const {
  return key.precompute == request.settings.mode->precompute && key.cutaway.cuts_like(request.cutaway) &&
         (flat_scene ? have_same_assets : have_same_surfaces)(*key.scene, *request.scene);
}

void PrecomputeJob::make_rays(Surfaces surfaces, float until) {
  progress.begin_stage("Building the BVH", until);
  made.rays = std::make_shared<RayScene>(std::move(surfaces), pool, progress,
                                         request.precomputed ? request.precomputed->rays.get() : nullptr);
}

std::shared_ptr<const PrecomputedLighting> precompute(const RenderRequest& request, ThreadPool& pool,
                                                      Progress& progress, const PrecomputeOptions& options) {
  PrecomputeJob job{request, pool, progress, options};
  request.settings.mode->precompute(job);
  return std::make_shared<PrecomputedLighting>(std::move(job.made));
}

}  // namespace durer
