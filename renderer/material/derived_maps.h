// Makes the maps that shaders use out of the images that files name.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

enum class Channel { Red, Green, Blue, Alpha, Luminance };

/// Returns true if most texels are vectors that point out of the surface, which gives a normal map its lilac colour.
bool looks_like_normal_map(View<const Rgba> image);

bool is_wholly_clear(View<const Rgba> image);

/// Computes the tangent-space normal map of a repeating height field.
Image normal_map_from_heights(View<const Rgba> heights, Channel channel, ThreadPool& pool);

Image channel_as_alpha(View<const Rgba> image, Channel channel);

}  // namespace durer
