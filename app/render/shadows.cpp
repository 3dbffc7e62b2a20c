#include "app/render/shadows.h"

#include "app/render/modes.h"

namespace durer {

void Shadows::update(const Shot& shot, std::span<DrawCall> casters, Rasteriser& rasteriser, Uniforms& uniforms) {
  const RenderSettings& settings = shot.settings;
  uniforms.shadows = {};
  if (!settings.shadows || !info_of(settings.mode).lit || info_of(settings.mode).method != Method::Local ||
      casters.empty())
    return;
  const DBox world = shot.scene->bounds();
  const DBox bounds{Normalisation(world).to_stored(world.low), Normalisation(world).to_stored(world.high)};
  // The studio's fill and rim stand for light from large sources, which casts no sharp shadow.
  const size_t casting = settings.rig == Rig::Studio ? 1 : uniforms.lights.size();
  for (size_t i = 0; i < casting; ++i) {
    Slot& slot = slots_[i];
    const Light light{uniforms.lights[i].kind, uniforms.lights[i].place};  // its colour does not matter
    if (slot.scene.lock() != shot.scene || slot.light != light || slot.simplified != settings.quality.simplified) {
      slot.scene.reset();
      slot.map.draw(rasteriser, casters, light, bounds);
      slot.scene = shot.scene;
      slot.light = light;
      slot.simplified = settings.quality.simplified;
    }
    uniforms.shadows[i] = &slot.map;
  }
}

}  // namespace durer
