#include "engine/core/settings.h"

namespace durer {

Quality quality_of(Preset preset) {
  switch (preset) {
    case Preset::Basic: return {.shading_tolerance = 1};
    case Preset::Interactive:
      return {.mlaa = true,
              .trilinear = true,
              .ssao = true,
              .uses_lods = true,
              .shading_tolerance = 2,
              .shares_stored_light = true,
              .reuses_light = true};
    default:
      return {.samples = kAdaptiveSamples, .is_adaptive = true, .trilinear = true, .ssao = true, .reuses_light = true};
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

RenderRequest turned_request(RenderRequest request, int step, int steps) {
  if (step % steps != 0) request.camera = orbited(request.camera, request.settings.up, 2 * kPi * step / steps);
  return request;
}

}  // namespace durer
