#include "renderer/material/texture.h"

#include <algorithm>
#include <stdexcept>

namespace durer {
namespace {

constexpr size_t kRowsPerTask = 64;
constexpr int kShortestStripSide = 16;

/// sRGB bytes to and from 13-bit linear values, which is enough for every byte to survive the round trip.
struct LinearTables {
  static constexpr uint32_t kWhite = 8191;
  std::array<uint16_t, 256> decode{};
  std::array<uint8_t, kWhite + 1> encode{};

  LinearTables() {
    for (size_t i = 0; i < decode.size(); ++i) {
      decode[i] = static_cast<uint16_t>(std::lround(srgb_to_linear(static_cast<float>(i) / 255) * kWhite));
    }
    for (size_t i = 0; i < encode.size(); ++i) {
      encode[i] = static_cast<uint8_t>(to_byte(linear_to_srgb(static_cast<float>(i) / kWhite)));
    }
  }
};

using Quad = std::array<Rgba, 4>;

Rgba average_data(const Quad& quad) {
  constexpr uint32_t kEven = 0x00FF00FF;
  uint32_t even = 0x00020002;
  uint32_t odd = 0x00020002;
  for (const Rgba texel : quad) {
    even += texel & kEven;
    odd += texel >> 8 & kEven;
  }
  return (even >> 2 & kEven) | (odd >> 2 & kEven) << 8;
}

Rgba average_colour(const Quad& quad, const LinearTables& tables, bool weighs_by_alpha) {
  const bool opaque = !weighs_by_alpha || channel_of(quad[0] & quad[1] & quad[2] & quad[3], 3) == 255;
  std::array<uint32_t, 3> sums{};
  uint32_t weights = 0;
  for (const Rgba texel : quad) {
    const uint32_t weight = opaque ? 1 : channel_of(texel, 3) + 1;
    for (int c = 0; c < 3; ++c) sums[c] += weight * tables.decode[channel_of(texel, c)];
    weights += weight;
  }
  const auto mean = [&](int c) { return tables.encode[opaque ? (sums[c] + 2) / 4 : sums[c] / weights]; };
  return pack_rgba(mean(0), mean(1), mean(2), channel_of(average_data(quad), 3));
}

/// The first of the two source texels that straddle the centre of a texel of the halved level.
int source_of(int index, int source_size, int size) {
  if (source_size == 2 * size) return 2 * index;
  return std::max(0, static_cast<int>((int64_t{2} * index + 1) * source_size / size - 1) / 2);
}

void halve_row(View<const Rgba> source, View<Rgba> target, int y, TexelKind kind) {
  static const LinearTables kTables;
  const Rgba* upper = source.row(source_of(y, source.height, target.height));
  const Rgba* lower = source.height == target.height ? upper : upper + source.stride;
  const int across = source.width == target.width ? 0 : 1;
  for (int x = 0; x < target.width; ++x) {
    const int left = source_of(x, source.width, target.width);
    const Quad quad{upper[left], upper[left + across], lower[left], lower[left + across]};
    target.at(x, y) =
        kind == TexelKind::Data ? average_data(quad) : average_colour(quad, kTables, kind == TexelKind::Colour);
  }
}

}  // namespace

void copy_row_without_fringes(View<const Rgba> source, Rgba* target, int y) {
  for (int x = 0; x < source.width; ++x) {
    target[x] = source.at(x, y);
    if (channel_of(target[x], 3) != 0) continue;
    Rgba max_visible = target[x];
    for (const int j : {y == 0 ? source.height - 1 : y - 1, y, y + 1 == source.height ? 0 : y + 1}) {
      for (const int i : {x == 0 ? source.width - 1 : x - 1, x, x + 1 == source.width ? 0 : x + 1}) {
        if (channel_of(source.at(i, j), 3) > channel_of(max_visible, 3)) max_visible = source.at(i, j);
      }
    }
    target[x] = max_visible & 0x00FFFFFF;
  }
}

Coverage coverage_of(View<const Rgba> image, int channel) {
  size_t clear = 0;
  size_t partial = 0;
  for (int y = 0; y < image.height; ++y) {
    const Rgba* row = image.row(y);
    for (int x = 0; x < image.width; ++x) {
      const uint32_t alpha = channel_of(row[x], channel);
      clear += alpha <= 5 ? 1 : 0;
      partial += alpha > 5 && alpha < 250 ? 1 : 0;
    }
  }
  if (clear + partial == 0) return Coverage::Opaque;
  // The soft edge of a leaf is a small fraction of both the leaf and the gap around it. That is not true of glass or
  // smoke.
  const size_t solid = static_cast<size_t>(image.width) * image.height - clear - partial;
  return partial * 8 <= std::min(clear, solid) ? Coverage::CutOut : Coverage::Blended;
}

void Texture::assign(View<const Rgba> image, TexelKind kind, int max_levels, ThreadPool& pool) {
  kind_ = kind;
  const int longest = std::max(image.width, image.height);
  if (std::min(image.width, image.height) < 1 || longest >= 1 << kMaxLevels ||
      int64_t{image.width} * image.height > 1 << 30) {
    throw std::invalid_argument("a texture's size is out of range");
  }
  int32_t total = 0;
  for (levels_ = 0; longest >> levels_ > 0 && levels_ < max_levels; ++levels_) {
    // The short side of a strip is not halved until the long side catches up. Otherwise its rows would merge while each
    // still covers many pixels.
    const int min_value = std::min(kShortestStripSide, longest >> levels_);
    widths_[levels_] = std::max(image.width >> levels_, std::min(image.width, min_value));
    heights_[levels_] = std::max(image.height >> levels_, std::min(image.height, min_value));
    offsets_[levels_] = total;
    total += (widths_[levels_] + 1) * (heights_[levels_] + 1);
  }
  texels_.resize(total);

  for (int index = 0; index < levels_; ++index) {
    const View<Rgba> target{&texels_[offsets_[index]], widths_[index], heights_[index], level(index).stride};
    pool.for_ranges(target.height, kRowsPerTask, [&](size_t begin, size_t end) {
      for (int y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
        if (index > 0) {
          halve_row(level(index - 1), target, y, kind);
        } else if (kind == TexelKind::Colour) {
          copy_row_without_fringes(image, target.row(y), y);
        } else {
          std::copy_n(image.row(y), image.width, target.row(y));
        }
        target.at(target.width, y) = target.at(0, y);
      }
    });
    std::copy_n(target.row(0), target.stride, target.row(target.height));
  }
}

View<const Rgba> Texture::level(int index) const {
  return {&texels_[offsets_[index]], widths_[index], heights_[index], static_cast<size_t>(widths_[index]) + 1};
}

}  // namespace durer
