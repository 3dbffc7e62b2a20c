// The shader of PRT, occlusion and radiosity: the base colour times precomputed light.
#include "renderer/lighting/lattice_light.h"
#include "renderer/trace/bsdf.h"
#include "shaders_cpu/unlit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/stored_light.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void tint_radiance(const ColourValues& base, const vec3& added, FragmentBatch& batch) {
  const Floats3 extra = splat(added);
  for (int i = 0, count = batch.count; i < count; i += kLanes)
    store3(load3(batch.radiance, i) * (load3(base.channels, i) + extra), batch.radiance, i);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(tint_radiance);

namespace {

class StoredLightShader final : public MaterialShader {
 public:
  explicit StoredLightShader(const Uniforms& uniforms) : MaterialShader(uniforms, {.colour = true, .blending = true}) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = MaterialShader::needs(surface);
    wanted.triangle = surface.submesh->primitive == Primitive::Triangle;
    return wanted;
  }

 private:
  void find_radiance(MaterialReader& reader) const override {
    const Material& material = *reader.surface.material;
    FragmentBatch& batch = reader.batch;
    if (reader.surface.submesh->primitive != Primitive::Triangle || material.is_unlit) return shade_unlit(reader);
    ColourValues base;
    reader.find_diffuse_colour(base);
    const vec3 added = diffuse_approximation(material);
    const bool is_plain = base.index_mask == 0;
    const vec3 first(base.channels[0][0], base.channels[1][0], base.channels[2][0]);
    uniforms().stored_light->look_up(batch, is_plain ? first + added : vec3(1), !uniforms().shares_stored_light);
    if (!is_plain) HWY_DYNAMIC_DISPATCH(tint_radiance)(base, added, batch);
    add_emission(reader);
  }
};

}  // namespace

std::unique_ptr<Shader> make_stored_light_shader(const Uniforms& uniforms) {
  return std::make_unique<StoredLightShader>(uniforms);
}

}  // namespace durer
#endif
