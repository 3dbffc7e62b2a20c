// Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977:
//   base * (ambient + sum of light * n.l) + specular * sum of light * (n.h)^shininess
#include "shaders_cpu/unlit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/blinn_phong.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void light_batch(const Material& material, const Uniforms& uniforms, const ColourValues& base,
                 const ColourValues& specular, FragmentBatch& batch) {
  // Below this cosine a highlight adds less than 2^-14, so most vectors skip the power.
  const bool shiny = material.specular != vec3(0);
  const Floats least_cosine = fast_exp2(splat(-14.0F) / splat(material.shininess));
  const Floats3 mean_ambient = splat((uniforms.ambient.sky + uniforms.ambient.ground) / 2.0F);
  const Floats3 ambient_tilt = splat((uniforms.ambient.sky - uniforms.ambient.ground) / 2.0F);

  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats3 position = load3(batch.position, i);
    const Floats3 normal = normalize(load3(batch.normal, i));
    const Floats3 to_eye = uniforms.orthographic ? splat(-uniforms.forward) : normalize(splat(uniforms.eye) - position);
    const Floats facing_eye = dot(normal, to_eye);
    Floats3 diffuse = mul_add(ambient_tilt, dot(normal, splat(uniforms.up)), mean_ambient);
    Floats3 highlight = splat(vec3(0));

    for (const Light& light : uniforms.lights) {
      const Floats3 place = splat(vec3(light.place));
      const Floats3 to_light = light.kind == Light::Kind::Point ? normalize(place - position) : place;
      const Floats facing_light = Max(dot(normal, to_light), splat(0.0F));
      diffuse = mul_add(splat(light.colour), facing_light, diffuse);
      if (!shiny) continue;
      // n.h without forming h: |l + v|^2 = 2 + 2 l.v
      const Floats cosine =
          (facing_light + facing_eye) * inverse_sqrt(MulAdd(dot(to_light, to_eye), splat(2.0F), splat(2.000001F)));
      if (none(cosine > least_cosine)) continue;
      const Floats power = fast_exp2(fast_log2(Clamp(cosine, splat(1e-20F), splat(1.0F))) * splat(material.shininess));
      // Faded in over the first degrees of light, or a broad highlight would end in a hard line.
      highlight = mul_add(splat(light.colour), power * Min(facing_light * splat(16.0F), splat(1.0F)), highlight);
    }
    store3(mul_add(load3(base.channels, i & base.index_mask), diffuse,
                   load3(specular.channels, i & specular.index_mask) * highlight),
           batch.radiance, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(light_batch);

namespace {

class BlinnPhongShader final : public MaterialShader {
 public:
  explicit BlinnPhongShader(const Uniforms& uniforms)
      : MaterialShader(uniforms, {.colour = true, .lighting = true, .blending = true}) {}

 private:
  void find_radiance(const Surface& surface, FragmentBatch& batch) const override {
    if (!surface.part->has_normals) return shade_unlit(surface, uniforms(), batch);
    const Material& material = *surface.material;
    ColourValues base;
    ColourValues specular;
    find_base_colour(surface, uniforms(), batch, base);
    find_mapped_colour(material.specular, material.specular_map, surface, uniforms(), batch, specular);
    apply_normal_map(surface, uniforms(), batch);
    HWY_DYNAMIC_DISPATCH(light_batch)(material, uniforms(), base, specular, batch);
    add_emission(surface, uniforms(), batch);
  }
};

}  // namespace

std::unique_ptr<Shader> make_blinn_phong_shader(const Uniforms& uniforms) {
  return std::make_unique<BlinnPhongShader>(uniforms);
}

}  // namespace durer
#endif
