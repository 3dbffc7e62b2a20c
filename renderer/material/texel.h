// Reads a texture at one point. The rasteriser has its own sampler, for batches.
#pragma once

#include "renderer/material/material.h"

namespace durer {

/// Bilinear, with v upward, as stored: colours are still sRGB.
vec4 read_texture(const Texture& texture, int level, const vec2& uv, const TextureSampler& sampler = {});

/// From the mip level whose texels each cover about `uv_area`, with the map's options applied.
vec4 read_map(const TextureMap& map, const vec2& uv, float uv_area);

/// srgb_to_linear() by table, for colours in 0..1.
vec3 linear_of(const vec3& srgb);
inline vec3 linear_of(Rgba pixel) { return linear_of(vec3(unpack_rgba(pixel))); }

}  // namespace durer
