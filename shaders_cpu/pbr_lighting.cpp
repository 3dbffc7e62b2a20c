#include "shaders_cpu/pbr_lighting.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/pbr_lighting.cpp"
#include <hwy/foreach_target.h>

#include "renderer/material/brdf-inl.h"
#include "shaders_cpu/light_sources-inl.h"
#include "shaders_cpu/reflections-inl.h"
#include "shaders_cpu/refractions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats value_at(const ScalarValues& scalar, int at) { return load(&scalar.values[at & scalar.index_mask]); }
HWY_INLINE Floats3 value_at(const ColourValues& colour, int at) {
  return load3(colour.channels, at & colour.index_mask);
}

HWY_INLINE Floats3 mirrored(const Floats3& toward_eye, const Floats3& normal) {
  return normal * (dot(normal, toward_eye) * splat(2.0F)) - toward_eye;
}

HWY_INLINE void load_layers(const PbrInputs& inputs, int at, PbrPoint& point) {
  const PbrMaterial& material = *inputs.material;
  point.layers = &material;
  if (material.specular)
    set_dielectric(material.dielectric_f0(), value_at(inputs.specular_colour, at), value_at(inputs.specular_weight, at),
                   point);
  if (material.clearcoat) {
    point.coat = value_at(inputs.coat, at);
    point.coat_roughness = value_at(inputs.coat_roughness, at);
    point.coat_normal = normalize(load3(inputs.coat_normal, at));
  }
  if (material.sheen) {
    point.sheen = value_at(inputs.sheen, at);
    point.sheen_roughness = value_at(inputs.sheen_roughness, at);
  }
  if (material.transmission) point.transmission = value_at(inputs.transmission, at);
  if (material.iridescence) {
    point.film_thickness = value_at(inputs.film_thickness, at);
    point.iridescence = IfThenElseZero(point.film_thickness > splat(0.0F), value_at(inputs.iridescence, at));
  }
  if (material.anisotropy) {
    const Floats3 along = load3(inputs.tangent, at);
    point.tangent = normalize(along - point.normal * dot(along, point.normal));
    point.anisotropy = load(&inputs.anisotropy[at]);
  }
}

/// An anisotropic lobe is looked up as an isotropic one about a normal that is bent along the grooves (McAuley,
/// "Rendering the World of Far Cry 4", 2015), by the amount that KHR_materials_anisotropy gives.
HWY_INLINE Floats3 bent_normal(const PbrPoint& point, const Floats3& toward_eye) {
  const Floats3 groove = cross(point.normal, point.tangent);
  const Floats3 bent = toward_eye - groove * dot(groove, toward_eye);
  const Floats kept = complement(point.anisotropy * complement(point.roughness));
  return normalize(blend(bent, point.normal, kept * kept * (kept * kept)));
}

/// The extra lookups of a layered material: the coat's reflection and the refraction.
struct FurtherLookUps {
  FurtherLookUps(const Uniforms& uniforms, const Surface& surface, const PbrMaterial& material)
      : coat(uniforms.sky), through(uniforms, surface, material) {}

  Reflections coat;
  Refractions through;
};

template <bool kLayered>
HWY_INLINE Floats3 lamp_light(const Uniforms& uniforms, const PbrInputs& inputs, const PbrView<kLayered>& view,
                              const Floats3& position, int at) {
  Floats3 sum = splat(vec3(0));
  for (size_t k = 0; k < uniforms.lights.size(); ++k) {
    const Light& light = uniforms.lights[k];
    auto [toward, strength] = incidence_of(light, position);
    if (k < kMaxLights && uniforms.shadows[k] != nullptr) strength = strength * load(&inputs.lit_fraction[k][at]);
    if (none((view.has_coat() ? strength : strength * dot(view.point.normal, toward)) > splat(0.0F))) continue;
    const auto lobes = view.reflection(toward);
    // A diffuse surface that faces a light shows the light's colour, so its irradiance is pi times that.
    sum = mul_add(lobes.specular + lobes.diffuse + grey(lobes.coat), splat(light.colour * kPiF) * strength, sum);
  }
  return sum;
}

template <bool kLayered, bool kLamps>
HWY_NOINLINE void light_pixels(const Uniforms& uniforms, const PbrInputs& inputs, FragmentBatch& batch,
                               FurtherLookUps* further) {
  // In an orthographic view, the direction to the eye does not depend on the position.
  const Floats3 eye = splat(uniforms.orthographic ? -uniforms.forward : uniforms.eye);
  const Floats parallax = splat(uniforms.orthographic ? 0.0F : -1.0F);
  const Floats plain_f0 = splat(inputs.material->dielectric_f0());
  const AmbientTerm& ambient = uniforms.sky_ambient;
  Reflections reflections(uniforms.sky);
  Reflections irradiance(uniforms.sky, true);
  const bool has_irradiance_map = uniforms.sky.is_accurate && uniforms.sky.prefiltered != nullptr;
  for (int at = 0, count = batch.count; at < count; at += kLanes) {
    const Floats3 position = load3(batch.position, at);
    const Floats3 toward_eye = normalize(mul_add(position, parallax, eye));
    PbrPoint point{.normal = normalize(load3(batch.normal, at)),
                   .base = value_at(inputs.base, at),
                   .metallic = value_at(inputs.metallic, at),
                   .roughness = value_at(inputs.roughness, at),
                   .f0 = grey(plain_f0),
                   .f90 = splat(1.0F)};
    if constexpr (kLayered) load_layers(inputs, at, point);
    const PbrView<kLayered> view(point, toward_eye);
    auto albedos = view.albedos();
    // Light that scatters again between grooves stays on their cone, and so belongs with the reflection.
    if (view.is_anisotropic()) {
      albedos.specular = albedos.specular + albedos.rescattered;
      albedos.diffuse = albedos.diffuse - albedos.rescattered;
    }
    const Floats occlusion = value_at(inputs.occlusion, at);
    const Floats3 emission =
        kLayered ? value_at(inputs.emission, at) * complement(albedos.coat) : value_at(inputs.emission, at);
    Floats3 radiance = emission;
    if (has_irradiance_map) {
      irradiance.note(at, point.normal, splat(1.0F), albedos.diffuse * occlusion);
    } else {
      radiance = mul_add(albedos.diffuse * occlusion, ambient_at(ambient, point.normal), emission);
    }
    if constexpr (kLamps) radiance = radiance + lamp_light(uniforms, inputs, view, position, at);
    store3(radiance, batch.radiance, at);
    reflections.note(at, mirrored(toward_eye, view.is_anisotropic() ? bent_normal(point, toward_eye) : point.normal),
                     point.roughness, albedos.specular * occlusion);
    if (view.has_coat())
      further->coat.note(at, mirrored(toward_eye, point.coat_normal), point.coat_roughness,
                         grey(albedos.coat * occlusion));
    if (view.transmits()) {
      const Floats thickness = inputs.material->volume ? value_at(inputs.thickness, at) : splat(0.0F);
      further->through.note(at, position, point.normal, toward_eye, point.roughness, thickness, albedos.transmitted);
    }
  }
  reflections.add_to(batch);
  if (has_irradiance_map) irradiance.add_to(batch);
}

}  // namespace

void light_pbr_batch(const Uniforms& uniforms, const Surface& surface, const PbrInputs& inputs, FragmentBatch& batch) {
  const PbrMaterial& material = *inputs.material;
  if (!material.has_layers() && uniforms.lights.empty())
    return light_pixels<false, false>(uniforms, inputs, batch, nullptr);
  if (!material.has_layers()) return light_pixels<false, true>(uniforms, inputs, batch, nullptr);
  FurtherLookUps further(uniforms, surface, material);
  light_pixels<true, true>(uniforms, inputs, batch, &further);
  if (material.clearcoat) further.coat.add_to(batch);
  if (material.transmission && uniforms.transmission_buffer) further.through.add_to(batch);
}

void find_anisotropy_batch(const PbrMaterial::Anisotropy& anisotropy, const Texels* texels, bool has_tangents,
                           const FragmentBatch& batch, PbrInputs& inputs) {
  const Floats cosine = splat(std::cos(anisotropy.rotation));
  const Floats sine = splat(std::sin(anisotropy.rotation));
  for (int at = 0; at < batch.count; at += kLanes) {
    const Floats3 texel = texels != nullptr ? load3(texels->channels, at) : splat(vec3(1, 0.5F, 1));
    const Floats x = texel.x - splat(0.5F);
    const Floats y = texel.y - splat(0.5F);
    const Floats3 tangent =
        normalize(has_tangents ? load3(batch.tangent, at) : cross(splat(vec3(0, 1, 0)), load3(batch.normal, at)));
    const Floats3 bitangent =
        normalize(has_tangents ? load3(batch.bitangent, at) : cross(load3(batch.normal, at), tangent));
    store3(mul_add(tangent, MulSub(cosine, x, sine * y), bitangent * MulAdd(sine, x, cosine * y)), inputs.tangent, at);
    store(texel.z * splat(anisotropy.strength), &inputs.anisotropy[at]);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(light_pbr_batch);
HWY_EXPORT(find_anisotropy_batch);

void light_pbr(const Uniforms& uniforms, const Surface& surface, const PbrInputs& inputs, FragmentBatch& batch) {
  HWY_DYNAMIC_DISPATCH(light_pbr_batch)(uniforms, surface, inputs, batch);
}

void find_anisotropy(const PbrMaterial::Anisotropy& anisotropy, const Texels* texels, bool has_tangents,
                     const FragmentBatch& batch, PbrInputs& inputs) {
  HWY_DYNAMIC_DISPATCH(find_anisotropy_batch)(anisotropy, texels, has_tangents, batch, inputs);
}

}  // namespace durer
#endif
