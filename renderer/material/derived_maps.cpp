#include "renderer/material/derived_maps.h"

#include <algorithm>

namespace durer {
namespace {

uint32_t value_of(Rgba texel, Channel channel) {
  if (channel != Channel::Luminance) return channel_of(texel, static_cast<int>(channel));
  return (54 * channel_of(texel, 0) + 183 * channel_of(texel, 1) + 19 * channel_of(texel, 2)) >> 8;
}

}  // namespace

bool looks_like_normal_map(View<const Rgba> image) {
  constexpr int kSamples = 32;
  int vectors = 0;
  int others = 0;
  for (int j = 0; j < kSamples; ++j) {
    for (int i = 0; i < kSamples; ++i) {
      const vec3 colour(unpack_rgba(image.at(i * image.width / kSamples, j * image.height / kSamples)));
      if (brightest(colour) < 0.05F) continue;  // Black texels are the unused parts of an atlas.
      const bool is_grey = brightest(colour) + brightest(-colour) < 0.1F;
      ++(!is_grey && colour.b > 0.6F && std::abs(glm::length(colour * 2.0F - 1.0F) - 1) < 0.3F ? vectors : others);
    }
  }
  return vectors > others;
}

bool is_wholly_clear(View<const Rgba> image) {
  for (int y = 0; y < image.height; ++y) {
    if (std::any_of(image.row(y), image.row(y) + image.width, [](Rgba texel) { return channel_of(texel, 3) != 0; }))
      return false;
  }
  return true;
}

Image normal_map_from_heights(View<const Rgba> heights, Channel channel, ThreadPool& pool) {
  // MTL gives heights no unit. The range from black to white is taken to be this many texels high.
  constexpr float kRelief = 4;
  Image normals(heights.size());
  pool.for_ranges(heights.height, 64, [&](size_t begin, size_t end) {
    const auto height = [&](int x, int y) {
      return static_cast<float>(
          value_of(heights.at((x + heights.width) % heights.width, (y + heights.height) % heights.height), channel));
    };
    for (int y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
      for (int x = 0; x < heights.width; ++x) {
        // Rows run downward and v upward.
        const vec2 slope =
            vec2(height(x + 1, y) - height(x - 1, y), height(x, y - 1) - height(x, y + 1)) * (kRelief / 510);
        normals.at(x, y) = pack_rgba(glm::normalize(vec3(-slope, 1)) * 0.5F + 128 / 255.0F);
      }
    }
  });
  return normals;
}

Image channel_as_alpha(View<const Rgba> image, Channel channel) {
  Image mask(image.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) mask.at(x, y) = value_of(image.at(x, y), channel) * 0x01010101U;
  }
  return mask;
}

}  // namespace durer
