#include "app/render/settings.h"

namespace durer {

Quality quality_of(Preset preset) {
  if (preset == Preset::Best) return {.samples = 16, .trilinear = true, .contact_shading = true};
  return {.simplified = preset == Preset::Interactive};
}

RenderSettings settings_of(Preset preset) {
  RenderSettings settings;
  settings.quality = quality_of(preset);
  if (preset == Preset::Basic) settings.rig = Rig::Headlight;
  return settings;
}

}  // namespace durer
