// Ambient occlusion and indirect light by surface elements, with no rays.
#include "renderer/lighting/occlusion.h"
#include "engine/modes/stored_light.h"

namespace durer {
namespace {

void describe_occlusion(const RenderRequest& request, LightingKey& key) {
  key.settings.global.bounces = bounces_of(request.settings);
  key.settings.global.occlusion_passes = request.settings.global.occlusion_passes;
  describe_max_distance(request, key);
}

void precompute_occlusion(PrecomputeJob& work) {
  const Surfaces surfaces = flat_surfaces(work);
  // Occlusion is too soft to need as many nodes as the other modes.
  const SitedLattice nodes = make_lattice(work, surfaces, 1, 0.1F);
  work.progress.begin_part(0.1, 1);
  const LightingKey& key = work.made.key;
  const OcclusionOptions options{key.settings.global.bounces.value_or(0), key.settings.global.occlusion_passes,
                                 key.max_distance};
  work.made.transfer =
      std::make_shared<Transfer>(occlusion_transfer(surfaces, nodes, options, work.pool, work.progress));
}

}  // namespace

extern const Mode kOcclusionMode{.name = "occlusion",
                                 .label = "Occlusion",
                                 .hint = "Soft shading in about a second, which follows objects as they move",
                                 .make_drawing = make_stored_light_drawing,
                                 .describe = describe_occlusion,
                                 .precompute = precompute_occlusion,
                                 .follows_objects = true,
                                 .default_bounces = 1,
                                 .max_bounces = kMaxOcclusionBounces};

}  // namespace durer
