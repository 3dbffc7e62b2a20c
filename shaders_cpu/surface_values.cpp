#include "shaders_cpu/surface_values.h"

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

void scale_alpha(const float* mapped, bool cut_out, float opacity, FragmentBatch& batch) {
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats value = mapped == nullptr ? splat(1.0F) : load(mapped + i);
    store(cut_out ? IfThenElseZero(value >= splat(0.5F), splat(opacity)) : value * splat(opacity), &batch.alpha[i]);
  }
}

void tilt_normals(const Texels& texels, float strength, FragmentBatch& batch) {
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats3 normal = normalize(load3(batch.normal, i));
    const auto in_surface = [&](const Floats3& v) HWY_ATTR { return normalize(v - normal * dot(v, normal)); };
    // 128 is the byte that stands for level.
    const Floats3 tilt = mul_add(load3(texels.channels, i), splat(2.0F), splat(vec3(-256 / 255.0F)));
    const Floats3 sideways =
        mul_add(in_surface(load3(batch.tangent, i)), tilt.x, in_surface(load3(batch.bitangent, i)) * tilt.y);
    store3(mul_add(sideways, splat(strength), normal * Max(tilt.z, splat(0.05F))), batch.normal, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(multiply_colours);
HWY_EXPORT(scale_alpha);
HWY_EXPORT(tilt_normals);

namespace {

bool is_shown(const TextureMap& map, const Surface& surface, const Uniforms& uniforms) {
  return map && uniforms.textures && surface.submesh->has_uvs;
}

/// An opacity map is part of the shape, so it holds even with textures off.
bool has_opacity_map(const Surface& surface) { return surface.material->opacity_map && surface.submesh->has_uvs; }

bool is_see_through(const Surface& surface, SurfaceUse use) {
  return has_opacity_map(surface) || (use.blending && surface.material->opacity < 1);
}

void find_colour(const vec3& factor, const TextureMap* map, bool vertex_colours, const Uniforms& uniforms,
                 const FragmentBatch& batch, ColourValues& colour) {
  Texels texels;
  if (map != nullptr) sample_texture(*map, uniforms.filter, batch, texels);
  HWY_DYNAMIC_DISPATCH(multiply_colours)
  (factor, map != nullptr ? &texels : nullptr, vertex_colours ? &batch : nullptr, batch.count, colour);
}

}  // namespace

ShaderNeeds needs_of(const Surface& surface, const Uniforms& uniforms, SurfaceUse use) {
  const Material& material = *surface.material;
  const auto shown = [&](const TextureMap& map) { return is_shown(map, surface, uniforms); };
  ShaderNeeds needs;
  needs.position_and_normal = use.lighting && surface.submesh->has_normals;
  needs.tangents = needs.position_and_normal && shown(material.normal_map);
  needs.colour = use.colour && surface.submesh->has_colours;
  needs.uv =
      has_opacity_map(surface) || needs.tangents ||
      (use.colour && (shown(material.diffuse_map) || shown(material.emission_map) || shown(material.specular_map)));
  needs.see_through = is_see_through(surface, use);
  return needs;
}

void find_alpha(const Surface& surface, const Uniforms& uniforms, SurfaceUse use, FragmentBatch& batch) {
  const Material& material = *surface.material;
  if (!is_see_through(surface, use)) return;
  const bool cut_out = !use.blending || material.opacity_map_coverage == Coverage::CutOut;
  const float opacity = use.blending ? material.opacity : 1;
  // Past the alpha test, what is left of a cut-out is solid.
  const bool sampled = has_opacity_map(surface) && (batch.alpha_only || !cut_out);
  Texels texels;
  if (sampled) sample_texture(material.opacity_map, uniforms.filter, batch, texels);
  HWY_DYNAMIC_DISPATCH(scale_alpha)
  (sampled ? texels.channels[material.opacity_channel].data() : nullptr, cut_out, opacity, batch);
}

void find_base_colour(const Surface& surface, const Uniforms& uniforms, const FragmentBatch& batch,
                      ColourValues& colour) {
  const TextureMap& map = surface.material->diffuse_map;
  find_colour(surface.material->diffuse, is_shown(map, surface, uniforms) ? &map : nullptr,
              surface.submesh->has_colours, uniforms, batch, colour);
}

void find_mapped_colour(const vec3& factor, const TextureMap& map, const Surface& surface, const Uniforms& uniforms,
                        const FragmentBatch& batch, ColourValues& colour) {
  find_colour(factor, is_shown(map, surface, uniforms) ? &map : nullptr, false, uniforms, batch, colour);
}

void apply_normal_map(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch) {
  const Material& material = *surface.material;
  if (!is_shown(material.normal_map, surface, uniforms)) return;
  Texels texels;
  sample_texture(material.normal_map, uniforms.filter, batch, texels);
  // A mirrored map has its slopes mirrored too.
  for (int axis = 0; axis < 2; ++axis) {
    if (material.normal_map.scale[axis] >= 0) continue;
    for (int i = 0; i < batch.count; ++i) texels.channels[axis][i] = 256 / 255.0F - texels.channels[axis][i];
  }
  HWY_DYNAMIC_DISPATCH(tilt_normals)(texels, material.bump_strength, batch);
}

}  // namespace durer
#endif
