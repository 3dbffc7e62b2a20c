// Radiosity, solved once for fixed lights.
#include "renderer/lighting/radiosity.h"
#include "engine/lights/light_rig.h"
#include "engine/modes/stored_light.h"

namespace durer {
namespace {

void describe_radiosity(const RenderRequest& request, LightingKey& key) {
  const RenderSettings& given = request.settings;
  key.settings.global.bounces = bounces_of(given);
  key.settings.global.node_samples = given.global.node_samples;
  RenderSettings& settings = key.settings;
  settings.rig = given.rig;
  settings.lights = given.lights;
  settings.file_lights = given.file_lights;
  settings.environment = given.environment;
  settings.hdr = {given.hdr.map, given.hdr.turn, given.hdr.strength};
  settings.up = given.up;
  if (given.rig != Rig::Custom) settings.room = given.room;
}

void precompute_radiosity(PrecomputeJob& work) {
  const RenderRequest& request = work.request;
  const Surfaces surfaces = flat_surfaces(work);
  const SitedLattice nodes = make_lattice(work, surfaces, 2, 0.02F);
  work.make_rays(surfaces, 0.05F);
  work.progress.begin_part(0.05, 1);
  Illumination lit;
  find_illumination(request, work.pool, lit);
  const GlobalSettings& global = work.made.key.settings.global;
  RadiosityOptions options{lit.lights, lit.sky, global.node_samples, global.bounces.value_or(0)};
  move_to_shading_space(options.lamps, Normalisation(request.scene->bounds()));
  std::function<void(LatticeLight)> on_draft;
  if (work.wants_drafts()) {
    on_draft = [&](LatticeLight draft) {
      work.made.light = std::make_shared<LatticeLight>(std::move(draft));
      work.show_draft();
    };
  }
  work.made.light = std::make_shared<LatticeLight>(
      solve_radiosity({*work.made.rays, nodes, work.pool, work.progress}, options, on_draft));
}

}  // namespace

extern const Mode kRadiosityMode{.name = "radiosity",
                                 .label = "Radiosity",
                                 .hint = "Sharp shadows and bounced light, solved once for fixed lights",
                                 .make_drawing = make_stored_light_drawing,
                                 .describe = describe_radiosity,
                                 .precompute = precompute_radiosity,
                                 .takes_point_lights = true,
                                 .samples = SampleUse::NodeDirections,
                                 .default_bounces = 16};

}  // namespace durer
