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
  void find_radiance(MaterialReader& reader) const override { shade_unlit(reader); }
};

}  // namespace

void add_emission(MaterialReader& reader) {
  const Material& material = *reader.surface.material;
  // Without its map, the whole surface would emit, and not only where the map says.
  if (material.emission == vec3(0) || material.is_unlit || (material.emission_map && !reader.uniforms.textures)) return;
  ColourValues emission;
  reader.find_colour(material.emission, material.emission_map, emission);
  HWY_DYNAMIC_DISPATCH(write_radiance)(emission, true, reader.batch);
}

void shade_unlit(MaterialReader& reader) {
  ColourValues base;
  reader.find_diffuse_colour(base);
  HWY_DYNAMIC_DISPATCH(write_radiance)(base, false, reader.batch);
  add_emission(reader);
}

std::unique_ptr<Shader> make_unlit_shader(const Uniforms& uniforms) { return std::make_unique<UnlitShader>(uniforms); }

}  // namespace durer
#endif
