// Blinn, "Models of Light Reflection for Computer Synthesized Pictures", 1977:
//   base * (ambient + sum of light * n.l) + specular * sum of light * (n.h)^shininess
#include "shaders_cpu/unlit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/blinn_phong.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

namespace {

struct FloatLight {
  vec3 place;
  vec3 colour;
  bool is_point;
};

/// No vector is normalised; their inverse lengths scale the dot products instead. Unless `kPrecise`, those are the
/// processor's 11-bit estimates.
template <bool kPrecise, bool kOneDirectional>
HWY_NOINLINE void light_pixels(const Material& material, const Uniforms& uniforms, const ColourValues& base,
                               const ColourValues& specular, FragmentBatch& batch) {
  const auto inverse_root = [](Floats x) HWY_ATTR { return kPrecise ? inverse_sqrt(x) : rough_inverse_sqrt(x); };
  const auto inverse_length = [&](const Floats3& v) HWY_ATTR {
    return inverse_root(MulAdd(v.x, v.x, MulAdd(v.y, v.y, MulAdd(v.z, v.z, splat(1e-35F)))));
  };
  std::array<FloatLight, kMostLights> lights;
  const size_t light_count = kOneDirectional ? 1 : uniforms.lights.size();
  float strongest = 0;
  for (size_t i = 0; i < light_count; ++i) {
    const Light& light = uniforms.lights[i];
    lights[i] = {light.place, light.colour, light.kind == Light::Kind::Point};
    strongest = std::max(strongest, brightest(light.colour * material.specular));
  }
  // Below this cosine a highlight adds under half a step to black, so most vectors skip the power.
  const Floats shininess = splat(material.shininess);
  const Floats least_cosine = fast_exp2((splat(-13.0F) - fast_log2(splat(strongest + 1e-20F))) / shininess);
  const Floats3 mean_ambient = splat((uniforms.ambient.sky + uniforms.ambient.ground) / 2.0F);
  const vec3 ambient_tilt = (uniforms.ambient.sky - uniforms.ambient.ground) / 2.0F;
  const bool ambient_varies = ambient_tilt != vec3(0);
  // Seen from a parallel view, every position is as good as at the origin.
  const Floats3 eye = splat(uniforms.orthographic ? -uniforms.forward : uniforms.eye);
  const Floats parallax = splat(uniforms.orthographic ? 0.0F : -1.0F);
  const int base_mask = base.index_mask;
  const int specular_mask = specular.index_mask;

  for (int i = 0, count = batch.count; i < count; i += kLanes) {
    const Floats3 position = load3(batch.position, i);
    const Floats3 normal = load3(batch.normal, i);
    const Floats3 to_eye = mul_add(position, parallax, eye);
    const Floats per_normal = inverse_length(normal);
    const Floats per_eye = inverse_length(to_eye);
    const Floats facing_eye = dot(normal, to_eye) * per_normal * per_eye;
    Floats3 diffuse = ambient_varies
                          ? mul_add(splat(ambient_tilt), dot(normal, splat(uniforms.up)) * per_normal, mean_ambient)
                          : mean_ambient;
    Floats3 highlight = splat(vec3(0));

    for (size_t k = 0; k < light_count; ++k) {
      const FloatLight& light = lights[k];
      const Floats3 to_light =
          !kOneDirectional && light.is_point ? normalize(splat(light.place) - position) : splat(light.place);
      const Floats facing_light = Max(dot(normal, to_light) * per_normal, splat(0.0F));
      diffuse = mul_add(splat(light.colour), facing_light, diffuse);
      // n.h without forming h: |l + v|^2 = 2 + 2 l.v
      const Floats half_squared = MulAdd(dot(to_light, to_eye), per_eye + per_eye, splat(2.0F));
      const Floats cosine = (facing_light + facing_eye) * inverse_root(Max(half_squared, splat(1e-6F)));
      if (none(cosine > least_cosine)) continue;
      const Floats power = fast_exp2(fast_log2(Clamp(cosine, splat(1e-20F), splat(1.0F))) * shininess);
      // Faded in over the first degrees of light, or a broad highlight would end in a hard line.
      const Floats strength = power * Min(facing_light * splat(16.0F), splat(1.0F));
      highlight = mul_add(splat(light.colour) * load3(specular.channels, i & specular_mask), strength, highlight);
    }
    store3(mul_add(load3(base.channels, i & base_mask), diffuse, highlight), batch.radiance, i);
  }
}

}  // namespace

void light_batch(const Material& material, const Uniforms& uniforms, const ColourValues& base,
                 const ColourValues& specular, FragmentBatch& batch) {
  // The power multiplies an error in the cosine by the shininess.
  const bool precise = material.shininess * brightest(material.specular) > 1.5F;
  if (uniforms.lights.size() == 1 && uniforms.lights[0].kind == Light::Kind::Directional) {
    (precise ? light_pixels<true, true> : light_pixels<false, true>)(material, uniforms, base, specular, batch);
  } else {
    (precise ? light_pixels<true, false> : light_pixels<false, false>)(material, uniforms, base, specular, batch);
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
