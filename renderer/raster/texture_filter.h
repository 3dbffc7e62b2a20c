// Reads a texture for a batch of pixels.
#pragma once

#include "renderer/raster/shader.h"

namespace durer {

struct TextureFilter {
  /// Blends the two nearest mip levels rather than take the nearer.
  bool trilinear = false;
  /// Added to the mip level. A picture of n samples a pixel can afford -log2(n) / 2, which keeps slanted surfaces
  /// sharp.
  float level_bias = 0;
};

/// Red, green, blue and alpha in 0..1, as stored: colours are still sRGB.
struct alignas(64) Texels {
  std::array<FragmentBatch::Values, 4> channels;
};

/// Samples bilinearly at the batch's uv, choosing the mip level for each pixel from the slopes of uv.
void sample_texture(const TextureMap& map, const TextureFilter& filter, const FragmentBatch& batch, Texels& texels);

}  // namespace durer
