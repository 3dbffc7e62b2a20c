#include "engine/modes/stored_light.h"

#include <algorithm>

#include "renderer/core/text.h"
#include "renderer/section/flatten.h"

namespace durer {
namespace {

/// Returns the flat scene's geometry with the current placements and materials of `scene`.
std::shared_ptr<const Scene> placed_like(const Scene& scene, const Scene& flat) {
  const auto placed = std::make_shared<Scene>(scene);
  for (size_t i = 0; i < flat.models.size(); ++i) {
    placed->models[i].asset = flat.models[i].asset;
    placed->models[i].pose = flat.models[i].pose;
    placed->models[i].lods.reset();
  }
  return placed;
}

class StoredLightDrawing final : public Drawing {
 public:
  void start(Pipeline& pipeline) override {
    RenderRequest& request = pipeline.request;
    const PrecomputedLighting& precomputed = *request.precomputed;
    if (source_.lock() != request.scene || flat_.lock() != precomputed.flat_scene) {
      placed_ = placed_like(*request.scene, *precomputed.flat_scene);
      source_ = request.scene;
      flat_ = precomputed.flat_scene;
    }
    request.scene = placed_;
    request.settings.culling = request.culling();
    request.cutaway = {};
    pipeline.list_draws({.make_shader = make_stored_light_shader, .needs_whole_triangles = true});
    pipeline.uniforms.stored_light = precomputed.light ? precomputed.light.get() : &relit(pipeline);
  }

 private:
  /// Relights the transfer. All lights and the sky are summed into one vector of harmonics. Transfer supports only
  /// distant light, so a point light is treated as coming from its direction at the scene's centre.
  const LatticeLight& relit(const Pipeline& pipeline) {
    const RenderRequest& request = pipeline.request;
    ColourHarmonics light = pipeline.sky.harmonics();
    for (const Light& lamp : pipeline.uniforms.lights) {
      const Harmonics unit = lamp_harmonics(normalize_or(lamp.position_or_direction, request.settings.up));
      const float strength =
          // The light is treated as no closer than the edge of the scene.
          std::min(lamp.attenuation(-vec3(lamp.position_or_direction)), 1.0F);
      for (int c = 0; c < 3; ++c) add_scaled(light[c], unit, lamp.colour[c] * strength);
    }
    const std::shared_ptr<const Transfer>& transfer = request.precomputed->transfer;
    if (request.settings.quality.reuses_light && relit_transfer_.lock() == transfer && light == relit_by_)
      return relit_;
    relit_transfer_.reset();
    relight(*transfer, light, relit_, pipeline.pool);
    relit_transfer_ = transfer;
    relit_by_ = light;
    return relit_;
  }

  std::weak_ptr<const Scene> source_;
  std::weak_ptr<const Scene> flat_;
  std::shared_ptr<const Scene> placed_;
  LatticeLight relit_;
  std::weak_ptr<const Transfer> relit_transfer_;
  ColourHarmonics relit_by_{};
};

}  // namespace

std::shared_ptr<const Scene> flat_scene_of(const RenderRequest& request, ThreadPool& pool, const Progress& progress) {
  const PrecomputedLighting* earlier = request.precomputed.get();
  if (earlier != nullptr && earlier->flat_scene && earlier->key.cutaway.cuts_like(request.cutaway) &&
      (request.cutaway.section ? have_same_surfaces : have_same_assets)(*earlier->key.scene, *request.scene))
    return placed_like(*request.scene, *earlier->flat_scene);

  // The section is applied after the instances are flattened, so it does not reduce the count.
  const uint64_t count = count_shown(*request.scene, {.hidden = request.cutaway.hidden});
  if (count > kMaxLatticeTriangles) {
    throw LimitExceeded(std::string(request.settings.mode->label) +
                        " stores light on every instance of every triangle, and cannot handle a scene of " +
                        with_thousands(count) + "; its limit is " + with_thousands(kMaxLatticeTriangles) +
                        ". The traced modes have no such limit");
  }
  return std::make_shared<Scene>(flattened(*request.scene, request.cutaway, pool, progress));
}

Surfaces flat_surfaces(PrecomputeJob& job) {
  return Surfaces(job.made.flat_scene = flat_scene_of(job.request, job.pool, job.progress));
}

SitedLattice make_lattice(PrecomputeJob& job, const Surfaces& surfaces, uint32_t density, float until) {
  job.progress.begin_stage("Subdividing", until);
  // A model with more triangles has more corners to shade.
  const auto grid_nodes = static_cast<uint32_t>(std::clamp<TriangleId>(surfaces.count(), 30'000, 100'000)) * density;
  return lay_lattice(surfaces, grid_nodes, job.pool, job.progress);
}

void describe_max_distance(const RenderRequest& request, LightingKey& key) {
  // At this distance furniture still casts shadows, and the walls let the sky through.
  constexpr double kFractionOfRoom = 0.4;
  if (!request.settings.room) return;
  const double wanted = kFractionOfRoom * request.settings.room->size / Normalisation(request.scene->bounds()).scale;
  // The distance is rounded to a power of two, so that a step across the room does not need a new bake.
  key.max_distance = static_cast<float>(std::exp2(std::round(std::log2(std::max(wanted, 1e-6)))));
}

std::unique_ptr<Drawing> make_stored_light_drawing() { return std::make_unique<StoredLightDrawing>(); }

}  // namespace durer
