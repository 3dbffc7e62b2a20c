#include "shaders_cpu/unlit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/unlit.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void write_radiance(const ColourValues& colour, bool add, FragmentBatch& batch) {
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats3 value = load3(colour.channels, i & colour.index_mask);
    store3(add ? value + load3(batch.radiance, i) : value, batch.radiance, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(write_radiance);

namespace {

class UnlitShader final : public MaterialShader {
 public:
  explicit UnlitShader(const Uniforms& uniforms) : MaterialShader(uniforms, {.colour = true, .blending = true}) {}

 private:
  void find_radiance(const Surface& surface, FragmentBatch& batch) const override {
    shade_unlit(surface, uniforms(), batch);
  }
};

}  // namespace

void add_emission(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch) {
  const Material& material = *surface.material;
  // Without its map, a surface would glow all over and not just where the map says.
  if (material.emission == vec3(0) || (material.emission_map && !uniforms.textures)) return;
  ColourValues emission;
  find_mapped_colour(material.emission, material.emission_map, surface, uniforms, batch, emission);
  HWY_DYNAMIC_DISPATCH(write_radiance)(emission, true, batch);
}

void shade_unlit(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch) {
  ColourValues base;
  find_base_colour(surface, uniforms, batch, base);
  HWY_DYNAMIC_DISPATCH(write_radiance)(base, false, batch);
  add_emission(surface, uniforms, batch);
}

std::unique_ptr<Shader> make_unlit_shader(const Uniforms& uniforms) { return std::make_unique<UnlitShader>(uniforms); }

}  // namespace durer
#endif
