#include "shaders_cpu/surface_values.h"
#include "renderer/material/texel.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/surface_values.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void multiply_colours(const vec3& factor, const Texels* texels, const FragmentBatch* vertex_colours, int count,
                      ColourValues& colour) {
  const bool varies = texels != nullptr || vertex_colours != nullptr;
  colour.index_mask = varies ? ~0 : 0;
  for (int i = 0; i < (varies ? count : kLanes); i += kLanes) {
    Floats3 value = splat(factor);
    if (texels != nullptr) value = value * srgb_to_linear(load3(texels->channels, i));
    if (vertex_colours != nullptr) value = value * load3(vertex_colours->colour, i);
    store3(value, colour.channels, i);
  }
}

void add_colours(const ColourValues& added, int count, ColourValues& sum) {
  // The loop runs backward, because a constant colour is stored at the start.
  for (int i = count - kLanes; i >= 0; i -= kLanes)
    store3(load3(sum.channels, i & sum.index_mask) + load3(added.channels, i & added.index_mask), sum.channels, i);
  sum.index_mask = ~0;
}

void scale_channel(const float* channel, float factor, float offset, int count, ScalarValues& scalar) {
  scalar.index_mask = channel != nullptr ? ~0 : 0;
  if (channel == nullptr) return store(splat(offset + factor), scalar.values.data());
  for (int i = 0; i < count; i += kLanes)
    store(MulAdd(load(channel + i), splat(factor), splat(offset)), &scalar.values[i]);
}

/// Computes alpha. If `cutoff` is 0 or more, it applies the alpha test with that cutoff.
void scale_alpha(const float* mapped, bool by_vertex, float cutoff, float opacity, FragmentBatch& batch) {
  for (int i = 0; i < batch.count; i += kLanes) {
    Floats value = mapped == nullptr ? splat(1.0F) : load(mapped + i);
    if (by_vertex) value = value * load(&batch.colour[3][i]);
    store(cutoff >= 0 ? IfThenElseZero(value >= splat(cutoff), splat(opacity)) : value * splat(opacity),
          &batch.alpha[i]);
  }
}

void tilt_by_texels(const Texels& texels, const glm::mat2& axes, const FragmentBatch& batch, Values3& tilted) {
  // Eleven bits are plenty for the directions of a slope.
  const auto unit = [](const Floats3& v) HWY_ATTR { return v * rough_inverse_sqrt(dot(v, v) + splat(1e-35F)); };
  for (int i = 0, count = batch.count; i < count; i += kLanes) {
    const Floats3 normal = unit(load3(batch.normal, i));
    const auto in_surface = [&](const Floats3& v) HWY_ATTR { return unit(mul_add(normal, Neg(dot(v, normal)), v)); };
    // The byte 128 encodes a zero slope.
    const Floats3 tilt = mul_add(load3(texels.channels, i), splat(2.0F), splat(vec3(-256 / 255.0F)));
    const auto along = [&](int axis)
                           HWY_ATTR { return MulAdd(tilt.x, splat(axes[0][axis]), tilt.y * splat(axes[1][axis])); };
    const Floats3 upward = normal * Max(tilt.z, splat(0.05F));
    store3(mul_add(in_surface(load3(batch.tangent, i)), along(0),
                   mul_add(in_surface(load3(batch.bitangent, i)), along(1), upward)),
           tilted, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(multiply_colours);
HWY_EXPORT(add_colours);
HWY_EXPORT(scale_channel);
HWY_EXPORT(scale_alpha);
HWY_EXPORT(tilt_by_texels);

namespace {

/// An opacity map is part of the shape, so it holds even with textures off.
bool has_opacity_map(const Surface& surface) {
  const TextureMap& map = surface.material->opacity_map;
  return map && surface.submesh->has_uv_set(map.uv_set);
}

bool has_vertex_alpha(const Surface& surface) {
  return surface.material->uses_vertex_alpha && surface.submesh->has_alpha;
}

float opacity_of(const Material& material, SurfaceUse use) {
  if (!use.blending) return 1;
  if (!use.refraction) return material.opacity;
  return material.pbr ? material.pbr->opacity : material.is_glass() ? 1 : material.opacity;
}

bool uses_alpha(const Surface& surface, SurfaceUse use) {
  return has_opacity_map(surface) || has_vertex_alpha(surface) || opacity_of(*surface.material, use) < 1 ||
         surface.material->alpha_cutoff > 1.0F;
}

const ColourMap* metal_colour_of(const Material& material) {
  return material.pbr && material.pbr->is_specular_glossiness() ? &material.pbr->specular->colour : nullptr;
}

}  // namespace

ShaderNeeds needs_of(const Surface& surface, const Uniforms& uniforms, SurfaceUse use) {
  const Material& material = *surface.material;
  const auto set_of = [&](const TextureMap& map) { return is_shown(map, surface, uniforms) ? 1U << map.uv_set : 0; };
  ShaderNeeds needs;
  needs.position_and_normal = use.lighting && surface.submesh->has_normals && !(use.colour && material.is_unlit);
  needs.flat_normals =
      needs.position_and_normal && material.is_flat_without_normals && surface.submesh->has_generated_normals;
  needs.tangents = needs.position_and_normal && is_shown(material.normal_map, surface, uniforms);
  needs.tangent_uv_set = material.normal_map.uv_set;
  needs.colour = (use.colour && shows_vertex_colours(surface)) || has_vertex_alpha(surface);
  if (has_opacity_map(surface)) needs.uv_sets |= 1U << material.opacity_map.uv_set;
  if (needs.tangents) needs.uv_sets |= set_of(material.normal_map);
  if (use.colour)
    needs.uv_sets |= set_of(material.diffuse_map) | set_of(material.emission_map) | set_of(material.specular_map);
  if (const ColourMap* metal = metal_colour_of(material); metal != nullptr && use.colour)
    needs.uv_sets |= set_of(metal->map);
  needs.uses_alpha = uses_alpha(surface, use);
  return needs;
}

SmoothRadiance smooth_radiance_of(const Surface& surface, const Uniforms& uniforms, const ShaderNeeds& needs,
                                  float lobe_width) {
  // Over a wider angle, even diffuse lighting could bend between the samples without their noticing.
  constexpr float kMaxSpread = 0.35F;
  const Material& material = *surface.material;
  const auto shows = [&](const TextureMap& map) { return is_shown(map, surface, uniforms); };
  // A light that fades or has a cone could light a spot between the samples, and a point light may be as close.
  const bool has_local_lights = std::any_of(uniforms.lights.begin(), uniforms.lights.end(),
                                            [](const Light& light) { return light.kind != Light::Kind::Directional; });
  if (!needs.position_and_normal || needs.tangents || needs.colour || needs.flat_normals || needs.face_normal ||
      needs.refracts || has_local_lights || shows(material.emission_map) || shows(material.specular_map) ||
      metal_colour_of(material) != nullptr ||
      (has_opacity_map(surface) && !material.alpha_cutoff && material.opacity_map_coverage != Coverage::CutOut))
    return {};
  const TextureMap& map = material.diffuse_map;
  if (shows(map) && (map.uv_set != 0 || map.base != 0 || map.gain != 1 || map.sampler.magnifies_nearest)) return {};
  // At this spread, some sample is within one width of any peak, and sees more than half of it.
  return {std::min(2 * lobe_width, kMaxSpread), shows(map) ? &map : nullptr, &uniforms.filter};
}

const Texels& MaterialReader::read(const TextureMap& map) {
  if (last_ != nullptr && *last_ == map) return texels_;
  if (last_ == nullptr || !have_same_taps(*last_, map))
    find_taps(map, uniforms.filter, batch.uv_sets[map.uv_set], batch.count, taps_);
  read_texels(map, taps_, batch.count, texels_);
  last_ = &map;
  return texels_;
}

void MaterialReader::find_alpha(SurfaceUse use) {
  const Material& material = *surface.material;
  if (!uses_alpha(surface, use)) return;
  const bool cut_out = !use.blending || material.alpha_cutoff || material.opacity_map_coverage == Coverage::CutOut;
  // Fragments that have passed the alpha test are opaque.
  const bool varies = batch.alpha_only || !cut_out;
  const float* mapped = varies && has_opacity_map(surface)
                            ? read(material.opacity_map).channels[material.opacity_channel].data()
                            : nullptr;
  HWY_DYNAMIC_DISPATCH(scale_alpha)
  (mapped, varies && has_vertex_alpha(surface), cut_out && varies ? material.alpha_cutoff.value_or(0.5F) : -1,
   opacity_of(material, use), batch);
}

void MaterialReader::find_base_colour(const vec3& factor, ColourValues& colour) {
  if (batch.base_texel) return find_colour(factor * *batch.base_texel, TextureMap{}, colour);
  HWY_DYNAMIC_DISPATCH(multiply_colours)
  (factor, texels_of(surface.material->diffuse_map), shows_vertex_colours(surface) ? &batch : nullptr, batch.count,
   colour);
}

void MaterialReader::find_diffuse_colour(ColourValues& colour) {
  find_base_colour(colour);
  const ColourMap* metal = metal_colour_of(*surface.material);
  if (metal == nullptr || (metal->map && !uniforms.textures)) return;
  ColourValues added;
  // Without a map, the specular colour is limited to the energy that the diffuse colour leaves.
  find_colour(metal->map ? metal->factor : glm::min(metal->factor, 1 - brightest(surface.material->diffuse)),
              metal->map, added);
  HWY_DYNAMIC_DISPATCH(add_colours)(added, batch.count, colour);
}

void MaterialReader::find_colour(const vec3& factor, const TextureMap& map, ColourValues& colour) {
  HWY_DYNAMIC_DISPATCH(multiply_colours)(factor, texels_of(map), nullptr, batch.count, colour);
}

void MaterialReader::find_scalar(const ScalarMap& source, ScalarValues& scalar) {
  const Texels* texels = texels_of(source.map);
  // A map that is not shown counts as its mean; its factor alone would make most things metal.
  const float mean = texels == nullptr && source.map
                         ? read_texture(*source.map.texture, source.map.texture->levels() - 1, vec2(0))[source.channel]
                         : 1;
  HWY_DYNAMIC_DISPATCH(scale_channel)
  (texels != nullptr ? texels->channels[source.channel].data() : nullptr, source.factor * mean, source.offset,
   batch.count, scalar);
}

bool MaterialReader::tilt_normals(const TextureMap& map, float strength, Values3& tilted) {
  const Texels* texels = texels_of(map);
  if (texels == nullptr) return false;
  // A file's own tangents already lie along the texture.
  const glm::mat2 axes = surface.submesh->has_tangents ? glm::mat2(1) : map.axes();
  HWY_DYNAMIC_DISPATCH(tilt_by_texels)(*texels, axes * strength, batch, tilted);
  return true;
}

}  // namespace durer
#endif
