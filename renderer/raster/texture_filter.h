// Reads a texture for a batch of pixels.
#pragma once

#include "renderer/raster/shader.h"

namespace durer {

struct TextureFilter {
  /// Blends the two nearest mip levels rather than take the nearer.
  bool trilinear = false;
  /// The mip LOD bias. An image with n samples for each pixel can use -log2(n) / 2, which keeps slanted surfaces sharp.
  float level_bias = 0;
};

/// Red, green, blue and alpha in 0..1, as stored: colours are still sRGB.
struct alignas(64) Texels {
  std::array<FragmentBatch::Values, 4> channels;
};

/// The texel addresses and weights of each pixel of a batch. Computing all of these first lets the loads that follow
/// overlap.
struct alignas(64) Taps {
  std::array<int32_t, FragmentBatch::kCapacity> upper;
  std::array<int32_t, FragmentBatch::kCapacity> lower;
  std::array<int32_t, FragmentBatch::kCapacity> weight_x;
  std::array<int32_t, FragmentBatch::kCapacity> weight_y;
};

struct alignas(64) TextureTaps {
  Taps finer;
  Taps coarser;
  FragmentBatch::Values coarser_weight;
  bool is_trilinear;
};

/// Selects the mip level of each of `count` pixels from its UV derivatives, and the four texels in that level.
void find_taps(const TextureMap& map, const TextureFilter& filter, const UvValues& coordinates, int count,
               TextureTaps& taps);
void read_texels(const TextureMap& map, const TextureTaps& taps, int count, Texels& texels);

/// Returns true if both maps can be read with the same taps.
inline bool have_same_taps(const TextureMap& a, const TextureMap& b) {
  return a.uv_set == b.uv_set && a.texture->size() == b.texture->size() && a.sampler == b.sampler &&
         a.transform == b.transform;
}

}  // namespace durer
