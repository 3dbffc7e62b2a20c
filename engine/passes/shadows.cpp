#include "engine/passes/shadows.h"

#include "engine/core/mode.h"

namespace durer {

void Shadows::update(const RenderRequest& request, std::span<const DrawCall> casters, size_t casting,
                     Rasteriser& rasteriser, Uniforms& uniforms) {
  const RenderSettings& settings = request.settings;
  uniforms.shadows = {};
  if (!settings.shadows || !settings.mode->uses_shading || casters.empty()) return;

  const DBox world = request.scene->bounds();
  const DBox bounds{uniforms.space.to_stored(world.low), uniforms.space.to_stored(world.high)};
  for (size_t i = 0; i < casting; ++i) {
    Slot& slot = slots_[i];
    // The light's colour does not affect the map.
    const Light light{uniforms.lights[i].kind, uniforms.lights[i].position_or_direction};
    if (!settings.quality.reuses_light || slot.scene.lock() != request.scene || slot.cutaway != request.cutaway ||
        slot.light != light || slot.simplified != settings.quality.uses_lods) {
      slot.scene.reset();
      slot.map.draw(rasteriser, casters, light, bounds);
      slot.scene = request.scene;
      slot.cutaway = request.cutaway;
      slot.light = light;
      slot.simplified = settings.quality.uses_lods;
    }
    uniforms.shadows[i] = &slot.map;
  }
}

}  // namespace durer
