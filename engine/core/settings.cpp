#include "engine/core/settings.h"

namespace durer {

Quality quality_of(Preset preset) {
  switch (preset) {
    case Preset::Basic: return {};
    case Preset::Interactive:
      return {.smooths_edges = true,
              .trilinear = true,
              .contact_shading = true,
              .simplified = true,
              .shares_stored_light = true,
              .reuses_light = true};
    default:
      return {.samples = kAdaptiveSamples,
              .is_adaptive = true,
              .trilinear = true,
              .contact_shading = true,
              .reuses_light = true};
  }
}

RenderSettings settings_of(Preset preset) {
  RenderSettings settings;
  settings.quality = quality_of(preset);
  if (preset != Preset::Basic) return settings;
  settings.rig = Rig::Headlight;
  settings.shading = Shading::BlinnPhong;
  return settings;
}

Shot turned_shot(Shot shot, int step, int steps) {
  if (step % steps != 0) shot.camera = orbited(shot.camera, shot.settings.up, 2 * kPi * step / steps);
  return shot;
}

}  // namespace durer
