// Reads a texture at one point. The rasteriser has its own sampler, for batches.
#pragma once

#include "renderer/material/material.h"

namespace durer {

/// Samples a texture bilinearly, with v upward. Colours are returned as stored, in sRGB.
vec4 read_texture(const Texture& texture, int level, const vec2& uv, const TextureSampler& sampler = {});

/// Samples the mip level whose texels each cover about `uv_area`, and applies the map's options.
vec4 read_map(const TextureMap& map, const vec2& uv, float uv_area);

/// Computes srgb_to_linear() with a lookup table, for colours in 0..1.
vec3 linear_of(const vec3& srgb);
inline vec3 linear_of(Rgba pixel) { return linear_of(vec3(unpack_rgba(pixel))); }

}  // namespace durer
