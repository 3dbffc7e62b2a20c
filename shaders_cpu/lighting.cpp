#include "shaders_cpu/lighting.h"

#include <algorithm>

#include "renderer/lighting/shadow_map.h"
#include "shaders_cpu/unlit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/lighting.cpp"
#include <hwy/foreach_target.h>

#include "shaders_cpu/light_sources-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

namespace {

/// When faint highlights are skipped, a light with falloff is assumed to be at most this many times brighter than at a
/// distance of 1.
constexpr float kNearestGain = 1000;

struct FloatLight {
  vec3 position_or_direction;
  vec3 colour;
  bool is_point;
  const float* lit_fraction;
};

/// The vectors of a batch in which one light may cause a highlight. Evaluating these in a separate loop leaves the main
/// loop without branches, and keeps the dependency chains of both loops short.
struct alignas(64) SpecularQueue {
  FragmentBatch::Values cosines;
  FragmentBatch::Values strengths;
  std::array<int, FragmentBatch::kCapacity + 1> starts;
  size_t count = 0;
};

HWY_INLINE void add_highlights(SpecularQueue& queues, const vec3& colour, const LightingInputs& inputs,
                               Values3& radiance) {
  const Floats shininess = splat(inputs.material->shininess);
  const int mask = inputs.specular.index_mask;
  // Two vectors are processed at a time. The last may be paired with itself, which stores the same sum twice.
  for (size_t i = 0; i < queues.count; i += 2) {
    const std::array at{queues.starts[i], queues.starts[std::min(i + 1, queues.count - 1)]};
    const auto with_highlight = [&](int start) HWY_ATTR {
      const Floats power =
          fast_exp2(fast_log2(Clamp(load(&queues.cosines[start]), splat(1e-20F), splat(1.0F))) * shininess);
      return mul_add(splat(colour) * load3(inputs.specular.channels, start & mask),
                     power * load(&queues.strengths[start]), load3(radiance, start));
    };
    const Floats3 first = with_highlight(at[0]);
    const Floats3 second = with_highlight(at[1]);
    store3(first, radiance, at[0]);
    store3(second, radiance, at[1]);
  }
}

/// Lights a batch with up to kMaxLights lights from `first` onward, and adds to the result of earlier lights. Vectors
/// are not normalised; their inverse lengths scale the dot products instead. Unless `kPrecise` is set, those are the
/// processor's 11-bit estimates. If `kPlainLights` is not 0, this is Blinn-Phong with that many directional lights, no
/// shadows and no environment map.
template <bool kPrecise, size_t kPlainLights>
HWY_NOINLINE void light_pixels(const Uniforms& uniforms, const LightingInputs& inputs, const Values3& positions,
                               const Values3& normals, size_t first, Values3& radiance) {
  constexpr bool kPlain = kPlainLights > 0;
  const Material& material = *inputs.material;
  const ColourValues& base = inputs.base;
  const auto inverse_root = [](Floats x) HWY_ATTR { return kPrecise ? inverse_sqrt(x) : rough_inverse_sqrt(x); };
  const auto inverse_length = [&](const Floats3& v) HWY_ATTR {
    return inverse_root(MulAdd(v.x, v.x, MulAdd(v.y, v.y, MulAdd(v.z, v.z, splat(1e-35F)))));
  };
  std::array<FloatLight, kMaxLights> lights;
  const size_t light_count = kPlain ? kPlainLights : std::min(uniforms.lights.size() - first, kMaxLights);
  float strongest = 0;
  for (size_t i = 0; i < light_count; ++i) {
    const Light& light = uniforms.lights[first + i];
    lights[i] = {light.position_or_direction, light.colour, light.kind == Light::Kind::Point,
                 first == 0 && uniforms.shadows[i] != nullptr ? inputs.lit_fraction[i].data() : nullptr};
    if (inputs.highlight != Highlight::None)
      strongest =
          std::max(strongest, brightest(light.colour * material.specular) * (light.falls_off ? kNearestGain : 1));
  }
  // Below this cosine a highlight adds under half a step to black, so most vectors skip the power.
  const Floats shininess = splat(material.shininess);
  const Floats min_cosine = fast_exp2((splat(-13.0F) - fast_log2(splat(strongest + 1e-20F))) / shininess);
  const Floats3 mean_ambient = splat((uniforms.sky.gradient.sky + uniforms.sky.gradient.ground) / 2.0F);
  const vec3 ambient_tilt = (uniforms.sky.gradient.sky - uniforms.sky.gradient.ground) / 2.0F;
  const bool ambient_varies = ambient_tilt != vec3(0);
  // In an orthographic view, the direction to the eye does not depend on the position.
  const Floats3 eye = splat(uniforms.orthographic ? -uniforms.forward : uniforms.eye);
  const Floats parallax = splat(uniforms.orthographic ? 0.0F : -1.0F);
  const bool by_reflection = !kPlain && inputs.highlight == Highlight::Phong;
  const int base_mask = base.index_mask;
  std::array<SpecularQueue, kPlain ? kPlainLights : kMaxLights> queues;

  for (int i = 0, count = inputs.count; i < count; i += kLanes) {
    const Floats3 position = load3(positions, i);
    const Floats3 normal = load3(normals, i);
    const Floats3 to_eye = mul_add(position, parallax, eye);
    const Floats per_normal = inverse_length(normal);
    const Floats per_eye = inverse_length(to_eye);
    const Floats facing_eye = dot(normal, to_eye) * per_normal * per_eye;
    Floats3 diffuse = ambient_varies
                          ? mul_add(splat(ambient_tilt), dot(normal, splat(uniforms.up)) * per_normal, mean_ambient)
                          : mean_ambient;
    if (!kPlain && uniforms.sky.map) diffuse = ambient_at(uniforms.sky_ambient, normal * per_normal);
    if (!kPlain && first > 0) diffuse = splat(vec3(0));

    for (size_t k = 0; k < light_count; ++k) {
      const FloatLight& light = lights[k];
      const auto [to_light, strength] = !kPlain && light.is_point
                                            ? incidence_of(uniforms.lights[first + k], position)
                                            : Incidence{splat(light.position_or_direction), splat(1.0F)};
      const Floats facing_light = Max(dot(normal, to_light) * per_normal, splat(0.0F));
      const Floats lit = !kPlain && light.lit_fraction != nullptr ? load(light.lit_fraction + i) * strength : strength;
      diffuse = mul_add(splat(light.colour), kPlain ? facing_light : facing_light * lit, diffuse);
      // Neither r nor h is formed: r.v = 2 (n.l)(n.v) - l.v, and |l + v|^2 = 2 + 2 l.v
      const Floats between = dot(to_light, to_eye) * per_eye;
      const Floats cosine = by_reflection
                                ? MulSub(facing_light + facing_light, facing_eye, between)
                                : (facing_light + facing_eye) *
                                      inverse_root(Max(MulAdd(between, splat(2.0F), splat(2.0F)), splat(1e-6F)));
      SpecularQueue& own = queues[k];
      store(cosine, &own.cosines[i]);
      // The highlight fades in over the first few degrees, because a broad highlight would otherwise end in a hard
      // line.
      store(Min(facing_light * splat(16.0F), splat(1.0F)) * lit, &own.strengths[i]);
      own.starts[own.count] = i;
      own.count += none(cosine > min_cosine) ? 0 : 1;
    }
    const Floats3 reflected = load3(base.channels, i & base_mask) * diffuse;
    store3(!kPlain && first > 0 ? reflected + load3(radiance, i) : reflected, radiance, i);
  }
  for (size_t k = 0; k < light_count && strongest > 0; ++k)
    add_highlights(queues[k], lights[k].colour, inputs, radiance);
}

}  // namespace

void light_batch(const Uniforms& uniforms, const LightingInputs& inputs, const Values3& positions,
                 const Values3& normals, Values3& radiance) {
  // The power multiplies an error in the cosine by the shininess.
  const bool precise = inputs.material->shininess * brightest(inputs.material->specular) > 1.5F;
  const bool is_plain = uniforms.shadows[0] == nullptr && inputs.highlight == Highlight::Blinn && !uniforms.sky.map &&
                        std::all_of(uniforms.lights.begin(), uniforms.lights.end(),
                                    [](const Light& light) { return light.kind == Light::Kind::Directional; });
  // The headlight has one light, and the studio rig has three.
  const size_t plain_lights = is_plain ? uniforms.lights.size() : 0;
  const auto light = plain_lights == 1   ? (precise ? light_pixels<true, 1> : light_pixels<false, 1>)
                     : plain_lights == 3 ? (precise ? light_pixels<true, 3> : light_pixels<false, 3>)
                                         : (precise ? light_pixels<true, 0> : light_pixels<false, 0>);
  for (size_t first = 0; first == 0 || first < uniforms.lights.size(); first += kMaxLights)
    light(uniforms, inputs, positions, normals, first, radiance);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(light_batch);

void light_points(const Uniforms& uniforms, const LightingInputs& inputs, const Values3& positions,
                  const Values3& normals, Values3& radiance) {
  HWY_DYNAMIC_DISPATCH(light_batch)(uniforms, inputs, positions, normals, radiance);
}

ShaderNeeds LitShader::needs(const Surface& surface) const {
  ShaderNeeds wanted = MaterialShader::needs(surface);
  wanted.face_normal = wanted.position_and_normal && uniforms().shadows[0] != nullptr;
  return wanted;
}

void find_lit_fractions(const Uniforms& uniforms, const FragmentBatch& batch, LitFractions& fractions) {
  for (size_t i = 0; i < kMaxLights && uniforms.shadows[i] != nullptr; ++i)
    uniforms.shadows[i]->find_lit_fraction(batch, fractions[i]);
}

void LitShader::find_radiance(MaterialReader& reader) const {
  const Material& material = *reader.surface.material;
  if (!reader.surface.submesh->has_normals || material.is_unlit) return shade_unlit(reader);
  LightingInputs inputs;
  inputs.material = &material;
  inputs.count = reader.batch.count;
  inputs.highlight = highlight_;
  reader.find_diffuse_colour(inputs.base);
  reader.find_colour(material.specular, material.specular_map, inputs.specular);
  find_lit_fractions(uniforms(), reader.batch, inputs.lit_fraction);
  light(reader, inputs, reader.batch);
  add_emission(reader);
}

}  // namespace durer
#endif
